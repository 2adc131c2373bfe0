/* NumPy's .npy, version 1.0: the table's real columns as one matrix, in the order of the vertices.
 */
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

gboolean write_npy(Output *output, PredsubResult *result, GError **error) {
  /* The prefix is the magic string, the version and the header's length. The format pads the header
   * so that the data start at a multiple of 64 bytes. */
  enum { PREFIX = 10, ALIGNMENT = 64 };
  GPtrArray *columns = predsub_result_get_columns(result);
  g_autoptr(GPtrArray) real = g_ptr_array_new();
  int width = 0;
  for (guint k = 0; k < columns->len; k++) {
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

  g_autoptr(GString) header = g_string_new(NULL);
  g_string_printf(
      header, "{'descr': '%cf8', 'fortran_order': False, 'shape': (%" G_GINT64_FORMAT ", %d), }",
      G_BYTE_ORDER == G_LITTLE_ENDIAN ? '<' : '>', rows, width);
  while ((PREFIX + header->len + 1) % ALIGNMENT != 0) g_string_append_c(header, ' ');
  g_string_append_c(header, '\n');
  output_bytes(output, "\x93NUMPY\1\0", PREFIX - 2);
  output_bytes(output, &(guint16){GUINT16_TO_LE(header->len)}, 2);
  output_text(output, header->str);
  for (gint64 row = 0; row < rows && output_ok(output); row++)
    for (guint k = 0; k < real->len; k++) {
      gint64 count = MAX(1, predsub_array_get_columns(real->pdata[k]));
      output_bytes(output, (const double *)array_data(real->pdata[k]) + row * count,
                   (gsize)count * sizeof(double));
    }
  return TRUE;
}
