#include "divide/scale.h"

#include "divide/agreement.h"
#include "divide/count.h"
#include "divide/models.h"
#include "divide/pieces.h"

#include <stdlib.h>
#include <string.h>

/* A plateau is a run of rungs that are this alike, and with which another seed agrees this well. */
static const double PLATEAU_LIKENESS = 0.95, PLATEAU_AGREEMENT = 0.8;

/* A division with more of its pairs in one group is next to no division. That is so if the group
 * has nine times the vertices of a second. */
static const double MOST_PAIRS_IN_ONE = 81.0 / 82;

/* The label cost that a plateau must bear, which is itself evidence of structure. */
static const double PLATEAU_LABEL_COST = 0.75;

static const double LEAST_FIT_AGREEMENT = 0.75;

enum {
  FEW_GROUPS = 16, /* a division of no more may hide blocks of the general model */
  SPARSE_DEGREE = 10,
  SMALL_ENTRIES = 1 << 17,
  QUICK_ENTRIES = 1 << 19, /* a larger network is fitted only if it shows little structure */
};

static void start_from(PsSubject *subject, const int32_t *earlier, PsGrouping *grouping) {
  int32_t vertices = subject->graph->vertices;
  for (int32_t v = 0; v < vertices; v++)
    grouping->labels[v] = earlier[v] < 0 ? vertices + v : earlier[v];
  grouping->groups = ps_renumber(&subject->work, vertices, grouping->labels);
}

PsStatus ps_draft_start(PsSubject *subject, const int32_t *earlier, double resolution,
                        PsDraft *draft) {
  if (!(draft->grouping = ps_subject_singles(subject)).labels) return PS_NO_MEMORY;
  if (earlier) start_from(subject, earlier, &draft->grouping);
  PS_TRY(ps_progress(subject->context, "finding communities", -1));
  return ps_draft_search(subject, draft, resolution);
}

static PsGrouping rung_grouping(const PsLadder *ladder, int rung, int32_t *labels) {
  ps_ladder_labels(ladder, -1, rung, labels);
  return (PsGrouping){labels, ladder->rungs[rung].groups};
}

static bool is_small(const PsSubject *subject) { return subject->network.entries <= SMALL_ENTRIES; }

/* Builds the ladder around the draft's grouping, and a second around another seed's. */
static PsStatus build_levels(PsSubject *subject, PsDraft *draft) {
  int32_t vertices = subject->graph->vertices;
  PS_TRY(ps_progress(subject->context, "trying other scales", -1));
  PS_TRY(ps_draft_find_rivals(subject, draft));
  PsLadder other = {0};
  int32_t *labels = ps_alloc(2L * vertices, sizeof(int32_t));
  PsStatus status = labels ? ps_ladder_build(&subject->work, &subject->network, draft->grouping,
                                             draft->resolution, is_small(subject),
                                             ps_subject_next_seed(subject), &draft->ladder)
                           : PS_NO_MEMORY;
  if (status == PS_OK)
    status =
        ps_ladder_build(&subject->work, &subject->network, draft->rivals.same, draft->resolution,
                        is_small(subject), ps_subject_next_seed(subject), &other);
  draft->rung = draft->ladder.base;
  for (int rung = 0; status == PS_OK && rung < other.count; rung++) {
    bool as_before = rung > 0 && other.rungs[rung].groups == other.rungs[rung - 1].groups &&
                     draft->ladder.rungs[rung].groups == draft->ladder.rungs[rung - 1].groups;
    draft->agreements[rung] =
        as_before
            ? draft->agreements[rung - 1]
            : ps_agreement(&subject->work, vertices, rung_grouping(&draft->ladder, rung, labels),
                           rung_grouping(&other, rung, labels + vertices), NULL);
  }
  ps_ladder_clear(&other);
  free(labels);
  return status;
}

