#include "divide/count.h"

#include "divide/agreement.h"
#include "divide/leftovers.h"
#include "divide/models.h"

#include <stdlib.h>
#include <string.h>

/* Lets the likelihood move the vertices, unless that empties a group. */
static PsStatus improve(PsSubject *subject, const int32_t *marks, int32_t wanted,
                        PsGrouping *grouping) {
  int32_t vertices = subject->graph->vertices, *labels = ps_alloc(vertices, sizeof(int32_t)),
          *numbers = subject->work.room;
  if (!labels) return PS_NO_MEMORY;
  PsBlockFit fit = {subject->a, subject->unit, .labels = labels};
  memset(numbers, -1, (size_t)grouping->groups * sizeof(int32_t));
  for (int32_t v = 0; v < vertices; v++) {
    int32_t *number = &numbers[grouping->labels[v]];
    labels[v] = marks[v] == PS_NO_GROUP ? PS_NO_GROUP
                : *number >= 0          ? *number
                                        : (*number = fit.groups++);
  }
  PsStatus status = ps_block_improve(subject->context, &fit);
  if (status == PS_OK && ps_subject_count(subject, (PsGrouping){labels, wanted}, marks) == wanted) {
    for (int32_t v = 0; v < vertices; v++)
      grouping->labels[v] = labels[v] == PS_NO_GROUP ? vertices + grouping->labels[v] : labels[v];
    grouping->groups = ps_renumber(&subject->work, vertices, grouping->labels);
    status = ps_connect_groups(subject, true, grouping);
  }
  free(labels);
  return status;
}

/* Raises the resolution until there are enough groups, and merges those. */
static PsStatus by_merging(PsSubject *subject, const int32_t *marks, int32_t wanted, PsDraft *draft,
                           bool *done) {
  enum { MOST_TRIES = 12 };
  PS_TRY(ps_draft_start(subject, NULL, 1, draft));
  for (int k = 0, found = 0;
       k < MOST_TRIES && (found = ps_subject_count(subject, draft->grouping, marks)) < wanted; k++)
    PS_TRY(ps_draft_search(subject, draft, draft->resolution * fmax(2, (double)wanted / found)));
  draft->resolution = NAN;
  draft->basis = PS_BY_COUNT;
  PS_TRY(ps_merge_down(subject, marks, wanted, &draft->grouping, done));
  return *done && !ps_network_is_signed(&subject->network)
             ? improve(subject, marks, wanted, &draft->grouping)
             : PS_OK;
}

static PsStatus count_splinters(PsSubject *subject, PsGrouping grouping, PsGrouping other,
                                int32_t groups, int32_t *count) {
  const double least_steadiness = 0.5, most_size = 0.5; /* of the mean */
  int32_t vertices = subject->graph->vertices;
  float *steadiness = ps_alloc_zero(vertices, sizeof(float));
  if (!steadiness) return PS_NO_MEMORY;
  ps_agreement(&subject->work, vertices, grouping, other, steadiness);
  ps_list_members(&subject->work, vertices, grouping.labels, grouping.groups, NULL);
  const int32_t *firsts = subject->work.firsts;
  for (int32_t group = 0; group < grouping.groups; group++) {
    double size = firsts[group + 1] - firsts[group], sum = 0;
    for (int32_t at = firsts[group]; at < firsts[group + 1]; at++)
      sum += steadiness[subject->work.members[at]];
    *count += size < most_size * vertices / groups && sum < least_steadiness * size;
  }
  free(steadiness);
  return PS_OK;
}

PsStatus ps_drop_splinters(PsSubject *subject, PsGrouping other, PsGrouping *grouping) {
  int32_t *marks = ps_alloc(subject->graph->vertices, sizeof(int32_t)), groups = 0, splinters = 0;
  bool merged = false;
  PsStatus status = marks ? ps_mark_leftovers(subject, true, marks, &(PsApart){0}) : PS_NO_MEMORY;
  if (status == PS_OK) groups = ps_subject_count(subject, *grouping, marks);
  if (status == PS_OK) status = count_splinters(subject, *grouping, other, groups, &splinters);
  if (status == PS_OK && splinters > 0 && groups - splinters > 1)
    status = ps_merge_down(subject, marks, groups - splinters, grouping, &merged);
  if (status == PS_OK && merged) status = improve(subject, marks, groups - splinters, grouping);
  if (status == PS_OK && merged) status = ps_connect_groups(subject, false, grouping);
  free(marks);
  return status;
}

