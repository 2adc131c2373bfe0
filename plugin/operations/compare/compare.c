/* compare: whether groups of graphs differ, by exchanging whole graphs. */
#include "compare/groups.h"
#include "design.h"
#include "findings.h"
#include "graph-map.h"
#include "kept-edges.h"
#include "report.h"

#include <math.h>

DEFINE_OPERATION(PredsubCompare, predsub_compare)

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsComparison, ps_comparison_clear)

static gboolean report_groups(const Collection *collection, const Design *design,
                              PredsubResult *result, GError **error) {
  enum { GROUPS_IN_TEXT = 8 };
  g_autoptr(TableDraft) table =
      table_draft_new(COLUMNS(TEXT_COLUMN("group"), COUNT_COLUMN("graphs")));
  GVariantBuilder list;
  g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
  g_variant_builder_init(&list, G_VARIANT_TYPE("aa{sv}"));
  for (int group = 0; group < design->design.groups; group++) {
    gint64 size = 0;
    for (int64_t k = 0; k < design->design.units; k++) size += design->design.group[k] == group;
    g_variant_builder_add_parsed(&list, "{'name': <%s>, 'graphs': <%x>}",
                                 design->groups->pdata[group], size);
    table_draft_text(table, design->groups->pdata[group]);
    table_draft_number(table, (double)size);
    g_ptr_array_add(phrases,
                    g_strdup_printf("%s (%s)", quoted(design->groups->pdata[group], -1).text,
                                    grouped(size).text));
  }
  predsub_result_set_value(result, "groups", g_variant_builder_end(&list));
  if (design->title) report_word(result, "by", design->title);
  if (design->blocks->len > 0) report_count(result, "blocks", design->blocks->len);
  g_autofree char *groups = listed(phrases, GROUPS_IN_TEXT);
  report_line(result, "Compared %s on %s%s%s: %s.",
              counted(design->design.units, "graph", "graphs").text,
              counted(predsub_graph_get_vertex_count(collection->graph), "vertex", "vertices").text,
              design->title ? ", by " : "", design->title ? design->title : "", groups);
  report_line(result, "Method: anchored test in %s, with %s that exchange whole graphs%s%s.",
              counted(collection->basis.dim, "dimension", "dimensions").text,
              counted(collection->study.replicates, "replicate", "replicates").text,
              design->blocks->len > 0 ? " within " : "",
              design->blocks->len > 0 ? counted(design->blocks->len, "block", "blocks").text : "");
  return table_draft_report(table, result, "groups", error);
}

static gboolean report_pairs(const Collection *collection, const Design *design,
                             const PsComparison *comparison, PredsubResult *result,
                             GError **error) {
  enum { PAIRS_IN_TEXT = 10 };
  const ColumnSpec *groups = COLUMNS(TEXT_COLUMN("group_a"), TEXT_COLUMN("group_b"));
  g_autoptr(TableDraft) table = table_draft_new(groups), ties = tie_table_new(groups);
  table_draft_add_columns(
      table, COLUMNS(REAL_COLUMN("p_value"), REAL_COLUMN("p_adjusted"), EFFECT_COLUMNS));
  GVariantBuilder list;
  gboolean several = comparison->pair_count > 1;
  int pairs_in_text = 0;
  g_variant_builder_init(&list, G_VARIANT_TYPE("aa{sv}"));
  for (const PsGroupPair *pair = comparison->pairs;
       pair < comparison->pairs + comparison->pair_count; pair++) {
    const char *names[] = {design->groups->pdata[pair->groups[0]],
                           design->groups->pdata[pair->groups[1]], NULL};
    for (int k = 0; k < 2; k++) table_draft_text(table, names[k]);
    table_draft_number(table, pair->p_value);
    table_draft_number(table, pair->adjusted);
    table_draft_effect(table, pair->effect);
    g_auto(Findings) findings;
    findings_init(&findings, collection->alpha, "  ");
    findings_set(&findings, "groups", g_variant_new_strv(names, 2));
    findings_set(&findings, "p_value", g_variant_new_double(pair->p_value));
    findings_set(&findings, "p_adjusted", g_variant_new_double(pair->adjusted));
    findings_set_effect(&findings, pair->effect);
    findings_add_ties(&findings, &collection->groups, pair->ties, ties, names);
    g_variant_builder_add_value(&list, findings_end(&findings));
    gboolean differ = pair->adjusted <= collection->alpha;
    if (several && (differ || comparison->pair_count <= PAIRS_IN_TEXT) &&
        pairs_in_text < PAIRS_IN_TEXT) {
      report_line(result, "From %s to %s: p = %s, adjusted %s; effect size %s.",
                  quoted(names[0], -1).text, quoted(names[1], -1).text,
                  rounded(pair->p_value, 3).text, rounded(pair->adjusted, 3).text,
                  effect_shown(pair->effect).text);
      if (differ) report_lines(result, findings.text->str);
      pairs_in_text++;
    } else if (!several && pair->ties) {
      report_line(result, "From %s to %s:", quoted(names[0], -1).text, quoted(names[1], -1).text);
      report_lines(result, findings.text->str);
    }
  }
  if (several && pairs_in_text < comparison->pair_count)
    report_line(result, "The table 'pairs' has all %d pairs of groups.", comparison->pair_count);
  predsub_result_set_value(result, "pairs", g_variant_builder_end(&list));
  return table_draft_report(table, result, "pairs", error) &&
         table_draft_report(ties, result, "ties", error);
}

