#include "fitted.h"

#include "embed/attribute-features.h"
#include "feature-attributes.h"
#include "report.h"

#include <string.h>

const char *const KIND_WORDS[KINDS] = {
    [KIND_ADJACENCY] = "adjacency", [KIND_LAPLACIAN] = "laplacian", [KIND_FEATURES] = "features"};

static void add_copy(GPtrArray *arrays, const char *name, PredsubArrayType type, int rows,
                     const void *data) {
  g_autoptr(GBytes) bytes = g_bytes_new(data, (gsize)rows * array_item_size(type));
  g_ptr_array_add(arrays, predsub_array_new(name, type, rows, 0, bytes, NULL));
}

void fitted_add_flag(GPtrArray *arrays, const char *flag) {
  add_copy(arrays, flag, PREDSUB_ARRAY_BOOLEAN, 1, "\1");
}

/* The vertices of a streamed graph, which is all that its model can keep. */
static PredsubGraph *without_edges(PredsubGraph *graph, GError **error) {
  g_autoptr(PredsubArray) ends = predsub_array_new_blank("edges", PREDSUB_ARRAY_INT32, 0, 2, NULL);
  g_autoptr(PredsubArray) weights =
      predsub_array_new_blank("weight", PREDSUB_ARRAY_FLOAT64, 0, 0, NULL);
  return new_graph_like(graph, NULL, predsub_graph_get_names(graph), ends,
                        predsub_graph_is_weighted(graph) ? weights : NULL, error);
}

/* Adds an array, after reordering it from the rows of the operator to the order of the vertices.
 * Takes ownership of `data`. */
static gboolean add_by_vertex(GPtrArray *arrays, PredsubGraph *graph, const char *name,
                              PredsubArrayType type, int64_t rows, void *data, GError **error) {
  data = order_by_vertex(graph, data, rows, array_item_size(type));
  PredsubArray *array = array_take(name, type, rows, 0, data, error);
  if (array) g_ptr_array_add(arrays, array);
  return array != NULL;
}

/* The same for the messages. They stay floats until they are read, which they seldom are. */
static gboolean add_messages(GPtrArray *arrays, PredsubGraph *graph, int64_t rows, int dim,
                             float *data, GError **error) {
  gsize row_size = (gsize)dim * sizeof(float);
  if (!(data = order_by_vertex(graph, data, rows, row_size))) return fail_memory(error);
  g_autoptr(GBytes) floats = g_bytes_new_with_free_func(data, (gsize)rows * row_size, free, data);
  PredsubArray *array = predsub_array_new_from_floats("message", rows, dim, floats, error);
  if (array) g_ptr_array_add(arrays, array);
  return array != NULL;
}

/* Adds the arrays that only a model of the Laplacian or of features has. */
static gboolean add_kind(GPtrArray *arrays, PredsubGraph *graph, const PsEmbedding *embedding,
                         Fitted *fitted, GError **error) {
  const char *word = KIND_WORDS[fitted->kind];
  int64_t rows = ps_embedding_rows(embedding);
  g_autoptr(GBytes) text = g_bytes_new_static(word, strlen(word) + 1);
  g_ptr_array_add(arrays, predsub_array_new("kind", PREDSUB_ARRAY_TEXT, 1, 0, text, NULL));
  add_copy(arrays, "tau", PREDSUB_ARRAY_FLOAT64, 1, &fitted->laplacian.tau);
  if (fitted->kind == KIND_LAPLACIAN)
    return add_by_vertex(arrays, graph, "gain", PREDSUB_ARRAY_FLOAT64, rows,
                         g_steal_pointer(&fitted->laplacian.gains), error);
  add_copy(arrays, "centre", PREDSUB_ARRAY_FLOAT64, embedding->dim, fitted->messages.centre);
  return add_messages(arrays, graph, rows, embedding->dim,
                      g_steal_pointer(&fitted->messages.messages), error);
}

