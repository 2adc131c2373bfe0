#include "collection.h"

#include "collection-members.h"
#include "estimator.h"
#include "graph/weights.h"
#include "matching.h"
#include "report.h"

void collection_add_input(PredsubOperationClass *klass, const char *help) {
  add_input(klass, "graphs", "GRAPH", help, G_TYPE_LIST_MODEL, PREDSUB_OPTION_PLAIN);
}

void collection_add_options(PredsubOperationClass *klass) {
  add_flag(klass, "scaled", "Look past volume: scale every graph to the same total weight");
  add_auto_integer(klass, "replicates", "B",
                   "Replicates of the null; auto is 9999 for small data, and otherwise 999", 1,
                   MOST_REPLICATES);
  add_number(klass, "alpha", "A", "The level at which the summary speaks of a difference", 0, 1,
             DEFAULT_ALPHA);
  tie_groups_add_option(klass);
  add_auto_integer(klass, "dim", "D",
                   "Dimensions of the shared space; auto keeps those that stand clear of noise", 1,
                   PREDSUB_MAX_DIM);
  add_integer(klass, "max-dim", "D", "The cap on an automatic dimension", 1, PREDSUB_MAX_DIM,
              DEFAULT_MAX_DIM);
  add_transform(
      klass,
      "Use the weights as they are, or their ranks within each graph, which tames a heavy tail");
}

static void member_clear(gpointer member) { g_free(((Member *)member)->title); }

gboolean collection_init(Collection *self, PredsubOperation *operation, PredsubResult *result,
                         GError **error) {
  g_autoptr(GListModel) list = NULL;
  *self =
      (Collection){operation, g_ptr_array_new_with_free_func(g_object_unref),
                   g_ptr_array_new_with_free_func(free), g_array_new(FALSE, FALSE, sizeof(Member))};
  g_array_set_clear_func(self->members, member_clear);
  g_object_get(operation, "graphs", &list, "scaled", &self->scaled, "alpha", &self->alpha, NULL);
  for (guint k = 0; k < g_list_model_get_n_items(list); k++) {
    g_autoptr(PredsubGraph) graph = PREDSUB_GRAPH(g_list_model_get_object(list, k));
    const PredsubPart *part = predsub_graph_get_part(graph, 0);
    if (!part || !part->graph) g_ptr_array_add(self->inputs, g_object_ref(graph));
    for (guint next = 1; part && part->graph; part = predsub_graph_get_part(graph, next++))
      g_ptr_array_add(self->inputs, g_object_ref(part->graph));
  }
  if (self->inputs->len == 0)
    return fail(error, PREDSUB_ERROR_USAGE, "the list of graphs is empty");
  self->rows_in_doubt =
      warn_of_unnamed_rows((PredsubGraph **)self->inputs->pdata, self->inputs->len, result);
  return check_transform(operation, self->inputs->pdata[0], error) &&
         collection_list_members(self, result, error) &&
         tie_groups_init(&self->groups, operation, self->graph,
                         (PredsubGraph **)self->inputs->pdata, self->inputs->len, error);
}

void collection_clear(Collection *self) {
  ps_basis_clear(&self->basis);
  tie_groups_clear(&self->groups);
  ps_units_free(self->units);
  g_free(self->placed);
  g_clear_object(&self->graph);
  g_clear_pointer(&self->members, g_array_unref);
  g_clear_pointer(&self->owned, g_ptr_array_unref);
  g_clear_pointer(&self->inputs, g_ptr_array_unref);
}

/* Copies the chosen members to `placed`, with ranks for weights if --transform asks for them. */
static gboolean choose_members(Collection *self, const int32_t *chosen, int count, GError **error) {
  self->placed = g_new(PsPlacedGraph, (gsize)count);
  for (int k = 0; k < count; k++) {
    const Member *member = collection_member(self, chosen[k]);
    PsGraph *graph = &self->placed[k].graph;
    self->placed[k] = member->placed;
    if (self->scaled && !(ps_graph_volume(graph) > 0))
      return fail(error, PREDSUB_ERROR_DATA,
                  "the graph %s has no edges, so --scaled cannot scale it",
                  quoted(member->title, -1).text);
    if (self->scaled && !wants_ranks(self->operation) &&
        !check_status(ps_graph_check_scale(graph, PS_MOST_TESTED_STRENGTH), error)) {
      g_prefix_error(error, "in the graph %s, ", quoted(member->title, -1).text);
      return FALSE;
    }
    if (!wants_ranks(self->operation)) continue;
    if (!(graph->weights = ps_rank_weights(graph, graph, 1))) return fail_memory(error);
    g_ptr_array_add(self->owned, graph->weights);
  }
  return TRUE;
}

/* Sets the gains so that every graph has the same total weight, which is the mean of their
 * totals. */
static void scale_members(PsPlacedGraph *placed, int count) {
  double mean = 0;
  for (int k = 0; k < count; k++)
    mean += (placed[k].gain = ps_graph_volume(&placed[k].graph)) / count;
  for (int k = 0; k < count; k++) placed[k].gain = mean / placed[k].gain;
}

/* More replicates allow a smaller p-value, which can stay significant after adjustment for many
 * comparisons. So the automatic number is the larger one if that costs about a second or less. */
int collection_replicates(const Collection *self, double work) {
  const double small_work = 1e6;
  int replicates = 0;
  g_object_get(self->operation, "replicates", &replicates, NULL);
  return replicates > 0 ? replicates : work <= small_work ? 9999 : 999;
}

static int choose_replicates(const Collection *self) {
  double count = (double)self->units->count, width = self->basis.width;
  return collection_replicates(self, (double)ps_units_rows(self->units) * width * (count + width) +
                                         count * count);
}

gboolean collection_place(Collection *self, const int32_t *chosen, int count, GError **error) {
  PsContext context = context_of(self->operation);
  g_auto(PsFit) fit = {0};
  if (count > PS_MOST_GRAPHS)
    return fail(error, PREDSUB_ERROR_DATA, "%s graphs are more than the limit of %s",
                grouped(count).text, grouped(PS_MOST_GRAPHS).text);
  if (!estimator_read_basis(&self->embed, self->operation, self->graph, error) ||
      !choose_members(self, chosen, count, error))
    return FALSE;
  if (!(self->units = ps_graph_units(shape_of(self->graph), self->placed, count)))
    return fail_memory(error);
  if (self->scaled && !self->scales_last) scale_members(self->placed, count);
  PsStatus status = ps_basis_fit(&context, self->units, &self->embed, &self->basis, &fit.scree);
  if (self->scaled && self->scales_last) scale_members(self->placed, count);
  if (status == PS_NO_EDGES)
    return fail(error, PREDSUB_ERROR_DATA, "none of the graphs has an edge");
  ps_tie_groups_begin(&self->groups.core, self->units, NULL);
  self->study = (PsStudy){self->units, &self->groups.core, &self->basis, choose_replicates(self),
                          self->embed.seed};
  return check_status(status, error);
}

void collection_summarise(const Collection *self, PredsubResult *result) {
  estimator_report_unused_cap(self->operation, result);
  report_count(result, "vertices", predsub_graph_get_vertex_count(self->graph));
  report_sides(result, self->graph);
  report_count(result, "replicates", self->study.replicates);
  report_count(result, "dim", self->basis.dim);
  report_flag(result, "scaled", self->scaled);
  report_count(result, "seed", (gint64)self->study.seed);
  report_number(result, "alpha", self->alpha);
}