static void warn_of_few_graphs(const Collection *collection, const Design *design,
                               const PsComparison *comparison, PredsubResult *result) {
  double alpha = collection->alpha, least = comparison->verdict.least_p;
  int too_small = 0; /* the pairs of groups whose p-value cannot reach alpha */
  for (int k = 0; k < comparison->pair_count; k++)
    too_small += comparison->pairs[k].least_p > alpha;
  report_number(result, "least_p_value", fmax(least, 1.0 / (collection->study.replicates + 1)));
  warn_of_few_replicates(result, collection->study.replicates, alpha);
  if ((least <= alpha && too_small == 0) || alpha == 0) return;
  g_autofree char *needed =
      design->blocks->len > 0
          ? g_strdup_printf("%d pairs of graphs", paired_units_needed(alpha))
          : g_strdup_printf("%d graphs in each of two groups", units_needed(alpha));
  if (least > alpha)
    report_warning(result, "too few graphs: p cannot fall below %s; the level %s needs at least %s",
                   rounded(least, 2).text, rounded(alpha, 3).text, needed);
  else
    report_warning(result,
                   "too few graphs for %s of groups to reach the level %s, which needs at least %s",
                   counted(too_small, "pair", "pairs").text, rounded(alpha, 3).text, needed);
}

static gboolean report(const Collection *collection, const Design *design, PsComparison *comparison,
                       PredsubResult *result, GError **error) {
  PsVerdict *verdict = &comparison->verdict;
  g_autofree char *sentence = g_strdup_printf(
      verdict->p_value <= collection->alpha ? "The groups differ%s (%s)."
                                            : "There is no evidence that the groups differ%s (%s).",
      collection->scaled ? " beyond their volumes" : "",
      p_shown(verdict->p_value, collection->study.replicates).text);
  predsub_result_set_graph(result, collection->graph);
  report_verdict(result, sentence);
  report_number(result, "statistic", verdict->statistic);
  report_number(result, "p_value", verdict->p_value);
  collection_summarise(collection, result);
  if (!report_groups(collection, design, result, error)) return FALSE;
  g_auto(Findings) findings;
  findings_init(&findings, collection->alpha, "");
  findings_add_components(&findings, verdict);
  findings_set_effect(&findings, verdict->effect);
  findings_add_line(&findings, "Effect size: %s differ by %s of the structure that they share.",
                    comparison->pair_count > 1 ? "on average, two groups" : "the groups",
                    effect_shown(verdict->effect).text);
  findings_report(&findings, result);
  if (!report_pairs(collection, design, comparison, result, error) ||
      !report_components(result, verdict, error))
    return FALSE;
  warn_of_few_graphs(collection, design, comparison, result);
  return findings_report_vertices(result, verdict, collection->alpha, "differed", error) &&
         tie_groups_report(&collection->groups, result, TRUE, error) &&
         kept_edges_report(collection, design->chosen, (int)design->design.units, result, error) &&
         graph_map_report(collection, design, result, error);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_auto(Collection) collection = {0};
  g_auto(Design) design = {0};
  g_auto(SerialBlas) guard = {0};
  g_auto(PsComparison) comparison = {0};
  PsContext context = context_of(self);
  return collection_init(&collection, self, result, error) &&
         design_init(&design, &collection, result, error) &&
         serial_blas_begin(&guard, self, error) &&
         collection_place(&collection, design.chosen, (int)design.design.units, error) &&
         check_status(
             ps_gram_of_units(&context, collection.units, &collection.basis, &collection.gram),
             error) &&
         check_status(ps_compare_groups(&context, &collection.study, &design.design, &comparison),
                      error) &&
         report(&collection, &design, &comparison, result, error);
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
      {NULL}};
  klass->name = "compare";
  klass->summary = "Test whether groups of graphs differ, and find where";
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
  add_output(klass, "out-graphs",
             "A table of the graphs, with their coordinates for plotting and their distances");
}
