/* NumPy's .npy, version 1.0: the table's real columns as one matrix, in the order of the vertices.
 * Or a graph, with a row for each edge. */
#include "writers.h"

#include "name-order.h"
#include "support.h"

static gboolean names_are_rows(PredsubArray *names) {
  for (gint64 row = 0; row < predsub_array_get_rows(names); row++) {
    const char *name = predsub_array_get_text(names, row);
    if (!name_is_number(name, strlen(name)) || g_ascii_strtoll(name, NULL, 10) != row) return FALSE;
  }
  return TRUE;
}

/* For a matrix of 8-byte numbers. `kind` is 'f' for doubles, or 'i' for integers. */
static void write_header(Output *output, char kind, gint64 rows, int width) {
  /* The prefix is the magic string, the version and the header's length. The format pads the header
   * so that the data start at a multiple of 64 bytes. */
  enum { PREFIX = 10, ALIGNMENT = 64 };
  g_autoptr(GString) header = g_string_new(NULL);
  g_string_printf(
      header, "{'descr': '%c%c8', 'fortran_order': False, 'shape': (%" G_GINT64_FORMAT ", %d), }",
      G_BYTE_ORDER == G_LITTLE_ENDIAN ? '<' : '>', kind, rows, width);
  while ((PREFIX + header->len + 1) % ALIGNMENT != 0) g_string_append_c(header, ' ');
  g_string_append_c(header, '\n');
  output_bytes(output, "\x93NUMPY\1\0", PREFIX - 2);
  output_bytes(output, &(guint16){GUINT16_TO_LE(header->len)}, 2);
  output_text(output, header->str);
}

gboolean write_npy(Output *output, PredsubResult *result, GError **error) {
  GPtrArray *columns = predsub_result_get_columns(result);
  g_autoptr(GPtrArray) real = g_ptr_array_new();
  int width = 0;
  for (guint k = 0; k < columns->len; k++) {
    /* A classifier that is given next week's features must find as many columns. */
    gboolean aside = g_str_equal(predsub_array_get_name(columns->pdata[k]), "moved") &&
                     predsub_result_find_array(result, "sampled");
    if (aside) continue;
    if (predsub_array_get_element_type(columns->pdata[k]) == PREDSUB_ARRAY_INT32) {
      g_autofree char *warning =
          g_strdup_printf(".npy holds only the real columns, and not %s; a .csv has all",
                          quoted(predsub_array_get_name(columns->pdata[k]), -1).text);
      warn_once(result, warning);
    }
    if (predsub_array_get_element_type(columns->pdata[k]) != PREDSUB_ARRAY_FLOAT64) continue;
    g_ptr_array_add(real, columns->pdata[k]);
    width += MAX(1, predsub_array_get_columns(columns->pdata[k]));
  }
  if (width == 0)
    return fail(error, PREDSUB_ERROR_USAGE, "this result has no real numbers to write as .npy");
  gint64 rows = predsub_array_get_rows(real->pdata[0]);
  PredsubGraph *graph = predsub_result_get_graph(result);
  if (graph && !names_are_rows(predsub_graph_get_names(graph)))
    warn_once(result, ".npy holds no names, and row k is not the vertex named k; a .csv has both");

  write_header(output, 'f', rows, width);
  for (gint64 row = 0; row < rows && output_ok(output); row++)
    for (guint k = 0; k < real->len; k++) {
      gint64 count = MAX(1, predsub_array_get_columns(real->pdata[k]));
      output_bytes(output, (const double *)array_data(real->pdata[k]) + row * count,
                   (gsize)count * sizeof(double));
    }
  return TRUE;
}

/* The name of each vertex as a number that a double holds exactly. */
static gint64 *number_names(PredsubArray *names, GError **error) {
  enum { MOST_DIGITS = 15 };
  auto_free gint64 *numbers = ps_alloc(predsub_array_get_rows(names), sizeof(gint64));
  if (!numbers) fail_memory(error);
  for (gint64 row = 0; numbers && row < predsub_array_get_rows(names); row++) {
    const char *name = predsub_array_get_text(names, row);
    if (strlen(name) > MOST_DIGITS || !name_is_number(name, strlen(name))) {
      fail(error, PREDSUB_ERROR_DATA,
           ".npy holds only names that are whole numbers of up to %d digits, and not %s; write "
           ".psg or .csv",
           MOST_DIGITS, quoted(name, -1).text);
      return NULL;
    }
    numbers[row] = g_ascii_strtoll(name, NULL, 10);
  }
  return g_steal_pointer(&numbers);
}

gboolean write_edges_npy(Output *output, PredsubResult *result, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  g_autoptr(PredsubArray) weights = NULL;
  g_autoptr(PredsubArray) edges = predsub_graph_list_edges(graph, &weights, error);
  auto_free gint64 *names = edges ? number_names(predsub_graph_get_names(graph), error) : NULL;
  if (!names) return FALSE;
  const int32_t *ends = array_data(edges);
  gint64 rows = predsub_array_get_rows(edges);
  write_header(output, weights ? 'f' : 'i', rows, weights ? 3 : 2);
  for (gint64 row = 0; row < rows && output_ok(output); row++) {
    gint64 pair[] = {names[ends[2 * row]], names[ends[2 * row + 1]]};
    if (weights)
      output_bytes(
          output,
          (double[]){(double)pair[0], (double)pair[1], predsub_array_get_number(weights, row, 0)},
          3 * sizeof(double));
    else
      output_bytes(output, pair, sizeof pair);
  }
  if (rows == 3 && weights)
    warn_once(result, "the array is square, like a matrix; read it with --format edges");
  warn_of_losses(result, "a NumPy array", 0);
  return TRUE;
}
