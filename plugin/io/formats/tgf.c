/* The trivial graph format: a line "id label" for each vertex, a line "#", and then a line
 * "source target label" for each edge. */
#include "draft.h"
#include "format.h"
#include "lines.h"
#include "number.h"

static gboolean is_divider(Line line) { return field_equals(line_rest(&line), "#"); }

/* A quick search for a line that holds only "#", so that most files skip the slower test below. */
static gboolean may_have_divider(const Input *input) {
  for (const char *at = input->text; (at = memchr(at, '#', (gsize)(input->end - at)));) {
    gboolean starts_line = at > input->text && at[-1] == '\n';
    for (at++; at < input->end && *at != '\n' && g_ascii_isspace(*at);) at++;
    if (starts_line && at < input->end && *at == '\n') return TRUE;
  }
  return FALSE;
}

/* Whether the lines below the divider join ids that are declared above it. An edge list with an
 * empty comment could look the same. But then the second words above the divider would be ids
 * too, so fewer than half of them may be. In a file that was cut above its divider, none may,
 * and none may be a number. */
static Likeness resembles(const Source *source) {
  enum { EDGES_LOOKED_AT = 200 }; /* a name is looked up for each end, and one miss decides */
  const Input *input = &source->input;
  gboolean named = has_extension(source->name, ".tgf"), divided = may_have_divider(input);
  if (named ? divided || !input->last : !divided) return named ? IS : IS_NOT;
  g_auto(NameTable) ids = {0};
  Line line = {0};
  gint64 edges = 0, labels_are_ids = 0;
  while (line_peek(input, &line) && !is_divider(line)) {
    /* The last line may be cut in its id, which is then the start of an earlier one. */
    gboolean cut =
        named && line.end + 1 == input->end && !memchr(line.at, ' ', (gsize)(line.end - line.at));
    gint64 known = cut ? 0 : ids.list.count;
    if (!line_is_blank(line) &&
        (line_starts_with(line, "#%") || name_table_add(&ids, line_word(&line), 0, NULL) < known))
      return IS_NOT;
  }
  for (Line above = {0}; line_peek(input, &above) && !is_divider(above);) {
    Field id = line_word(&above), label = line_word(&above);
    if (named && id.text && strcspn(id.text, ",;|\n") < id.length) return IS_NOT;
    if (!id.text || !label.text ||
        (label.length == id.length && memcmp(label.text, id.text, id.length) == 0))
      continue;
    labels_are_ids +=
        name_table_find(&ids, label) >= 0 || (named && number_whole(label, &(gint64){0}));
  }
  if (named) return labels_are_ids == 0 ? IS : IS_NOT;
  while (edges < EDGES_LOOKED_AT && line_peek(input, &line)) {
    if (line_is_blank(line)) continue;
    for (int k = 0; k < 2; k++) {
      Field id = line_word(&line);
      if (!id.text || name_table_find(&ids, id) < 0) return IS_NOT;
    }
    edges++;
  }
  return edges > 0 && 2 * labels_are_ids < ids.list.count ? IS : IS_NOT;
}

static gboolean set_label(Attributes *attributes, int64_t row, Line *line, GError **error) {
  Field label = line_rest(line);
  return label.length == 0 ||
         attributes_set(attributes, field_of("label"), PREDSUB_ARRAY_TEXT, row, label, error);
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  g_auto(Draft) draft = {0};
  gboolean edges = FALSE;
  for (Line line; line_read(&source->input, &line, error);) {
    if (!line.at && !edges)
      return fail(error, PREDSUB_ERROR_DATA,
                  "the file ends before the line \"#\" that starts the edges of TGF; if it is an "
                  "edge list, give --format edges");
    if (!line.at) draft_note_undeclared(&draft, options);
    if (!line.at) return draft_finish(&draft, PREDSUB_ARRAY_TEXT, described, error);
    edges = edges || is_divider(line);
    if (line_is_blank_or_comment(line, "#")) continue;
    Field first = line_word(&line);
    int32_t vertex = edges ? 0 : draft_declare(&draft, first, line.number, error);
    if (!(edges ? draft_join(&draft, first, line_word(&line), options->directed, line.number,
                             error) &&
                      set_label(&draft.edge_attributes, draft.edges.count - 1, &line, error)
                : vertex >= 0 && set_label(&draft.vertex_attributes, vertex, &line, error)))
      break;
  }
  return FALSE;
}

const Format TGF_FORMAT = {PREDSUB_FORMAT_TGF, "TGF", ".tgf ", .resembles = resembles,
                           .parse = parse};
