#include "embed/embed.h"
#include "base/scratch.h"
#include "edge-source.h"
#include "embed/columns.h"
#include "estimator.h"
#include "fitted.h"
#include "report.h"

#include <string.h>

DEFINE_OPERATION(PredsubEmbed, predsub_embed)

enum { SMALL_GRAPH = 2000 };

static char *list_values(const double *values, int count) {
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (int k = 0; k < count; k++) g_ptr_array_add(items, g_strdup(rounded(values[k], 5).text));
  return listed(items, 8);
}

static void describe(PredsubResult *result, const PsEmbedOptions *options, const PsFit *fit) {
  static const char *const samplings[] = {[PS_SAMPLING_DEGREE] = "sampled by degree",
                                          [PS_SAMPLING_UNIFORM] = "sampled uniformly",
                                          [PS_SAMPLING_TOP] = "of highest degree"};
  const PsEmbedding *x = &fit->embedding;
  PsShape shape = shape_of(predsub_result_get_graph(result));
  g_autofree char *signs =
      shape.kind == PS_RECTANGULAR ? g_strdup_printf("%s on the left side, %s on the right",
                                                     counted(shape.left, "vertex", "vertices").text,
                                                     grouped(shape.vertices - shape.left).text)
      : x->directed
          ? g_strdup("for out and in positions")
          : g_strdup_printf("%d positive, %d negative", x->positive, x->dim - x->positive);
  report_line(
      result, "Embedded %s and %s in %s (%s).", counted(x->vertices, "vertex", "vertices").text,
      counted(predsub_graph_get_edge_count(predsub_result_get_graph(result)), "edge", "edges").text,
      counted(x->dim, "dimension", "dimensions").text, signs);
  if (fit->method == PS_METHOD_ASE)
    report_line(result, "Method: ASE of the whole graph.");
  else
    report_line(result, "Method: %s %s %s, and %s.",
                fit->method == PS_METHOD_ESTSS ? "estSS with an overlap of" : "PredSub on",
                counted(fit->subsample.size, "vertex", "vertices").text,
                options->subsample ? "as given" : samplings[options->sampling],
                counted(fit->passes, "refinement pass", "refinement passes").text);
  g_autofree char *values = list_values(x->values, x->dim);
  report_line(result, "%s%s%s: %s.", shape.kind != PS_SYMMETRIC ? "Singular value" : "Eigenvalue",
              x->dim > 1 ? "s" : "",
              fit->method == PS_METHOD_PREDSUB && fit->passes == 0 ? " of the subgraph" : "",
              values);
  if (fit->scree.held_out_auc > 0)
    report_line(
        result,
        "The dimension was chosen from the data: it ranks held-out edges best, with an AUC of %s.",
        rounded(fit->scree.held_out_auc, 3).text);
  else if (fit->scree.count > x->dim && fit->scree.signal == x->dim)
    report_line(result,
                "The dimension was chosen from the data: the next eigenvalue, %s, is within the %s "
                "that noise reaches.",
                rounded(fit->scree.values[x->dim], 4).text,
                rounded(fit->scree.levels[x->dim], 4).text);
}

static void warn_of_hubs(PredsubResult *result, const PsEmbedding *x, const int32_t *hubs) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (int c = 0; c < x->dim; c++)
    if (hubs[c] >= 0)
      g_ptr_array_add(
          items, g_strdup_printf("x%d on %s", c + 1,
                                 quoted(predsub_array_get_text(
                                            predsub_graph_get_names(graph),
                                            predsub_graph_get_adjacency(graph)->vertex_of[hubs[c]]),
                                        -1)
                                     .text));
  g_autofree char *list = listed(items, 3);
  if (items->len > 0)
    report_warning(result, "%s on a few hubs and %s little about other vertices: %s",
                   counted(items->len, "dimension sits", "dimensions sit").text,
                   items->len == 1 ? "says" : "say", list);
}

static void warn(PredsubResult *result, const PsEmbedOptions *options, const PsFit *fit,
                 int64_t unreached) {
  const PsEmbedding *x = &fit->embedding;
  int rank = 0;
  for (int c = 0; c < x->dim; c++) rank += x->values[c] != 0;
  report_fallback(result, options, fit);
  if (rank < x->dim)
    report_warning(result,
                   "the %s has rank %d, less than the dimension %d; the other columns are zero",
                   fit->method == PS_METHOD_ASE ? "graph" : "subgraph", rank, x->dim);
  else if (options->positive != PS_BY_MAGNITUDE && x->positive != options->positive)
    report_warning(result, "--positive asked for %d, but of the eigenvalues taken %d are positive",
                   options->positive, x->positive);
  /* Automatic passes reach every vertex of a component, as ASE does. */
  const char *last_cause =
      fit->method == PS_METHOD_ASE || (fit->passes > 0 && options->passes == PS_AUTO_PASSES) ? ""
      : fit->passes > 0 ? ", or far from the subsample"
                        : ", or with no neighbour in the subsample (--refine reaches those)";
  if (unreached > 0)
    report_warning(result,
                   "%s unreached and placed at the origin: isolated,%s in a component that no "
                   "dimension describes%s",
                   counted(unreached, "vertex is", "vertices are").text, *last_cause ? "" : " or",
                   last_cause);
  if (fit->rough > 0)
    report_warning(result,
                   "%s among noise or near-equal eigenvalues, and solved only roughly; give "
                   "%s--tol for exact eigenvectors",
                   counted(fit->rough, "dimension is", "dimensions are").text,
                   fit->passes > 0 ? "--method ase and " : "");
}

