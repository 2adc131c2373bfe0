#include "changes.h"
#include "findings.h"
#include "report.h"
#include "series/lasting.h"

#include <math.h>

enum { CHANGES_IN_TEXT = 5 };

static gboolean tabulate(const Track *track, PredsubResult *result, GError **error) {
  int32_t periods = (int32_t)track->collection.members->len;
  g_auto(TextList) titles = {0};
  auto_free double *edges = ps_alloc(periods, sizeof(double));
  auto_free double *steps = ps_alloc(periods, sizeof(double));
  auto_free double *adjusted = ps_alloc(periods, sizeof(double));
  auto_free int32_t *ranks = ps_alloc_zero(periods, sizeof(int32_t));
  if (!edges || !steps || !adjusted || !ranks) return fail_memory(error);
  for (int32_t k = 0; k < periods; k++) {
    if (!text_list_add(&titles, collection_member(&track->collection, k)->title, -1, error))
      return FALSE;
    edges[k] = (double)collection_member(&track->collection, k)->edges;
    steps[k] = NAN;
    adjusted[k] = 1;
  }
  for (int k = 1; k < track->count; k++)
    steps[track->chosen[k]] = sqrt(ps_gram_square_distance(track->collection.gram, k - 1, k));
  for (const PsChange *change = track->series.changes;
       change < track->series.changes + track->series.count; change++) {
    ranks[track->chosen[change->cut.period]] = change->rank;
    adjusted[track->chosen[change->cut.period]] = change->cut.adjusted;
  }
  return report_take_column(result, text_list_finish(&titles, "period", error)) &&
         report_take_column(result, array_take("edges", PREDSUB_ARRAY_FLOAT64, periods, 0,
                                               g_steal_pointer(&edges), error)) &&
         report_take_column(result, array_take("step", PREDSUB_ARRAY_FLOAT64, periods, 0,
                                               g_steal_pointer(&steps), error)) &&
         report_take_column(result, array_take("change", PREDSUB_ARRAY_INT32, periods, 0,
                                               g_steal_pointer(&ranks), error)) &&
         report_take_column(result, array_take("p_adjusted", PREDSUB_ARRAY_FLOAT64, periods, 0,
                                               g_steal_pointer(&adjusted), error));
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
               g_variant_new_strv((const char *[]){track_title(track, change->first),
                                                   track_title(track, change->end - 1)},
                                  2));
  findings_set_effect(&findings, change->verdict.effect);
  auto_free int32_t *order =
      findings_add_vertices(&findings, collection->graph, &change->verdict, "changed", error);
  if (!order) return NULL;
  findings_add_ties(&findings, &collection->groups, change->verdict.ties, ties,
                    (const char *const[]){title, NULL});
  gint64 changed = 0;
  for (gint64 row = 0; row < predsub_graph_get_vertex_count(collection->graph); row++)
    changed += change->verdict.adjusted[row] <= collection->alpha;
  table_draft_number(changes, change->rank);
  table_draft_text(changes, title);
  table_draft_number(changes, change->cut.adjusted);
  table_draft_effect(changes, change->verdict.effect);
  table_draft_text(changes, track_title(track, change->first));
  table_draft_text(changes, track_title(track, change->end - 1));
  table_draft_number(changes, (double)changed);
  if (change->rank <= CHANGES_IN_TEXT) {
    report_line(result, "Change %d begins in %s: adjusted p = %s; effect size %s.", change->rank,
                quoted(title, -1).text, rounded(change->cut.adjusted, 2).text,
                effect_shown(change->verdict.effect).text);
    report_lines(result, findings.text->str);
  }
  return findings_end(&findings);
}

