#include "follow/epochs.h"

#include "analyse/blocks.h"
#include "base/tasks.h"
#include "follow/episodes.h"
#include "follow/overlaps.h"

#include <stdlib.h>

typedef struct {
  PsProposer proposer;
  PsEpochs *epochs;
  int ready;                          /* the proposals that have been divided */
  int64_t *clock;                     /* the entries before each period */
  int64_t least;                      /* the entries that a window needs */
  double (*costs)[PS_MOST_PROPOSALS]; /* of a switch; on the diagonal, of starting with it */
} Job;

void ps_epochs_clear(PsEpochs *epochs) {
  for (int k = 0; k < epochs->count; k++) ps_proposal_clear(&epochs->proposals[k]);
  free(epochs->chosen);
}

static void propose(const Job *job, int first, int end, int parent) {
  PsEpochs *epochs = job->epochs;
  for (int k = 0; k < epochs->count; k++)
    if (epochs->proposals[k].first == first && epochs->proposals[k].end == end) return;
  if (epochs->count == 0 ||
      (epochs->count < PS_MOST_PROPOSALS && job->clock[end] - job->clock[first] >= job->least))
    epochs->proposals[epochs->count++] = (PsProposal){first, end, parent};
}

/* Proposes the halves of a proposal's periods. They hold about equal numbers of edges. */
static void propose_halves(const Job *job, int parent) {
  int first = job->epochs->proposals[parent].first, end = job->epochs->proposals[parent].end,
      cut = first + 1;
  while (cut + 1 < end &&
         job->clock[cut] + job->clock[cut + 1] < job->clock[first] + job->clock[end])
    cut++;
  if (cut == end) return;
  propose(job, first, cut, parent);
  propose(job, cut, end, parent);
}

static PsStatus divide(const PsContext *serial, const void *data, int index, double *out) {
  const Job *job = data;
  PsProposal *all = job->epochs->proposals, *own = &all[job->ready + index];
  return ps_make_proposal(serial, job->proposer, own->parent < 0 ? NULL : &all[own->parent], own);
}

static PsStatus price(const PsContext *serial, const void *data, int index, double *out) {
  const Job *job = data;
  int own = job->ready + index;
  int32_t vertices = job->proposer.lines->periods.shape.vertices;
  const PsProposal *proposals = job->epochs->proposals;
  PsLabels one_group = {ps_alloc_zero(vertices, sizeof(int32_t)), 1, 1};
  PsStatus status = one_group.of ? PS_OK : PS_NO_MEMORY;
  for (int other = 0; status == PS_OK && other <= own; other++) {
    double nats = 0;
    status = ps_divisions_apart(vertices, proposals[own].labels,
                                other < own ? proposals[other].labels : one_group, &nats);
    job->costs[own][other] = job->costs[other][own] =
        other < own ? nats + log((double)job->proposer.lines->periods.count * PS_MOST_PROPOSALS)
                    : PS_LABEL_COST * nats;
  }
  free(one_group.of);
  return status;
}

static PsStatus choose(const Job *job) {
  PsEpochs *epochs = job->epochs;
  int periods = job->proposer.lines->periods.count, count = epochs->count, best = 0;
  uint8_t(*origins)[PS_MOST_PROPOSALS] = ps_alloc(periods, sizeof *origins);
  double worth[PS_MOST_PROPOSALS], before[PS_MOST_PROPOSALS];
  if (!origins) return PS_NO_MEMORY;
  for (int k = 0; k < count; k++) worth[k] = -job->costs[k][k];
  for (int period = 0; period < periods; period++) {
    memcpy(before, worth, (size_t)count * sizeof(double));
    for (int k = 0; k < count; k++) {
      origins[period][k] = (uint8_t)k;
      for (int from = 0; period > 0 && from < count; from++)
        if (from != k && before[from] - job->costs[k][from] > worth[k]) {
          worth[k] = before[from] - job->costs[k][from];
          origins[period][k] = (uint8_t)from;
        }
      worth[k] += epochs->proposals[k].gains[period];
    }
  }
  for (int k = 1; k < count; k++)
    if (worth[k] > worth[best]) best = k;
  for (int period = periods - 1; period >= 0; best = origins[period--][best])
    epochs->chosen[period] = best;
  free(origins);
  return PS_OK;
}

static PsStatus propose_epochs(const Job *job) {
  const PsEpochs *epochs = job->epochs;
  int periods = job->proposer.lines->periods.count;
  for (int first = 0, end = 1; end <= periods && epochs->count < PS_MOST_PROPOSALS; end++) {
    if (end < periods && epochs->chosen[end] == epochs->chosen[first]) continue;
    propose(job, first, end, epochs->chosen[first]);
    PsRun loose;
    PS_TRY(ps_find_loose_run(job->proposer.lines, epochs->proposals[epochs->chosen[first]].labels,
                             job->proposer.unit, (PsRun){first, end}, &loose));
    if (loose.end > 0) propose(job, loose.first, loose.end, -1);
    first = end;
  }
  return PS_OK;
}

/* Divides and prices the proposals that are new. A single one gets all the threads. */
static PsStatus prepare(const PsContext *context, Job *job) {
  int fresh = job->epochs->count - job->ready;
  PsContext quiet = *context;
  quiet.quiet = true;
  quiet.peers = (PsPeers){0};
  PS_TRY(ps_progress(context, "following communities", -1));
  PS_TRY(fresh == 1 ? divide(&quiet, job, 0, NULL)
                    : ps_tasks_run(context, NULL, divide, job, fresh, 0, NULL));
  PS_TRY(ps_tasks_run(context, NULL, price, job, fresh, 0, NULL));
  job->ready += fresh;
  return PS_OK;
}

static PsStatus search(const PsContext *context, Job *job) {
  enum { LEAST_DEGREE = 4, HALVINGS = 3, ROUNDS = 3 };
  PsPeriods periods = job->proposer.lines->periods;
  for (int period = 0; period < periods.count; period++)
    job->clock[period + 1] = job->clock[period] + ps_graph_entries(&periods.graphs[period].graph);
  job->least = LEAST_DEGREE * (int64_t)periods.shape.vertices;
  propose(job, 0, periods.count, -1);
  for (int halving = 0; halving < HALVINGS; halving++) {
    int parent = job->ready;
    PS_TRY(prepare(context, job));
    while (parent < job->ready) propose_halves(job, parent++);
  }
  for (int round = 0; round <= ROUNDS; round++) {
    PS_TRY(prepare(context, job));
    PS_TRY(choose(job));
    if (round < ROUNDS) PS_TRY(propose_epochs(job));
    if (job->ready == job->epochs->count) break;
  }
  return PS_OK;
}

PsStatus ps_find_epochs(const PsContext *context, PsProposer proposer, PsEpochs *epochs) {
  int periods = proposer.lines->periods.count;
  *epochs = (PsEpochs){.chosen = ps_alloc(periods, sizeof(int))};
  Job job = {proposer, epochs, .clock = ps_alloc_zero(periods + 1, sizeof(int64_t)),
             .costs = ps_alloc(PS_MOST_PROPOSALS, sizeof *job.costs)};
  PsStatus status = epochs->chosen && job.clock && job.costs ? search(context, &job) : PS_NO_MEMORY;
  free(job.clock);
  free(job.costs);
  return status;
}
