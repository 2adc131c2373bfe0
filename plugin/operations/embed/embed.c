/* embed: a position for each vertex, and the model that places new vertices. */
#include "embed/embed.h"
#include "edge-source.h"
#include "embed-report.h"
#include "report.h"

#include <string.h>

DEFINE_OPERATION(PredsubEmbed, predsub_embed)

/* Up to this many vertices, all eigenpairs are solved to a tight tolerance. Stopping early on those
 * that are noise would save only milliseconds. */
enum { SMALL_GRAPH = 2000 };
static const double SMALL_GRAPH_TOLERANCE = 1e-9;

/* A byte for each row, which is 1 if the row is in the subsample. With `all`, every byte is 1. NULL
 * without memory. */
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

/* The value of --regularize, which is negative for auto. */
static double tau_of(PredsubOperation *self) {
  double tau = PS_AUTO_TAU;
  g_object_get(self, "regularize", &tau, NULL);
  return tau;
}

static gboolean check_kind(PredsubOperation *self, Kind kind, GError **error) {
  if (kind == KIND_ADJACENCY)
    return tau_of(self) < 0 ||
           fail(error, PREDSUB_ERROR_USAGE, "--regularize needs --kind laplacian or features");
  return !is_changed(self, "diagonal") ||
         fail(error, PREDSUB_ERROR_USAGE,
              "--diagonal is for the adjacency matrix; leave it out with --kind %s",
              KIND_WORDS[kind]);
}

/* Resolves an automatic dimension for features. They have their own default, which --max-dim lowers
 * only if it is given. */
static gboolean choose_feature_dim(PredsubOperation *self, PredsubGraph *graph,
                                   PsEmbedOptions *options, GError **error) {
  int32_t size = options->subsample ? options->subsample->size : options->size;
  if (options->dim != PS_AUTO_DIM) return TRUE;
  options->dim = ps_features_default_dim(shape_of(graph));
  if (predsub_operation_is_given(self, "max-dim"))
    options->dim = MIN(options->dim, options->most_dim);
  if (size != PS_AUTO_SIZE) options->dim = MIN(options->dim, size);
  enum { BYTES_PER_ENTRY = 12 }; /* a double for the result, and a float for the model */
  return check_memory(BYTES_PER_ENTRY * (double)ps_shape_order(shape_of(graph)) * options->dim,
                      "features of this dimension", error);
}

static PsStatus embed(PredsubOperation *self, PsOperator *a, const PsEmbedOptions *options,
                      Embedded *embedded) {
  PsContext context = context_of(self);
  Fitted *fitted = &embedded->fitted;
  PsEmbedding *x = &embedded->fit.embedding;
  if (fitted->kind != KIND_ADJACENCY)
    PS_TRY(ps_laplacian_init(
        &context, a,
        (PsRegularisation){tau_of(self), fitted->kind == KIND_FEATURES ? PS_FEATURE_TAU_SHARE : 1},
        &fitted->laplacian));
  if (fitted->kind != KIND_FEATURES) {
    PS_TRY(ps_embed(&context, fitted->kind == KIND_LAPLACIAN ? fitted->laplacian.matrix : a,
                    options, &embedded->fit));
    return ps_fit_orient(&context, a->shape, &embedded->fit, &embedded->columns);
  }
  PS_TRY(ps_features(&context, a, &fitted->laplacian, options, &embedded->fit,
                     predsub_operation_get_skip_model(self) ? NULL : &fitted->messages));
  embedded->columns = (PsColumnReport){0};
  for (int32_t vertex = 0; vertex < x->vertices; vertex++)
    embedded->columns.unreached += ps_embedding_is_unreached(x, vertex);
  return PS_OK;
}

