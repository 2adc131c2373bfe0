/* word2vec's text format: a line with the numbers of rows and columns, and then each vertex's name
 * and position, with spaces between. */
#include "writers.h"

#include "support.h"

/* Readers split a line at any white space, so a name gets underscores in its place. The two sides
 * of a two-mode graph may share names, which `side` then tells apart. */
static char *word_for(const char *name, const char *side) {
  GString *word = g_string_new(side);
  if (side) g_string_append_c(word, ':');
  for (; *name; name = g_utf8_next_char(name)) {
    gunichar letter = g_utf8_get_char(name);
    g_string_append_unichar(word,
                            g_unichar_isspace(letter) || g_unichar_iscntrl(letter) ? '_' : letter);
  }
  return g_string_free(word, FALSE);
}

static gboolean sides_share_names(PredsubGraph *graph) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  PredsubArray *names = predsub_graph_get_names(graph);
  for (int32_t row = 0; predsub_graph_get_sides(graph) && row < view->left; row++)
    if (find_row(graph, predsub_array_get_text(names, view->vertex_of[row]), TRUE) >= 0)
      return TRUE;
  return FALSE;
}

gboolean write_word2vec(Output *output, PredsubResult *result, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  PredsubArray *parts[] = {predsub_result_find_array(result, "x"),
                           predsub_result_find_array(result, "y")};
  PredsubArray *names = predsub_graph_get_names(graph);
  gint64 rows = predsub_array_get_rows(names);
  int dim = parts[0] ? predsub_array_get_columns(parts[0]) : 0;
  if (dim == 0 || !array_has_shape(parts[0], PREDSUB_ARRAY_FLOAT64, rows, dim))
    return fail(error, PREDSUB_ERROR_USAGE,
                "this result has no positions to write in word2vec's format");
  int count = parts[1] && array_has_shape(parts[1], PREDSUB_ARRAY_FLOAT64, rows, dim) ? 2 : 1;
  gboolean prefixed = sides_share_names(graph);
  if (prefixed)
    warn_once(result, "the two sides share names, so in word2vec's format each name starts with "
                      "left: or right:");
  g_autoptr(GHashTable) words = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  output_printf(output, "%" G_GINT64_FORMAT " %d\n", rows, count * dim);
  for (gint64 vertex = 0; vertex < rows && output_ok(output); vertex++) {
    const char *name = predsub_array_get_text(names, vertex);
    gboolean right = is_right_row(graph, predsub_graph_get_adjacency(graph)->row_of[vertex]);
    char *word = word_for(name, prefixed ? side_word(right) : NULL);
    if (!g_hash_table_add(words, word))
      return fail(error, PREDSUB_ERROR_DATA,
                  "word2vec's format allows no white space in names, and with underscores two "
                  "vertices would be %s; write .csv",
                  quoted(word, -1).text);
    if (!g_str_has_suffix(word, name))
      warn_once(result, "word2vec's format allows no white space in names, so underscores stand "
                        "for it");
    output_text(output, word);
    for (int k = 0; k < count * dim; k++) {
      output_bytes(output, " ", 1);
      output_number(output, ((const double *)array_data(parts[k / dim]))[vertex * dim + k % dim]);
    }
    output_bytes(output, "\n", 1);
  }
  return TRUE;
}
