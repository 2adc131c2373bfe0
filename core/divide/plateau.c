#include "divide/plateau.h"

#include "divide/agreement.h"
#include "divide/models.h"

/* A plateau is a run of like rungs with which another seed agrees this well. */
static const double PLATEAU_AGREEMENT = 0.8;

static bool starts_plateau(const PsDraft *draft, int rung) {
  const PsLadder *ladder = &draft->ladder;
  return rung + 1 < ladder->count && ps_rung_divides(&ladder->rungs[rung + 1]) &&
         ps_ladder_likeness(ladder, rung) >= PS_SAME_DIVISION &&
         fmax(draft->agreements[rung], draft->agreements[rung + 1]) >= PLATEAU_AGREEMENT;
}

/* Lets the model merge a plateau's groups, unless that makes another division of it. The model
 * would also pair up small cliques in a ring. */
static PsStatus merge_splinters(PsSubject *subject, PsGrouping *grouping) {
  PsGrouping merged = ps_subject_singles(subject);
  if (!merged.labels) return PS_NO_MEMORY;
  bool tried = false;
  ps_subject_copy(subject, &merged, *grouping);
  PsStatus status = ps_merge_alike(subject, &merged, &tried);
  if (status == PS_OK && merged.groups < grouping->groups &&
      ps_agreement(&subject->work, subject->graph->vertices, *grouping, merged, NULL) >=
          PLATEAU_AGREEMENT)
    ps_subject_copy(subject, grouping, merged);
  free(merged.labels);
  return status;
}

PsStatus ps_take_plateau(PsSubject *subject, PsDraft *draft) {
  enum { DEEPEST = 2 };
  int first = 0, last = 0;
  while (first < draft->ladder.count && !starts_plateau(draft, first)) first++;
  if (first == draft->ladder.count) return PS_OK;
  for (last = first; starts_plateau(draft, last);) last++;
  int rung = first + (int)ps_min(DEEPEST, (last - first + 1) / 2);
  const PsRung *rungs = draft->ladder.rungs;
  int32_t components = rungs[draft->ladder.count - 1].groups;
  if (rungs[rung].groups == rungs[draft->rung].groups && draft->rung > first) rung = draft->rung;
  PsGrouping plateau = ps_subject_singles(subject);
  if (!plateau.labels) return PS_NO_MEMORY;
  double worth = 0;
  PsStatus status =
      ps_subject_worth(subject, ps_rung_grouping(&draft->ladder, rung, plateau.labels),
                       PS_STABLE_LABEL_COST, &worth);
  bool taken = status == PS_OK && (worth > 0 || rungs[rung].groups == components);
  free(plateau.labels);
  if (!taken) return status;
  draft->basis = PS_BY_PLATEAU;
  bool moved = rung != draft->rung;
  ps_draft_take_rung(draft, rung);
  if (moved) PS_TRY(ps_draft_search(subject, draft, draft->resolution));
  int32_t groups = draft->grouping.groups;
  if (!ps_network_is_signed(&subject->network)) PS_TRY(merge_splinters(subject, &draft->grouping));
  bool in_doubt =
      draft->rivals.agreement < PS_SAME_DIVISION && subject->network.entries <= PS_QUICK_ENTRIES;
  if (!moved && groups == draft->grouping.groups && !in_doubt) return PS_OK;
  ps_rivals_clear(&draft->rivals);
  /* A plateau of two rungs has its middle between them. */
  if (last == first + 1) draft->resolution = sqrt(rungs[first].resolution * rungs[last].resolution);
  return ps_draft_rebuild_levels(subject, draft);
}

/* The rung well below the chosen one on which two seeds agree best, or -1 if none is promising. */
static int promising_rung(const PsDraft *draft) {
  enum { LEAST_SIZE = 10 };
  const PsLadder *ladder = &draft->ladder;
  double most = 0.6;
  int best = -1;
  for (int rung = 0; rung < draft->rung; rung++)
    if (ladder->rungs[rung].groups <= ladder->nodes / LEAST_SIZE &&
        2 * ladder->rungs[rung].pairs < ladder->rungs[draft->rung].pairs &&
        draft->agreements[rung] > most)
      most = draft->agreements[best = rung];
  return best;
}

PsStatus ps_take_finer_plateau(PsSubject *subject, PsDraft *draft) {
  int rung = promising_rung(draft);
  if (rung < 0) return PS_OK;
  PsDraft tries[2] = {{.basis = PS_BY_DEFAULT}, {.basis = PS_BY_DEFAULT}};
  PsStatus status = PS_OK;
  for (int k = 0; status == PS_OK && k < 2; k++)
    status = ps_draft_start(subject, NULL, (1 + 0.5 * k) * draft->ladder.rungs[rung].resolution,
                            &tries[k]);
  if (status == PS_OK && ps_agreement(&subject->work, subject->graph->vertices, tries[0].grouping,
                                      tries[1].grouping, NULL) >= PS_SAME_DIVISION) {
    status = ps_draft_build_levels(subject, &tries[0]);
    if (status == PS_OK) status = ps_take_plateau(subject, &tries[0]);
  }
  bool taken = tries[0].basis == PS_BY_PLATEAU && tries[0].grouping.groups > draft->grouping.groups;
  ps_draft_clear(taken ? draft : &tries[0]);
  ps_draft_clear(&tries[1]);
  if (taken) *draft = tries[0];
  return status;
}