gboolean fitted_report(PredsubResult *result, const PsEmbedding *embedding, Fitted *fitted,
                       GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  g_autoptr(GPtrArray) arrays = g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref);
  if (!add_by_vertex(arrays, graph, "anchor", PREDSUB_ARRAY_BOOLEAN, embedding->vertices,
                     g_steal_pointer(&fitted->anchors), error))
    return FALSE;
  g_ptr_array_add(arrays, predsub_array_ref(predsub_result_find_array(result, "x")));
  if (embedding->directed)
    g_ptr_array_add(arrays, predsub_array_ref(predsub_result_find_array(result, "y")));
  add_copy(arrays, "eigenvalues", PREDSUB_ARRAY_FLOAT64, embedding->dim, embedding->values);
  if (fitted->ranked) fitted_add_flag(arrays, "ranked");
  if (embedding->single) fitted_add_flag(arrays, "single");
  gboolean streamed = predsub_graph_is_streamed(graph);
  if (streamed) fitted_add_flag(arrays, "streamed");
  if (fitted->kind != KIND_ADJACENCY && !add_kind(arrays, graph, embedding, fitted, error))
    return FALSE;
  for (guint k = 0; fitted->attributes && k < fitted->attributes->len; k++)
    g_ptr_array_add(arrays, predsub_array_ref(fitted->attributes->pdata[k]));
  if (fitted->rotation) {
    PredsubArray *rotation = array_take("rotation", PREDSUB_ARRAY_FLOAT64, embedding->dim,
                                        embedding->dim, g_steal_pointer(&fitted->rotation), error);
    if (!rotation) return FALSE;
    g_ptr_array_add(arrays, rotation);
  }
  g_autoptr(PredsubGraph) kept = streamed ? without_edges(graph, error) : g_object_ref(graph);
  g_autoptr(PredsubModel) model = kept ? predsub_model_new(kept, arrays, error) : NULL;
  if (model) predsub_result_set_model(result, model);
  return model != NULL;
}

void fitted_clear(Fitted *fitted) {
  free(fitted->anchors);
  free(fitted->rotation);
  ps_laplacian_clear(&fitted->laplacian);
  ps_messages_clear(&fitted->messages);
}

Kind fitted_kind(PredsubModel *model) {
  PredsubArray *word = predsub_model_find_array(model, "kind");
  if (!word || !array_has_shape(word, PREDSUB_ARRAY_TEXT, 1, 0)) return KIND_ADJACENCY;
  for (Kind kind = 0; kind < KINDS; kind++)
    if (g_strcmp0(predsub_array_get_text(word, 0), KIND_WORDS[kind]) == 0) return kind;
  return KIND_ADJACENCY;
}

static const double *numbers_of(PredsubModel *model, const char *name) {
  return array_data(predsub_model_find_array(model, name));
}

/* Reads the model's positions, or its array "message" if it is of features. In a model of the
 * Laplacian, each row is multiplied by its entry of "gain" raised to `power`, which is 1 or -1. */
static gboolean read_rows(const PsContext *context, PredsubModel *model, int power,
                          PsEmbedding *embedding, GError **error) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(predsub_model_get_graph(model));
  if (view->vertices == 0) return fail(error, PREDSUB_ERROR_USAGE, "the model is empty");
  int dim = predsub_array_get_columns(predsub_model_find_array(model, "x"));
  Kind kind = fitted_kind(model);
  *embedding =
      (PsEmbedding){view->vertices, view->directed, dim, dim, ps_alloc(dim, sizeof(double))};
  embedding->single = fitted_has(model, "single");
  embedding->positions = ps_alloc(ps_embedding_rows(embedding) * dim, sizeof(double));
  if (!embedding->values || !embedding->positions) return fail_memory(error);
  for (int c = 0; c < dim; c++)
    embedding->values[c] = kind == KIND_FEATURES ? 1 : numbers_of(model, "eigenvalues")[c];
  while (!view->directed && embedding->positive > 0 &&
         embedding->values[embedding->positive - 1] <= 0)
    embedding->positive--;
  for (int64_t first = 0; first < ps_embedding_rows(embedding); first += view->vertices) {
    const double *rows = kind == KIND_FEATURES ? numbers_of(model, "message") + first * dim
                                               : numbers_of(model, first == 0 ? "x" : "y");
    const double *gains = kind == KIND_LAPLACIAN ? numbers_of(model, "gain") + first : NULL;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, view->vertices)))
    for (int64_t row = 0; row < view->vertices; row++) {
      int64_t vertex = view->vertex_of[row];
      double gain = gains ? gains[vertex] : 1, factor = power < 0 && gain > 0 ? 1 / gain : gain;
      double *restrict x = ps_embedding_row(embedding, first + row);
      for (int c = 0; c < dim; c++) x[c] = factor * rows[vertex * dim + c];
    }
  }
  return TRUE;
}

