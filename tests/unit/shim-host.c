#include "shim-host.h"

#include "predsub-igraph.h"
#include "predsub.h"

#include <math.h>

enum { KARATE_MEMBERS = 34 }; /* the vertices of igraph's graph "Zachary" */

static void inspect(const igraph_t *graph, PredsubResult *result, ShimEmbedded *seen) {
  gsize count = 0;
  g_autoptr(GVariant) summary = predsub_result_get_summary(result),
                      list = g_variant_lookup_value(summary, "eigenvalues", NULL);
  const double *values = g_variant_get_fixed_array(list, &count, sizeof(double));
  for (gsize c = 0; c < count; c++) {
    g_autofree char *column = g_strdup_printf("x%zu", c + 1);
    double product[KARATE_MEMBERS] = {0};
    seen->eigenvalues[c] = values[c];
    for (int edge = 0; edge < igraph_ecount(graph); edge++) {
      product[IGRAPH_FROM(graph, edge)] += VAN(graph, column, IGRAPH_TO(graph, edge));
      product[IGRAPH_TO(graph, edge)] += VAN(graph, column, IGRAPH_FROM(graph, edge));
    }
    for (int v = 0; v < KARATE_MEMBERS; v++)
      seen->residual = fmax(seen->residual, fabs(product[v] - values[c] * VAN(graph, column, v)));
  }
  seen->name_kept = g_str_equal(VAS(graph, "name", 0), "member 99") && VAB(graph, "sampled", 0);
}

ShimEmbedded shim_embed_own_graph(bool with_attribute_table) {
  ShimEmbedded seen = {0};
  igraph_t own;
  igraph_set_attribute_table(with_attribute_table ? &igraph_cattribute_table : NULL);
  igraph_famous(&own, "Zachary");
  for (int v = 0; with_attribute_table && v < KARATE_MEMBERS; v++) {
    g_autofree char *name = g_strdup_printf("member %d", (99 + 37 * v) % 100);
    SETVAS(&own, "name", v, name);
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(PredsubGraph) graph = predsub_graph_new_from_igraph(&own, NULL, FALSE, NULL);
  g_autoptr(PredsubOperation) embed = predsub_operation_new("embed", NULL);
  g_object_set(embed, "graph", graph, "dim", 3, NULL);
  g_autoptr(PredsubResult) result = predsub_operation_run(embed, NULL, &error);
  if (result && predsub_result_to_igraph(result, &own, &error))
    inspect(&own, result, &seen);
  else
    g_strlcpy(seen.error, error->message, sizeof seen.error);
  igraph_destroy(&own);
  igraph_set_attribute_table(NULL);
  return seen;
}

static PredsubGraph *ring(int vertices) {
  igraph_t own;
  igraph_ring(&own, vertices, false, false, true);
  PredsubGraph *graph = predsub_graph_new_from_igraph(&own, NULL, FALSE, NULL);
  igraph_destroy(&own);
  return graph;
}

typedef struct {
  ShimCancelled seen;
  GThread *thread;
  GCancellable *cancellable;
  GAsyncResult *outcome;
} Watch;

static void on_progress(PredsubOperation *operation, const char *phase, double fraction,
                        double left, Watch *watch) {
  watch->seen.same_thread &= g_thread_self() == watch->thread;
  if (++watch->seen.signals == 3) g_cancellable_cancel(watch->cancellable);
}

static void on_ready(GObject *operation, GAsyncResult *outcome, gpointer watch) {
  ((Watch *)watch)->outcome = g_object_ref(outcome);
}

static PredsubResult *run(PredsubOperation *operation, bool async, Watch *watch, GError **error) {
  if (!async) return predsub_operation_run(operation, watch->cancellable, error);
  predsub_operation_run_async(operation, watch->cancellable, on_ready, watch);
  while (!watch->outcome) g_main_context_iteration(NULL, TRUE);
  g_autoptr(GAsyncResult) outcome = g_steal_pointer(&watch->outcome);
  return predsub_operation_run_finish(operation, outcome, error);
}

ShimCancelled shim_cancel(bool async) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  Watch watch = {.seen.same_thread = true, .thread = g_thread_self(), .cancellable = cancellable};
  g_autoptr(PredsubGraph) endless = ring(100000), small = ring(20);
  g_autoptr(PredsubOperation) embed = predsub_operation_new("embed", NULL);
  g_autoptr(GError) error = NULL;
  g_object_set(embed, "graph", endless, "dim", 5, "tol", 1e-12, NULL);
  g_signal_connect(embed, "progress", G_CALLBACK(on_progress), &watch);
  g_autoptr(PredsubResult) none = run(embed, async, &watch, &error);
  watch.seen.cancelled = !none && g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  watch.cancellable = NULL;
  g_object_set(embed, "graph", small, NULL);
  g_autoptr(PredsubResult) result = run(embed, async, &watch, NULL);
  watch.seen.ran_again =
      result && predsub_array_get_rows(predsub_result_find_array(result, "x")) == 20;
  return watch.seen;
}

