/* embed: a position for each vertex, and the model that places new vertices. */
#include "embed/embed.h"
#include "earlier-model.h"
#include "edge-source.h"
#include "embed-report.h"
#include "embed/attribute-features.h"
#include "feature-attributes.h"
#include "report.h"

#include <string.h>

DEFINE_OPERATION(PredsubEmbed, predsub_embed)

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
  if (kind != KIND_FEATURES && predsub_operation_is_given(self, "attributes"))
    return fail(error, PREDSUB_ERROR_USAGE, "--attributes needs --kind features");
  if (kind == KIND_ADJACENCY)
    return tau_of(self) < 0 ||
           fail(error, PREDSUB_ERROR_USAGE, "--regularize needs --kind laplacian or features");
  return !is_changed(self, "diagonal") ||
         fail(error, PREDSUB_ERROR_USAGE,
              "--diagonal is for the adjacency matrix; leave it out with --kind %s",
              KIND_WORDS[kind]);
}

/* The most columns in all that features may have: --dim, or else --max-dim if it was given. */
static int most_features(PredsubOperation *self, const PsEmbedOptions *options) {
  if (options->dim != PS_AUTO_DIM) return options->dim;
  return predsub_operation_is_given(self, "max-dim") ? options->most_dim : PREDSUB_MAX_DIM;
}

/* Sets the dimension of the graph's own features, beside those of the attributes. */
static gboolean choose_feature_dim(PredsubOperation *self, PredsubGraph *graph, int of_attributes,
                                   PsEmbedOptions *options, GError **error) {
  int32_t size = options->subsample ? options->subsample->size : options->size;
  gboolean automatic = options->dim == PS_AUTO_DIM;
  options->dim = most_features(self, options) - of_attributes;
  if (automatic) options->dim = MIN(options->dim, ps_features_default_dim(shape_of(graph)));
  if (automatic && size != PS_AUTO_SIZE) options->dim = MIN(options->dim, size);
  enum { BYTES_PER_ENTRY = 12 }; /* a double for the result, and a float for the model */
  return check_memory(BYTES_PER_ENTRY * (double)ps_shape_order(shape_of(graph)) *
                          (options->dim + of_attributes),
                      "features of this dimension", error);
}

/* What a run has beside its graph and its options. */
typedef struct {
  Kind kind;
  Estimator estimator;
  EarlierModel earlier;
  VertexAttributes given;
  FeatureAttributes attributes;
} Plan;

