/* cluster: the communities of a graph, and the block matrix between them. */
#include "cluster-report.h"
#include "edge-source.h"
#include "report.h"

DEFINE_OPERATION(PredsubCluster, predsub_cluster)

static gboolean check_graph(PredsubGraph *graph, const PsCommunityOptions *options,
                            GError **error) {
  if (!check_has_edges(graph, error)) return FALSE;
  if (options->groups > predsub_graph_get_vertex_count(graph))
    return fail(error, PREDSUB_ERROR_DATA, "--groups %d is more than the graph's %s",
                options->groups,
                counted(predsub_graph_get_vertex_count(graph), "vertex", "vertices").text);
  enum { BYTES_PER_ROW_AND_GROUP = 24 }; /* an estimate */
  return check_memory(BYTES_PER_ROW_AND_GROUP * (double)ps_shape_order(shape_of(graph)) *
                          MAX(options->groups, options->most),
                      "so many groups", error);
}

static void warn(PredsubResult *result, const PsCommunityOptions *options,
                 const PsCommunities *found) {
  report_apart(result, found->apart, "in no community, and marked as group 0");
  if (found->blocks.groups < options->groups)
    report_warning(result, "--groups asked for %d, but only %d vertices can have a group",
                   options->groups, found->blocks.groups);
}

/* `unit` is the weight that the search counted as one edge. If it is far above the mean weight, a
 * few edges hold much of the total. */
static void warn_of_heavy_weights(PredsubResult *result, const PsOperator *a, double unit) {
  const double heavy = 5; /* times the mean weight */
  double total = 0;
  for (int64_t row = 0; row < ps_operator_order(a); row++)
    total += ps_row_moments(a->sums, row).absolute;
  if (unit * (double)ps_operator_entries(a) > heavy * total)
    report_warning(result, "a few edges hold much of the weight, and can hide the communities; try "
                           "--transform rank, or leave out --weighted");
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubGraph) graph = NULL;
  PsCommunityOptions options = {.seed = seed_of(self)};
  gboolean ranked = wants_ranks(self);
  g_object_get(self, "graph", &graph, "groups", &options.groups, "max-groups", &options.most, NULL);
  if (ranked && predsub_graph_is_streamed(graph))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--transform rank needs the graph in memory, so it cannot go with --stream");
  PsContext context = context_of(self);
  g_auto(VertexGroups) labels = {0};
  g_auto(SerialBlas) guard = {0};
  g_auto(EdgeSource) source = {0};
  g_auto(PsCommunities) found = {0};
  if (!check_graph(graph, &options, error) || !check_transform(self, graph, error) ||
      !vertex_groups_init(&labels, self, "by", graph, error) ||
      !serial_blas_begin(&guard, self, error) ||
      !edge_source_open(&source, self, graph, TRUE, ranked, error) ||
      !edge_source_check(&source, ps_operator_survey(&context, source.adjacency), error))
    return FALSE;
  if (ps_operator_has_negative(source.adjacency))
    return fail(error, PREDSUB_ERROR_DATA,
                "communities need weights that are not negative; leave the negative edges out, or "
                "give --transform rank");
  if (!edge_source_check(&source, ps_communities_find(&context, source.adjacency, &options, &found),
                         error))
    return FALSE;

  predsub_result_set_graph(result, graph);
  report_count(result, "vertices", predsub_graph_get_vertex_count(graph));
  report_count(result, "edges", predsub_graph_get_edge_count(graph));
  report_sides(result, graph);
  report_flag(result, "groups_chosen", options.groups == 0);
  report_count(result, "seed", (gint64)options.seed);
  if (!cluster_report(result, &found, options.groups == 0, &labels, error)) return FALSE;
  report_flag(result, "groups_capped", found.capped);
  if (found.capped)
    report_line(result, "The search began with %s; a higher --max-groups may find smaller ones.",
                counted(options.most, "group", "groups").text);
  if (predsub_graph_is_streamed(graph)) edge_source_report(&source, result);
  if (options.groups > 0)
    report_unused(result, self, OPTIONS("max-groups"), "when --groups is given");
  warn(result, &options, &found);
  warn_of_heavy_weights(result, source.adjacency, found.unit);
  return community_report_column(result, "group", found.labels, error) &&
         report_reals(result, "confidence", 0, g_steal_pointer(&found.confidence), TRUE, error);
}

static void predsub_cluster_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      {"vertices", "Each vertex's group, and the confidence in it"},
      {"communities",
       "Each group's size and leaders, and the share of its ties that stay within it"},
      {"blocks", "The edges from each group to each group, and their density"},
      {"composition", "How many vertices of each group have each value of --by"},
      {NULL}};
  klass->name = "cluster";
  klass->summary = "Find the communities of a graph, or other blocks of like vertices";
  klass->example = "edges.csv --out communities.csv";
  klass->output = PREDSUB_OUTPUT_VERTICES;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_STREAMED;
  add_input(klass, "graph", "GRAPH", "The graph", PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_STREAMED);
  add_auto_integer(klass, "groups", "K", "The number of groups; auto chooses it from the data", 1,
                   PREDSUB_MAX_DIM);
  add_integer(klass, "max-groups", "K", "The cap on an automatic number", 1, PREDSUB_MAX_DIM,
              PS_MOST_VERTEX_GROUPS);
  add_text(klass, "by", "COLUMN",
           "The column of --labels, or the attribute, that says what each group holds; by default "
           "the first column whose values recur",
           NULL);
  add_transform(klass, TRANSFORM_HELP);
}
