#include "follow/episodes.h"

typedef struct {
  const PsCensus *census;
  double unit;
  PsRun whole, best;
  double most; /* the best run's sum */
} Search;

/* What a group's inner weight is compared with: its own ties, or all. */
static double base_of(const PsCensus *census, int32_t group, int period, bool own) {
  return own ? ps_inwardness(census, group, period, period + 1).total : census->volumes[period];
}

/* Sums the periods' shortfalls in standard deviations, less some slack for each. */
static void scan(Search *search, int32_t group, bool own) {
  const double slack = 0.75;
  const PsCensus *census = search->census;
  double bases = 0, sum = 0, unit = search->unit;
  for (int period = search->whole.first; period < search->whole.end; period++)
    bases += base_of(census, group, period, own);
  if (!(bases > 0)) return;
  double share =
      fmin(1, ps_inwardness(census, group, search->whole.first, search->whole.end).within / bases);
  for (int period = search->whole.first, first = period; period < search->whole.end; period++) {
    double expected = share * base_of(census, group, period, own),
           shortfall = expected - ps_group_count(census, period, group)->within;
    sum += shortfall / sqrt(unit * (expected * (1 - share) + unit)) - slack;
    if (sum > search->most) search->most = sum, search->best = (PsRun){first, period + 1};
    if (sum <= 0) sum = 0, first = period + 1;
  }
}

PsStatus ps_find_loose_run(const PsTimelines *lines, PsLabels labels, double unit, PsRun whole,
                           PsRun *loose) {
  const double clear = 5;
  PsCensus census;
  PsStatus status = ps_take_census(lines, labels, whole.first, whole.end, &census);
  Search search = {&census, unit, whole, .most = clear};
  for (int32_t group = 0; status == PS_OK && group < labels.groups; group++) {
    scan(&search, group, true);
    scan(&search, group, false);
  }
  *loose = search.best;
  ps_census_clear(&census);
  return status;
}
