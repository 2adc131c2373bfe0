#include "estimator.h"

#include "embed/estss.h"
#include "report.h"

/* The relative residual to which eigenpairs outside the bulk of noise converge, unless --tol is
 * given. */
static const double DEFAULT_TOLERANCE = 1e-6;
static const double LEAST_TOLERANCE = 1e-13;

void estimator_add_options(PredsubOperationClass *klass) {
  add_auto_integer(
      klass, "dim", "D",
      "Dimensions; auto keeps those that stand clear of noise, or that predict held-out edges", 1,
      PREDSUB_MAX_DIM);
  add_integer(klass, "max-dim", "D", "The cap on an automatic dimension", 1, PREDSUB_MAX_DIM,
              DEFAULT_MAX_DIM);
  add_auto_integer(
      klass, "positive", "P",
      "Take the P largest and D - P smallest eigenvalues; auto takes the largest in magnitude", 0,
      PREDSUB_MAX_DIM);
  add_auto_integer(klass, "size", "M", "Vertices in the subsample; auto starts at (ln n)^3.75", 2,
                   PREDSUB_MAX_VERTICES);
  static const char *const samplings[] = {[PS_SAMPLING_DEGREE] = "degree",
                                          [PS_SAMPLING_UNIFORM] = "uniform",
                                          [PS_SAMPLING_TOP] = "top"};
  add_enum(klass, "sampling",
           "Draw the subsample in proportion to degree, uniformly as the paper does, or take the "
           "top degrees; unless this is given, the hubs are taken where that is quicker",
           samplings, G_N_ELEMENTS(samplings));
  add_list(klass, "subsample", "NAMES_FILE", "The subsample itself, by name");
  add_auto_integer(klass, "refine", "K",
                   "Refinement passes over the whole graph; 0 is the paper's estimator", 0, 1000);
  predsub_operation_class_add_option(
      klass,
      g_param_spec_double("tol", "T",
                          "Converge every eigenvector to this relative residual, such as 1e-10; "
                          "auto spares those that are noise",
                          0, 0.1, 0, G_PARAM_READWRITE),
      PREDSUB_OPTION_AUTO);
  add_transform(klass, TRANSFORM_HELP);
  add_flag(klass, "diagonal", "Augment the diagonal with each vertex's strength over n - 1");
  add_integer(klass, "parts", "K", "Parts of estss, whose --size counts the overlap and one part",
              2, 10000, 20);
}

/* Sets the subsample to the rows of the vertices named, in ascending order and without repeats. */
static gboolean find_subsample(char **names, PredsubGraph *graph, PsSubsample *subsample,
                               GError **error) {
  const PredsubAdjacency *adjacency = predsub_graph_get_adjacency(graph);
  auto_free bool *chosen = ps_alloc_zero(adjacency->vertices, sizeof(bool));
  subsample->members = ps_alloc(2 * (int64_t)g_strv_length(names), sizeof(int32_t));
  if (!chosen || !subsample->members) return fail_memory(error);
  for (char **name = skip_title(names, graph); *name; name++) {
    /* In a two-mode graph a name stands for its vertex on each side. */
    int32_t left = find_row(graph, *name, FALSE),
            right = predsub_graph_get_sides(graph) ? find_row(graph, *name, TRUE) : -1;
    if (left < 0 && right < 0)
      return fail(error, PREDSUB_ERROR_DATA,
                  "--subsample names %s, which is not a vertex of the graph",
                  quoted(*name, -1).text);
    if (left >= 0) chosen[left] = true;
    if (right >= 0) chosen[right] = true;
  }
  for (int32_t row = 0; row < adjacency->vertices; row++)
    if (chosen[row]) subsample->members[subsample->size++] = row;
  return subsample->size > 0 || fail(error, PREDSUB_ERROR_DATA, "--subsample names no vertices");
}