static void summarise(PredsubOperation *self, PredsubResult *result, const PsFit *fit,
                      int64_t unreached) {
  const PsEmbedding *x = &fit->embedding;
  report_count(result, "vertices", x->vertices);
  report_count(result, "edges", predsub_graph_get_edge_count(predsub_result_get_graph(result)));
  report_sides(result, predsub_result_get_graph(result));
  report_word(result, "method", choice_word(self, "method", fit->method));
  report_signature(result, x);
  report_count(result, "size", fit->size);
  report_count(result, "refine", fit->passes);
  report_numbers(result, "eigenvalues", x->values, x->dim);
  report_count(result, "unreached", unreached);
  report_count(result, "seed", (gint64)seed_of(self));
}

/* A byte for each vertex: whether it is in the subsample, or `all`. */
static guint8 *mark_sampled(const PsFit *fit, gboolean all) {
  guint8 *marks = ps_alloc(fit->embedding.vertices, 1);
  if (marks) memset(marks, all, (size_t)fit->embedding.vertices);
  for (int32_t k = 0; marks && k < fit->subsample.size; k++) marks[fit->subsample.members[k]] = 1;
  return marks;
}

static gboolean check_streaming(const Estimator *estimator, GError **error) {
  const char *flag = estimator->options.method == PS_METHOD_ESTSS ? "--method estss"
                     : estimator->ranked                          ? "--transform rank"
                                                                  : NULL;
  return !flag || fail(error, PREDSUB_ERROR_USAGE,
                       "%s needs the graph in memory, so it cannot go with --stream", flag);
}

static void report_passes(PredsubResult *result, PsStreamCost cost, int peers) {
  g_autofree char *scratch =
      g_strdup_printf(" (%d of them over a copy in %s)", cost.scratch_passes, ps_scratch_folder());
  report_count(result, "passes", cost.passes);
  report_line(result, "Streamed in %s over the edges%s%s%s.",
              counted(cost.passes, "pass", "passes").text, cost.scratch_passes > 0 ? scratch : "",
              peers > 1 ? ", shared by " : "",
              peers > 1 ? counted(peers, "rank", "ranks").text : "");
  if (cost.lacked_scratch)
    report_warning(result,
                   "no copy of the edges could be kept in %s, so every pass read the input again, "
                   "which is several times slower; TMPDIR names another folder",
                   ps_scratch_folder());
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubGraph) graph = NULL;
  PsMethod method = PS_METHOD_PREDSUB;
  g_object_get(self, "graph", &graph, "method", &method, NULL);
  g_auto(Estimator) estimator = {0};
  if (!estimator_read(&estimator, self, method, graph, error) ||
      !estimator_check_weights(&estimator, graph, error) ||
      (predsub_graph_is_streamed(graph) && !check_streaming(&estimator, error)))
    return FALSE;

  /* In a small graph the statistical rule would save only milliseconds. */
  if (estimator.options.accuracy.rule == PS_STOP_STATISTICAL &&
      predsub_graph_get_vertex_count(graph) <= SMALL_GRAPH)
    estimator.options.accuracy = (PsStopping){PS_STOP_EXACT, 1e-9};

  g_auto(SerialBlas) guard = {0};
  if (!serial_blas_begin(&guard, self, error)) return FALSE;
  g_auto(PsFit) fit = {0};
  PsContext context = context_of(self);
  g_auto(EdgeSource) source = {0};
  int32_t hubs[PREDSUB_MAX_DIM];
  PsColumnReport columns = {.hubs = hubs};
  if (!edge_source_open(&source, self, graph, &estimator.options, estimator.ranked, error) ||
      !edge_source_check(&source, ps_embed(&context, source.adjacency, &estimator.options, &fit),
                         error) ||
      !check_status(ps_embedding_orient(&context, &fit.embedding, &columns), error))
    return FALSE;

  predsub_result_set_graph(result, graph);
  summarise(self, result, &fit, columns.unreached);
  describe(result, &estimator.options, &fit);
  if (predsub_graph_is_streamed(graph)) report_passes(result, source.cost, context.peers.count);
  warn(result, &estimator.options, &fit, columns.unreached);
  estimator_report_dim(&estimator, &fit.scree, result);
  warn_of_hubs(result, &fit.embedding, hubs);
  return report_positions(result, &fit.embedding, error) &&
         report_column(result, "sampled", PREDSUB_ARRAY_BOOLEAN, 0,
                       mark_sampled(&fit, fit.method == PS_METHOD_ASE), error) &&
         fitted_report(result, &fit.embedding,
                       mark_sampled(&fit, fit.method != PS_METHOD_PREDSUB || fit.passes > 0),
                       estimator.ranked, error);
}

static void predsub_embed_class_init(PredsubOperationClass *klass) {
  klass->name = "embed";
  klass->summary = "Give every vertex a position, by spectral embedding";
  klass->example = "edges.csv --dim 10 --out x.csv";
  klass->output = PREDSUB_OUTPUT_MODEL;
  klass->compute = compute;
  add_input(klass, "graph", "GRAPH", "The graph", PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_STREAMED);
  static const char *const methods[] = {
      [PS_METHOD_PREDSUB] = "predsub", [PS_METHOD_ASE] = "ase", [PS_METHOD_ESTSS] = "estss"};
  add_enum(klass, "method",
           "Embed a subsample and predict the rest, embed the whole graph, or stitch overlapping "
           "subgraphs",
           methods, G_N_ELEMENTS(methods));
  estimator_add_options(klass);
}
