/* The effect on each edge. */
#include "compare.h"
#include "findings.h"
#include "regress/edge-weights.h"
#include "report.h"

enum { EDGES_IN_TEXT = 3 };

typedef struct {
  const char *ends[2];
  int groups[2]; /* that the effect goes from and to */
  double effect;
} Edge;

/* With more than two groups, the effect is the widest difference between two that can be compared.
 */
static Edge edge_at(const Compare *self, int64_t pair) {
  const PsLinearModel *model = &self->design.model;
  const double *levels = self->found.edges.levels + pair * model->levels;
  const int32_t *ends = ps_edge_weight_ends(self->edges) + 2 * pair;
  int32_t vertices = self->collection.units->shape.vertices;
  Edge edge = {{name_of_row(self->collection.graph, ends[0]),
                name_of_row(self->collection.graph, ends[1] % vertices)},
               {0, 1}};
  double widest = -1;
  for (int low = 0; model->levels > 2 && low < model->levels; low++)
    for (int high = 0; high < model->levels; high++)
      if (low != high && model->family[low] == model->family[high] &&
          levels[high] - levels[low] > widest) {
        widest = levels[high] - levels[low];
        edge.groups[0] = low;
        edge.groups[1] = high;
      }
  /* An edge that has no score does not vary, and its levels differ by rounding alone. */
  if (self->found.edges.measures.scores[pair] > 0)
    edge.effect = (levels[edge.groups[1]] - levels[edge.groups[0]]) /
                  (model->groups > 0 ? 1 : model->deviation);
  return edge;
}

static void summarise(const Compare *self, const int32_t *order, PredsubResult *result) {
  const Design *design = &self->design;
  const double *adjusted = self->found.edges.adjusted;
  int64_t pairs = ps_units_rows(self->edges), changed = 0;
  while (changed < pairs && adjusted[order[changed]] <= self->collection.alpha) changed++;
  g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_set_size(phrases, (int)changed);
  for (int64_t k = 0; k < MIN(changed, EDGES_IN_TEXT); k++) {
    Edge edge = edge_at(self, order[k]);
    phrases->pdata[k] = g_strdup_printf(
        "%s to %s (%s%s, p = %s)", quoted(edge.ends[0], -1).text, quoted(edge.ends[1], -1).text,
        edge.effect > 0 && design->model.levels == 2 ? "+" : "", rounded(edge.effect, 2).text,
        rounded(adjusted[order[k]], 2).text);
  }
  report_flag(result, "directed", predsub_graph_is_directed(self->collection.graph));
  report_count(result, "tested_edges", pairs);
  report_count(result, "changed_edges", changed);
  const char *verb = design->cohort.trend ? "changed" : "differed";
  g_autofree char *list = listed(phrases, EDGES_IN_TEXT);
  if (changed > 0)
    report_line(result, "%s of %s %s, with the effect and family-wise adjusted p: %s.",
                grouped(changed).text, counted(pairs, "edge", "edges").text, verb, list);
  else
    report_line(result, "No single edge %s significantly.", verb);
}

gboolean compare_report_edges(const Compare *self, PredsubResult *result, GError **error) {
  enum { BYTES_A_ROW = 100 };
  const PsEdgeEffects *found = &self->found.edges;
  const Design *design = &self->design;
  if (!self->edges) {
    report_line(result, "Single edges are too many to test quickly; --test-edges tests them.");
    return TRUE;
  }
  int64_t pairs = found->adjusted ? ps_units_rows(self->edges) : 0;
  if (!check_memory((double)pairs * BYTES_A_ROW, "the table of edges", error)) return FALSE;
  auto_free int32_t *order = order_by_score(found->measures.scores, (int32_t)pairs);
  if (!order) return fail_memory(error);
  if (found->adjusted) summarise(self, order, result);
  g_autoptr(TableDraft) table =
      table_draft_new(COLUMNS(TEXT_COLUMN("source"), TEXT_COLUMN("target"), REAL_COLUMN("effect"),
                              REAL_COLUMN("p_adjusted"), REAL_COLUMN("score")));
  gboolean several = design->groups->len > 2;
  if (several)
    table_draft_add_columns(table, COLUMNS(TEXT_COLUMN("group_a"), TEXT_COLUMN("group_b")));
  for (int64_t k = 0; k < pairs; k++) {
    Edge edge = edge_at(self, order[k]);
    for (int end = 0; end < 2; end++) table_draft_text(table, edge.ends[end]);
    table_draft_number(table, edge.effect);
    table_draft_number(table, found->adjusted[order[k]]);
    table_draft_number(table, found->measures.scores[order[k]]);
    for (int end = 0; several && end < 2; end++)
      table_draft_text(table, design->groups->pdata[edge.groups[end]]);
  }
  return table_draft_report(table, result, "edges", error);
}
