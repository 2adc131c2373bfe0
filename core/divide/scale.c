#include "divide/scale.h"

#include "divide/agreement.h"
#include "divide/fit.h"
#include "divide/models.h"
#include "divide/pieces.h"
#include "divide/plateau.h"

#include <string.h>

enum { SPARSE_DEGREE = 10 };

/* Of the base rung and the coarser ones that divide the graph, takes the one that is worth most
 * under the strict cost of labels. */
static PsStatus take_best_rung(PsSubject *subject, PsDraft *draft) {
  const PsLadder *ladder = &draft->ladder;
  int32_t *into = ps_alloc(draft->grouping.groups, sizeof(int32_t));
  PsGroupSums sums = {0};
  PsStatus status =
      into ? ps_subject_sums(subject, PS_POSITIVE, draft->grouping, &sums) : PS_NO_MEMORY;
  int best = ladder->base;
  double most = -INFINITY;
  for (int rung = best;
       status == PS_OK && rung < ladder->count && ps_rung_divides(&ladder->rungs[rung]); rung++) {
    PsPlanted planted;
    ps_ladder_labels(ladder, ladder->base, rung, into);
    if ((status = ps_sums_planted(&sums, into, ladder->rungs[rung].groups, &planted)) != PS_OK)
      break;
    double worth = ps_planted_worth(&planted, PS_STRICT_LABEL_COST);
    if (worth > most) most = worth, best = rung;
    free((void *)planted.sizes);
  }
  ps_sums_clear(&sums);
  free(into);
  if (status == PS_OK) ps_draft_take_rung(draft, best);
  return status;
}

/* Searches from the earlier groups, at the resolution of the rung that is most like them. */
static PsStatus follow_earlier(PsSubject *subject, const int32_t *earlier, PsDraft *draft) {
  PsGrouping start = ps_subject_singles(subject);
  if (!start.labels) return PS_NO_MEMORY;
  ps_start_from(subject, earlier, &start);
  double most = -INFINITY, resolution = 1;
  for (int rung = 0; rung < draft->ladder.count; rung++) {
    double agreement =
        ps_agreement(&subject->work, draft->ladder.nodes, start,
                     ps_rung_grouping(&draft->ladder, rung, draft->grouping.labels), NULL);
    if (agreement > most) most = agreement, resolution = draft->ladder.rungs[rung].resolution;
  }
  ps_subject_copy(subject, &draft->grouping, start);
  free(start.labels);
  draft->basis = PS_BY_EARLIER;
  PS_TRY(ps_draft_search(subject, draft, resolution));
  return ps_draft_rebuild_levels(subject, draft);
}

/* The number of equal groups that would hold as many pairs. */
static double effective_groups(const PsDraft *draft) {
  return draft->ladder.nodes /
         (2 * draft->ladder.rungs[draft->rung].pairs / draft->ladder.nodes + 1);
}

/* Lets the eigenvalues speak. They find blocks that are tied to each other, and weak communities.
 * They also tell whether a division that is not `proven` is only noise. */
static PsStatus consult_spectrum(PsSubject *subject, bool proven, PsDraft *draft) {
  PsDraft other = {0};
  bool wins = false;
  double worths[2] = {0};
  PsStatus status = ps_draft_from_spectrum(
      subject, (PsCommunityOptions){.most = PS_MOST_BLOCKS, .only_general = proven}, &other);
  if (status == PS_OK && other.general) {
    status = ps_blocks_win(subject, other.grouping, draft->grouping, &wins);
    wins |= !proven;
  } else if (status == PS_OK && !proven && other.basis == PS_BY_NOISE) {
    wins = true;
  } else if (status == PS_OK && !proven && !other.capped) {
    for (int k = 0; status == PS_OK && k < 2; k++)
      status = ps_subject_worth(subject, (k ? &other : draft)->grouping, PS_STABLE_LABEL_COST,
                                &worths[k]);
    wins = worths[1] > worths[0] || worths[0] <= 0;
  }
  ps_draft_clear(wins ? draft : &other);
  if (!wins) return status;
  *draft = other;
  draft->capped = false;
  return status == PS_OK && draft->basis == PS_BY_MODEL && !draft->general
             ? ps_refit(subject, draft)
             : status;
}

static void take_components(PsSubject *subject, PsDraft *draft) {
  memset(draft->grouping.labels, 0, (size_t)subject->graph->vertices * sizeof(int32_t));
  draft->grouping.groups =
      ps_split_groups(&subject->work, &subject->network, draft->grouping.labels, 1);
  ps_ladder_clear(&draft->ladder);
  ps_rivals_clear(&draft->rivals);
  draft->resolution = NAN;
  draft->basis = PS_BY_NOISE;
}

PsStatus ps_choose_scale(PsSubject *subject, const int32_t *earlier, PsDraft *draft) {
  bool signs = ps_network_is_signed(&subject->network);
  double proof = 0;
  draft->basis = PS_BY_DEFAULT;
  PS_TRY(ps_draft_start(subject, NULL, 1, draft));
  PS_TRY(ps_draft_build_levels(subject, draft));
  PS_TRY(ps_take_plateau(subject, draft));
  if (draft->basis == PS_BY_PLATEAU && !ps_subject_is_small(subject))
    PS_TRY(ps_take_finer_plateau(subject, draft));
  if (draft->basis == PS_BY_DEFAULT && !signs) {
    if (subject->network.entries > PS_QUICK_ENTRIES)
      PS_TRY(ps_subject_worth(subject, draft->grouping, PS_STRICT_LABEL_COST, &proof));
    if (proof <= 0) PS_TRY(ps_take_fit(subject, draft));
    if (draft->basis == PS_BY_DEFAULT) PS_TRY(take_best_rung(subject, draft));
  }
  if (proof <= 0)
    PS_TRY(ps_subject_worth(subject, draft->grouping, signs ? 1 : PS_STRICT_LABEL_COST, &proof));
  bool proven = proof > 0 || draft->basis == PS_BY_PLATEAU;
  if (signs && !proven) take_components(subject, draft);
  if (!signs && (!proven || effective_groups(draft) <= PS_FEW_GROUPS))
    PS_TRY(consult_spectrum(subject, proven, draft));
  if (!signs && draft->basis != PS_BY_DEFAULT && draft->ladder.count > 0 &&
      subject->network.entries < SPARSE_DEGREE * (int64_t)subject->network.nodes) {
    if (subject->network.entries <= PS_QUICK_ENTRIES) PS_TRY(ps_add_hidden_groups(subject, draft));
    if (draft->rivals.agreement < PS_SAME_DIVISION) PS_TRY(ps_settle_fringes(subject, draft));
  }
  return earlier && draft->basis == PS_BY_DEFAULT ? follow_earlier(subject, earlier, draft) : PS_OK;
}
