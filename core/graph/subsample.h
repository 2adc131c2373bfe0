/* Choosing the subsample S. */
#pragma once

#include "graph/graph.h"

typedef enum { PS_SAMPLING_DEGREE, PS_SAMPLING_UNIFORM, PS_SAMPLING_TOP } PsSampling;

typedef struct {
  int32_t *members; /* ascending */
  int32_t size;
} PsSubsample;

/* The paper's rule at b = -1/4: (ln n)^3.75, rounded up. It exceeds n in small graphs. */
int32_t ps_subsample_default_size(int32_t vertices);

/* Replaces `subsample` with `size` vertices drawn without replacement: one at a time in proportion
 * to degree, uniformly, or those of highest degree. With one seed, a larger subsample contains the
 * smaller. Uniform sampling reads only the graph's vertex count. O(n). */
PsStatus ps_subsample_draw(const PsGraph *graph, PsSampling sampling, int32_t size, uint64_t seed,
                           PsSubsample *subsample);

PsStatus ps_subsample_copy(const PsSubsample *from, PsSubsample *to);
void ps_subsample_clear(PsSubsample *subsample);
