#include "nearest/effort.h"

enum {
  FIRST_PROBES = 12,
  FIRST_REACH = 16,
  MOST_GROWTH = 20, /* of the cost, from that of the first trial */
};

typedef struct {
  double mean, error;
} Recall;

/* A vertex that was found counts if it is as near as the last of the exact ones. So it does not
 * matter which of several tied vertices is found. */
static Recall measure_recall(const PsLink *exact, const PsLink *found, int top) {
  const double rounding = 1e-7; /* of single precision, in which features are computed */
  double sum = 0, squares = 0;
  for (int k = 0; k < PS_SAMPLED; k++, exact += top, found += top) {
    int right = 0;
    for (int j = 0; j < top; j++) right += found[j].score >= exact[top - 1].score - rounding;
    sum += (double)right / top;
    squares += (double)right / top * right / top;
  }
  double mean = sum / PS_SAMPLED;
  return (Recall){mean, sqrt(fmax(0, squares / PS_SAMPLED - mean * mean) / PS_SAMPLED)};
}

/* The recall of all sources must be safely above the aim, and not just that of the sample. */
static double safe_recall(Recall recall) {
  const double errors = 2.5, least_margin = 0.01;
  return recall.mean - fmax(errors * recall.error, least_margin);
}

/* The sample, with its exact nearest and room for those that are found. */
typedef struct {
  PsSearch search;
  const PsLink *exact;
} Sample;

typedef struct {
  PsEffort effort;
  Recall recall;
} Trial;

static PsStatus try_effort(const PsContext *context, const Sample *sample, Trial *trial) {
  PS_TRY(ps_search(context, NULL, sample->search, trial->effort));
  trial->recall = measure_recall(sample->exact, sample->search.links, sample->search.top);
  return PS_OK;
}

/* The time that these take, in comparisons with a point of a cell. A probe takes comparisons with
 * centres too, and the point at the end of an edge is seldom in the cache. */
enum { PROBE_COST = 2 * PS_CELL, EDGE_COST = 10 };

static double cost_of(PsEffort effort) {
  return (double)PROBE_COST * effort.probes + (double)EDGE_COST * effort.steps.reach;
}

/* Tries more probes, and a longer reach. Takes the step that gains more for its cost. */
static PsStatus take_step(const PsContext *context, const Sample *sample, Trial *trial) {
  const double growth = 0.2;
  Trial from = *trial, steps[] = {from, from};
  double cost = cost_of(from.effort), best = -INFINITY;
  steps[0].effort.probes += (int)(growth * cost / PROBE_COST);
  steps[1].effort.steps.reach += (int)(growth * cost / EDGE_COST);
  for (int k = 0; k < (from.effort.steps.graph ? 2 : 1); k++) {
    PS_TRY(try_effort(context, sample, &steps[k]));
    double gain = (fmin(safe_recall(steps[k].recall), PS_AIMED_RECALL) - safe_recall(from.recall)) /
                  (cost_of(steps[k].effort) - cost);
    if (gain > best) *trial = steps[k];
    best = fmax(best, gain);
  }
  return PS_OK;
}

/* It ends in the exact search if that would be about as quick. */
static PsStatus raise_effort(const PsContext *context, const Sample *sample, Trial *trial) {
  trial->effort.probes = FIRST_PROBES + sample->search.top / PS_CELL;
  trial->effort.steps.reach = trial->effort.steps.graph ? FIRST_REACH : 0;
  double most = MOST_GROWTH * cost_of(trial->effort), exact = sample->search.directions->linked;
  PS_TRY(try_effort(context, sample, trial));
  while (safe_recall(trial->recall) < PS_AIMED_RECALL &&
         cost_of(trial->effort) < fmin(most, exact / 2))
    PS_TRY(take_step(context, sample, trial));
  if (cost_of(trial->effort) >= exact / 2)
    trial->effort = (PsEffort){trial->effort.cells, PS_ALL_CELLS};
  return PS_OK;
}

PsStatus ps_choose_effort(const PsContext *context, PsSearch all, uint64_t seed, PsEffort *effort,
                          double *recall) {
  int32_t sources[PS_SAMPLED];
  for (int k = 0; k < PS_SAMPLED; k++)
    sources[k] = all.sources[ps_stratified(seed, k, PS_SAMPLED, all.count)];
  PsLink *exact = ps_alloc(2L * PS_SAMPLED * all.top, sizeof(PsLink));
  if (!exact) return PS_NO_MEMORY;
  Sample sample = {{all.directions, sources, NULL, PS_SAMPLED, all.top, exact}, exact};
  Trial trial = {*effort};
  PsStatus status =
      ps_search(context, "sampling", sample.search, (PsEffort){effort->cells, PS_ALL_CELLS});
  sample.search.links += (int64_t)PS_SAMPLED * all.top;
  if (status == PS_OK) status = raise_effort(context, &sample, &trial);
  *effort = trial.effort;
  *recall = effort->probes == PS_ALL_CELLS ? 1 : trial.recall.mean;
  free(exact);
  return status;
}