static void make_weighted_blocks(igraph_t *graph, bool directed, igraph_vector_t *weights,
                                 igraph_vector_t *diagonal) {
  enum { VERTICES = 240 };
  igraph_rng_seed(igraph_rng_default(), 1);
  igraph_vector_int_t ends;
  igraph_vector_int_init(&ends, 0);
  igraph_vector_init(weights, 0);
  igraph_vector_init(diagonal, VERTICES);
  for (int i = 0; i < VERTICES; i++)
    for (int j = directed ? 0 : i + 1; j < VERTICES; j++) {
      if (i == j || RNG_UNIF01() > (i % 3 == j % 3 ? 0.5 : 0.05)) continue;
      igraph_vector_int_push_back(&ends, i);
      igraph_vector_int_push_back(&ends, j);
      igraph_vector_push_back(weights, 1 + RNG_UNIF01());
      double share = igraph_vector_tail(weights) / (directed ? 2 : 1) / (VERTICES - 1);
      VECTOR(*diagonal)[i] += share;
      VECTOR(*diagonal)[j] += share;
    }
  igraph_create(graph, &ends, VERTICES, directed);
  SETEANV(graph, "weight", weights);
  igraph_vector_int_destroy(&ends);
}

double shim_differ_from_igraph(bool directed) {
  enum { DIM = 3 };
  igraph_t own;
  igraph_vector_t weights, diagonal;
  igraph_matrix_t x, y;
  igraph_arpack_options_t options;
  igraph_set_attribute_table(&igraph_cattribute_table);
  make_weighted_blocks(&own, directed, &weights, &diagonal);
  igraph_arpack_options_init(&options);
  igraph_matrix_init(&x, 0, 0);
  igraph_matrix_init(&y, 0, 0);
  igraph_adjacency_spectral_embedding(&own, DIM, &weights, IGRAPH_EIGEN_LM, true, &x, &y, NULL,
                                      &diagonal, &options);

  g_autoptr(PredsubGraph) graph = predsub_graph_new_from_igraph(&own, "weight", directed, NULL);
  g_autoptr(PredsubOperation) embed = predsub_operation_new("embed", NULL);
  g_object_set(embed, "graph", graph, "dim", DIM, "diagonal", TRUE, NULL);
  g_autoptr(PredsubResult) result = predsub_operation_run(embed, NULL, NULL);
  PredsubArray *left = predsub_result_find_array(result, "x"),
               *right = predsub_result_find_array(result, directed ? "y" : "x");
  double most = 0;
  for (int i = 0; i < igraph_vcount(&own); i++)
    for (int j = 0; j < igraph_vcount(&own); j++) {
      double difference = 0;
      for (int c = 0; c < DIM; c++)
        difference += predsub_array_get_number(left, i, c) * predsub_array_get_number(right, j, c) -
                      MATRIX(x, i, c) * (directed ? MATRIX(y, j, c) : MATRIX(x, j, c));
      if (!(fabs(difference) <= most)) most = fabs(difference);
    }
  igraph_matrix_destroy(&x);
  igraph_matrix_destroy(&y);
  igraph_vector_destroy(&weights);
  igraph_vector_destroy(&diagonal);
  igraph_destroy(&own);
  igraph_set_attribute_table(NULL);
  return most;
}

const char *shim_set_option(const char *name, const char *text) {
  g_autoptr(PredsubOperation) embed = predsub_operation_new("embed", NULL);
  g_autoptr(GError) error = NULL;
  return predsub_operation_set_option(embed, name, text, &error) ? ""
                                                                 : g_intern_string(error->message);
}

typedef struct {
  int criticals;     /* since the last call was judged */
  GString *accepted; /* the calls that were not refused, one a line */
} Refusals;

static void count_critical(const char *domain, GLogLevelFlags level, const char *message,
                           gpointer refusals) {
  if (level & G_LOG_LEVEL_CRITICAL) ((Refusals *)refusals)->criticals++;
}

static void judge_call(Refusals *refusals, bool returned_safely, const char *call) {
  if (!returned_safely || refusals->criticals != 1)
    g_string_append_printf(refusals->accepted, "%s\n", call);
  refusals->criticals = 0;
}

/* The call must log one critical. REFUSED takes a test of its value, REFUSED_VOID the bare call. */
#define REFUSED(test) judge_call(refusals, (test), #test)
#define REFUSED_VOID(call) judge_call(refusals, ((call), true), #call)

