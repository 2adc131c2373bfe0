#include "divide/islands.h"

#include "divide/subject.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_SIZE = 200 }; /* of an island; plain t-SNE leaves room around a smaller one */

static const double LEAST_SHARE = 0.01;  /* of the vertices, for a group to count */
static const double MOST_OUTWARD = 0.02; /* of an island's weight */
static const double MOST_IN_ONE = 0.8;   /* of the vertices; more is a mainland */

typedef struct {
  int32_t large, islands;
  double largest; /* share */
} Census;

static PsStatus count_groups(PsSubject *subject, double resolution, PsGrouping *grouping,
                             Census *census) {
  PsGroupSums sums = {0};
  PsStatus status = ps_subject_search(subject, resolution, grouping, NULL);
  if (status == PS_OK) status = ps_subject_sums(subject, PS_POSITIVE, *grouping, &sums);
  for (int32_t group = 0; status == PS_OK && group < sums.groups; group++) {
    if (sums.sizes[group] < LEAST_SHARE * subject->graph->vertices) continue;
    census->large++;
    census->largest = fmax(census->largest, sums.sizes[group] / subject->graph->vertices);
    census->islands += sums.sizes[group] >= LEAST_SIZE &&
                       sums.within[group] >= (1 - MOST_OUTWARD) * sums.volumes[0][group];
  }
  ps_sums_clear(&sums);
  return status;
}

PsStatus ps_has_islands(const PsContext *context, const PsGraph *graph, uint64_t seed,
                        bool *islands) {
  enum { STEPS = 4 };
  PsSubject subject;
  PsStatus status =
      ps_subject_init(&subject, context, graph, ps_shape_square(graph->vertices, false), seed);
  PsGrouping grouping = ps_subject_singles(&subject);
  if (status == PS_OK && !grouping.labels) status = PS_NO_MEMORY;
  Census census = {0};
  *islands = false;
  /* Each step takes a quarter of the resolution. */
  for (int step = 0; status == PS_OK && step < STEPS && !*islands && census.largest < MOST_IN_ONE;
       step++) {
    census = (Census){0};
    status = count_groups(&subject, ldexp(1, -2 * step), &grouping, &census);
    *islands =
        census.islands >= 2 && 2 * census.islands >= census.large && census.largest < MOST_IN_ONE;
  }
  free(grouping.labels);
  ps_subject_clear(&subject);
  return status;
}
