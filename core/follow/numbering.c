#include "follow/numbering.h"

#include "follow/overlaps.h"

#include <stdlib.h>

/* A group's claim to an earlier number. */
typedef struct {
  int32_t group, number;
  double likeness;
} Claim;

typedef struct {
  int32_t vertices;
  Claim *claims;
  int64_t count;
} Claims;

static int by_likeness(const void *a, const void *b) {
  const Claim *first = a, *second = b;
  return first->likeness != second->likeness ? (first->likeness < second->likeness ? 1 : -1)
         : first->group != second->group     ? first->group - second->group
                                             : first->number - second->number;
}

/* Likeness is Jaccard's index. A group of the epoch just before is preferred, and needs only share
 * most of one group or a quarter of both. An older one must be more like the group than not. */
static PsStatus add_claims(Claims *list, PsLabels own, PsLabels earlier, bool just_before) {
  const double preference = 0.1;
  int32_t count = 0;
  PsOverlap *overlaps = ps_list_overlaps(list->vertices, own, earlier, &count);
  PsStatus status =
      overlaps ? ps_resize(&list->claims, list->count + count + 1, sizeof(Claim)) : PS_NO_MEMORY;
  for (int32_t k = 0; status == PS_OK && k < count; k++) {
    PsOverlap each = overlaps[k];
    double shared = each.shared, likeness = shared / (each.sizes[0] - shared + each.sizes[1]);
    if (just_before ? 2 * shared > fmin(each.sizes[0], each.sizes[1]) ||
                          4 * shared >= fmax(each.sizes[0], each.sizes[1])
                    : 2 * likeness > 1)
      list->claims[list->count++] =
          (Claim){each.groups[0], each.groups[1], likeness + preference * just_before};
  }
  free(overlaps);
  return status;
}

/* Grants the strongest claims first. The other groups get new numbers. */
static PsStatus relabel(Claims *list, PsLabels *labels, int32_t *groups) {
  int32_t *numbers = ps_alloc(labels->groups, sizeof(int32_t));
  bool *taken = ps_alloc_zero(*groups, sizeof(bool));
  PsStatus status = numbers && taken ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    memset(numbers, -1, (size_t)labels->groups * sizeof(int32_t));
    if (list->count > 0) qsort(list->claims, (size_t)list->count, sizeof(Claim), by_likeness);
    for (int64_t k = 0; k < list->count; k++) {
      Claim each = list->claims[k];
      if (numbers[each.group] >= 0 || taken[each.number]) continue;
      numbers[each.group] = each.number;
      taken[each.number] = true;
    }
    for (int32_t group = 0; group < labels->groups; group++)
      if (numbers[group] < 0) numbers[group] = (*groups)++;
    for (int32_t v = 0; v < list->vertices; v++)
      if (labels->of[v] != PS_NO_GROUP) labels->of[v] = numbers[labels->of[v]];
    labels->groups = *groups;
  }
  free(numbers);
  free(taken);
  return status;
}

PsStatus ps_number_epochs(PsPeriods periods, PsEpochs *epochs, int32_t *groups) {
  bool numbered[PS_MOST_PROPOSALS] = {0};
  Claims list = {periods.shape.vertices};
  PsStatus status = PS_OK;
  *groups = 0;
  for (int period = 0; status == PS_OK && period < periods.count; period++) {
    int own = epochs->chosen[period];
    if (numbered[own]) continue;
    list.count = 0;
    for (int other = 0; status == PS_OK && period > 0 && other < epochs->count; other++)
      if (numbered[other])
        status = add_claims(&list, epochs->proposals[own].labels, epochs->proposals[other].labels,
                            other == epochs->chosen[period - 1]);
    if (status == PS_OK) status = relabel(&list, &epochs->proposals[own].labels, groups);
    numbered[own] = true;
  }
  free(list.claims);
  return status;
}
