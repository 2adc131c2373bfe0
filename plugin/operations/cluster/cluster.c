/* cluster: the communities of a graph, and the block matrix between them. */
#include "cluster-report.h"
#include "earlier.h"
#include "edge-source.h"
#include "graph/weights.h"
#include "report.h"

DEFINE_OPERATION(PredsubCluster, predsub_cluster)

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsDivision, ps_division_clear)

/* Estimates of the memory that the block model and the multilevel search take. */
enum { BYTES_PER_ROW_AND_GROUP = 24, BYTES_PER_VERTEX = 250, BYTES_PER_EDGE = 48 };

static double model_bytes(PredsubGraph *graph, int groups) {
  return BYTES_PER_ROW_AND_GROUP * (double)ps_shape_order(shape_of(graph)) * groups;
}

static double search_bytes(PredsubGraph *graph) {
  return BYTES_PER_VERTEX * (double)predsub_graph_get_vertex_count(graph) +
         BYTES_PER_EDGE * (double)predsub_graph_get_edge_count(graph);
}

static gboolean check_request(PredsubOperation *self, PredsubGraph *graph,
                              const PsDivisionOptions *options, GError **error) {
  gboolean streamed = predsub_graph_is_streamed(graph);
  if (options->groups > 0 && options->resolution > 0)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--groups and --resolution both set the scale; give one of them");
  if (streamed && (wants_ranks(self) || options->resolution > 0))
    return fail(error, PREDSUB_ERROR_USAGE,
                "%s needs the graph in memory, so it cannot go with --stream",
                wants_ranks(self) ? "--transform rank" : "--resolution");
  if (!check_has_edges(graph, error) || !check_transform(self, graph, error)) return FALSE;
  if (options->groups > predsub_graph_get_vertex_count(graph))
    return fail(error, PREDSUB_ERROR_DATA, "--groups %d is more than the graph's %s",
                options->groups,
                counted(predsub_graph_get_vertex_count(graph), "vertex", "vertices").text);
  return check_memory(model_bytes(graph, MAX(options->groups,
                                             MAX(options->most, streamed ? PS_MOST_BLOCKS : 0))),
                      "so many groups", error) &&
         (streamed || check_memory(search_bytes(graph), "the search for communities", error));
}

static gboolean divide_rows(PredsubOperation *self, PredsubGraph *graph, const PsGraph *rows,
                            const PsDivisionOptions *options, PsDivision *found, GError **error) {
  PsContext context = context_of(self);
  PsStatus status = ps_division_find(&context, rows, shape_of(graph), options, found);
  return status == PS_NO_EDGES && ps_graph_has_negative(rows)
             ? fail(error, PREDSUB_ERROR_DATA,
                    "all the weights are negative, so no edge ties its ends together; leave out "
                    "--weighted")
             : check_status(status, error);
}

/* Under ranks a weight keeps its sign, so that distrust does not become a weak friendship. */
static gboolean divide_in_memory(PredsubOperation *self, PredsubGraph *graph,
                                 const PsDivisionOptions *options, PsDivision *found,
                                 GError **error) {
  PsGraph rows = adjacency_of(graph), sizes = rows;
  if (!wants_ranks(self)) return divide_rows(self, graph, &rows, options, found, error);
  auto_free double *absolute = sizes.weights = ps_alloc(ps_graph_entries(&rows), sizeof(double));
  for (int64_t entry = 0; absolute && entry < ps_graph_entries(&rows); entry++)
    absolute[entry] = fabs(ps_graph_weight(&rows, entry));
  auto_free double *ranks = absolute ? ps_rank_weights(&sizes, &sizes, 1) : NULL;
  if (!ranks) return fail_memory(error);
  for (int64_t entry = 0; entry < ps_graph_entries(&rows); entry++)
    ranks[entry] = copysign(ranks[entry], ps_graph_weight(&rows, entry));
  rows.weights = ranks;
  return divide_rows(self, graph, &rows, options, found, error);
}

/* The block model needs only passes over the edges. But it takes no negative weight, and has a cap.
 * If either is in the way, the edges are loaded, provided that this takes no more memory than the
 * model. */
static gboolean divide_stream(PredsubOperation *self, EdgeSource *source, PredsubGraph *graph,
                              const PsDivisionOptions *options, PsDivision *found, GError **error) {
  PsContext context = context_of(self);
  PsOperator *a = source->adjacency;
  PsCommunityOptions own = {options->groups, options->most ? options->most : PS_MOST_BLOCKS,
                            options->seed};
  gboolean loadable = search_bytes(graph) <= model_bytes(graph, MAX(own.groups, own.most)) ||
                      search_bytes(graph) < 1e8;
  g_auto(PsCommunities) blocks = {0};
  g_auto(PsGraph) rows = {0};
  if (!edge_source_check(source, ps_operator_survey(&context, a), error)) return FALSE;
  gboolean signs = ps_operator_has_negative(a);
  if (signs && !loadable)
    return fail(error, PREDSUB_ERROR_DATA,
                "negative weights need the graph in memory; leave out --stream");
  if (!signs && !edge_source_check(source, ps_communities_find(&context, a, &own, &blocks), error))
    return FALSE;
  if (!signs && !(loadable && (blocks.mixes_components || (blocks.capped && options->most == 0))))
    return check_status(
        ps_division_of_blocks(&blocks, a, own.groups ? PS_BY_COUNT : PS_BY_MODEL, found), error);
  return edge_source_check(source, a->methods->sample_edges(&context, a, 1, 0, &rows), error) &&
         divide_rows(self, graph, &rows, options, found, error);
}

