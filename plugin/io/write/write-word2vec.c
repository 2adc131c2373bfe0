/* word2vec's text format: a line with the numbers of rows and columns, and then each vertex's name
 * and position, with spaces between. */
#include "writers.h"

#include "name-table.h"

typedef struct {
  PredsubGraph *graph;
  gboolean prefixed;      /* the two sides of the graph share names, which the side tells apart */
  PredsubArray *parts[2]; /* x, and y or NULL */
} Vectors;

/* Sets `word` to what stands for a vertex. Readers split a line at any white space, so a name gets
 * underscores in its place. Returns whether it got any. */
static gboolean word_for(const Vectors *vectors, gint64 vertex, GString *word) {
  PredsubGraph *graph = vectors->graph;
  gboolean changed = FALSE;
  g_string_truncate(word, 0);
  if (vectors->prefixed) {
    gboolean right = is_right_row(graph, predsub_graph_get_adjacency(graph)->row_of[vertex]);
    g_string_append_c(g_string_append(word, side_word(right)), ':');
  }
  for (const char *at = predsub_array_get_text(predsub_graph_get_names(graph), vertex); *at;
       at = g_utf8_next_char(at)) {
    if (g_ascii_isgraph(*at)) {
      g_string_append_c(word, *at);
      continue;
    }
    gunichar letter = g_utf8_get_char(at);
    gboolean blank = g_unichar_isspace(letter) || g_unichar_iscntrl(letter);
    g_string_append_unichar(word, blank ? '_' : letter);
    changed |= blank;
  }
  return changed;
}

static gboolean sides_share_names(PredsubGraph *graph) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  PredsubArray *names = predsub_graph_get_names(graph);
  for (int32_t row = 0; predsub_graph_get_sides(graph) && row < view->left; row++)
    if (find_row(graph, predsub_array_get_text(names, view->vertex_of[row]), TRUE) >= 0)
      return TRUE;
  return FALSE;
}

static gboolean check_words(const Vectors *vectors, PredsubResult *result, GError **error) {
  g_auto(NameTable) words = {0};
  g_autoptr(GString) word = g_string_new(NULL);
  for (gint64 vertex = 0; vertex < predsub_graph_get_vertex_count(vectors->graph); vertex++) {
    gboolean changed = word_for(vectors, vertex, word);
    int32_t entry = name_table_add(&words, (Field){word->str, word->len}, 0, error);
    if (entry < 0) return FALSE;
    if (entry < vertex)
      return fail(error, PREDSUB_ERROR_DATA,
                  "word2vec's format allows no white space in names, and with underscores two "
                  "vertices would be %s; write .csv",
                  quoted(word->str, -1).text);
    if (changed)
      warn_once(result, "word2vec's format allows no white space in names, so underscores stand "
                        "for it");
  }
  return TRUE;
}

static gboolean write_vectors(Output *output, gint64 begin, gint64 end, gpointer data,
                              GError **error) {
  const Vectors *vectors = data;
  g_autoptr(GString) word = g_string_new(NULL);
  int dim = predsub_array_get_columns(vectors->parts[0]);
  for (gint64 vertex = begin; vertex < end; vertex++) {
    word_for(vectors, vertex, word);
    output_bytes(output, word->str, word->len);
    for (int k = 0; k < 2 && vectors->parts[k]; k++)
      output_numbers(output, (const double *)array_data(vectors->parts[k]) + vertex * dim, dim,
                     predsub_array_is_single(vectors->parts[k]), ' ');
    output_bytes(output, "\n", 1);
  }
  return TRUE;
}

gboolean write_word2vec(Output *output, PredsubResult *result, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  PredsubArray *x = predsub_result_find_array(result, "x"),
               *y = predsub_result_find_array(result, "y");
  gint64 rows = predsub_graph_get_vertex_count(graph);
  int dim = x ? predsub_array_get_columns(x) : 0;
  if (dim == 0 || !array_has_shape(x, PREDSUB_ARRAY_FLOAT64, rows, dim))
    return fail(error, PREDSUB_ERROR_USAGE,
                "this result has no positions to write in word2vec's format");
  if (y && !array_has_shape(y, PREDSUB_ARRAY_FLOAT64, rows, dim)) y = NULL;
  Vectors vectors = {graph, sides_share_names(graph), {x, y}};
  if (vectors.prefixed)
    warn_once(result, "the two sides share names, so in word2vec's format each name starts with "
                      "left: or right:");
  if (!check_words(&vectors, result, error)) return FALSE;
  int width = y ? 2 * dim : dim;
  output_printf(output, "%" G_GINT64_FORMAT " %d\n", rows, width);
  return write_rows(output, result, (RowSource){rows, width + 1, write_vectors, &vectors}, error);
}