/* Builds the ladder again around a grouping that has changed. Each rung takes over the agreement
 * that was measured at the nearest resolution. */
static PsStatus rebuild_levels(PsSubject *subject, PsDraft *draft) {
  PsLadder *ladder = &draft->ladder;
  double finest = ladder->rungs[0].resolution, before[PS_MOST_RUNGS];
  int count = ladder->count;
  memcpy(before, draft->agreements, sizeof before);
  ps_ladder_clear(ladder);
  PS_TRY(ps_draft_find_rivals(subject, draft));
  PS_TRY(ps_ladder_build(&subject->work, &subject->network, draft->grouping, draft->resolution,
                         is_small(subject), ps_subject_next_seed(subject), ladder));
  draft->rung = ladder->base;
  for (int rung = 0; rung < ladder->count; rung++)
    draft->agreements[rung] =
        before[ps_max(0, ps_min(count - 1, lround(log2(finest / ladder->rungs[rung].resolution))))];
  draft->agreements[draft->rung] =
      ps_agreement(&subject->work, ladder->nodes, draft->grouping, draft->rivals.same, NULL);
  return PS_OK;
}

static void take_rung(PsDraft *draft, int rung) {
  if (rung != draft->rung) ps_rivals_clear(&draft->rivals);
  draft->grouping = rung_grouping(&draft->ladder, rung, draft->grouping.labels);
  draft->resolution = draft->ladder.rungs[rung].resolution;
  draft->rung = rung;
}

static bool divides(const PsRung *rung) {
  return rung->largest_pairs < MOST_PAIRS_IN_ONE * rung->pairs;
}

