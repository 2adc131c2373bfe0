#include "compare.h"
#include "findings.h"
#include "matching.h"
#include "report.h"

#include <math.h>

enum { NAMES_IN_TEXT = 8 };

static char *list_terms(const Design *design, gboolean with_kinds) {
  g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < design->terms->len; k++) {
    const Term *term = &g_array_index(design->terms, Term, k);
    g_ptr_array_add(
        phrases,
        !with_kinds ? g_strdup(term->title)
                    : g_strdup_printf("%s (%s)", term->title,
                                      term->categories > 0
                                          ? counted(term->categories, "category", "categories").text
                                          : "a quantity"));
  }
  return listed(phrases, with_kinds ? phrases->len : NAMES_IN_TEXT);
}

static void report_answer(const Compare *self, PredsubResult *result) {
  const Collection *collection = &self->collection;
  const Design *design = &self->design;
  double p_value = self->found.verdict.p_value;
  g_autoptr(GString) sentence =
      g_string_new(p_value <= collection->alpha ? "The " : "There is no evidence that the ");
  if (design->cohort.trend)
    g_string_append_printf(sentence, "graphs change with %s", design->title);
  else
    g_string_append(sentence, "groups differ");
  if (collection->scaled) g_string_append(sentence, " beyond their volumes");
  g_autofree char *terms = list_terms(design, FALSE);
  if (design->terms->len > 0) g_string_append_printf(sentence, ", adjusted for %s", terms);
  g_string_append_printf(sentence, " (%s)%s.", p_shown(p_value, collection->study.replicates).text,
                         collection->rows_in_doubt ? ", but " UNNAMED_ROWS_DOUBT : "");
  report_flag(result, "trusted", !collection->rows_in_doubt);
  report_verdict(result, sentence->str);
  report_number(result, "statistic", self->found.verdict.statistic);
  report_number(result, "p_value", p_value);
}

static char *describe_trend(const Design *design, PredsubResult *result) {
  report_word(result, "trend", design->title);
  report_number(result, "trend_deviation", design->model.deviation);
  return g_strdup_printf("%s, with a standard deviation of %s", design->range,
                         rounded(design->model.deviation, 3).text);
}

static gboolean report_groups(const Compare *self, PredsubResult *result, GError **error) {
  const Design *design = &self->design;
  g_autoptr(TableDraft) table =
      table_draft_new(COLUMNS(TEXT_COLUMN("group"), COUNT_COLUMN("graphs")));
  GVariantBuilder list;
  g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
  g_variant_builder_init(&list, G_VARIANT_TYPE("aa{sv}"));
  for (int group = 0; group < (int)design->groups->len; group++) {
    gint64 size = 0;
    for (int k = 0; k < design_graphs(design); k++) size += design->cohort.design.group[k] == group;
    g_variant_builder_add_parsed(&list, "{'name': <%s>, 'graphs': <%x>}",
                                 design->groups->pdata[group], size);
    table_draft_text(table, design->groups->pdata[group]);
    table_draft_number(table, (double)size);
    g_ptr_array_add(phrases,
                    g_strdup_printf("%s (%s)", quoted(design->groups->pdata[group], -1).text,
                                    grouped(size).text));
  }
  predsub_result_set_value(result, "groups", g_variant_builder_end(&list));
  if (design->title && !design->cohort.trend) report_word(result, "by", design->title);
  if (design->blocks->len > 0) report_count(result, "blocks", design->blocks->len);
  if (design->subjects->len > 0) report_count(result, "subjects", design->subjects->len);
  report_count(result, "graphs_with_gaps", design->with_gaps);
  g_autofree char *values =
      design->cohort.trend ? describe_trend(design, result) : listed(phrases, NAMES_IN_TEXT);
  report_line(
      result, "Compared %s on %s%s%s: %s.", counted(design_graphs(design), "graph", "graphs").text,
      counted(predsub_graph_get_vertex_count(self->collection.graph), "vertex", "vertices").text,
      design->title ? ", by " : "", design->title ? design->title : "", values);
  return table_draft_report(table, result, "groups", error);
}

