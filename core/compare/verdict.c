#include "compare/verdict.h"

#include "compare/replicates.h"

#include <stdlib.h>

PsStatus ps_verdict_init(PsVerdict *verdict, int32_t vertices, int replicates) {
  *verdict = (PsVerdict){.null_sample = ps_alloc(replicates, sizeof(double)),
                         .scores = ps_alloc_zero(vertices, sizeof(double)),
                         .adjusted = ps_alloc(vertices, sizeof(double))};
  return verdict->null_sample && verdict->scores && verdict->adjusted ? PS_OK : PS_NO_MEMORY;
}

void ps_verdict_clear(PsVerdict *verdict) {
  free(verdict->null_sample);
  free(verdict->scores);
  free(verdict->adjusted);
  free(verdict->ties);
  ps_fit_clear(&verdict->plan);
  *verdict = (PsVerdict){0};
}

PsStatus ps_verdict_count(PsVerdict *verdict, int32_t vertices, int replicates,
                          const double *maxima, int stride) {
  PsRanks statistics = {0}, largest = {0};
  PsStatus status = ps_ranks_init(&statistics, verdict->null_sample, replicates, 1);
  if (status == PS_OK) status = ps_ranks_init(&largest, maxima, replicates, stride);
  if (status == PS_OK) {
    verdict->p_value = ps_ranks_p_value(&statistics, verdict->statistic);
    for (int32_t vertex = 0; vertex < vertices; vertex++)
      verdict->adjusted[vertex] = ps_ranks_p_value(&largest, verdict->scores[vertex]);
  }
  free(statistics.values);
  free(largest.values);
  return status;
}
