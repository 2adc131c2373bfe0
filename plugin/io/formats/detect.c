#include "detect.h"

#include "formats.h"
#include "number.h"
#include "pattern.h"
#include "support.h"

/* Blank lines, and comment lines of any of these formats. */
#define PREAMBLE "\\A(?:\\s|[#%][^\\n]*+\\n)*+"

/* What the first lines show for and against LGL, where "# a" heads the neighbours of a. */
typedef struct {
  gboolean possible;
  guint heads;
  gboolean unlike_edges; /* a row is a lone name, a word with a number, or has a fraction */
  gboolean head_recurs;  /* a head is also someone's neighbour */
} LglSigns;

static LglSigns lgl_signs(const Input *input) {
  enum { LINES = 2000 };
  LglSigns signs = {.possible = TRUE};
  g_autoptr(GHashTable) heads = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                        rows = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_auto(Record) record = {0};
  const char *at = input->text;
  for (int line = 0; signs.possible && at < input->end && line < LINES; line++) {
    RecordKind kind = record_parse(&record, &(Dialect){' ', "", 0}, &at, input->end);
    if (kind == RECORD_BLANK) continue;
    gboolean head = kind == RECORD_DATA && field_equals(record.fields[0], "#");
    signs.possible =
        kind == RECORD_DATA && record.count <= 2 && (head ? record.count == 2 : signs.heads > 0);
    if (!signs.possible) break;
    char *name = g_strndup(record.fields[head].text, record.fields[head].length);
    g_autofree char *weight = !head && record.count == 2
                                  ? g_strndup(record.fields[1].text, record.fields[1].length)
                                  : NULL;
    signs.possible = !(weight && !number_like(weight)) && !strpbrk(name, ",;|");
    signs.unlike_edges |= !head && (!weight || !number_like(name) || strchr(weight, '.'));
    signs.head_recurs |= g_hash_table_contains(head ? rows : heads, name);
    signs.heads += (guint)head;
    g_hash_table_add(head ? heads : rows, name);
  }
  return signs;
}

static gboolean detect_lgl(const Input *input, const char *path, PredsubFormat *format,
                           GError **error) {
  LglSigns signs = lgl_signs(input);
  if (!signs.possible || signs.heads == 0) return TRUE;
  if (strstr(path, ".lgl") || (signs.heads > 1 && signs.unlike_edges))
    *format = PREDSUB_FORMAT_LGL;
  else if (signs.heads > 1 && signs.head_recurs)
    return fail_at(error, 1,
                   "this could be LGL with weights, or edges among comments; give --format lgl or "
                   "--format edges");
  return TRUE;
}

/* The format that the first block announces; PREDSUB_FORMAT_AUTO for delimited text. */
static gboolean detect_marks(const Input *input, const char *path, PredsubFormat *format,
                             GError **error) {
  static const struct {
    const char *pattern;
    PredsubFormat format;
    const char *refusal;
  } signs[] = {
      {"\\A\\s*+<.*?(?<=<|:)graphml[\\s>]", PREDSUB_FORMAT_GRAPHML, NULL},
      {"\\A\\s*+<.*?(?<=<|:)gexf[\\s>]", PREDSUB_FORMAT_GEXF, NULL},
      {"\\A\\s*+%%?matrixmarket\\s", PREDSUB_FORMAT_MTX, NULL},
      {PREAMBLE "\\*(?:vertices|network)\\s", PREDSUB_FORMAT_PAJEK, NULL},
      {"\\A\\s*+dl[\\s,]++(?:(?:n|nr|nm|format)\\s*+=|n\\s++\\d)", PREDSUB_FORMAT_DL, NULL},
      {PREAMBLE "(?:\\w++\\s++(?:\"[^\"]*+\"|[-\\d.]++)\\s++){0,8}graph\\s*+\\[",
       PREDSUB_FORMAT_GML, NULL},
      {"\\A\\s*+<(?:!doctype html|html)", 0, "a web page, not a graph; did a download fail?"},
      {"\\A\\s*+<\\?xml", 0, "XML, but not in a format for graphs that can be read here"},
      {"\\A\\s*+(?:\\{\\s*+\"|\\[\\s*+[\\[{])", 0,
       "JSON; save the graph as an edge list or GraphML"},
      {PREAMBLE "(?:strict\\s++)?(?:di)?graph\\s[^\\n{]*+\\{", 0,
       "Graphviz DOT; convert it, as with gv2gml"},
      {"\\Aversion https://git-lfs", 0, "a Git LFS pointer; fetch the file with git lfs pull"},
  };
  enum { HEAD = 1 << 16 };
  gsize length = MIN(HEAD, input_unread(input));
  *format = PREDSUB_FORMAT_AUTO;
  for (gsize k = 0; k < G_N_ELEMENTS(signs); k++) {
    if (!pattern_end(signs[k].pattern, input->text, length)) continue;
    *format = signs[k].format;
    return !signs[k].refusal || fail(error, PREDSUB_ERROR_DATA, "this is %s", signs[k].refusal);
  }
  return detect_lgl(input, path, format, error);
}

gboolean detect_format(Input *input, const char *path, const ReadOptions *options,
                       PredsubFormat *format, Sample *sample, GError **error) {
  *format = options->format;
  if (*format == PREDSUB_FORMAT_AUTO && !detect_marks(input, path, format, error)) return FALSE;
  if (*format > PREDSUB_FORMAT_EDGES && *format != PREDSUB_FORMAT_MATRIX) return TRUE;
  if (!sample_take(sample, input, options, error)) return FALSE;
  if (*format != PREDSUB_FORMAT_AUTO) return TRUE;
  gboolean is_matrix = FALSE, done = detect_matrix(sample, options, &is_matrix, error);
  *format = is_matrix ? PREDSUB_FORMAT_MATRIX : PREDSUB_FORMAT_EDGES;
  return done;
}