static bool starts_plateau(const PsDraft *draft, int rung) {
  const PsLadder *ladder = &draft->ladder;
  return rung + 1 < ladder->count && divides(&ladder->rungs[rung + 1]) &&
         ps_ladder_likeness(ladder, rung) >= PLATEAU_LIKENESS &&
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

/* Takes the finest plateau, if there is one. It takes the middle rung, but not one far from the
 * fine end, as a plateau of separate components has no other end. */
static PsStatus take_plateau(PsSubject *subject, PsDraft *draft) {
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
  PsStatus status = ps_subject_worth(subject, rung_grouping(&draft->ladder, rung, plateau.labels),
                                     PLATEAU_LABEL_COST, &worth);
  bool taken = status == PS_OK && (worth > 0 || rungs[rung].groups == components);
  free(plateau.labels);
  if (!taken) return status;
  draft->basis = PS_BY_PLATEAU;
  bool moved = rung != draft->rung;
  take_rung(draft, rung);
  if (moved) PS_TRY(ps_draft_search(subject, draft, draft->resolution));
  int32_t groups = draft->grouping.groups;
  if (!ps_network_is_signed(&subject->network)) PS_TRY(merge_splinters(subject, &draft->grouping));
  bool in_doubt =
      draft->rivals.agreement < PLATEAU_LIKENESS && subject->network.entries <= QUICK_ENTRIES;
  if (!moved && groups == draft->grouping.groups && !in_doubt) return PS_OK;
  ps_rivals_clear(&draft->rivals);
  /* A plateau of two rungs has its middle between them. */
  if (last == first + 1) draft->resolution = sqrt(rungs[first].resolution * rungs[last].resolution);
  return rebuild_levels(subject, draft);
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

/* The quick ladder of a large network blurs groups that lie close together. If two whole searches
 * agree at nearby scales that are finer than the plateau, this looks for a plateau around that. */
static PsStatus take_finer_plateau(PsSubject *subject, PsDraft *draft) {
  int rung = promising_rung(draft);
  if (rung < 0) return PS_OK;
  PsDraft tries[2] = {{.basis = PS_BY_DEFAULT}, {.basis = PS_BY_DEFAULT}};
  PsStatus status = PS_OK;
  for (int k = 0; status == PS_OK && k < 2; k++)
    status = ps_draft_start(subject, NULL, (1 + 0.5 * k) * draft->ladder.rungs[rung].resolution,
                            &tries[k]);
  if (status == PS_OK && ps_agreement(&subject->work, subject->graph->vertices, tries[0].grouping,
                                      tries[1].grouping, NULL) >= PLATEAU_LIKENESS) {
    status = build_levels(subject, &tries[0]);
    if (status == PS_OK) status = take_plateau(subject, &tries[0]);
  }
  bool taken = tries[0].basis == PS_BY_PLATEAU && tries[0].grouping.groups > draft->grouping.groups;
  ps_draft_clear(taken ? draft : &tries[0]);
  ps_draft_clear(&tries[1]);
  if (taken) *draft = tries[0];
  return status;
}

/* Takes the planted partition that fits, if another seed finds much the same. */
static PsStatus take_fit(PsSubject *subject, PsDraft *draft) {
  PsGrouping fits[2] = {ps_subject_singles(subject), ps_subject_singles(subject)};
  double resolutions[2] = {0}, worths[2] = {0};
  PsStatus status = fits[0].labels && fits[1].labels ? PS_OK : PS_NO_MEMORY;
  for (int k = 0; status == PS_OK && k < 2 && (k == 0 || resolutions[0] > 0); k++) {
    ps_subject_copy(subject, &fits[k], k == 0 ? draft->grouping : draft->rivals.same);
    status = ps_fit_planted(subject, &fits[k], &resolutions[k]);
    if (status == PS_OK && resolutions[k] > 0)
      status = ps_subject_worth(subject, fits[k], PLATEAU_LABEL_COST, &worths[k]);
  }
  int best = worths[1] > worths[0];
  bool taken = status == PS_OK && resolutions[1] > 0 && worths[best] > 0 &&
               ps_agreement(&subject->work, subject->graph->vertices, fits[0], fits[1], NULL) >=
                   LEAST_FIT_AGREEMENT;
  if (taken) {
    ps_subject_copy(subject, &draft->grouping, fits[best]);
    status = ps_drop_splinters(subject, fits[!best], &draft->grouping);
    ps_rivals_clear(&draft->rivals);
    draft->resolution = resolutions[best];
    draft->basis = PS_BY_MODEL;
  }
  for (int k = 0; k < 2; k++) free(fits[k].labels);
  return taken && status == PS_OK ? rebuild_levels(subject, draft) : status;
}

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
  for (int rung = best; status == PS_OK && rung < ladder->count && divides(&ladder->rungs[rung]);
       rung++) {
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
  if (status == PS_OK) take_rung(draft, best);
  return status;
}

/* Searches from the earlier groups, at the resolution of the rung that is most like them. */
static PsStatus follow_earlier(PsSubject *subject, const int32_t *earlier, PsDraft *draft) {
  PsGrouping start = ps_subject_singles(subject);
  if (!start.labels) return PS_NO_MEMORY;
  start_from(subject, earlier, &start);
  double most = -INFINITY, resolution = 1;
  for (int rung = 0; rung < draft->ladder.count; rung++) {
    double agreement =
        ps_agreement(&subject->work, draft->ladder.nodes, start,
                     rung_grouping(&draft->ladder, rung, draft->grouping.labels), NULL);
    if (agreement > most) most = agreement, resolution = draft->ladder.rungs[rung].resolution;
  }
  ps_subject_copy(subject, &draft->grouping, start);
  free(start.labels);
  draft->basis = PS_BY_EARLIER;
  PS_TRY(ps_draft_search(subject, draft, resolution));
  return rebuild_levels(subject, draft);
}

/* The number of equal groups that would hold as many pairs. */
static double effective_groups(const PsDraft *draft) {
  return draft->ladder.nodes /
         (2 * draft->ladder.rungs[draft->rung].pairs / draft->ladder.nodes + 1);
}

/* Improves the spectral search's communities, and gives them levels, if a planted partition fits.
 */
static PsStatus refit(PsSubject *subject, PsDraft *draft) {
  PsGrouping fit = ps_subject_singles(subject);
  if (!fit.labels) return PS_NO_MEMORY;
  double resolution = 0;
  ps_subject_copy(subject, &fit, draft->grouping);
  PsStatus status = ps_fit_planted(subject, &fit, &resolution);
  if (status == PS_OK && resolution > 0) status = ps_drop_splinters(subject, draft->grouping, &fit);
  if (status == PS_OK && resolution > 0) ps_subject_copy(subject, &draft->grouping, fit);
  free(fit.labels);
  if (status != PS_OK || resolution == 0) return status;
  draft->resolution = resolution;
  return build_levels(subject, draft);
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
      status =
          ps_subject_worth(subject, (k ? &other : draft)->grouping, PLATEAU_LABEL_COST, &worths[k]);
    wins = worths[1] > worths[0] || worths[0] <= 0;
  }
  ps_draft_clear(wins ? draft : &other);
  if (!wins) return status;
  *draft = other;
  draft->capped = false;
  return status == PS_OK && draft->basis == PS_BY_MODEL && !draft->general ? refit(subject, draft)
                                                                           : status;
}

/* In a sparse graph, local moving fits chance edges, and seeds differ at the groups' fringes. The
 * spectral search averages over those doubts. Takes its answer if that is much the same division.
 */
static PsStatus settle_fringes(PsSubject *subject, PsDraft *draft) {
  const double least_agreement = 0.55;
  PsDraft other = {0};
  PsStatus status = ps_divide_likewise(subject, draft->grouping, FEW_GROUPS, &other);
  if (status == PS_OK && other.rivals.steadiness &&
      ps_agreement(&subject->work, subject->graph->vertices, draft->grouping, other.grouping,
                   NULL) >= least_agreement) {
    ps_subject_copy(subject, &draft->grouping, other.grouping);
    ps_rivals_clear(&draft->rivals);
    status = rebuild_levels(subject, draft);
    if (status == PS_OK)
      memcpy(draft->rivals.steadiness, other.rivals.steadiness,
             (size_t)subject->graph->vertices * sizeof(float));
  }
  ps_draft_clear(&other);
  return status;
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
  PS_TRY(build_levels(subject, draft));
  PS_TRY(take_plateau(subject, draft));
  if (draft->basis == PS_BY_PLATEAU && !is_small(subject))
    PS_TRY(take_finer_plateau(subject, draft));
  if (draft->basis == PS_BY_DEFAULT && !signs) {
    if (subject->network.entries > QUICK_ENTRIES)
      PS_TRY(ps_subject_worth(subject, draft->grouping, PS_STRICT_LABEL_COST, &proof));
    if (proof <= 0) PS_TRY(take_fit(subject, draft));
    if (draft->basis == PS_BY_DEFAULT) PS_TRY(take_best_rung(subject, draft));
  }
  if (proof <= 0)
    PS_TRY(ps_subject_worth(subject, draft->grouping, signs ? 1 : PS_STRICT_LABEL_COST, &proof));
  bool proven = proof > 0 || draft->basis == PS_BY_PLATEAU;
  if (signs && !proven) take_components(subject, draft);
  if (!signs && (!proven || effective_groups(draft) <= FEW_GROUPS))
    PS_TRY(consult_spectrum(subject, proven, draft));
  if (!signs && draft->basis != PS_BY_DEFAULT && draft->ladder.count > 0 &&
      draft->rivals.agreement < PLATEAU_LIKENESS &&
      subject->network.entries < SPARSE_DEGREE * (int64_t)subject->network.nodes)
    PS_TRY(settle_fringes(subject, draft));
  return earlier && draft->basis == PS_BY_DEFAULT ? follow_earlier(subject, earlier, draft) : PS_OK;
}
