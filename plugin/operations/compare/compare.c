#include "compare.h"

#include "findings.h"
#include "graph-map.h"
#include "kept-edges.h"
#include "regress/edge-weights.h"
#include "report.h"

DEFINE_OPERATION(PredsubCompare, predsub_compare)

static void compare_clear(Compare *self) {
  ps_comparison_clear(&self->found);
  ps_units_free(self->edges);
  design_clear(&self->design);
  collection_clear(&self->collection);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Compare, compare_clear)

/* Decides whether single edges are tested. They are if the user asks, or if that takes about a
 * second. In a study with covariates or a trend they count towards the verdict, and may take ten.
 * Asking for them never changes the verdict. */
static gboolean plan_edges(Compare *self, GError **error) {
  enum { MOST_PAIRS = 500000 };
  const double quick = 3e7, slow = 3e8; /* multiplications in a replicate */
  Collection *collection = &self->collection;
  const Design *design = &self->design;
  PsContext context = context_of(collection->operation);
  gboolean adjusted = design->cohort.trend || design->terms->len > 0;
  double each = (double)design->model.subjects * MAX(1, design->model.predictors);
  int64_t most = ps_min(MOST_PAIRS, (int64_t)((adjusted ? slow : quick) / each));
  if (!check_status(
          ps_edge_weight_units(
              &context, collection->units->shape, collection->placed, design_graphs(design),
              is_changed(collection->operation, "test-edges") ? INT64_MAX : most, &self->edges),
          error))
    return FALSE;
  if (!self->edges) return TRUE;
  int64_t pairs = ps_units_rows(self->edges);
  self->plan.edges = (PsEdgeStudy){
      self->edges,
      MIN(collection->study.replicates, collection_replicates(collection, (double)pairs * each)),
      collection->study.seed, .decides = adjusted && pairs <= most};
  if (self->plan.edges.decides) collection->study.replicates = self->plan.edges.replicates;
  return TRUE;
}

static gboolean compute(PredsubOperation *operation, PredsubResult *result, GError **error) {
  g_auto(Compare) self = {0};
  g_auto(SerialBlas) guard = {0};
  Collection *collection = &self.collection;
  Design *design = &self.design;
  PsContext context = context_of(operation);
  if (!collection_init(collection, operation, result, error) ||
      !design_init(design, collection, result, error) ||
      !serial_blas_begin(&guard, operation, error) ||
      !collection_place(collection, design->chosen, design_graphs(design), error))
    return FALSE;
  self.plan = (PsComparisonPlan){&collection->study, collection->placed, collection->embed,
                                 &design->cohort, &design->model};
  return plan_edges(&self, error) &&
         check_status(ps_compare_cohort(&context, self.plan, &self.found), error) &&
         compare_report(&self, result, error) && compare_report_edges(&self, result, error) &&
         tie_groups_report(&collection->groups, result, TRUE, error) &&
         kept_edges_report(collection, design->chosen, design_graphs(design), result, error) &&
         graph_map_report(collection, design, result, error);
}

static void predsub_compare_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      {"vertices", "Each vertex's score and adjusted p-value"},
      {"groups", "The number of graphs in each group"},
      {"pairs", "Each pair of groups, with its p-value and effect size"},
      TIES_TABLE,
      POOLED_COMMUNITIES_TABLE,
      COMPONENTS_TABLE,
      {"graphs", "Each graph's group, its coordinates for plotting and its distances",
       "out-graphs"},
      KEPT_EDGES_TABLE,
      {"pair_vertices", "Each vertex's score and adjusted p-value for each pair of groups"},
      {"edges", "Each edge's effect and adjusted p-value, with the clearest first", "test-edges"},
      {NULL}};
  klass->name = "compare";
  klass->summary = "Test whether graphs differ between groups or along a trend, and find where";
  klass->example = "brains/*.csv --weighted --groups subjects.csv --by strain --out regions.csv";
  klass->output = PREDSUB_OUTPUT_VERTICES;
  klass->compute = compute;
  klass->tables = tables;
  klass->view = "groups";
  collection_add_input(
      klass, "A file for each graph, or one file with layers; vertices are matched by name");
  design_add_options(klass);
  collection_add_options(klass);
  kept_edges_add_option(klass);
  add_flag(klass, "test-edges", "Test single edges even if they are so many that it takes long");
  graph_map_add_options(klass);
}
