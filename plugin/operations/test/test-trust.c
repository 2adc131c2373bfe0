#include "test-trust.h"

#include "report.h"

#include <math.h>

/* Whether the edges arise several at a time, as an e-mail's do, and so are not independent. */
static gboolean is_bundled(const TestRun *run, const PsVerdict *verdict) {
  return verdict->triangles.bundled || run->units->sent_together > 0;
}

const char *test_doubt(const TestRun *run, const PsVerdict *verdict) {
  const TestUnits *units = run->units;
  return run->rows_in_doubt          ? UNNAMED_ROWS_DOUBT
         : is_bundled(run, verdict)  ? "the edges come in bundles"
         : units->bursts.length == 0 ? NULL
         : units->unit == UNIT_EDGE  ? "the edges come in bursts"
         : units->unit == UNIT_EVENT ? "the events come in bursts"
                                     : "neighbouring periods are not independent";
}

static void warn_of_bundles(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const TestUnits *units = run->units;
  g_autofree char *sign =
      units->sent_together > 0
          ? g_strdup_printf("%s%% of the rows share their source and time with another",
                            rounded(100 * units->sent_together, 2).text)
          : g_strdup_printf("%s%% of the triangles of differing edges lie in one graph, where "
                            "chance gives 25%%",
                            rounded(100 * verdict->triangles.same_graph, 3).text);
  report_warning(
      result,
      "the edges come in bundles (%s), so the p-values are too small and cannot be trusted. If "
      "they come from events, such as e-mails or papers, use --unit event%s. If the graphs are two "
      "individuals, use compare on several of each kind",
      sign,
      units->declared                 ? ""
      : units->history.sides[0].times ? ", which takes rows with one source and time for an event"
                                      : " with --format members or --columns event=N");
}

static void warn_of_bursts(const TestRun *run, PredsubResult *result) {
  PsBursts bursts = run->units->bursts;
  Unit longer = unit_of_length(bursts.length);
  const char *span = longer < UNITS ? unit_word(longer) : "month";
  g_autofree char *remedy =
      longer < UNITS
          ? g_strdup_printf("--unit %s exchanges whole %ss", span, span)
          : g_strdup("no unit is long enough, so use track to see where the series changes");
  report_number(result, "burst_excess", bursts.excess);
  report_warning(result,
                 "the activity comes in bursts: from %s to %s it varies %s times as much as "
                 "independent %ss would, so the p-values are too small and cannot be trusted; %s",
                 span, span, rounded(bursts.excess, 2).text, unit_word(run->units->unit), remedy);
}

static void warn_of_few_units(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const PsAssignment *assignment = &run->units->assignment;
  Unit unit = run->units->unit;
  gboolean flips_signs = ps_design_tosses_coins(&assignment->design);
  report_number(result, "least_p_value",
                fmax(verdict->least_p, 1.0 / (run->options->replicates + 1)));
  if (verdict->least_p <= run->alpha || run->alpha == 0) return;
  report_warning(
      result, "too few units: with %s, p cannot fall below %s; the level %s needs at least %s%s",
      units_counted(unit, assignment->design.units).text, rounded(verdict->least_p, 2).text,
      rounded(run->alpha, 3).text,
      units_counted(unit, flips_signs ? paired_units_needed(run->alpha) : units_needed(run->alpha))
          .text,
      flips_signs ? "" : " in each graph");
}

void test_warn_of_units(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const TestUnits *units = run->units;
  if (verdict->triangles.count > 0)
    report_number(result, "same_graph_triangles", verdict->triangles.same_graph);
  if (units->events_ignored)
    report_warning(result, "single edges were exchanged, and not whole events, as %s",
                   units->declared ? "--method and --transform are for edges"
                                   : "only one of the graphs has events");
  if (is_bundled(run, verdict)) warn_of_bundles(run, verdict, result);
  if (units->bursts.length > 0) warn_of_bursts(run, result);
  if (units->unit != UNIT_EDGE) warn_of_few_units(run, verdict, result);
  if (units->assumed_unit > 0 && (units->unit > UNIT_EVENT || units->bursts.length > 0))
    report_warning(result, "the times show no unit, and were taken for %s; --times names another",
                   units->assumed_unit == 1 ? "seconds" : "milliseconds");
}
