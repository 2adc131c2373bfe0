#include "fitted.h"

#include <string.h>

static void add_copy(GPtrArray *arrays, const char *name, PredsubArrayType type, int rows,
                     const void *data) {
  g_autoptr(GBytes) bytes = g_bytes_new(data, (gsize)rows * array_item_size(type));
  g_ptr_array_add(arrays, predsub_array_new(name, type, rows, 0, bytes, NULL));
}

/* The vertices of a streamed graph, which is all that its model can keep. */
static PredsubGraph *without_edges(PredsubGraph *graph, GError **error) {
  g_autoptr(PredsubArray) ends = predsub_array_new_blank("edges", PREDSUB_ARRAY_INT32, 0, 2, NULL);
  g_autoptr(PredsubArray) weights =
      predsub_array_new_blank("weight", PREDSUB_ARRAY_FLOAT64, 0, 0, NULL);
  return new_graph_like(graph, NULL, predsub_graph_get_names(graph), ends,
                        predsub_graph_is_weighted(graph) ? weights : NULL, error);
}

gboolean fitted_report(PredsubResult *result, const PsEmbedding *embedding, guint8 *anchors,
                       gboolean ranked, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  g_autoptr(GPtrArray) arrays = g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref);
  g_autoptr(PredsubArray) by_row =
      array_take("anchor", PREDSUB_ARRAY_BOOLEAN, embedding->vertices, 0, anchors, error);
  if (!by_row) return FALSE;
  const int32_t *row_of = predsub_graph_get_adjacency(graph)->row_of;
  PredsubArray *by_vertex =
      is_identity(row_of, embedding->vertices)
          ? predsub_array_ref(by_row)
          : array_select(by_row, "anchor", row_of, embedding->vertices, error);
  if (!by_vertex) return FALSE;
  g_ptr_array_add(arrays, by_vertex);
  g_ptr_array_add(arrays, predsub_array_ref(predsub_result_find_array(result, "x")));
  if (embedding->directed)
    g_ptr_array_add(arrays, predsub_array_ref(predsub_result_find_array(result, "y")));
  add_copy(arrays, "eigenvalues", PREDSUB_ARRAY_FLOAT64, embedding->dim, embedding->values);
  if (ranked) add_copy(arrays, "ranked", PREDSUB_ARRAY_BOOLEAN, 1, "\1");
  gboolean streamed = predsub_graph_is_streamed(graph);
  if (streamed) add_copy(arrays, "streamed", PREDSUB_ARRAY_BOOLEAN, 1, "\1");
  g_autoptr(PredsubGraph) kept = streamed ? without_edges(graph, error) : g_object_ref(graph);
  g_autoptr(PredsubModel) model = kept ? predsub_model_new(kept, arrays, error) : NULL;
  if (model) predsub_result_set_model(result, model);
  return model != NULL;
}

gboolean fitted_embedding(PredsubModel *model, PsEmbedding *embedding, GError **error) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(predsub_model_get_graph(model));
  if (view->vertices == 0) return fail(error, PREDSUB_ERROR_USAGE, "the model is empty");
  int dim = predsub_array_get_columns(predsub_model_find_array(model, "x"));
  if (!check_status(ps_embedding_init(embedding, view->vertices, view->directed, dim), error))
    return FALSE;
  memcpy(embedding->values, array_data(predsub_model_find_array(model, "eigenvalues")),
         (gsize)dim * sizeof(double));
  while (!view->directed && embedding->positive > 0 &&
         embedding->values[embedding->positive - 1] <= 0)
    embedding->positive--;
  for (int64_t first = 0; first < ps_embedding_rows(embedding); first += view->vertices) {
    const double *positions = array_data(predsub_model_find_array(model, first == 0 ? "x" : "y"));
    for (int64_t row = 0; row < view->vertices; row++)
      memcpy(ps_embedding_row(embedding, first + row),
             positions + (int64_t)view->vertex_of[row] * dim, (gsize)dim * sizeof(double));
  }
  return TRUE;
}

gboolean fitted_has(PredsubModel *model, const char *flag) {
  PredsubArray *array = predsub_model_find_array(model, flag);
  return array && predsub_array_get_number(array, 0, 0) == 1;
}
