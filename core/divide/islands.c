#include "divide/islands.h"

#include "divide/subject.h"

#include <stdlib.h>

static const double COARSE = 0.125;      /* the resolution at which islands are sought */
static const double LEAST_SHARE = 0.01;  /* of the vertices, for a group to count */
static const double MOST_OUTWARD = 0.02; /* of an island's weight */

typedef struct {
  int32_t large, islands;
} Census;

static PsStatus count_groups(PsSubject *subject, double resolution, PsGrouping *grouping,
                             Census *census) {
  PsGroupSums sums = {0};
  PsStatus status = ps_subject_search(subject, resolution, grouping, NULL);
  if (status == PS_OK) status = ps_subject_sums(subject, PS_POSITIVE, *grouping, &sums);
  for (int32_t group = 0; status == PS_OK && group < sums.groups; group++) {
    if (sums.sizes[group] < LEAST_SHARE * subject->graph->vertices) continue;
    census->large++;
    census->islands += sums.within[group] >= (1 - MOST_OUTWARD) * sums.volumes[0][group];
  }
  ps_sums_clear(&sums);
  return status;
}

PsStatus ps_has_islands(const PsContext *context, const PsGraph *graph, uint64_t seed,
                        bool *islands) {
  PsSubject subject;
  PsStatus status =
      ps_subject_init(&subject, context, graph, ps_shape_square(graph->vertices, false), seed);
  PsGrouping grouping = ps_subject_singles(&subject);
  Census fine = {0}, coarse = {0};
  if (status == PS_OK)
    status = grouping.labels ? count_groups(&subject, 1, &grouping, &fine) : PS_NO_MEMORY;
  if (status == PS_OK) status = count_groups(&subject, COARSE, &grouping, &coarse);
  *islands = coarse.islands >= 2 && 2 * coarse.islands >= coarse.large &&
             2 * fine.large >= 3 * coarse.large;
  free(grouping.labels);
  ps_subject_clear(&subject);
  return status;
}
