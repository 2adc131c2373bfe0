#include "base/tasks.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

PsStatus ps_tasks_run(const PsContext *context, const char *phase, PsTask task, const void *job,
                      int count, int width, double *results) {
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
    PsStatus status = task(&serial, job, index, results ? results + (int64_t)index * width : NULL);
    if (status == PS_OK)
      status = ps_progress(context, phase, fmin(1, (double)++done * step / count));
    if (status != PS_OK) outcome = status;
  }
  if (outcome == PS_OK) ps_peers_sum(peers, results, (int64_t)count * width);
  return (PsStatus)outcome;
}
