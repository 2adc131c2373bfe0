/* LGL, the format of the Large Graph Layout. A line "# a", called a head here, starts the
 * neighbours of a. Each neighbour has a line, with its name and an optional weight. */
#include "draft.h"
#include "format.h"
#include "lines.h"
#include "number.h"

/* The evidence in the first lines on whether a file is LGL or an edge list with comments. */
typedef struct {
  gboolean possible; /* no line breaks the rules; the rest is about those above any that does */
  guint heads;
  gboolean unlike_edges; /* a row has one field, a non-numeric name or a decimal point */
  gboolean lone;         /* a row has one field */
  gboolean head_recurs;  /* a head is also someone's neighbour */
} LglSigns;

static LglSigns lgl_signs(const Input *input) {
  LglSigns signs = {.possible = TRUE};
  g_autoptr(GHashTable) heads = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                        rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_auto(Record) record = {0};
  const char *at = input->text;
  for (int line = 0; signs.possible && at < input->end && line < LINES_LOOKED_AT; line++) {
    RecordKind kind = record_parse(&record, &(Dialect){' ', "", 0}, &at, input->end);
    if (kind == RECORD_BLANK) continue;
    /* The file may be cut after the mark of a head. */
    if (at == input->end && record.count == 1 && field_equals(record.fields[0], "#")) break;
    gboolean head = kind == RECORD_DATA && field_equals(record.fields[0], "#");
    signs.possible =
        kind == RECORD_DATA && record.count <= 2 && (head ? record.count == 2 : signs.heads > 0);
    if (!signs.possible) break;
    g_autofree char *name = g_strndup(record.fields[head].text, record.fields[head].length);
    g_autofree char *weight = !head && record.count == 2
                                  ? g_strndup(record.fields[1].text, record.fields[1].length)
                                  : NULL;
    signs.possible = !(weight && !number_like(weight)) && !strpbrk(name, ",;|");
    if (!signs.possible) break;
    signs.lone |= !head && !weight;
    signs.unlike_edges |= !head && (!weight || !number_like(name) || strchr(weight, '.'));
    signs.head_recurs |= g_hash_table_contains(head ? rows : heads, name);
    signs.heads += (guint)head;
    g_hash_table_add(head ? heads : rows, g_steal_pointer(&name));
  }
  return signs;
}

static Likeness resembles(const Source *source) {
  LglSigns signs = lgl_signs(&source->input);
  gboolean named = has_extension(source->name, ".lgl");
  if (signs.heads == 0) return IS_NOT;
  if (!signs.possible) return named && (signs.lone || signs.head_recurs) ? IS : IS_NOT;
  if (named || (signs.heads > 1 && signs.unlike_edges)) return IS;
  return signs.heads > 1 && signs.head_recurs ? MAY_BE : IS_NOT;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  g_auto(Draft) draft = {0};
  int32_t head = -1;
  for (Line line; line_read(&source->input, &line, error);) {
    if (!line.at) return draft_finish(&draft, PREDSUB_ARRAY_TEXT, described, error);
    if (line_is_blank(line)) continue;
    gboolean is_head = line_starts_with(line, "#");
    if (is_head) line.at = (const char *)memchr(line.at, '#', (gsize)(line.end - line.at)) + 1;
    Field name = line_word(&line), weight = line_word(&line);
    if (!name.text || (is_head ? weight.text != NULL : head < 0 || line_word(&line).text))
      return fail_at(error, line.number,
                     "a line should be \"# vertex\", or below that a neighbour and any weight");
    int32_t vertex = draft_mention(&draft, name, line.number, error);
    if (is_head) head = vertex;
    if (vertex < 0 ||
        (!is_head && !(draft_add_edge(&draft, head, vertex, options->directed, error) &&
                       draft_set_weight(&draft, weight, error))))
      break;
  }
  return FALSE;
}

const Format LGL_FORMAT = {PREDSUB_FORMAT_LGL, "LGL", ".lgl ", .resembles = resembles,
                           .parse = parse};
