#include "divide/count.h"

#include "divide/models.h"
#include "divide/scale.h"

#include <stdlib.h>
#include <string.h>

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
  return ps_merge_down(subject, marks, wanted, &draft->grouping, done);
}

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

/* Whether the first draft should be kept, and not the second, which has communities. */
static PsStatus is_better(const PsSubject *subject, const PsDraft *first, const PsDraft *second,
                          bool *better) {
  double worths[2] = {0};
  if (first->general) return ps_blocks_win(subject, first->grouping, second->grouping, better);
  for (int k = 0; k < 2; k++)
    PS_TRY(ps_subject_worth(subject, (k ? second : first)->grouping, 1, &worths[k]));
  *better = worths[0] >= worths[1];
  return PS_OK;
}

PsStatus ps_divide_by_count(PsSubject *subject, const int32_t *marks, int32_t groups,
                            PsDraft *draft) {
  bool signs = ps_network_is_signed(&subject->network), merged = false, spectral = !signs;
  int32_t members = 0;
  for (int32_t v = 0; v < subject->graph->vertices; v++) members += marks[v] != PS_NO_GROUP;
  groups = (int32_t)ps_min(groups, members);
  PsDraft other = {0};
  PsStatus status = by_merging(subject, marks, groups, draft, &merged);
  if (status == PS_OK && merged && !signs)
    status = improve(subject, marks, groups, &draft->grouping);
  if (status == PS_OK && !signs)
    status = ps_draft_from_spectrum(subject, (PsCommunityOptions){groups, PS_MOST_BLOCKS}, &other);
  if (status == PS_OK && !signs && merged) status = is_better(subject, &other, draft, &spectral);
  ps_draft_clear(spectral ? draft : &other);
  if (spectral) *draft = other;
  return status;
}
