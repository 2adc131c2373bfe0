/* What differs between each two groups, or along a trend. */
#include "compare.h"
#include "findings.h"
#include "report.h"

#include <math.h>

enum { PAIRS_IN_TEXT = 10 };

typedef struct {
  const Compare *compare;
  PredsubResult *result;
  TableDraft *pairs, *ties, *vertices;
  GVariantBuilder list;
  int in_text;
} Report;

static void report_clear(Report *report) {
  table_draft_free(report->pairs);
  table_draft_free(report->ties);
  table_draft_free(report->vertices);
  g_variant_builder_clear(&report->list);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Report, report_clear)

/* The vertices go into the table with the highest score first. */
static gboolean add_vertices(Report *report, Findings *findings, const PsVerdict *verdict,
                             const char *const *names, GError **error) {
  PredsubGraph *graph = report->compare->collection.graph;
  auto_free int32_t *order = findings_add_vertices(findings, graph, verdict, "differed", error);
  for (gint64 k = 0; order && k < predsub_graph_get_vertex_count(graph); k++) {
    for (int side = 0; side < 2; side++) table_draft_text(report->vertices, names[side]);
    table_draft_text(report->vertices, name_of_row(graph, order[k]));
    table_draft_number(report->vertices, verdict->scores[order[k]]);
    table_draft_number(report->vertices, verdict->adjusted[order[k]]);
    if (predsub_graph_get_sides(graph))
      table_draft_text(report->vertices, side_word(is_right_row(graph, order[k])));
  }
  return order != NULL;
}

static void describe_one_of_several(Report *report, const PsGroupPair *pair,
                                    const char *const *names, const char *details) {
  gboolean differ = pair->adjusted <= report->compare->collection.alpha;
  if (report->in_text == PAIRS_IN_TEXT ||
      (!differ && report->compare->found.pair_count > PAIRS_IN_TEXT))
    return;
  report->in_text++;
  if (isnan(pair->verdict.effect.size))
    report_line(report->result,
                "From %s to %s: the blocks and covariates leave nothing to compare.",
                quoted(names[0], -1).text, quoted(names[1], -1).text);
  else
    report_line(report->result, "From %s to %s: p = %s, adjusted %s; effect size %s.",
                quoted(names[0], -1).text, quoted(names[1], -1).text,
                rounded(pair->verdict.p_value, 3).text, rounded(pair->adjusted, 3).text,
                effect_shown(pair->verdict.effect).text);
  if (differ) report_lines(report->result, details);
}

static gboolean add_pair(Report *report, const PsGroupPair *pair, GError **error) {
  const Compare *compare = report->compare;
  const PsVerdict *verdict = &pair->verdict;
  const char *names[] = {compare->design.groups->pdata[pair->groups[0]],
                         compare->design.groups->pdata[pair->groups[1]], NULL};
  gboolean several = compare->found.pair_count > 0;
  for (int k = 0; k < 2; k++) table_draft_text(report->pairs, names[k]);
  table_draft_number(report->pairs, verdict->p_value);
  table_draft_number(report->pairs, pair->adjusted);
  table_draft_effect(report->pairs, verdict->effect);
  g_auto(Findings) findings;
  findings_init(&findings, compare->collection.alpha, "  ");
  findings_set(&findings, "groups", g_variant_new_strv(names, 2));
  findings_set(&findings, "p_value", g_variant_new_double(verdict->p_value));
  findings_set(&findings, "p_adjusted", g_variant_new_double(pair->adjusted));
  findings_set(&findings, "least_p_value", g_variant_new_double(verdict->least_p));
  findings_set_effect(&findings, verdict->effect);
  findings_add_ties(&findings, &compare->collection.groups, verdict, report->ties, names);
  if (!several && verdict->ties) {
    report_line(report->result, "From %s to %s:", quoted(names[0], -1).text,
                quoted(names[1], -1).text);
    report_lines(report->result, findings.text->str);
  }
  if (!add_vertices(report, &findings, verdict, names, error)) return FALSE;
  if (several) describe_one_of_several(report, pair, names, findings.text->str);
  g_variant_builder_add_value(&report->list, findings_end(&findings));
  return TRUE;
}

/* A trend has no groups. Its ties are those half a standard deviation below and above its mean. */
static void add_trend(Report *report) {
  const Compare *compare = report->compare;
  if (!compare->found.verdict.ties) return;
  g_auto(Findings) findings;
  findings_init(&findings, compare->collection.alpha, "  ");
  findings_add_ties(&findings, &compare->collection.groups, &compare->found.verdict, report->ties,
                    (const char *const[]){"lower", "higher", NULL});
  report_line(report->result, "As %s rises by one standard deviation:", compare->design.title);
  findings_report(&findings, report->result);
}

gboolean compare_report_pairs(const Compare *self, PredsubResult *result, GError **error) {
  const PsComparison *found = &self->found;
  const ColumnSpec *groups = COLUMNS(TEXT_COLUMN("group_a"), TEXT_COLUMN("group_b"));
  g_auto(Report) report = {self,
                           result,
                           table_draft_new(groups),
                           tie_table_new(groups),
                           table_draft_new(groups),
                           G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"))};
  table_draft_add_columns(
      report.pairs, COLUMNS(REAL_COLUMN("p_value"), REAL_COLUMN("p_adjusted"), EFFECT_COLUMNS));
  table_draft_add_columns(report.vertices, COLUMNS(TEXT_COLUMN("name"), REAL_COLUMN("score"),
                                                   REAL_COLUMN("p_adjusted")));
  if (predsub_graph_get_sides(self->collection.graph))
    table_draft_add_columns(report.vertices, COLUMNS(TEXT_COLUMN("side")));
  if (self->design.cohort.trend) add_trend(&report);
  if (self->design.groups->len == 2 &&
      !add_pair(&report, &(PsGroupPair){{0, 1}, found->verdict.p_value, found->verdict}, error))
    return FALSE;
  for (int k = 0; k < found->pair_count; k++)
    if (!add_pair(&report, &found->pairs[k], error)) return FALSE;
  if (report.in_text < found->pair_count)
    report_line(result, "The table 'pairs' has all %d pairs of groups.", found->pair_count);
  predsub_result_set_value(result, "pairs", g_variant_builder_end(&report.list));
  return table_draft_report(report.pairs, result, "pairs", error) &&
         table_draft_report(report.ties, result, "ties", error) &&
         table_draft_report(report.vertices, result, "pair_vertices", error);
}
