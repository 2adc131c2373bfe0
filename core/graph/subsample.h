/* Choosing the subsample S. */
#pragma once

#include "graph/row-sums.h"

typedef enum { PS_SAMPLING_DEGREE, PS_SAMPLING_UNIFORM, PS_SAMPLING_TOP } PsSampling;

typedef struct {
  int32_t *members; /* ascending */
  int32_t size;
} PsSubsample;

/* The paper's rule at b = -1/4: (ln n)^3.75, rounded up. It exceeds n in small graphs. */
int32_t ps_subsample_default_size(int32_t vertices);

typedef struct {
  PsSampling sampling;
  int32_t size;
  /* If positive, a limit on the sum of the members' degrees. The draw stops, even before it has
   * `size` vertices, at the first vertex that would exceed the limit. */
  int64_t most_ends;
  uint64_t seed;
} PsSubsamplePlan;

/* Replaces `subsample` with vertices drawn without replacement: one at a time in proportion to
 * degree, uniformly, or those of highest degree. With one seed, a larger subsample contains the
 * smaller. Uniform sampling without `most_ends` does not read `sums`. O(n). */
PsStatus ps_subsample_draw(PsShape shape, PsRowSums sums, PsSubsamplePlan plan,
                           PsSubsample *subsample);

/* The same for a uniform draw. */
PsStatus ps_subsample_uniform(int32_t vertices, int32_t size, uint64_t seed,
                              PsSubsample *subsample);

PsStatus ps_subsample_copy(const PsSubsample *from, PsSubsample *to);
void ps_subsample_clear(PsSubsample *subsample);
