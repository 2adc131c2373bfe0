#include "extend.h"

#include "fitted.h"
#include "graph/weights.h"

/* The extended model has the old vertices first, in their order. */
typedef struct {
  PredsubModel *model;
  PredsubGraph *old, *edges;
  const int32_t *new_vertices;
  int32_t old_count, new_count, count;
  int32_t *places; /* for each vertex of `edges` */
  bool *placed;    /* likewise: whether it is one of the new vertices */
  int32_t *added;  /* the vertices of `edges` that follow the old ones */
} Extension;

static void find_places(Extension *self) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(self->edges);
  self->count = self->old_count;
  for (int32_t k = 0; k < self->new_count; k++) self->placed[self->new_vertices[k]] = true;
  for (int32_t vertex = 0; vertex < view->vertices; vertex++) {
    int32_t row = view->row_of[vertex], own = find_row(self->old, name_of_row(self->edges, row),
                                                       is_right_row(self->edges, row));
    if (own < 0) self->added[self->count - self->old_count] = vertex;
    self->places[vertex] =
        own < 0 ? self->count++ : predsub_graph_get_adjacency(self->old)->vertex_of[own];
  }
}

static PredsubArray *list_names(const Extension *self, GError **error) {
  g_auto(TextList) names = {0};
  for (int32_t vertex = 0; vertex < self->old_count; vertex++)
    if (!text_list_add(&names, predsub_array_get_text(predsub_graph_get_names(self->old), vertex),
                       -1, error))
      return NULL;
  return text_list_add_rows(&names, predsub_graph_get_names(self->edges), self->added,
                            self->count - self->old_count, error)
             ? text_list_finish(&names, "name", error)
             : NULL;
}

static PredsubArray *list_sides(const Extension *self, GError **error) {
  guint8 *sides = ps_alloc(self->count, 1);
  const guint8 *old = array_data(predsub_graph_get_sides(self->old)),
               *own = array_data(predsub_graph_get_sides(self->edges));
  for (int32_t k = 0; sides && k < self->count; k++)
    sides[k] = k < self->old_count ? old[k] : own[self->added[k - self->old_count]];
  return array_take("side", PREDSUB_ARRAY_BOOLEAN, self->count, 0, sides, error);
}

/* Adds all the edges of the old graph, or those of `edges` that a new vertex has. */
static gboolean add_edges(const Extension *self, gboolean old, PsEdges *list, GError **error) {
  g_autoptr(PredsubArray) weights = NULL;
  g_autoptr(PredsubArray) edges =
      predsub_graph_list_edges(old ? self->old : self->edges, &weights, error);
  if (!edges ||
      !check_status(ps_edges_reserve(list, list->count + predsub_array_get_rows(edges) + 1), error))
    return FALSE;
  const int32_t *ends = array_data(edges);
  const double *values = weights ? array_data(weights) : NULL;
  for (gint64 k = 0; k < predsub_array_get_rows(edges); k++, ends += 2)
    if ((old || self->placed[ends[0]] || self->placed[ends[1]]) &&
        !check_status(ps_edges_add(list, old ? ends[0] : self->places[ends[0]],
                                   old ? ends[1] : self->places[ends[1]], values ? values[k] : 1),
                      error))
      return FALSE;
  return TRUE;
}

static PredsubGraph *extend_graph(const Extension *self, GError **error) {
  g_auto(PsEdges) list = {.weighted = predsub_graph_is_weighted(self->old)};
  /* A model of a stream has no edges, and must not seem to have a few. */
  if (!add_edges(self, TRUE, &list, error) ||
      (!fitted_has(self->model, "streamed") && !add_edges(self, FALSE, &list, error)))
    return NULL;
  g_autoptr(PredsubArray) names = list_names(self, error), weights = NULL, sides = NULL;
  g_autoptr(PredsubArray) edges = names ? array_take("edges", PREDSUB_ARRAY_INT32, list.count, 2,
                                                     g_steal_pointer(&list.ends), error)
                                        : NULL;
  if (!edges ||
      (list.weighted && !(weights = array_take("weight", PREDSUB_ARRAY_FLOAT64, list.count, 0,
                                               g_steal_pointer(&list.weights), error))))
    return NULL;
  if (!predsub_graph_get_sides(self->old))
    return predsub_graph_new(self->count, edges, weights, names,
                             predsub_graph_is_directed(self->old), error);
  return (sides = list_sides(self, error))
             ? predsub_graph_new_bipartite(sides, edges, weights, names, error)
             : NULL;
}

/* Lengthens an array that has a row for each vertex, or two runs of such rows. The new vertices get
 * `rows`, which has as many runs, or else zeros. */
