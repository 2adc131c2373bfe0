#include "changes.h"
#include "report.h"
#include "series/blatant.h"

#include <math.h>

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
  for (int k = 1; k < track->count; k++) steps[track->chosen[k]] = track->series.steps[k];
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

/* Adds the columns "odd" and "p_odd". */
static gboolean tabulate_odd(const Track *track, PredsubResult *result, GError **error) {
  int32_t periods = (int32_t)track->collection.members->len;
  auto_free int32_t *flags = ps_alloc_zero(periods, sizeof(int32_t));
  auto_free double *adjusted = ps_alloc(periods, sizeof(double));
  if (!flags || !adjusted) return fail_memory(error);
  for (int32_t k = 0; k < periods; k++) adjusted[k] = 1;
  for (const PsOddPeriod *odd = track->series.odd;
       odd < track->series.odd + track->series.odd_count; odd++) {
    if (odd->partial) continue;
    flags[track->chosen[odd->period]] = 1;
    adjusted[track->chosen[odd->period]] = odd->verdict.p_value;
  }
  return report_take_column(result, array_take("odd", PREDSUB_ARRAY_INT32, periods, 0,
                                               g_steal_pointer(&flags), error)) &&
         report_take_column(result, array_take("p_odd", PREDSUB_ARRAY_FLOAT64, periods, 0,
                                               g_steal_pointer(&adjusted), error));
}

static void warn(const Track *track, PredsubResult *result) {
  const PsSeries *series = &track->series;
  double alpha = track->collection.alpha, least = ps_scan_least_p(track->count);
  report_word(result, "lasting_edges",
              !series->course.dependent ? "not seen"
              : series->course.uneven   ? "partly allowed for"
                                        : "allowed for");
  if (series->course.dependent && !series->course.sudden_only)
    report_warning(result, "the edges last from one period to the next, so periods are not "
                           "independent; only what is new in each was tested");
  if (series->course.sudden_only)
    report_warning(result, "the edges last%s; so only a sudden shift counts as a change",
                   series->course.drifts ? " for much of the series, or it drifts"
                                         : " in a way that cannot be filtered out");
  if (series->course.uneven)
    report_warning(result, "so many steps stand out that no usual step can be told from them. The "
                           "periods listed are the most marked, but their p-values cannot be "
                           "trusted; longer periods help");
  /* Of two periods, neither is the odd one. With a few more, the scan takes the whole level. */
  if (track->count > 2 && alpha > 0 && (track->count < PS_FEWEST_FOR_ODD || least >= alpha))
    report_warning(result, "%d periods are too few to look for odd ones", track->count);
  warn_of_few_replicates(result, track->collection.study.replicates, alpha);
  if (least <= alpha || alpha == 0) return;
  /* Two equal halves are enough, and one period fewer may be. */
  int needed = 2 * units_needed(alpha);
  report_warning(result,
                 "too few periods: with %d, p cannot fall below %s; the level %s needs at least %d",
                 track->count, rounded(least, 2).text, rounded(alpha, 3).text,
                 needed - (ps_scan_least_p(needed - 1) <= alpha));
}

/* "daily and weekly", or NULL if the cycle has no name. */
static char *name_rhythm(const Track *track) {
  PsRhythm rhythm = track->series.course.rhythm;
  double seconds = track_period_seconds(track);
  const char *name = rhythm.cycle > 1 ? ps_cycle_name(rhythm.cycle * seconds) : NULL,
             *inner = rhythm.inner > 1 ? ps_cycle_name(rhythm.inner * seconds) : NULL;
  return name && inner ? g_strdup_printf("%s and %s", inner, name) : g_strdup(name);
}