static void report_terms(const Design *design, PredsubResult *result) {
  if (design->terms->len == 0) return;
  g_autofree char *terms = list_terms(design, TRUE);
  GVariantBuilder titles;
  g_variant_builder_init(&titles, G_VARIANT_TYPE_STRING_ARRAY);
  for (guint k = 0; k < design->terms->len; k++)
    g_variant_builder_add(&titles, "s", g_array_index(design->terms, Term, k).title);
  predsub_result_set_value(result, "adjusted_for", g_variant_builder_end(&titles));
  report_number(result, "explained_share", design->model.explained);
  report_line(result, "Held fixed: %s. That explains %.0f%% of the variance of %s.", terms,
              100 * design->model.explained, design->title ? design->title : "the groups");
}

static void report_method(const Compare *self, PredsubResult *result) {
  const Design *design = &self->design;
  g_autofree char *units =
      design->subjects->len > 0
          ? g_strdup_printf("%s whole", counted(design->subjects->len, "subject", "subjects").text)
          : g_strdup("whole graphs");
  report_line(result, "Method: anchored %s in %s, with %s that exchange %s%s%s.",
              self->found.regressed ? "regression" : "test",
              counted(self->collection.basis.dim, "dimension", "dimensions").text,
              counted(self->collection.study.replicates, "replicate", "replicates").text, units,
              design->blocks->len > 0 ? " within " : "",
              design->blocks->len > 0 ? counted(design->blocks->len, "block", "blocks").text : "");
  report_flag(result, "scatter_differs", self->found.scatter_differs);
  if (self->found.scatter_differs)
    report_line(result,
                "How much the graphs scatter %s. That alone does not count as a difference.",
                design->cohort.trend ? "changes along the trend" : "differs between the groups");
}

static void report_effect(const Compare *self, PredsubResult *result) {
  const PsVerdict *verdict = &self->found.verdict;
  g_auto(Findings) findings;
  findings_init(&findings, self->collection.alpha, "");
  findings_add_components(&findings, verdict);
  findings_set_effect(&findings, verdict->effect);
  if (self->design.cohort.trend)
    findings_add_line(&findings,
                      "Effect size: one standard deviation of %s changes the graphs by %s of the "
                      "structure that they share.",
                      self->design.title, effect_shown(verdict->effect).text);
  else if (!isnan(verdict->effect.size))
    findings_add_line(&findings, "Effect size: %s differ by %s of the structure that they share.",
                      self->found.pair_count > 0 ? "on average, two groups" : "the groups",
                      effect_shown(verdict->effect).text);
  findings_report(&findings, result);
}

static void warn_of_few_graphs(const Compare *self, PredsubResult *result) {
  const Design *design = &self->design;
  int replicates = self->collection.study.replicates;
  double alpha = self->collection.alpha, least = self->found.verdict.least_p;
  int too_small = 0; /* the pairs of groups whose p-value cannot reach alpha */
  for (int k = 0; k < self->found.pair_count; k++)
    too_small += self->found.pairs[k].verdict.least_p > alpha &&
                 !isnan(self->found.pairs[k].verdict.effect.size);
  report_number(result, "least_p_value", fmax(least, 1.0 / (replicates + 1)));
  warn_of_few_replicates(result, replicates, alpha);
  if ((least <= alpha && too_small == 0) || alpha == 0) return;
  const char *units = design->subjects->len > 0 ? "subjects" : "graphs";
  g_autofree char *needed =
      design->cohort.trend ? g_strdup("more")
      : design->blocks->len > 0
          ? g_strdup_printf("at least %d pairs of %s", paired_units_needed(alpha), units)
          : g_strdup_printf("at least %d %s in each of two groups", units_needed(alpha), units);
  if (least > alpha)
    report_warning(result, "too few %s: p cannot fall below %s; the level %s needs %s", units,
                   rounded(least, 2).text, rounded(alpha, 3).text, needed);
  else
    report_warning(result, "too few %s for %s of groups to reach the level %s, which needs %s",
                   units, counted(too_small, "pair", "pairs").text, rounded(alpha, 3).text, needed);
}

gboolean compare_report(Compare *self, PredsubResult *result, GError **error) {
  PsVerdict *verdict = &self->found.verdict;
  predsub_result_set_graph(result, self->collection.graph);
  report_answer(self, result);
  collection_summarise(&self->collection, result);
  if (!report_groups(self, result, error)) return FALSE;
  report_terms(&self->design, result);
  report_method(self, result);
  report_effect(self, result);
  warn_of_few_graphs(self, result);
  return compare_report_pairs(self, result, error) && report_components(result, verdict, error) &&
         findings_report_vertices(result, verdict, self->collection.alpha,
                                  self->design.cohort.trend ? "changed" : "differed", error);
}