static gboolean report_changes(const Track *track, PredsubResult *result, GError **error) {
  const PsSeries *series = &track->series;
  g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
  g_autoptr(TableDraft) ties = tie_table_new(COLUMNS(TEXT_COLUMN("period")));
  g_autoptr(TableDraft) changes = table_draft_new(COLUMNS(
      COUNT_COLUMN("change"), TEXT_COLUMN("period"), REAL_COLUMN("p_adjusted"), EFFECT_COLUMNS,
      TEXT_COLUMN("first_period"), TEXT_COLUMN("last_period"), COUNT_COLUMN("changed")));
  for (int rank = 1; rank <= series->count; rank++) {
    GVariant *entry = report_change(track, track_change(track, rank), changes, ties, result, error);
    if (!entry) return FALSE;
    g_variant_builder_add_value(&list, entry);
  }
  if (series->count > CHANGES_IN_TEXT)
    report_line(result, "The table 'changes' has all %d changes.", series->count);
  predsub_result_set_value(result, "changes", g_variant_builder_end(&list));
  return table_draft_report(changes, result, "changes", error) &&
         table_draft_report(ties, result, "ties", error);
}

static void warn(const Track *track, PredsubResult *result) {
  static const char *const words[] = {[PS_LASTING_NOT_SEEN] = "not seen",
                                      [PS_LASTING_ALLOWED_FOR] = "allowed for",
                                      [PS_LASTING_OUTLASTS] = "partly allowed for",
                                      [PS_LASTING_UNMEASURED] = "not allowed for"};
  double alpha = track->collection.alpha, least = ps_scan_least_p(track->count);
  report_word(result, "lasting_edges", words[track->series.lasting]);
  if (track->series.lasting == PS_LASTING_ALLOWED_FOR)
    report_warning(result, "the edges last from one period to the next, so periods are not "
                           "independent; only what is new in each was tested");
  if (track->series.lasting == PS_LASTING_OUTLASTS)
    report_warning(result,
                   "the edges last, or drift, for longer than the %d periods that can be allowed "
                   "for in this series. That alone can pass for a change, so the p-values cannot "
                   "be trusted; longer periods help",
                   ps_lasting_horizon(track->count));
  if (track->series.lasting == PS_LASTING_UNMEASURED)
    report_warning(result,
                   "the edges last from one period to the next, or drift, so periods are "
                   "not independent; and the steps are too uneven to allow for that. The changes "
                   "are the sharpest in the series, "
                   "but their p-values are too small and cannot be trusted; longer periods help");
  warn_of_few_replicates(result, track->collection.study.replicates, alpha);
  if (least <= alpha || alpha == 0) return;
  /* Two equal halves are enough, and one period fewer may be. */
  int needed = 2 * units_needed(alpha);
  report_warning(result,
                 "too few periods: with %d, p cannot fall below %s; the level %s needs at least %d",
                 track->count, rounded(least, 2).text, rounded(alpha, 3).text,
                 needed - (ps_scan_least_p(needed - 1) <= alpha));
}

gboolean track_report(const Track *track, PredsubResult *result, GError **error) {
  const Collection *collection = &track->collection;
  const PsSeries *series = &track->series;
  const char *beyond = collection->scaled ? " beyond its volume" : "";
  gboolean trusted = series->lasting <= PS_LASTING_ALLOWED_FOR;
  Short p = p_shown(series->p_value, collection->study.replicates);
  g_autofree char *sentence =
      series->count == 0
          ? g_strdup_printf("There is no evidence that the series changes%s (%s).", beyond, p.text)
          : g_strdup_printf("The series changes%s at %s (%s)%s.", beyond,
                            counted(series->count, "point", "points").text, p.text,
                            trusted ? "" : ", but the p-values cannot be trusted: the edges last");
  report_verdict(result, sentence);
  report_number(result, "p_value", series->p_value);
  report_flag(result, "trusted", trusted);
  report_count(result, "periods", collection->members->len);
  collection_summarise(collection, result);
  report_line(result, "Tracked %s through %s, from %s to %s.",
              counted(predsub_graph_get_vertex_count(collection->graph), "vertex", "vertices").text,
              counted(collection->members->len, "period", "periods").text,
              quoted(track_title(track, 0), -1).text,
              quoted(track_title(track, track->count - 1), -1).text);
  report_line(result,
              "Method: a search for change points in %s, with %s that exchange whole periods.",
              counted(collection->basis.dim, "dimension", "dimensions").text,
              counted(collection->study.replicates, "replicate", "replicates").text);
  warn(track, result);
  return report_changes(track, result, error) && tabulate(track, result, error);
}
