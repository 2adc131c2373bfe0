/* A graph as tables of its attributes, for other libraries. */
#include "array-private.h"
#include "graph-private.h"
#include "result-private.h"
#include "support.h"
#include "table-private.h"

/* Other libraries tell the sides of a two-mode graph by the attribute "type". */
static gboolean add_types(PredsubTable *vertices, PredsubGraph *graph, GError **error) {
  return !graph->sides || table_find_column(vertices, "type") ||
         table_take_column(vertices, array_renamed(graph->sides, "type", error), error);
}

PredsubArray *predsub_graph_to_tables(PredsubGraph *self, PredsubResult *result, gboolean *directed,
                                      PredsubTable **vertex_attributes,
                                      PredsubTable **edge_attributes,
                                      PredsubTable **graph_attributes, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  g_return_val_if_fail(result == NULL || PREDSUB_IS_RESULT(result), NULL);
  g_return_val_if_fail(directed && vertex_attributes && edge_attributes && graph_attributes, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  g_autoptr(PredsubArray) weights = NULL;
  g_autoptr(PredsubArray) edges = self->file_edges
                                      ? predsub_array_ref(self->file_edges)
                                      : predsub_graph_list_edges(self, &weights, error);
  g_autoptr(PredsubTable) vertices =
      edges ? table_of_vertices(self, result ? result->columns : NULL, TRUE, error) : NULL;
  if (!vertices || !add_types(vertices, self, error)) return NULL;
  *directed = self->file_edges ? self->file_directed : self->view.directed;
  *vertex_attributes = g_steal_pointer(&vertices);
  *edge_attributes = table_of_arrays(self->edge_attributes);
  if (weights) array_list_put((*edge_attributes)->columns, weights);
  *graph_attributes = table_of_arrays(self->graph_attributes);
  return g_steal_pointer(&edges);
}