static void misuse_arrays(Refusals *refusals) {
  g_autoptr(GError) set = g_error_new_literal(PREDSUB_ERROR, PREDSUB_ERROR_FAILED, "earlier");
  REFUSED(!predsub_array_new_blank("x", PREDSUB_ARRAY_INT32, 1, 0, &set));
  REFUSED(predsub_array_get_rows(NULL) == 0);
  REFUSED(isnan(predsub_array_get_number(NULL, 0, 0)));
  REFUSED(!predsub_array_get_text(NULL, 0));
  REFUSED_VOID(predsub_array_unref(NULL));
}

static void misuse_graphs(Refusals *refusals, gpointer wrong) {
  g_autoptr(PredsubGraph) graph = ring(5);
  REFUSED(!predsub_graph_new_from_rows(NULL, NULL, NULL, FALSE, NULL));
  REFUSED(!predsub_graph_new_from_igraph(NULL, NULL, FALSE, NULL));
  REFUSED(!predsub_graph_get_adjacency(NULL));
  REFUSED(predsub_graph_get_edge_count(wrong) == 0);
  REFUSED(predsub_graph_find_vertex(graph, NULL) == -1);
  REFUSED(!predsub_graph_add_attribute(graph, NULL, FALSE, NULL));
  REFUSED(!predsub_graph_list_edges(wrong, NULL, NULL));
  REFUSED_VOID(predsub_graph_set_title(wrong, "title"));
}

static void misuse_models(Refusals *refusals, gpointer wrong) {
  g_autoptr(GPtrArray) arrays = g_ptr_array_new();
  REFUSED(!predsub_model_new(wrong, arrays, NULL));
  REFUSED(!predsub_model_get_graph(NULL));
  REFUSED(!predsub_model_find_array(wrong, "x"));
  REFUSED(!predsub_model_save(wrong, "never.model", NULL, NULL));
  REFUSED(!predsub_model_load(NULL, NULL));
}

static void misuse_results(Refusals *refusals, gpointer wrong) {
  g_autoptr(PredsubResult) result = g_object_new(PREDSUB_TYPE_RESULT, NULL);
  REFUSED(!predsub_result_get_columns(NULL));
  REFUSED(!predsub_result_to_json(wrong));
  REFUSED(!predsub_result_write(result, PREDSUB_OUTPUT_ROWS, NULL, NULL, NULL));
  REFUSED_VOID(predsub_result_set_graph(result, wrong));
  REFUSED_VOID(predsub_result_add_column(result, NULL));
  REFUSED_VOID(predsub_result_set_text(result, NULL));
}

static void misuse_operations(Refusals *refusals, gpointer wrong) {
  g_autoptr(PredsubOperation) embed = predsub_operation_new("embed", NULL);
  REFUSED(!predsub_operation_new(NULL, NULL));
  REFUSED(!predsub_operation_describe(wrong));
  REFUSED(!predsub_operation_set_option(embed, "dim", NULL, NULL));
  REFUSED(!predsub_operation_report(NULL, "phase", 0));
  REFUSED(!predsub_operation_run(embed, wrong, NULL));
  REFUSED(!predsub_operation_run_finish(embed, wrong, NULL));
  REFUSED_VOID(predsub_operation_run_async(NULL, NULL, NULL, NULL));
  REFUSED_VOID(predsub_operation_set_peers(embed, NULL));
}

static void misuse_readers(Refusals *refusals, gpointer wrong) {
  g_autoptr(PredsubReader) reader = predsub_reader_new();
  REFUSED(!predsub_reader_read(wrong, "never.csv", NULL, NULL));
  REFUSED_VOID(predsub_reader_prepare(reader, wrong, 1));
  REFUSED_VOID(predsub_reader_set_table(NULL, NULL, 0));
}

const char *shim_accepted_misuses(void) {
  g_autoptr(GObject) wrong = g_object_new(G_TYPE_OBJECT, NULL);
  g_autoptr(GString) accepted = g_string_new(NULL);
  Refusals refusals = {0, accepted};
  /* The tests run with G_DEBUG=fatal-warnings, under which a critical would end the process. */
  GLogLevelFlags fatal = g_log_set_always_fatal(G_LOG_FATAL_MASK);
  GLogFunc handler = g_log_set_default_handler(count_critical, &refusals);
  misuse_arrays(&refusals);
  misuse_graphs(&refusals, wrong);
  misuse_models(&refusals, wrong);
  misuse_results(&refusals, wrong);
  misuse_operations(&refusals, wrong);
  misuse_readers(&refusals, wrong);
  g_log_set_default_handler(handler, NULL);
  g_log_set_always_fatal(fatal);
  return g_intern_string(accepted->str);
}
