#include "findings.h"

#include "base/platform.h"
#include "report.h"
#include "series/scan.h"

#include <math.h>

enum { VERTICES_IN_TEXT = 5 };

void findings_init(Findings *findings, double alpha, const char *indent) {
  *findings = (Findings){.text = g_string_new(NULL), .indent = indent, .alpha = alpha};
  g_variant_builder_init(&findings->values, G_VARIANT_TYPE_VARDICT);
}

void findings_clear(Findings *findings) {
  g_variant_builder_clear(&findings->values);
  g_string_free(findings->text, TRUE);
}

void findings_set(Findings *findings, const char *key, GVariant *value) {
  g_variant_builder_add(&findings->values, "{sv}", key, value);
}

void findings_add_line(Findings *findings, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_string_append(findings->text, findings->indent);
  g_string_append_vprintf(findings->text, format, arguments);
  g_string_append_c(findings->text, '\n');
  va_end(arguments);
}

GVariant *findings_end(Findings *findings) { return g_variant_builder_end(&findings->values); }

void findings_report(Findings *findings, PredsubResult *result) {
  g_autoptr(GVariant) all = g_variant_ref_sink(findings_end(findings));
  for (gsize k = 0; k < g_variant_n_children(all); k++) {
    const char *key = NULL;
    g_autoptr(GVariant) value = NULL;
    g_variant_get_child(all, k, "{&sv}", &key, &value);
    predsub_result_set_value(result, key, value);
  }
  report_lines(result, findings->text->str);
}

void findings_set_effect(Findings *findings, PsEffect effect) {
  findings_set(findings, "effect_size", g_variant_new_double(effect.size));
  findings_set(findings, "effect_interval",
               variant_of_numbers((double[]){effect.low, effect.high}, 2));
}

Short percent_shown(double share) {
  const double huge = 1e9; /* from here on, a figure has an exponent */
  if (share >= huge) {
    Short out;
    g_ascii_formatd(out.text, sizeof out.text, "%.2g", 100 * share);
    return out;
  }
  return share >= 0.995 ? grouped(llround(100 * share)) : rounded(100 * share, 2);
}

Short effect_shown(PsEffect effect) {
  Short out;
  g_snprintf(out.text, sizeof out.text, "%s%% (95%% interval: %s%% to %s%%)",
             percent_shown(effect.size).text, percent_shown(effect.low).text,
             percent_shown(effect.high).text);
  return out;
}

Short p_shown(double p_value, int replicates) {
  Short out;
  /* The least p-value is 1 / (replicates + 1), and the next is twice that. Comparing with 1.5
   * allows for rounding. */
  g_snprintf(out.text, sizeof out.text, "p = %s%s", rounded(p_value, 3).text,
             p_value * (replicates + 1) < 1.5 ? ", the least that these replicates can give" : "");
  return out;
}

static int compare_scores(const void *a, const void *b, void *scores) {
  int32_t i = *(const int32_t *)a, j = *(const int32_t *)b;
  double x = ((const double *)scores)[i], y = ((const double *)scores)[j];
  return x != y ? (x < y) - (x > y) : (i > j) - (i < j);
}

int32_t *order_by_score(const double *scores, int32_t count) {
  int32_t *order = ps_alloc(count, sizeof(int32_t));
  for (int32_t k = 0; order && k < count; k++) order[k] = k;
  if (order) ps_sort_with(order, (size_t)count, sizeof(int32_t), compare_scores, (void *)scores);
  return order;
}

int32_t *findings_add_vertices(Findings *findings, PredsubGraph *graph, const PsVerdict *verdict,
                               const char *verb, GError **error) {
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(graph);
  int32_t *order = order_by_score(verdict->scores, rows->vertices), changed = 0;
  if (!order) {
    fail_memory(error);
    return NULL;
  }
  while (changed < rows->vertices && verdict->adjusted[order[changed]] <= findings->alpha)
    changed++;

  GVariantBuilder top;
  g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
  /* Where no vertex could be significant, "none is" would mislead. The highest scores are named. */
  gboolean untestable = verdict->least_p > findings->alpha && verdict->scores[order[0]] > 0;
  int32_t named = changed;
  while (untestable && named < MIN(rows->vertices, VERTICES_IN_TEXT) &&
         verdict->scores[order[named]] > 0)
    named++;
  g_ptr_array_set_size(phrases, named);
  g_variant_builder_init(&top, G_VARIANT_TYPE("aa{sv}"));
  for (int32_t k = 0; k < MIN(rows->vertices, TOP_IN_SUMMARY); k++) {
    const char *name = name_of_row(graph, order[k]);
    double adjusted = verdict->adjusted[order[k]];
    g_variant_builder_open(&top, G_VARIANT_TYPE_VARDICT);
    g_variant_builder_add_parsed(&top, "{'name', <%s>}", name);
    if (predsub_graph_get_sides(graph))
      g_variant_builder_add_parsed(&top, "{'side', <%s>}",
                                   side_word(is_right_row(graph, order[k])));
    g_variant_builder_add_parsed(&top, "{'score', <%d>}", verdict->scores[order[k]]);
    g_variant_builder_add_parsed(&top, "{'p_adjusted', <%d>}", adjusted);
    g_variant_builder_close(&top);
    if (k < named)
      phrases->pdata[k] =
          g_strdup_printf("%s (%s)", quoted(name, -1).text, rounded(adjusted, 2).text);
  }
  findings_set(findings, "changed", g_variant_new_int64(changed));
  findings_set(findings, "most_changed", g_variant_builder_end(&top));
  g_autofree char *list = listed(phrases, VERTICES_IN_TEXT);
  if (changed > 0)
    findings_add_line(findings, "%s %s, with family-wise adjusted p: %s.",
                      counted(changed, "vertex", "vertices").text, verb, list);
  else if (untestable)
    findings_add_line(findings,
                      "Single vertices cannot be judged, as p cannot fall below %s here. "
                      "The highest scores, with their adjusted p: %s.",
                      rounded(verdict->least_p, 2).text, list);
  else
    findings_add_line(findings, "No single vertex %s significantly.", verb);
  return order;
}