static void warn(PredsubResult *result, const PsDivisionOptions *options, const PsDivision *found) {
  const double heavy = 5; /* times the mean weight */
  report_apart(result, found->apart, "in no community, and marked as group 0");
  if (found->sums.groups < options->groups)
    report_warning(result, "--groups asked for %d, but only %d vertices can have a group",
                   options->groups, found->sums.groups);
  if (found->capped && options->most == 0)
    report_warning(result,
                   "the graph has more groups than the %d that a stream is searched for; raise "
                   "--max-groups, or leave out --stream",
                   PS_MOST_BLOCKS);
  if (found->unit > heavy * found->mean_weight)
    report_warning(result, "a few edges hold much of the weight, and can hide the communities; try "
                           "--transform rank, or leave out --weighted");
}

static gboolean report(PredsubOperation *self, PredsubResult *result,
                       const PsDivisionOptions *options, const Earlier *earlier,
                       const VertexGroups *labels, PsDivision *found, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  g_autoptr(TableDraft) fates = changes_table_new();
  g_autoptr(GString) changes = g_string_new(NULL);
  report_count(result, "vertices", predsub_graph_get_vertex_count(graph));
  report_count(result, "edges", predsub_graph_get_edge_count(graph));
  report_sides(result, graph);
  report_flag(result, "groups_chosen", options->groups == 0);
  report_count(result, "seed", (gint64)options->seed);
  auto_free int32_t *numbers = earlier_follow(earlier, found, result, fates, changes, error);
  if (!numbers || !cluster_report(result, found, numbers, labels, error)) return FALSE;
  if (changes->len > 0) report_line(result, "%s", changes->str);
  report_flag(result, "groups_capped", found->capped);
  if (found->capped && options->most > 0)
    report_line(result, "A higher --max-groups would find more.");
  if (found->hubs > 0)
    report_line(result, "%s tied to most others, and played no part in the search.",
                counted(found->hubs, "vertex is", "vertices are").text);
  if (options->groups > 0)
    report_unused(result, self, OPTIONS("max-groups"), "when --groups is given");
  warn(result, options, found);
  return table_draft_report(fates, result, "changes", error) &&
         cluster_report_column(result, found, numbers, error) &&
         report_reals(result, "confidence", 0, g_steal_pointer(&found->confidence), TRUE, error);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubGraph) graph = NULL;
  PsDivisionOptions options = {.seed = seed_of(self)};
  g_object_get(self, "graph", &graph, "groups", &options.groups, "max-groups", &options.most,
               "resolution", &options.resolution, NULL);
  gboolean streamed = predsub_graph_is_streamed(graph);
  g_auto(VertexGroups) labels = {0};
  g_auto(Earlier) earlier = {0};
  g_auto(SerialBlas) guard = {0};
  g_auto(EdgeSource) source = {0};
  g_auto(PsDivision) found = {0};
  if (!check_request(self, graph, &options, error) ||
      !vertex_groups_init(&labels, self, "by", graph, error) ||
      !earlier_read(&earlier, self, graph, error) || !serial_blas_begin(&guard, self, error) ||
      !edge_source_open(&source, self, graph, TRUE, FALSE, error))
    return FALSE;
  options.earlier = earlier.labels;
  if (!(streamed ? divide_stream(self, &source, graph, &options, &found, error)
                 : divide_in_memory(self, graph, &options, &found, error)))
    return FALSE;
  predsub_result_set_graph(result, graph);
  if (!report(self, result, &options, &earlier, &labels, &found, error)) return FALSE;
  if (streamed) edge_source_report(&source, result);
  return TRUE;
}

static void predsub_cluster_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      {"vertices", "Each vertex's group, and the confidence in it"},
      {"communities",
       "Each group's size and leaders, and the share of its ties that stay within it"},
      {"blocks", "The edges from each group to each group, and their density"},
      {"composition", "How many vertices of each group have each value of --by"},
      {"levels", "Each vertex's group in nested divisions, from coarse to fine"},
      {"scales", "Each level's number of groups, its resolution and its stability"},
      {"changes", "The groups that were born, died, split or merged since --from"},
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
  add_auto_integer(klass, "max-groups", "K", "A cap on an automatic number; auto is none", 1,
                   PREDSUB_MAX_DIM);
  predsub_operation_class_add_option(
      klass,
      g_param_spec_double("resolution", "R",
                          "The scale: 1 is ordinary modularity, and more gives smaller groups; "
                          "auto takes the one that the data show",
                          0, 1e9, 0, G_PARAM_READWRITE),
      PREDSUB_OPTION_AUTO);
  earlier_add_option(klass);
  add_text(klass, "by", "COLUMN",
           "The column of --labels, or the attribute, that says what each group holds; by default "
           "the first column whose values recur",
           NULL);
  add_transform(klass, TRANSFORM_HELP);
}