/* Refuses options that contradict each other, or that do not suit this kind of graph. */
static gboolean check_combination(const PsEmbedOptions *options, gboolean has_subsample,
                                  PredsubGraph *graph, GError **error) {
  gboolean has_signature = options->positive != PS_BY_MAGNITUDE;
  if (has_signature && options->dim == PS_AUTO_DIM)
    return fail(error, PREDSUB_ERROR_USAGE, "--positive needs a --dim");
  if (options->positive > options->dim)
    return fail(error, PREDSUB_ERROR_USAGE, "--positive %d is more than --dim %d",
                options->positive, options->dim);
  if (has_signature && options->positive < options->dim &&
      (options->method == PS_METHOD_ESTSS || shape_of(graph).kind != PS_SYMMETRIC))
    return fail(error, PREDSUB_ERROR_USAGE, "%s has no negative dimensions; leave out --positive",
                options->method == PS_METHOD_ESTSS ? "estss" : "an embedding by SVD");
  if (options->diagonal && predsub_graph_get_sides(graph))
    return fail(error, PREDSUB_ERROR_USAGE,
                "a two-mode graph has no diagonal; leave out --diagonal");
  if (has_subsample && options->size != PS_AUTO_SIZE)
    return fail(error, PREDSUB_ERROR_USAGE, "give --subsample or --size, not both");
  if (has_subsample && options->method == PS_METHOD_ASE)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--method ase uses every vertex, so it takes no --subsample");
  if (options->accuracy.tolerance < LEAST_TOLERANCE)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--tol is below what double precision can reach; use 1e-13 or more");
  return TRUE;
}

static gboolean check_dim(int dim, PredsubGraph *graph, GError **error) {
  int32_t vertices = predsub_graph_get_adjacency(graph)->vertices;
  if (dim > vertices)
    return fail(error, PREDSUB_ERROR_DATA,
                "the dimension d = %d is more than the graph's n = %d vertices; lower --dim", dim,
                vertices);
  if (dim > ps_shape_rank(shape_of(graph)))
    return fail(error, PREDSUB_ERROR_DATA,
                "the dimension d = %d is more than the %s on the smaller side; lower --dim", dim,
                counted(ps_shape_rank(shape_of(graph)), "vertex", "vertices").text);
  return TRUE;
}

static gboolean check_embedding_memory(int dim, PredsubGraph *graph, GError **error) {
  /* An estimate: six doubles for each entry of the embedding. An automatic dimension is not known
   * yet, and counts as the least. */
  enum { BYTES_PER_ENTRY = 48, LEAST_DIM = 4 };
  return check_memory(BYTES_PER_ENTRY * (double)ps_shape_order(shape_of(graph)) *
                          MAX(dim, LEAST_DIM),
                      "an embedding of this dimension", error);
}

/* Refuses an empty graph, and a dimension or a subsample that is too large for the graph. */
static gboolean check_sizes(const PsEmbedOptions *options, PredsubGraph *graph, GError **error) {
  int32_t vertices = predsub_graph_get_adjacency(graph)->vertices,
          size = options->subsample ? options->subsample->size : options->size;
  if (vertices == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "the graph has no vertices; give a file with at least one edge");
  if (!check_has_edges(graph, error) || !check_dim(options->dim, graph, error)) return FALSE;
  if (size == PS_AUTO_SIZE || options->method == PS_METHOD_ASE) return TRUE;
  if (size > vertices)
    return fail(error, PREDSUB_ERROR_DATA, "--size %d is more than the graph's %s", size,
                counted(vertices, "vertex", "vertices").text);
  if (options->dim > size)
    return fail(error, PREDSUB_ERROR_DATA,
                "the dimension d = %d is more than the subsample's m = %d vertices; lower --dim or "
                "enlarge the subsample",
                options->dim, size);
  if (options->method == PS_METHOD_ESTSS && !options->subsample &&
      ps_estss_overlap(vertices, size, options->parts) < MAX(options->dim, 1))
    return fail(error, PREDSUB_ERROR_DATA,
                "%d parts of %s leave too little overlap in --size %d; raise --size or --parts",
                options->parts, counted(vertices, "vertex", "vertices").text, size);
  return TRUE;
}

