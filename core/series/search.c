#include "series/search.h"

#include "series/aligned.h"
#include "series/drift.h"
#include "series/lasting.h"
#include "series/sudden.h"

#include <stdlib.h>

/* The shares of the level that the tests for changes get. Odd periods have their own. The
 * scan of a filtered series is the least exact, so a little is left over there. */
typedef struct {
  double scan, lengths, directions;
} Shares;

static const double ODD_SHARE = 0.2;
static const Shares INDEPENDENT = {0.7, 0.1, 0}, LASTING = {0.15, 0.35, 0.25},
                    SUDDEN_ONLY = {0, 0.5, 0.3};

typedef struct {
  const PsContext *context;
  PsPath *path;
  PsSeriesOptions options;
  PsFound *found;
  double *shift_p;   /* of each unit, by the length of its step */
  double *aligned_p; /* of each period of the path, by its direction */
} Search;

void ps_found_clear(PsFound *findings) {
  free(findings->odd_p);
  free(findings->cuts.cuts);
  free(findings->excess);
  *findings = (PsFound){0};
}

static PsScanOptions scan_options(const Search *search) {
  PsCentring centring = search->path->filter.order > 0 ? PS_CENTRE_LAGS
                        : search->options.scaled       ? PS_CENTRE_NOISE
                                                       : PS_CENTRE_ROWS;
  return (PsScanOptions){search->options.replicates, search->options.alpha, centring,
                         search->options.seed};
}

/* The tests that have no replicates are only approximate. They claim no more than those could. */
static double adjust(const Search *search, double p, double share) {
  return share > 0 ? fmin(1, fmax(p / share, 1.0 / (search->options.replicates + 1))) : 1;
}

/* Where edges last, losing some at random makes a step though the scaled mean stays. Its square is
 * the difference between the two periods' noises, with a margin. Weights that drift move the noise
 * far more than they make a step, so the entries' own step is a limit. */
static void allow_for_thinning(PsPath *path) {
  const double margin = 1.25;
  for (PsEdgeNoise *edges = path->edges + 1; edges < path->edges + path->calendar.count; edges++) {
    edges->thinning =
        margin * edges->kept * fmin(fabs(edges->noise - edges[-1].noise), edges->step);
    edges->largest += edges->thinning;
  }
}

static PsStatus remove_odd_periods(Search *search, double odd_share) {
  PsFound *found = search->found;
  int count = search->path->calendar.count;
  PsSudden sudden = {search->shift_p, found->odd_p, found->excess};
  PS_TRY(ps_sudden_find(search->path, SUDDEN_ONLY.lengths * search->options.alpha,
                        odd_share * search->options.alpha, &sudden));
  found->course.uneven = sudden.uneven;
  PsEvent *events = ps_alloc(count, sizeof(PsEvent));
  if (!events) return PS_NO_MEMORY;
  for (int t = 0; t < count; t++) {
    found->odd_p[t] = adjust(search, found->odd_p[t], odd_share);
    events[t] = ps_is_significant(found->odd_p[t], search->options.alpha) ? PS_ODD : PS_USUAL;
  }
  PsStatus status = ps_path_keep_usual(search->path, events);
  free(events);
  return status;
}

/* Adds a sudden shift to the cuts. One next to it stands for the same change. If that came from the
 * scan, it moves here. */
static void add_shift(PsCuts *cuts, int period, double p) {
  int k = 0;
  while (k < cuts->count && cuts->cuts[k].period < period - 1) k++;
  PsCut *cut = &cuts->cuts[k];
  if (k == cuts->count || cut->period > period + 1) {
    memmove(cut + 1, cut, (size_t)(cuts->count++ - k) * sizeof(PsCut));
    *cut = (PsCut){period, p, INFINITY};
  } else if (isinf(cut->strength) ? p < cut->adjusted
                                  : k + 1 == cuts->count || cut[1].period > period + 1) {
    *cut = (PsCut){period, fmin(p, cut->adjusted), cut->strength};
  }
}

/* A shift also shows, reversed, in the same phase of the cycles that are compared with it. */
static bool is_echo(const Search *search, int period) {
  int others[2 * PS_CYCLES_COMPARED],
      count = ps_same_phase(&search->path->calendar, period, 2 * PS_CYCLES_COMPARED, others);
  for (int k = 0; k < count; k++)
    if (search->aligned_p[others[k]] < search->aligned_p[period] ||
        search->shift_p[search->path->unit[others[k]]] <=
            SUDDEN_ONLY.lengths * search->options.alpha)
      return true;
  return false;
}

static void add_shifts(const Search *search, Shares shares) {
  PsCuts *cuts = &search->found->cuts;
  for (int t = 2; t + 1 < search->path->calendar.count; t++) {
    double p =
        fmin(adjust(search, search->shift_p[search->path->unit[t]], shares.lengths),
             is_echo(search, t) ? 1 : adjust(search, search->aligned_p[t], shares.directions));
    cuts->p_value = fmin(cuts->p_value, p);
    if (ps_is_significant(p, search->options.alpha)) add_shift(cuts, t, p);
  }
}

static void start_with_shifts(const Search *search, Shares shares) {
  search->found->cuts.count = 0;
  search->found->cuts.p_value = 1;
  add_shifts(search, shares);
}

