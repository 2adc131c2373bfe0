/* GUESS's GDF: a table of vertices under "nodedef>" and one of edges under "edgedef>". Each heading
 * lists its columns, with their SQL types. */
#include "draft.h"
#include "format.h"
#include "lines.h"

typedef struct {
  Draft draft;
  gboolean edges;     /* the current table is that of the edges */
  GPtrArray *columns; /* the Attribute of each column; NULL for ids and for "directed" */
  int direction;      /* the index of the column "directed", or -1 */
} Gdf;

/* The next field, without the single or double quotes that it may be in. After the last, its text
 * is NULL. */
static Field next_field(Line *line) {
  if (line->at > line->end) return (Field){NULL, 0};
  Field rest = field_trimmed((Field){line->at, (gsize)(line->end - line->at)});
  const char *end = rest.text + rest.length;
  for (const char *close = rest.text + 1;
       rest.length > 0 && (*rest.text == '\'' || *rest.text == '"') && close < end; close++) {
    Field after = field_trimmed((Field){close + 1, (gsize)(end - close - 1)});
    if (*close != *rest.text || (after.length > 0 && *after.text != ',')) continue;
    line->at = after.length > 0 ? after.text + 1 : line->end + 1;
    return (Field){rest.text + 1, (gsize)(close - rest.text - 1)};
  }
  const char *comma = memchr(rest.text, ',', rest.length);
  line->at = comma ? comma + 1 : line->end + 1;
  return field_trimmed((Field){rest.text, (gsize)((comma ? comma : end) - rest.text)});
}

static PredsubArrayType type_of(Field word) {
  static const char *const numbers[] = {"double",  "float", "int",   "integer",
                                        "tinyint", "long",  "bigint"};
  for (gsize k = 0; k < G_N_ELEMENTS(numbers); k++)
    if (field_is(word, numbers[k])) return PREDSUB_ARRAY_FLOAT64;
  return field_is(word, "boolean") ? PREDSUB_ARRAY_BOOLEAN : PREDSUB_ARRAY_TEXT;
}

static gboolean read_heading(Gdf *file, Line *line, GError **error) {
  g_ptr_array_set_size(file->columns, 0);
  file->direction = -1;
  for (Field field = next_field(line); field.text; field = next_field(line)) {
    Line words = {field.text, field.text + field.length};
    Field title = line_word(&words);
    Attribute *attribute = NULL;
    if (file->edges && field_is(title, "directed")) file->direction = (int)file->columns->len;
    /* The first column of the vertices, and the first two of the edges, hold ids. */
    if (title.text && file->columns->len > (guint)file->edges &&
        file->direction != (int)file->columns->len &&
        !(attribute = attributes_get(file->edges ? &file->draft.edge_attributes
                                                 : &file->draft.vertex_attributes,
                                     title, type_of(line_word(&words)), error)))
      return FALSE;
    g_ptr_array_add(file->columns, attribute);
  }
  return TRUE;
}

static gboolean read_row(Gdf *file, Line *line, gboolean arc, GError **error) {
  Draft *draft = &file->draft;
  Field first = next_field(line);
  int64_t row = file->edges ? draft->edges.count : draft_declare(draft, first, line->number, error);
  Field second = file->edges ? next_field(line) : first;
  if (second.length == 0) second.text = NULL;
  if (row < 0 || (file->edges && !draft_join(draft, first, second, arc, line->number, error)))
    return FALSE;
  for (guint k = 1 + (guint)file->edges; k < file->columns->len; k++) {
    Field value = next_field(line);
    if ((int)k == file->direction)
      draft_set_arc(draft, field_is(value, "true") || field_is(value, "1"));
    if (value.text && file->columns->pdata[k] &&
        !attribute_set(file->columns->pdata[k], row, value, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_lines(Gdf *file, Input *input, const ReadOptions *options, GError **error) {
  const gsize mark = strlen("nodedef>");
  for (Line line; line_read(input, &line, error);) {
    if (!line.at) return TRUE;
    if (line_is_blank_or_comment(line, file->columns->len == 0 ? "#%" : "")) continue;
    Field start = field_trimmed((Field){line.at, (gsize)(line.end - line.at)});
    start.length = MIN(start.length, mark);
    gboolean heading = field_is_word(start, "nodedef>") || field_is_word(start, "edgedef>");
    if (heading) {
      file->edges = field_is_word(start, "edgedef>");
      line.at = start.text + mark;
    }
    if (!heading && file->columns->len == 0)
      return fail_at(error, line.number, "a GDF file starts with \"nodedef>\"");
    if (!(heading ? read_heading(file, &line, error)
                  : read_row(file, &line, options->directed, error)))
      break;
  }
  return FALSE;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  g_autoptr(GPtrArray) columns = g_ptr_array_new();
  Gdf file = {.columns = columns};
  gboolean done = read_lines(&file, &source->input, options, error) &&
                  draft_finish(&file.draft, PREDSUB_ARRAY_TEXT, described, error);
  draft_note_undeclared(&file.draft, options);
  draft_clear(&file.draft);
  return done;
}

const Format GDF_FORMAT = {PREDSUB_FORMAT_GDF, "GDF", ".gdf ",
                           .pattern = PREAMBLE "(?:node|edge)def>", .parse = parse};