static void embedded_clear(Embedded *embedded) {
  ps_fit_clear(&embedded->fit);
  fitted_clear(&embedded->fitted);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Embedded, embedded_clear)

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubGraph) graph = NULL;
  PsMethod method = PS_METHOD_PREDSUB;
  Kind kind = KIND_ADJACENCY;
  g_object_get(self, "graph", &graph, "method", &method, "kind", &kind, NULL);
  g_auto(Estimator) estimator = {0};
  PsEmbedOptions *options = &estimator.options;
  if (!check_kind(self, kind, error) || !estimator_read(&estimator, self, method, graph, error) ||
      !check_transform(self, graph, error) ||
      (predsub_graph_is_streamed(graph) && !check_streaming(&estimator, error)) ||
      (kind == KIND_FEATURES && !choose_feature_dim(self, graph, options, error)))
    return FALSE;

  if (options->accuracy.rule == PS_STOP_STATISTICAL && kind != KIND_FEATURES &&
      predsub_graph_get_vertex_count(graph) <= SMALL_GRAPH)
    options->accuracy = (PsStopping){PS_STOP_EXACT, SMALL_GRAPH_TOLERANCE};

  g_auto(SerialBlas) guard = {0};
  g_auto(EdgeSource) source = {0};
  int32_t hubs[PREDSUB_MAX_DIM];
  g_auto(Embedded) embedded = {.fitted = {kind, estimator.ranked}, .columns = {.hubs = hubs}};
  gboolean will_multiply = kind != KIND_ADJACENCY || ps_embed_will_multiply(options);
  if (!serial_blas_begin(&guard, self, error) ||
      !edge_source_open(&source, self, graph, will_multiply, estimator.ranked, error) ||
      !edge_source_check(&source, embed(self, source.adjacency, options, &embedded), error))
    return FALSE;

  PsFit *fit = &embedded.fit;
  embedded.source = &source;
  /* New vertices are placed from their edges to the anchors. Those are the subsample after PredSub
   * without refinement, and otherwise all vertices. */
  embedded.fitted.anchors = mark_sampled(
      fit, kind == KIND_FEATURES || fit->method != PS_METHOD_PREDSUB || fit->passes > 0);
  predsub_result_set_graph(result, graph);
  estimator_report_unused(&estimator, self, result);
  embed_report(self, result, &estimator, &embedded);
  return report_positions(result, &fit->embedding, error) &&
         report_column(result, "sampled", PREDSUB_ARRAY_BOOLEAN, 0,
                       mark_sampled(fit, fit->subsample.size == 0), error) &&
         ((kind == KIND_FEATURES && !embedded.fitted.messages.messages) ||
          fitted_report(result, &fit->embedding, &embedded.fitted, error));
}

static void predsub_embed_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {{"vertices", "Each vertex's position"}, {NULL}};
  klass->name = "embed";
  klass->summary = "Give every vertex a position, by spectral embedding";
  klass->example = "edges.csv --dim 10 --out x.csv";
  klass->output = PREDSUB_OUTPUT_MODEL;
  klass->compute = compute;
  klass->tables = tables;
  klass->view = "graph";
  klass->sharing = PREDSUB_SHARING_STREAMED;
  add_input(klass, "graph", "GRAPH", "The graph", PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_STREAMED);
  input_checks_lists(klass, "graph");
  add_enum(klass, "kind",
           "Embed the adjacency matrix, or the regularised Laplacian, or make features for "
           "classifying and for finding similar vertices",
           KIND_WORDS, KINDS);
  predsub_operation_class_add_option(
      klass,
      g_param_spec_double(
          "regularize", "TAU",
          "What the Laplacian adds to every degree; auto is the mean degree, or for "
          "features a tenth of it",
          -G_MINDOUBLE, 1e300, -G_MINDOUBLE, G_PARAM_READWRITE),
      PREDSUB_OPTION_AUTO);
  static const char *const methods[] = {
      [PS_METHOD_PREDSUB] = "predsub", [PS_METHOD_ASE] = "ase", [PS_METHOD_ESTSS] = "estss"};
  add_enum(klass, "method",
           "Embed a subsample and predict the rest, embed the whole graph, or stitch overlapping "
           "subgraphs",
           methods, G_N_ELEMENTS(methods));
  estimator_add_options(klass);
}