static void append_odd(const Track *track, GString *text) {
  enum { NAMED = 3 };
  const PsSeries *series = &track->series;
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  double p = 1;
  for (const PsOddPeriod *odd = series->odd; odd < series->odd + series->odd_count; odd++) {
    if (odd->partial) continue;
    g_ptr_array_add(titles, g_strdup(quoted(track_title(track, odd->period), -1).text));
    p = fmin(p, odd->verdict.p_value);
  }
  if (titles->len == 0) return;
  g_autofree char *list = listed(titles, NAMED);
  g_string_append_printf(
      text, " %s odd%s%s (p = %s).", counted(titles->len, "period is", "periods are").text,
      titles->len <= NAMED ? ": " : "", titles->len <= NAMED ? list : "", rounded(p, 3).text);
}

/* The first line, and the keys that say the same. */
static void report_answer(const Track *track, PredsubResult *result) {
  const PsSeries *series = &track->series;
  const char *beyond = track->collection.scaled ? " beyond its volume" : "";
  Short p = p_shown(series->p_value, track->collection.study.replicates);
  g_autofree char *rhythm = name_rhythm(track);
  g_autoptr(GString) text = g_string_new(NULL);
  if (series->count > 0)
    g_string_printf(text, "The series changes%s at %s (%s).%s", beyond,
                    counted(series->count, "point", "points").text, p.text,
                    series->course.drifts ? " It also drifts." : "");
  else if (series->course.drifts)
    g_string_printf(text, "The series drifts%s, with no evidence of a sudden change (%s).", beyond,
                    p.text);
  else
    g_string_printf(text, "There is no evidence that the series changes%s (%s).", beyond, p.text);
  append_odd(track, text);
  if (rhythm)
    g_string_append_printf(text, " It has a %s rhythm.", rhythm);
  else if (series->course.rhythm.cycle > 1)
    g_string_append_printf(text, " It has a rhythm of %d periods.", series->course.rhythm.cycle);
  if (series->course.uneven)
    g_string_append(text, " But the p-values cannot be trusted: the steps are too uneven.");
  report_verdict(result, text->str);
  report_number(result, "p_value", series->p_value);
  report_flag(result, "trusted", !series->course.uneven);
  report_flag(result, "drifts", series->course.drifts);
  report_count(result, "cycle", series->course.rhythm.cycle > 1 ? series->course.rhythm.cycle : 0);
  report_word(result, "rhythm",
              rhythm                            ? rhythm
              : series->course.rhythm.cycle > 1 ? "other"
                                                : "none");
}

static void report_divides(const Track *track, PredsubResult *result) {
  const int *divides = track->series.course.divides;
  const char *titles[] = {track_title(track, divides[0]), track_title(track, divides[1])};
  int count = (divides[0] > 0) + (divides[1] > 0);
  predsub_result_set_value(result, "divides", g_variant_new_strv(titles, count));
  if (count > 0)
    report_line(result, "The drifting series divides best at %s%s%s. That has no p-value.",
                quoted(titles[0], -1).text, count > 1 ? ", and next at " : "",
                count > 1 ? quoted(titles[1], -1).text : "");
}

gboolean track_report(const Track *track, PredsubResult *result, GError **error) {
  const Collection *collection = &track->collection;
  report_answer(track, result);
  report_count(result, "periods", collection->members->len);
  collection_summarise(collection, result);
  report_line(result, "Tracked %s through %s, from %s to %s.",
              counted(predsub_graph_get_vertex_count(collection->graph), "vertex", "vertices").text,
              counted(collection->members->len, "period", "periods").text,
              quoted(track_title(track, 0), -1).text,
              quoted(track_title(track, track->count - 1), -1).text);
  report_line(result,
              "Method: a search for change points in %s, with %s that exchange whole periods. Each "
              "step is also judged against those near it.",
              counted(collection->basis.dim, "dimension", "dimensions").text,
              counted(collection->study.replicates, "replicate", "replicates").text);
  report_divides(track, result);
  warn(track, result);
  return track_report_events(track, result, error) && tabulate(track, result, error) &&
         tabulate_odd(track, result, error);
}