static void plan_clear(Plan *plan) {
  estimator_clear(&plan->estimator);
  earlier_model_clear(&plan->earlier);
  vertex_attributes_clear(&plan->given);
  feature_attributes_clear(&plan->attributes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plan, plan_clear)

/* `embed` checks a store's lists as it reads them. An earlier model or attributes need them all. */
static gboolean check_whole_store(PredsubOperation *self, PredsubGraph *graph, GError **error) {
  g_auto(EdgeSource) source = {0};
  return !stored_of(graph) || predsub_graph_is_streamed(graph) ||
         !first_given(self, OPTIONS("from", "attributes")) ||
         edge_source_open(&source, self, graph, TRUE, FALSE, error);
}

/* Reads and checks the options. The graph to embed is then `plan->given.graph`. */
static gboolean plan_init(Plan *plan, PredsubOperation *self, PredsubResult *result,
                          GError **error) {
  g_autoptr(PredsubGraph) graph = NULL;
  PsMethod method = PS_METHOD_PREDSUB;
  g_object_get(self, "graph", &graph, "method", &method, "kind", &plan->kind, NULL);
  return earlier_model_init(&plan->earlier, self, graph, &plan->kind, error) &&
         check_kind(self, plan->kind, error) && check_whole_store(self, graph, error) &&
         vertex_attributes_read(&plan->given, self, graph, NULL, result, error) &&
         estimator_read(&plan->estimator, self, method, plan->given.graph, error) &&
         check_transform(self, graph, error) &&
         (!predsub_graph_is_streamed(graph) || check_streaming(&plan->estimator, error));
}

/* Finds the components of the attributes, and settles the dimension and the accuracy. */
static gboolean plan_complete(Plan *plan, PredsubOperation *self, PredsubResult *result,
                              GError **error) {
  PredsubGraph *graph = plan->given.graph;
  PsEmbedOptions *options = &plan->estimator.options;
  int most = MIN(PS_MOST_COMPONENTS, most_features(self, options) / 2);
  if (most == 0 && plan->given.records.table && !plan->earlier.model)
    return fail(error, PREDSUB_ERROR_USAGE, "--attributes needs at least 2 dimensions");
  if (options->accuracy.rule == PS_STOP_STATISTICAL && plan->kind != KIND_FEATURES)
    options->accuracy = estimator_default_accuracy(graph);
  if (!feature_attributes_init(&plan->attributes, &plan->given, self, plan->earlier.model, most,
                               result, error))
    return FALSE;
  if (plan->earlier.model)
    return earlier_model_prepare(&plan->earlier, self, graph, &plan->estimator, error);
  return plan->kind != KIND_FEATURES ||
         choose_feature_dim(self, graph, plan->attributes.count, options, error);
}

static PsStatus make_features(PredsubOperation *self, const Plan *plan, Embedded *embedded) {
  PsContext context = context_of(self);
  Fitted *fitted = &embedded->fitted;
  PsEmbedding *x = &embedded->fit.embedding;
  PS_TRY(ps_features_refit(&context, embedded->source->adjacency, &fitted->laplacian,
                           &plan->estimator.options,
                           plan->earlier.model ? &plan->earlier.refit : NULL, &embedded->fit,
                           predsub_operation_get_skip_model(self) ? NULL : &fitted->messages));
  if (plan->attributes.count > 0) {
    PsGraph rows = adjacency_of(plan->given.graph);
    if (embedded->source->ranks) rows.weights = embedded->source->ranks;
    PS_TRY(ps_features_add_attributes(&context, &rows, plan->attributes.z, plan->attributes.count,
                                      x, &fitted->messages));
  }
  embedded->columns = (PsColumnReport){0};
  for (int32_t vertex = 0; vertex < x->vertices; vertex++)
    embedded->columns.unreached += ps_embedding_is_unreached(x, vertex);
  return PS_OK;
}

static PsStatus embed(PredsubOperation *self, const Plan *plan, Embedded *embedded) {
  PsContext context = context_of(self);
  PsOperator *a = embedded->source->adjacency;
  PsLaplacian *laplacian = &embedded->fitted.laplacian;
  PsRegularisation how = {tau_of(self), plan->kind == KIND_FEATURES ? PS_FEATURE_TAU_SHARE : 1};
  PredsubArray *tau =
      plan->earlier.model ? predsub_model_find_array(plan->earlier.model, "tau") : NULL;
  if (tau && how.tau < 0) how.tau = predsub_array_get_number(tau, 0, 0);
  if (plan->kind != KIND_ADJACENCY) PS_TRY(ps_laplacian_init(&context, a, how, laplacian));
  if (plan->kind == KIND_FEATURES) return make_features(self, plan, embedded);
  PS_TRY(ps_embed(&context, plan->kind == KIND_LAPLACIAN ? laplacian->matrix : a,
                  &plan->estimator.options, &embedded->fit));
  return ps_fit_orient(&context, a->shape, &embedded->fit, &embedded->columns);
}

static void embedded_clear(Embedded *embedded) {
  ps_fit_clear(&embedded->fit);
  fitted_clear(&embedded->fitted);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Embedded, embedded_clear)

static gboolean report(PredsubOperation *self, const Plan *plan, Embedded *embedded,
                       PredsubResult *result, GError **error) {
  PsFit *fit = &embedded->fit;
  gboolean features = plan->kind == KIND_FEATURES;
  /* New vertices are placed from their edges to the anchors. Those are the subsample after PredSub
   * without refinement, and otherwise all vertices. */
  embedded->fitted.anchors =
      mark_sampled(fit, features || fit->method != PS_METHOD_PREDSUB || fit->passes > 0);
  predsub_result_set_graph(result, plan->given.graph);
  estimator_report_unused(&plan->estimator, self, result);
  embed_report(self, result, &plan->estimator, embedded);
  vertex_attributes_report(&plan->given, result);
  auto_free double *moved = NULL;
  if (plan->earlier.model &&
      !(moved = earlier_model_report(&plan->earlier, self, &fit->embedding, result, error)))
    return FALSE;
  return report_positions(result, &fit->embedding, error) &&
         report_column(result, "sampled", PREDSUB_ARRAY_BOOLEAN, 0,
                       mark_sampled(fit, fit->subsample.size == 0), error) &&
         (!moved || report_reals(result, "moved", 0, g_steal_pointer(&moved), TRUE, error)) &&
         ((features && !embedded->fitted.messages.messages) ||
          fitted_report(result, &fit->embedding, &embedded->fitted, error));
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_auto(Plan) plan = {0};
  g_auto(SerialBlas) guard = {0};
  if (!plan_init(&plan, self, result, error) || !serial_blas_begin(&guard, self, error) ||
      !plan_complete(&plan, self, result, error))
    return FALSE;
  const Estimator *estimator = &plan.estimator;
  g_auto(EdgeSource) source = {0};
  int32_t hubs[PREDSUB_MAX_DIM];
  g_auto(Embedded) embedded = {
      .fitted = {plan.kind, estimator->ranked, .attributes = plan.attributes.arrays},
      .columns = {.hubs = hubs},
      .source = &source,
      .of_attributes = plan.attributes.count,
      .refitted = plan.earlier.model != NULL};
  gboolean will_multiply =
      plan.kind != KIND_ADJACENCY || ps_embed_will_multiply(&estimator->options);
  return edge_source_open(&source, self, plan.given.graph, will_multiply, estimator->ranked,
                          error) &&
         edge_source_check(&source, embed(self, &plan, &embedded), error) &&
         (!plan.earlier.model || plan.kind == KIND_FEATURES ||
          earlier_model_turn(&plan.earlier, self, &embedded.fit.embedding, &embedded.fitted,
                             error)) &&
         report(self, &plan, &embedded, result, error);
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
  attributes_add_option(klass, "For features, what else is known of the vertices");
  earlier_model_add_option(klass);
}