/* Scans the filtered stretches between the cuts that there are. */
static PsStatus scan_between(Search *search) {
  PsCuts *cuts = &search->found->cuts, shifts = *cuts;
  PsPath *path = search->path;
  if (!(shifts.cuts = ps_alloc(cuts->count, sizeof(PsCut)))) return PS_NO_MEMORY;
  memcpy(shifts.cuts, cuts->cuts, (size_t)cuts->count * sizeof(PsCut));
  cuts->count = 0;
  PsStatus status = PS_OK;
  for (int k = 0; status == PS_OK && k <= shifts.count; k++) {
    status = ps_segment(search->context, path, ps_stretch_start(path, &shifts, k),
                        ps_stretch_start(path, &shifts, k + 1), scan_options(search), LASTING.scan,
                        cuts);
    if (k < shifts.count) cuts->cuts[cuts->count++] = shifts.cuts[k];
  }
  free(shifts.cuts);
  return status;
}

/* In fewer cycles, a change cannot be told from what one cycle has of its own. */
static bool has_enough_cycles(const PsPath *path) {
  enum { CYCLES = 3 };
  return path->place[path->calendar.count - 1] + 1 - path->place[0] >=
         CYCLES * path->calendar.cycle;
}

/* Where the scan would make its first two cuts in the unfiltered series. */
static PsStatus find_divides(Search *search) {
  PsPath *path = search->path;
  PsScanOptions options = scan_options(search);
  options.replicates = 1;
  PsCut first, second = {0};
  PS_TRY(ps_scan(search->context, path, 0, path->calendar.count, options, &first));
  if (first.period == 0) return PS_OK;
  const int bounds[] = {0, first.period, path->calendar.count};
  for (int side = 0; side < 2; side++) {
    PsCut cut = {0};
    if (bounds[side + 1] - bounds[side] >= PS_SHORTEST_PART)
      PS_TRY(ps_scan(search->context, path, bounds[side], bounds[side + 1], options, &cut));
    if (cut.strength > second.strength) second = cut;
  }
  search->found->course.divides[0] = path->unit[first.period];
  search->found->course.divides[1] = second.period > 0 ? path->unit[second.period] : 0;
  return PS_OK;
}

/* `gradual` says that the cuts of the unfiltered series were. */
static PsStatus search_dependent(Search *search, bool gradual) {
  const double no_memory = 0.05;
  PsFound *found = search->found;
  PsPath *path = search->path;
  double memory = 0;
  PS_TRY(ps_aligned_find(search->context, path, search->aligned_p));
  PS_TRY(ps_lasting_filter(path, search->options.dim, &path->filter, &memory));
  /* With scaled weights, the filtered scan would find a change in a quarter of stationary series.
   */
  found->course.sudden_only = path->filter.order == 0 || !has_enough_cycles(path) ||
                              (search->options.scaled && search->options.weighted);
  start_with_shifts(search, found->course.sudden_only ? SUDDEN_ONLY : LASTING);
  if (!found->course.sudden_only) {
    PS_TRY(scan_between(search));
    PS_TRY(ps_cuts_are_gradual(path, &found->cuts, false, &found->course.drifts));
  }
  found->course.drifts |= (gradual && memory < no_memory) || ps_keeps_moving(path, &found->cuts) ||
                          (!search->options.scaled && ps_volume_drifts(path, &found->cuts));
  if (!found->course.drifts) return PS_OK;
  found->course.sudden_only = true;
  path->filter = PS_NO_FILTER;
  start_with_shifts(search, SUDDEN_ONLY);
  return find_divides(search);
}

static PsStatus run(Search *search) {
  PsFound *found = search->found;
  PsPath *path = search->path;
  int units = path->calendar.count;
  /* With few periods or replicates, the scan takes as much of the level as it needs. */
  double least = fmax(ps_scan_least_p(units), 1.0 / (search->options.replicates + 1)),
         share = fmin(1, fmax(INDEPENDENT.scan, least / search->options.alpha * (1 + 1e-9))),
         rest = (1 - share) / (1 - INDEPENDENT.scan);
  PS_TRY(ps_rhythm_find(search->context, path, search->options.seconds, &found->course.rhythm));
  path->calendar.cycle = found->course.rhythm.cycle;
  if (search->options.scaled) allow_for_thinning(path);
  PS_TRY(remove_odd_periods(search, rest * ODD_SHARE));
  if ((found->course.dependent = ps_edges_plainly_last(path)))
    return search_dependent(search, false);
  if (has_enough_cycles(path))
    PS_TRY(ps_segment(search->context, path, 0, path->calendar.count, scan_options(search), share,
                      &found->cuts));
  PS_TRY(ps_edges_last(search->context, path, &found->cuts, search->options.seed,
                       &found->course.dependent));
  bool gradual = false;
  PS_TRY(ps_cuts_are_gradual(path, &found->cuts, !search->options.scaled, &gradual));
  found->course.dependent |= gradual;
  if (found->course.dependent) return search_dependent(search, gradual);
  /* Among independent periods of which some are odd, two of those may be neighbours by chance. */
  if (path->unit[path->calendar.count - 1] - path->unit[0] < path->calendar.count)
    add_shifts(search, (Shares){0, rest * INDEPENDENT.lengths});
  return PS_OK;
}

PsStatus ps_series_search(const PsContext *context, PsPath *path, PsSeriesOptions options,
                          PsFound *findings) {
  int count = path->calendar.count;
  *findings = (PsFound){.odd_p = ps_alloc(count, sizeof(double)),
                        .cuts = {1, 0, ps_alloc(count, sizeof(PsCut))},
                        .excess = ps_alloc(count, sizeof(double))};
  Search search = {context,
                   path,
                   options,
                   findings,
                   ps_alloc(count, sizeof(double)),
                   ps_alloc_zero(count, sizeof(double))};
  PsStatus status = findings->odd_p && findings->cuts.cuts && findings->excess && search.shift_p &&
                            search.aligned_p
                        ? run(&search)
                        : PS_NO_MEMORY;
  free(search.shift_p);
  free(search.aligned_p);
  return status;
}
