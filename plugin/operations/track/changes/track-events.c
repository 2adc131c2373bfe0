/* The report of each change point and each odd period. */
#include "changes.h"
#include "report.h"

enum { EVENTS_IN_TEXT = 5 };

static Short effect_in_words(PsEffect effect) {
  Short out;
  if (effect.size > 0 && effect.low > 0)
    g_snprintf(out.text, sizeof out.text, "effect size %s", effect_shown(effect).text);
  else
    g_strlcpy(out.text, "its size cannot be told from noise", sizeof out.text);
  return out;
}

static double count_changed(const Collection *collection, const PsVerdict *verdict) {
  double changed = 0;
  for (gint64 row = 0; row < predsub_graph_get_vertex_count(collection->graph); row++)
    changed += verdict->adjusted[row] <= collection->alpha;
  return changed;
}

/* Returns the entry of a change point for the summary, and adds its rows to the two tables. */
static GVariant *report_change(const Track *track, const PsChange *change, TableDraft *changes,
                               TableDraft *ties, PredsubResult *result, GError **error) {
  const Collection *collection = &track->collection;
  const char *title = track_title(track, change->cut.period);
  g_auto(Findings) findings;
  findings_init(&findings, collection->alpha, "  ");
  findings_set(&findings, "period", g_variant_new_string(title));
  findings_set(&findings, "change", g_variant_new_int64(change->rank));
  findings_set(&findings, "p_adjusted", g_variant_new_double(change->cut.adjusted));
  findings_set(&findings, "stretch",
               g_variant_new_strv((const char *[]){track_title(track, change->first_compared),
                                                   track_title(track, change->last_compared)},
                                  2));
  findings_set(&findings, "least_p_value", g_variant_new_double(change->verdict.least_p));
  findings_set_effect(&findings, change->verdict.effect);
  auto_free int32_t *order =
      findings_add_vertices(&findings, collection->graph, &change->verdict, "changed", error);
  if (!order) return NULL;
  findings_add_ties(&findings, &collection->groups, &change->verdict, ties,
                    (const char *const[]){title, NULL});
  table_draft_number(changes, change->rank);
  table_draft_text(changes, title);
  table_draft_number(changes, change->cut.adjusted);
  table_draft_effect(changes, change->verdict.effect);
  table_draft_text(changes, track_title(track, change->first_compared));
  table_draft_text(changes, track_title(track, change->last_compared));
  table_draft_number(changes, count_changed(collection, &change->verdict));
  if (change->rank <= EVENTS_IN_TEXT) {
    report_line(result, "Change %d begins in %s: adjusted p = %s; %s.", change->rank,
                quoted(title, -1).text, rounded(change->cut.adjusted, 2).text,
                effect_in_words(change->verdict.effect).text);
    report_lines(result, findings.text->str);
  }
  return findings_end(&findings);
}

static gboolean report_changes(const Track *track, TableDraft *ties, PredsubResult *result,
                               GError **error) {
  const PsSeries *series = &track->series;
  g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
  g_autoptr(TableDraft) changes = table_draft_new(COLUMNS(
      COUNT_COLUMN("change"), TEXT_COLUMN("period"), REAL_COLUMN("p_adjusted"), EFFECT_COLUMNS,
      TEXT_COLUMN("first_period"), TEXT_COLUMN("last_period"), COUNT_COLUMN("changed")));
  for (int rank = 1; rank <= series->count; rank++) {
    GVariant *entry = report_change(track, track_change(track, rank), changes, ties, result, error);
    if (!entry) return FALSE;
    g_variant_builder_add_value(&list, entry);
  }
  if (series->count > EVENTS_IN_TEXT)
    report_line(result, "The table 'changes' has all %d changes.", series->count);
  predsub_result_set_value(result, "changes", g_variant_builder_end(&list));
  return table_draft_report(changes, result, "changes", error);
}

/* The names of the first vertices in `order`, with semicolons between them. */
static char *leading_names(PredsubGraph *graph, const int32_t *order) {
  GString *names = g_string_new(NULL);
  for (int k = 0; k < MIN(predsub_graph_get_vertex_count(graph), TOP_IN_SUMMARY); k++)
    g_string_append_printf(names, "%s%s", k > 0 ? "; " : "", name_of_row(graph, order[k]));
  return g_string_free(names, FALSE);
}