/* The groups that are far smaller than the others, and only make up the number. */
static int32_t count_scraps(PsSubject *subject, const int32_t *marks, PsGrouping grouping) {
  enum { TIMES_SMALLER = 8 };
  int32_t vertices = subject->graph->vertices, groups = 0, members = 0, scraps = 0,
          *sizes = memset(subject->work.room, 0, (size_t)grouping.groups * sizeof(int32_t));
  for (int32_t v = 0; v < vertices; v++)
    if (marks[v] != PS_NO_GROUP) members++, groups += sizes[grouping.labels[v]]++ == 0;
  for (int32_t group = 0; group < grouping.groups; group++)
    scraps += sizes[group] > 0 && (int64_t)TIMES_SMALLER * sizes[group] * groups < members;
  return scraps;
}

/* Whether the first draft should be kept, and not the second, which has communities. */
static PsStatus is_better(const PsSubject *subject, const PsDraft *first, const PsDraft *second,
                          bool *better) {
  const double margin = 0.03; /* in a near tie, the spectral search varies less with the seed */
  double worths[2] = {0};
  if (first->general) return ps_blocks_win(subject, first->grouping, second->grouping, better);
  for (int k = 0; k < 2; k++)
    PS_TRY(ps_subject_worth(subject, (k ? second : first)->grouping, 1, &worths[k]));
  *better = worths[0] + margin * fabs(worths[0]) >= worths[1];
  return PS_OK;
}

static PsStatus by_spectrum(PsSubject *subject, int32_t groups, PsDraft *draft) {
  return ps_draft_from_spectrum(subject, (PsCommunityOptions){groups, PS_MOST_BLOCKS}, draft);
}

/* Divides again in the same way from another seed, to see which groups last. */
static PsStatus find_rival(PsSubject *subject, const int32_t *marks, int32_t groups, bool spectral,
                           PsDraft *draft) {
  int32_t vertices = subject->graph->vertices;
  if (!(draft->rivals.steadiness = ps_alloc_zero(vertices, sizeof(float)))) return PS_NO_MEMORY;
  PsDraft rival = {0};
  uint64_t seed = subject->seed;
  subject->seed = ps_subject_next_seed(subject);
  PsStatus status = spectral ? by_spectrum(subject, groups, &rival)
                             : by_merging(subject, marks, groups, &rival, &(bool){false});
  subject->seed = seed;
  if (status == PS_OK)
    draft->rivals.agreement = ps_agreement(&subject->work, vertices, draft->grouping,
                                           rival.grouping, draft->rivals.steadiness);
  ps_draft_clear(&rival);
  return status;
}

PsStatus ps_divide_by_count(PsSubject *subject, const int32_t *marks, int32_t groups,
                            PsDraft *draft) {
  bool signs = ps_network_is_signed(&subject->network), merged = false, spectral = !signs;
  int32_t members = 0;
  for (int32_t v = 0; v < subject->graph->vertices; v++) members += marks[v] != PS_NO_GROUP;
  groups = (int32_t)ps_min(groups, members);
  PsDraft other = {0};
  PsStatus status = by_merging(subject, marks, groups, draft, &merged);
  if (status == PS_OK && !signs) status = by_spectrum(subject, groups, &other);
  if (status == PS_OK && !signs && merged &&
      (count_scraps(subject, marks, draft->grouping) <=
       count_scraps(subject, marks, other.grouping)))
    status = is_better(subject, &other, draft, &spectral);
  ps_draft_clear(spectral ? draft : &other);
  if (spectral) *draft = other;
  return status == PS_OK ? find_rival(subject, marks, groups, spectral, draft) : status;
}

PsStatus ps_divide_likewise(PsSubject *subject, PsGrouping grouping, int32_t most, PsDraft *draft) {
  int32_t *marks = ps_alloc(subject->graph->vertices, sizeof(int32_t)), groups = 0;
  PsStatus status = marks ? ps_mark_leftovers(subject, true, marks, &(PsApart){0}) : PS_NO_MEMORY;
  if (status == PS_OK) groups = ps_subject_count(subject, grouping, marks);
  free(marks);
  if (groups < 2 || groups > most) return status;
  PS_TRY(by_spectrum(subject, groups, draft));
  if (draft->general) return PS_OK;
  PS_TRY(ps_connect_groups(subject, false, &draft->grouping));
  return draft->grouping.groups == grouping.groups ? find_rival(subject, NULL, groups, true, draft)
                                                   : PS_OK;
}