gboolean findings_report_vertices(PredsubResult *result, PsVerdict *verdict, double alpha,
                                  const char *verb, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  g_auto(Findings) findings;
  findings_init(&findings, alpha, "");
  int32_t *order = findings_add_vertices(&findings, graph, verdict, verb, error);
  if (!order) return FALSE;
  findings_report(&findings, result);
  return report_array(result, "order", PREDSUB_ARRAY_INT32, predsub_graph_get_vertex_count(graph),
                      order, error) &&
         report_column(result, "score", PREDSUB_ARRAY_FLOAT64, 0, g_steal_pointer(&verdict->scores),
                       error) &&
         report_column(result, "p_adjusted", PREDSUB_ARRAY_FLOAT64, 0,
                       g_steal_pointer(&verdict->adjusted), error);
}

static const char *const COMPONENT_WORDS[PS_ALL_COMPONENTS] = {[PS_COMMUNITIES] = "communities",
                                                               [PS_DIFFUSE] = "diffuse",
                                                               [PS_LOCAL] = "local",
                                                               [PS_MANY_EDGES] = "many_edges",
                                                               [PS_FEW_EDGES] = "few_edges"};

gboolean report_components(PredsubResult *result, const PsVerdict *verdict, GError **error) {
  g_autoptr(TableDraft) table = table_draft_new(
      COLUMNS(TEXT_COLUMN("component"), REAL_COLUMN("statistic"), REAL_COLUMN("p_value")));
  for (int c = 0; verdict && c < verdict->component_count; c++) {
    table_draft_text(table, COMPONENT_WORDS[c]);
    table_draft_number(table, verdict->components[c]);
    table_draft_number(table, verdict->component_p_values[c]);
  }
  return table_draft_report(table, result, "components", error);
}

void table_draft_effect(TableDraft *table, PsEffect effect) {
  table_draft_number(table, effect.size);
  table_draft_number(table, effect.low);
  table_draft_number(table, effect.high);
}

void findings_add_components(Findings *findings, const PsVerdict *verdict) {
  const double *p = verdict->component_p_values;
  GVariantBuilder all;
  g_variant_builder_init(&all, G_VARIANT_TYPE("a{sa{sd}}"));
  for (int c = 0; c < verdict->component_count; c++)
    g_variant_builder_add_parsed(&all, "{%s, {'statistic': %d, 'p_value': %d}}", COMPONENT_WORDS[c],
                                 verdict->components[c], p[c]);
  findings_set(findings, "components", g_variant_builder_end(&all));
  findings_add_line(
      findings,
      "Shifts between communities: p = %s. Many small moves: p = %s. A few large moves: p = %s.",
      rounded(p[PS_COMMUNITIES], 3).text, rounded(p[PS_DIFFUSE], 3).text,
      rounded(p[PS_LOCAL], 3).text);
  if (verdict->component_count > PS_COMPONENTS)
    findings_add_line(findings,
                      "Small changes in many edges: p = %s. Large changes in a few: p = %s.",
                      rounded(p[PS_MANY_EDGES], 3).text, rounded(p[PS_FEW_EDGES], 3).text);
}

int units_needed(double alpha) {
  enum { MOST = 500 }; /* ends the search if the level is 0 */
  int each = 1;
  while (each < MOST && ps_scan_least_p(2 * each) > alpha) each++;
  return each;
}

int paired_units_needed(double alpha) { return (int)ceil(1 - log2(alpha)); }

void warn_of_few_replicates(PredsubResult *result, int replicates, double alpha) {
  if (1.0 / (replicates + 1) > alpha)
    report_warning(result, "with %s, p cannot reach %s; raise --replicates",
                   counted(replicates, "replicate", "replicates").text, rounded(alpha, 3).text);
}