/* Returns the entry of an odd period for the summary, and adds its rows to the two tables. */
static GVariant *report_odd(const Track *track, const PsOddPeriod *odd, gboolean in_text,
                            TableDraft *table, TableDraft *ties, PredsubResult *result,
                            GError **error) {
  const Collection *collection = &track->collection;
  const PsVerdict *verdict = &odd->verdict;
  const char *title = track_title(track, odd->period);
  g_auto(Findings) findings;
  findings_init(&findings, collection->alpha, "  ");
  findings_set(&findings, "period", g_variant_new_string(title));
  findings_set(&findings, "p_adjusted", g_variant_new_double(verdict->p_value));
  findings_set(&findings, "least_p_value", g_variant_new_double(verdict->least_p));
  findings_set_effect(&findings, verdict->effect);
  auto_free int32_t *order =
      findings_add_vertices(&findings, collection->graph, verdict, "stood out", error);
  if (!order) return NULL;
  findings_add_ties(&findings, &collection->groups, verdict, ties,
                    (const char *const[]){title, NULL});
  g_autofree char *names = leading_names(collection->graph, order);
  table_draft_text(table, title);
  table_draft_number(table, verdict->p_value);
  table_draft_effect(table, verdict->effect);
  table_draft_number(table, count_changed(collection, verdict));
  table_draft_text(table, names);
  if (in_text) {
    report_line(result, "The period %s is odd: adjusted p = %s; %s.", quoted(title, -1).text,
                rounded(verdict->p_value, 2).text, effect_in_words(verdict->effect).text);
    report_lines(result, findings.text->str);
  }
  return findings_end(&findings);
}

static int compare_odd(gconstpointer a, gconstpointer b) {
  const PsVerdict *x = &(*(PsOddPeriod *const *)a)->verdict,
                  *y = &(*(PsOddPeriod *const *)b)->verdict;
  return x->p_value != y->p_value
             ? (x->p_value > y->p_value) - (x->p_value < y->p_value)
             : (x->effect.size < y->effect.size) - (x->effect.size > y->effect.size);
}

static gboolean report_odd_periods(const Track *track, TableDraft *ties, PredsubResult *result,
                                   GError **error) {
  const PsSeries *series = &track->series;
  g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
  g_autoptr(TableDraft) table =
      table_draft_new(COLUMNS(TEXT_COLUMN("period"), REAL_COLUMN("p_adjusted"), EFFECT_COLUMNS,
                              COUNT_COLUMN("changed"), TEXT_COLUMN("vertices")));
  g_autoptr(GPtrArray) ranked = g_ptr_array_new();
  for (PsOddPeriod *odd = series->odd; odd < series->odd + series->odd_count; odd++)
    if (odd->partial)
      report_warning(result,
                     "the %s period, %s, has few edges and may lie partly outside the data; the "
                     "search for changes leaves it out",
                     odd->period == 0 ? "first" : "last",
                     quoted(track_title(track, odd->period), -1).text);
    else
      g_ptr_array_add(ranked, odd);
  g_ptr_array_sort(ranked, compare_odd);
  for (guint k = 0; k < ranked->len; k++) {
    GVariant *entry =
        report_odd(track, ranked->pdata[k], k < EVENTS_IN_TEXT, table, ties, result, error);
    if (!entry) return FALSE;
    g_variant_builder_add_value(&list, entry);
  }
  if (ranked->len > EVENTS_IN_TEXT)
    report_line(result, "The table 'odd' has all %u odd periods.", ranked->len);
  predsub_result_set_value(result, "odd_periods", g_variant_builder_end(&list));
  return table_draft_report(table, result, "odd", error);
}

gboolean track_report_events(const Track *track, PredsubResult *result, GError **error) {
  g_autoptr(TableDraft) ties = tie_table_new(COLUMNS(TEXT_COLUMN("period")));
  return report_changes(track, ties, result, error) &&
         report_odd_periods(track, ties, result, error) &&
         table_draft_report(ties, result, "ties", error);
}
