#include "compare/replicates.h"

#include "base/sort.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

PsStatus ps_replicates_run(const PsContext *context, const char *phase, PsPiece piece,
                           const void *job, int count, int width, double *results) {
  PsContext serial = *context;
  serial.threads = 1;
  serial.quiet = true;
  serial.peers = (PsPeers){0};
  const PsPeers *peers = results ? &context->peers : &serial.peers;
  int step = ps_peers_count(peers);
  if (step > 1) memset(results, 0, (size_t)count * (size_t)width * sizeof(double));
  atomic_int outcome = ps_progress(context, phase, 0), done = 0;
#pragma omp parallel for num_threads(ps_team(context, count)) schedule(dynamic)
  for (int index = peers->index; index < count; index += step) {
    if (outcome != PS_OK) continue;
    PsStatus status = piece(&serial, job, index, results ? results + (int64_t)index * width : NULL);
    if (status == PS_OK)
      status = ps_progress(context, phase, fmin(1, (double)++done * step / count));
    if (status != PS_OK) outcome = status;
  }
  if (outcome == PS_OK) ps_peers_sum(peers, results, (int64_t)count * width);
  return (PsStatus)outcome;
}

PsStatus ps_ranks_init(PsRanks *ranks, const double *values, int count, int stride) {
  *ranks = (PsRanks){ps_alloc(count, sizeof(double)), count};
  if (!ranks->values) return PS_NO_MEMORY;
  for (int64_t k = 0; k < count; k++) {
    ranks->values[k] = values[k * stride];
    if (!isfinite(ranks->values[k])) return PS_NUMERIC;
  }
  ps_sort(ranks->values, count);
  return PS_OK;
}

int ps_ranks_at_least(const PsRanks *ranks, double value) {
  return ranks->count -
         (int)ps_count_below(ranks->values, ranks->count, value - 1e-9 * fabs(value));
}

PsMeanDeviation ps_mean_deviation(const double *values, int count, int stride) {
  double mean = 0, squares = 0;
  for (int64_t k = 0; k < count; k++) mean += values[k * stride] / count;
  for (int64_t k = 0; k < count; k++)
    squares += (values[k * stride] - mean) * (values[k * stride] - mean);
  return (PsMeanDeviation){mean, sqrt(squares / (double)ps_max(count - 1, 1))};
}
