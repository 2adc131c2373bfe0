#include "earlier-model.h"

#include "feature-attributes.h"
#include "findings.h"
#include "name-order.h"
#include "nearest/best.h"
#include "report.h"

void earlier_model_add_option(PredsubOperationClass *klass) {
  add_input(klass, "from", "MODEL",
            "The model of an earlier graph. The new positions are in its axes, and take its kind "
            "and dimension",
            PREDSUB_TYPE_MODEL, PREDSUB_OPTION_NAMED);
}

void earlier_model_clear(EarlierModel *self) {
  g_clear_object(&self->model);
  free(self->vertex_of);
  ps_refit_clear(&self->refit);
}

static const double *numbers_of(const EarlierModel *self, const char *name) {
  PredsubArray *array = predsub_model_find_array(self->model, name);
  return array ? array_data(array) : NULL;
}

static int dim_of(const EarlierModel *self) {
  return predsub_array_get_columns(predsub_model_find_array(self->model, "x"));
}

static int positive_of(const EarlierModel *self) {
  int positive = 0;
  while (positive < dim_of(self) && numbers_of(self, "eigenvalues")[positive] > 0) positive++;
  return positive;
}

static gboolean fail_fixed(const char *option, const char *value, GError **error) {
  return fail(error, PREDSUB_ERROR_USAGE,
              "the model of --from has --%s %s, which its axes depend on; leave out --%s", option,
              value, option);
}

gboolean earlier_model_init(EarlierModel *self, PredsubOperation *operation, PredsubGraph *graph,
                            Kind *kind, GError **error) {
  *self = (EarlierModel){0};
  int dim = 0;
  g_object_get(operation, "from", &self->model, "dim", &dim, NULL);
  if (!self->model) return TRUE;
  if (predsub_graph_is_streamed(graph))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--from needs the graph in memory, so it cannot go with --stream");
  if (!fitted_check_graph(self->model, graph, error) ||
      !check_attributes_suit(operation, self->model, error))
    return FALSE;
  Kind own = fitted_kind(self->model);
  gboolean ranked = fitted_has(self->model, "ranked");
  if (predsub_operation_is_given(operation, "kind") && *kind != own)
    return fail_fixed("kind", KIND_WORDS[own], error);
  if (dim != PS_AUTO_DIM && dim != dim_of(self))
    return fail_fixed("dim", grouped(dim_of(self)).text, error);
  if (is_changed(operation, "positive"))
    return fail_fixed("positive", grouped(positive_of(self)).text, error);
  if (predsub_operation_is_given(operation, "transform") && wants_ranks(operation) != ranked)
    return fail_fixed("transform", choice_word(operation, "transform", ranked), error);
  *kind = own;
  return TRUE;
}

/* The rows of both graphs are in the order of their names, on each side. */
static gboolean match_vertices(EarlierModel *self, PredsubGraph *graph, GError **error) {
  PredsubGraph *old = predsub_model_get_graph(self->model);
  int32_t vertices = shape_of(graph).vertices, at = 0;
  if (!(self->vertex_of = ps_alloc(vertices, sizeof(int32_t)))) return fail_memory(error);
  for (int32_t row = 0; row < vertices; row++) {
    int order = 1;
    for (; at < self->rows.vertices; at++) {
      order = is_right_row(old, at) - is_right_row(graph, row);
      if (order == 0) order = name_compare(name_of_row(old, at), name_of_row(graph, row));
      if (order >= 0) break;
    }
    self->shared += order == 0;
    self->vertex_of[row] = order == 0 ? at++ : -1;
  }
  return self->shared > 0 ||
         fail(
             error, PREDSUB_ERROR_DATA,
             "the graph shares no vertex names with the model of --from, whose vertices include %s",
             quoted(name_of_row(old, 0), -1).text);
}

gboolean earlier_model_prepare(EarlierModel *self, PredsubOperation *operation, PredsubGraph *graph,
                               Estimator *estimator, GError **error) {
  PredsubGraph *old = predsub_model_get_graph(self->model);
  PsEmbedOptions *options = &estimator->options;
  PsShape shape = shape_of(graph);
  gboolean features = fitted_kind(self->model) == KIND_FEATURES;
  options->dim = dim_of(self) - model_attribute_count(self->model);
  estimator->ranked = fitted_has(self->model, "ranked");
  if (!features && shape.kind == PS_SYMMETRIC && options->method != PS_METHOD_ESTSS)
    options->positive = positive_of(self);
  int32_t size = options->subsample ? options->subsample->size : options->size;
  if (options->dim > MIN(ps_shape_rank(shape), size == PS_AUTO_SIZE ? G_MAXINT32 : size))
    return fail(error, PREDSUB_ERROR_DATA,
                "the model of --from has %d dimensions, which is more than the %s has vertices for",
                options->dim, size == PS_AUTO_SIZE ? "graph" : "subsample");
  PsContext context = context_of(operation);
  PsGraph rows = adjacency_of(graph);
  self->rows = adjacency_of(old);
  if (!match_vertices(self, graph, error)) return FALSE;
  const double *messages = features ? numbers_of(self, "message") : NULL;
  PsEarlierFit earlier = {&self->rows,
                          self->vertex_of,
                          predsub_graph_get_adjacency(old)->vertex_of,
                          dim_of(self),
                          numbers_of(self, "eigenvalues"),
                          {numbers_of(self, "x"), numbers_of(self, "y")},
                          {messages, messages && rows.directed
                                         ? messages + (int64_t)self->rows.vertices * dim_of(self)
                                         : NULL}};
  return check_status(ps_refit_init(&context, earlier, &rows, &self->refit), error);
}