gboolean estimator_read(Estimator *estimator, PredsubOperation *operation, PsMethod method,
                        PredsubGraph *graph, GError **error) {
  PsEmbedOptions *options = &estimator->options;
  g_auto(GStrv) names = NULL;
  double tolerance = 0;
  *estimator = (Estimator){.options = {.method = method, .seed = seed_of(operation)}};
  g_object_get(operation, "dim", &options->dim, "max-dim", &options->most_dim, "positive",
               &options->positive, "size", &options->size, "sampling", &options->sampling,
               "subsample", &names, "refine", &options->passes, "tol", &tolerance, "parts",
               &options->parts, NULL);
  /* Naming a sampling, even the default, asks for a subsample that is drawn. */
  options->fixed_sampling = predsub_operation_is_given(operation, "sampling");
  estimator->ranked = wants_ranks(operation);
  options->diagonal = is_changed(operation, "diagonal");
  if (!is_changed(operation, "size")) options->size = PS_AUTO_SIZE;
  options->accuracy = tolerance > 0 ? (PsStopping){PS_STOP_EXACT, tolerance}
                                    : (PsStopping){PS_STOP_STATISTICAL, DEFAULT_TOLERANCE};
  if (!check_combination(options, names != NULL, graph, error) ||
      (names && !find_subsample(names, graph, &estimator->given, error)))
    return FALSE;
  if (names) options->subsample = &estimator->given;
  return check_sizes(options, graph, error) && check_embedding_memory(options->dim, graph, error);
}

PsStopping estimator_default_accuracy(PredsubGraph *graph) {
  /* Up to this many vertices, all eigenpairs are solved to a tight tolerance. Stopping early on
   * those that are noise would save only milliseconds. */
  enum { SMALL_GRAPH = 2000 };
  const double tight = 1e-9;
  return predsub_graph_get_vertex_count(graph) <= SMALL_GRAPH
             ? (PsStopping){PS_STOP_EXACT, tight}
             : (PsStopping){PS_STOP_STATISTICAL, DEFAULT_TOLERANCE};
}

gboolean estimator_read_basis(PsEmbedOptions *options, PredsubOperation *operation,
                              PredsubGraph *graph, GError **error) {
  *options = (PsEmbedOptions){PS_METHOD_ASE, .positive = PS_BY_MAGNITUDE,
                              .accuracy = {PS_STOP_STATISTICAL, DEFAULT_TOLERANCE},
                              .seed = seed_of(operation)};
  g_object_get(operation, "dim", &options->dim, "max-dim", &options->most_dim, NULL);
  return check_dim(options->dim, graph, error) &&
         check_embedding_memory(options->dim, graph, error);
}

void estimator_report_unused_cap(PredsubOperation *operation, PredsubResult *result) {
  if (predsub_operation_is_given(operation, "dim"))
    report_unused(result, operation, OPTIONS("max-dim"), "when --dim is given");
}

void estimator_report_unused(const Estimator *estimator, PredsubOperation *operation,
                             PredsubResult *result) {
  const PsEmbedOptions *options = &estimator->options;
  estimator_report_unused_cap(operation, result);
  if (options->method != PS_METHOD_ESTSS)
    report_unused(result, operation, OPTIONS("parts"), "without --method estss");
  if (options->method == PS_METHOD_ASE)
    report_unused(result, operation, OPTIONS("size", "sampling", "refine"),
                  "with --method ase, which embeds the whole graph");
  if (options->subsample)
    report_unused(result, operation, OPTIONS("sampling"), "when --subsample is given");
}

void estimator_clear(Estimator *estimator) { ps_subsample_clear(&estimator->given); }

void estimator_report_dim(const Estimator *estimator, const PsScree *scree, PredsubResult *result) {
  if (scree->count == 0) return;
  int cap = estimator->options.most_dim;
  gboolean held_out = scree->held_out_auc > 0,
           capped = held_out ? scree->signal == cap : scree->signal > cap;
  if (held_out) report_number(result, "held_out_auc", scree->held_out_auc);
  report_numbers(result, "spectrum", scree->values, scree->count);
  report_numbers(result, "noise_levels", scree->levels, scree->count);
  report_flag(result, "dim_capped", capped);
  if (capped)
    report_warning(
        result,
        "the automatic dimension hit its cap of %d, and %s; raise --max-dim, or choose a --dim",
        cap,
        held_out ? "more may predict edges better still" : "more eigenvalues stand clear of noise");
  if (scree->signal == 0)
    report_warning(result, "no eigenvalue stands clear of noise, so the automatic dimension is 1; "
                           "choose a --dim for more");
}
