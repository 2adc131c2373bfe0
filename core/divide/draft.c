#include "divide/draft.h"

#include "divide/agreement.h"

#include <string.h>

void ps_start_from(PsSubject *subject, const int32_t *earlier, PsGrouping *grouping) {
  int32_t vertices = subject->graph->vertices;
  for (int32_t v = 0; v < vertices; v++)
    grouping->labels[v] = earlier[v] < 0 ? vertices + v : earlier[v];
  grouping->groups = ps_renumber(&subject->work, vertices, grouping->labels);
}

PsStatus ps_draft_start(PsSubject *subject, const int32_t *earlier, double resolution,
                        PsDraft *draft) {
  if (!(draft->grouping = ps_subject_singles(subject)).labels) return PS_NO_MEMORY;
  if (earlier) ps_start_from(subject, earlier, &draft->grouping);
  PS_TRY(ps_progress(subject->context, "finding communities", -1));
  return ps_draft_search(subject, draft, resolution);
}

PsStatus ps_draft_build_levels(PsSubject *subject, PsDraft *draft) {
  int32_t vertices = subject->graph->vertices;
  PS_TRY(ps_progress(subject->context, "trying other scales", -1));
  PS_TRY(ps_draft_find_rivals(subject, draft));
  PsLadder other = {0};
  int32_t *labels = ps_alloc(2L * vertices, sizeof(int32_t));
  PsStatus status = labels ? ps_ladder_build(&subject->work, &subject->network, draft->grouping,
                                             draft->resolution, ps_subject_is_small(subject),
                                             ps_subject_next_seed(subject), &draft->ladder)
                           : PS_NO_MEMORY;
  if (status == PS_OK)
    status =
        ps_ladder_build(&subject->work, &subject->network, draft->rivals.same, draft->resolution,
                        ps_subject_is_small(subject), ps_subject_next_seed(subject), &other);
  draft->rung = draft->ladder.base;
  for (int rung = 0; status == PS_OK && rung < other.count; rung++) {
    bool as_before = rung > 0 && other.rungs[rung].groups == other.rungs[rung - 1].groups &&
                     draft->ladder.rungs[rung].groups == draft->ladder.rungs[rung - 1].groups;
    draft->agreements[rung] =
        as_before
            ? draft->agreements[rung - 1]
            : ps_agreement(&subject->work, vertices, ps_rung_grouping(&draft->ladder, rung, labels),
                           ps_rung_grouping(&other, rung, labels + vertices), NULL);
  }
  ps_ladder_clear(&other);
  free(labels);
  return status;
}

PsStatus ps_draft_rebuild_levels(PsSubject *subject, PsDraft *draft) {
  PsLadder *ladder = &draft->ladder;
  double finest = ladder->rungs[0].resolution, before[PS_MOST_RUNGS];
  int count = ladder->count;
  memcpy(before, draft->agreements, sizeof before);
  ps_ladder_clear(ladder);
  PS_TRY(ps_draft_find_rivals(subject, draft));
  PS_TRY(ps_ladder_build(&subject->work, &subject->network, draft->grouping, draft->resolution,
                         ps_subject_is_small(subject), ps_subject_next_seed(subject), ladder));
  draft->rung = ladder->base;
  for (int rung = 0; rung < ladder->count; rung++)
    draft->agreements[rung] =
        before[ps_max(0, ps_min(count - 1, lround(log2(finest / ladder->rungs[rung].resolution))))];
  draft->agreements[draft->rung] =
      ps_agreement(&subject->work, ladder->nodes, draft->grouping, draft->rivals.same, NULL);
  return PS_OK;
}

void ps_draft_take_rung(PsDraft *draft, int rung) {
  if (rung != draft->rung) ps_rivals_clear(&draft->rivals);
  draft->grouping = ps_rung_grouping(&draft->ladder, rung, draft->grouping.labels);
  draft->resolution = draft->ladder.rungs[rung].resolution;
  draft->rung = rung;
}