static PredsubArray *extend_array(const Extension *self, PredsubArray *old, const char *rows,
                                  GError **error) {
  int64_t runs = predsub_array_get_rows(old) / self->old_count;
  gsize size = array_item_size(predsub_array_get_element_type(old)) *
               (gsize)MAX(1, predsub_array_get_columns(old));
  char *data = ps_alloc_zero(runs * self->count, size);
  for (int64_t run = 0; data && run < runs; run++) {
    char *to = data + (gsize)(run * self->count) * size;
    memcpy(to, (const char *)array_data(old) + (gsize)(run * self->old_count) * size,
           (gsize)self->old_count * size);
    for (int32_t k = 0; k < self->new_count; k++) {
      char *own = to + (gsize)self->places[self->new_vertices[k]] * size;
      if (rows)
        memcpy(own, rows + (gsize)(run * self->new_count + k) * size, size);
      else
        memset(own, 0, size);
    }
  }
  return array_take(predsub_array_get_name(old), predsub_array_get_element_type(old),
                    runs * self->count, predsub_array_get_columns(old), data, error);
}

/* The gains of the new vertices in a model of the Laplacian. NULL without memory. */
static double *find_gains(const Extension *self) {
  PsGraph rows = adjacency_of(self->edges), fitted = adjacency_of(self->old);
  auto_free double *ranks = NULL;
  if (fitted_has(self->model, "ranked") &&
      !(rows.weights = ranks = ps_rank_weights(&rows, &fitted, 1)))
    return NULL;
  double tau = predsub_array_get_number(predsub_model_find_array(self->model, "tau"), 0, 0),
         *gains = ps_alloc((int64_t)ps_graph_sides(&rows) * self->new_count, sizeof(double));
  const int32_t *row_of = predsub_graph_get_adjacency(self->edges)->row_of;
  for (int64_t k = 0; gains && k < (int64_t)ps_graph_sides(&rows) * self->new_count; k++)
    gains[k] = ps_laplacian_gain(
        &rows,
        k / self->new_count * rows.vertices + row_of[self->new_vertices[k % self->new_count]], tau);
  return gains;
}

static gboolean list_arrays(const Extension *self, PredsubResult *result, GPtrArray *arrays,
                            GError **error) {
  static const char *const whole[] = {"eigenvalues",    "ranked",         "single",
                                      "streamed",       "kind",           "tau",
                                      "centre",         "rotation",       "attribute_key",
                                      "attribute_code", "attribute_axes", "attribute_mean",
                                      "reduced"};
  Kind kind = fitted_kind(self->model);
  const char *const by_vertex[] = {"anchor", "x", predsub_graph_is_directed(self->old) ? "y" : NULL,
                                   kind == KIND_FEATURES    ? "message"
                                   : kind == KIND_LAPLACIAN ? "gain"
                                                            : NULL};
  auto_free double *gains = NULL;
  if (kind == KIND_LAPLACIAN && !(gains = find_gains(self))) return fail_memory(error);
  for (gsize k = 0; k < G_N_ELEMENTS(by_vertex); k++) {
    if (!by_vertex[k]) continue;
    PredsubArray *positions = predsub_result_find_array(result, by_vertex[k]);
    const void *rows = positions                           ? array_data(positions)
                       : g_str_equal(by_vertex[k], "gain") ? gains
                                                           : NULL;
    PredsubArray *array =
        extend_array(self, predsub_model_find_array(self->model, by_vertex[k]), rows, error);
    if (!array) return FALSE;
    g_ptr_array_add(arrays, array);
  }
  for (gsize k = 0; k < G_N_ELEMENTS(whole); k++)
    if (predsub_model_find_array(self->model, whole[k]))
      g_ptr_array_add(arrays, predsub_array_ref(predsub_model_find_array(self->model, whole[k])));
  return TRUE;
}

gboolean extend_model(PredsubModel *model, PredsubGraph *edges, const int32_t *new_vertices,
                      PredsubResult *result, GError **error) {
  PredsubGraph *old = predsub_model_get_graph(model);
  gint64 vertices = predsub_graph_get_vertex_count(edges);
  auto_free int32_t *places = ps_alloc(2 * vertices, sizeof(int32_t));
  auto_free bool *placed = ps_alloc_zero(vertices, sizeof(bool));
  if (!places || !placed) return fail_memory(error);
  Extension self = {model,
                    old,
                    edges,
                    new_vertices,
                    shape_of(old).vertices,
                    shape_of(predsub_result_get_graph(result)).vertices,
                    .places = places,
                    .placed = placed,
                    .added = places + vertices};
  find_places(&self);
  g_autoptr(GPtrArray) arrays = g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref);
  g_autoptr(PredsubGraph) graph = extend_graph(&self, error);
  g_autoptr(PredsubModel) extended = graph && list_arrays(&self, result, arrays, error)
                                         ? predsub_model_new(graph, arrays, error)
                                         : NULL;
  if (extended) predsub_result_set_model(result, extended);
  return extended != NULL;
}