gboolean fitted_estimate(const PsContext *context, PredsubModel *model, PsEmbedding *embedding,
                         GError **error) {
  g_return_val_if_fail(fitted_kind(model) != KIND_FEATURES, FALSE);
  return read_rows(context, model, -1, embedding, error);
}

gboolean fitted_contributions(const PsContext *context, PredsubModel *model, PsEmbedding *embedding,
                              GError **error) {
  if (!read_rows(context, model, 1, embedding, error)) return FALSE;
  /* Turned columns have no eigenvalues of their own, so fitted_finish does the dividing. */
  for (int c = 0; predsub_model_find_array(model, "rotation") && c < embedding->dim; c++)
    embedding->values[c] = 1;
  return TRUE;
}

/* Turns each row back to the eigenvectors, divides by their values, and turns it again. */
static gboolean divide_turned(const double *rotation, PsEmbedding *sums, GError **error) {
  int64_t dim = sums->dim;
  auto_free double *along = ps_alloc(dim, sizeof(double));
  if (!along) return fail_memory(error);
  for (int64_t row = 0; row < ps_embedding_rows(sums); row++) {
    double *x = ps_embedding_row(sums, row);
    for (int64_t k = 0; k < dim; k++)
      along[k] = sums->values[k] != 0 ? ps_dot(x, rotation + k * dim, dim) / sums->values[k] : 0;
    memset(x, 0, (gsize)dim * sizeof(double));
    for (int64_t k = 0; k < dim; k++)
      for (int c = 0; c < dim; c++) x[c] += along[k] * rotation[k * dim + c];
  }
  return TRUE;
}

gboolean fitted_finish(PredsubModel *model, const PsGraph *edges, PsWide z, PsEmbedding *sums,
                       GError **error) {
  Kind kind = fitted_kind(model);
  int of_attributes = model_attribute_count(model);
  memcpy(sums->values, numbers_of(model, "eigenvalues"), (gsize)sums->dim * sizeof(double));
  if (of_attributes > 0)
    ps_attribute_features_finish(edges, z, of_attributes, numbers_of(model, "centre"), sums);
  for (int64_t row = 0;
       kind == KIND_FEATURES && of_attributes == 0 && row < ps_embedding_rows(sums); row++)
    ps_features_finish(ps_embedding_row(sums, row), sums->dim, numbers_of(model, "centre"));
  if (kind == KIND_LAPLACIAN) ps_laplacian_finish(sums, edges, *numbers_of(model, "tau"));
  return !predsub_model_find_array(model, "rotation") ||
         divide_turned(numbers_of(model, "rotation"), sums, error);
}

gboolean fitted_check_graph(PredsubModel *model, PredsubGraph *graph, GError **error) {
  PredsubGraph *fitted = predsub_model_get_graph(model);
  static const char *const kinds[] = {
      [PS_SYMMETRIC] = "undirected", [PS_DIRECTED] = "directed", [PS_RECTANGULAR] = "bipartite"};
  gboolean weighted = predsub_graph_is_weighted(fitted);
  if (!predsub_model_find_array(model, "anchor"))
    return fail(error, PREDSUB_ERROR_USAGE, "the model is empty");
  if (shape_of(fitted).kind == shape_of(graph).kind && weighted == predsub_graph_is_weighted(graph))
    return TRUE;
  return fail(
      error, PREDSUB_ERROR_USAGE,
      "the model is of a graph that is %s and %s, and the edges must be read in the same way",
      kinds[shape_of(fitted).kind], weighted ? "weighted" : "unweighted");
}

gboolean fitted_has(PredsubModel *model, const char *flag) {
  PredsubArray *array = predsub_model_find_array(model, flag);
  return array && predsub_array_get_number(array, 0, 0) == 1;
}