gboolean earlier_model_turn(const EarlierModel *self, PredsubOperation *operation, PsEmbedding *x,
                            Fitted *fitted, GError **error) {
  PsContext context = context_of(operation);
  if (!(fitted->rotation = ps_alloc((int64_t)x->dim * x->dim, sizeof(double))))
    return fail_memory(error);
  return check_status(ps_refit_positions(&context, &self->refit, x, fitted->rotation), error);
}

static void report_changes(const EarlierModel *self, PredsubResult *result) {
  PredsubGraph *graph = predsub_result_get_graph(result),
               *old = predsub_model_get_graph(self->model);
  gint64 came = predsub_graph_get_vertex_count(graph) - self->shared,
         went = self->rows.vertices - self->shared,
         added = predsub_graph_get_edge_count(graph) - self->refit.common_edges,
         removed = predsub_graph_get_edge_count(old) - self->refit.common_edges;
  g_autoptr(GString) edges = g_string_new(NULL);
  report_count(result, "vertices_added", came);
  report_count(result, "vertices_removed", went);
  if (!fitted_has(self->model, "streamed")) {
    report_count(result, "edges_added", added);
    report_count(result, "edges_removed", removed);
    g_string_printf(edges, "; %s came and %s went", counted(added, "edge", "edges").text,
                    grouped(removed).text);
  }
  report_line(result, "Since the earlier model, %s came and %s went%s.",
              counted(came, "vertex", "vertices").text, grouped(went).text, edges->str);
}

static void report_movers(const double *moved, double overall, PredsubResult *result) {
  enum { IN_TEXT = 3 };
  const double rounding = 1e-4;
  PredsubGraph *graph = predsub_result_get_graph(result);
  PsLink links[TOP_IN_SUMMARY];
  PsBest best = ps_best_begin(links, TOP_IN_SUMMARY, rounding);
  for (int32_t row = 0; row < shape_of(graph).vertices; row++)
    if (moved[row] > best.bar) ps_best_offer(&best, (PsLink){row, moved[row]});
  ps_best_finish(&best);
  const char *names[TOP_IN_SUMMARY];
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (int k = 0; k < best.count; k++) {
    names[k] = name_of_row(graph, links[k].target);
    if (k < IN_TEXT)
      g_ptr_array_add(items, g_strdup_printf("%s (%s)", quoted(names[k], -1).text,
                                             rounded(links[k].score, 2).text));
  }
  predsub_result_set_value(result, "most_moved", g_variant_new_strv(names, best.count));
  report_number(result, "structure_moved", overall);
  g_autofree char *list = listed(items, IN_TEXT);
  if (best.count == 0)
    report_line(result, "No vertex moved.");
  else
    report_line(result,
                "The structure moved by %s, where a typical position has length 1. Moved most: %s.",
                rounded(overall, 2).text, list);
}

double *earlier_model_report(const EarlierModel *self, PredsubOperation *operation,
                             const PsEmbedding *x, PredsubResult *result, GError **error) {
  const double far = 0.6;
  enum { SHARED_A_DIMENSION = 2 };
  PsContext context = context_of(operation);
  double *moved = ps_alloc(x->vertices, sizeof(double));
  if (!moved) {
    fail_memory(error);
    return NULL;
  }
  double overall = ps_refit_movement(&context, &self->refit, x, moved);
  report_changes(self, result);
  report_movers(moved, overall, result);
  if (self->shared <
      MIN(self->rows.vertices, SHARED_A_DIMENSION * (x->dim - model_attribute_count(self->model))))
    report_warning(result,
                   "the graphs share only %s, which is too few to fix the axes; train anything "
                   "that used the earlier "
                   "positions again",
                   counted(self->shared, "vertex", "vertices").text);
  else if (overall > far)
    report_warning(
        result, "the structure moved far, so train anything that used the earlier positions again");
  return moved;
}
