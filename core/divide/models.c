#include "divide/models.h"

#include "divide/pieces.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FITTED = 128, MOST_MERGED = 1024 }; /* groups; merging takes about their cube in time */

/* Between the costs that blocks.c has for the spectral search and for a proof of structure. */
static const double FITTED_LABEL_COST = 0.75;

/* The groups that take part in a merging, each with its place among them or -1. */
typedef struct {
  PsGroupSums sums;
  int32_t *places, *into;
  int count;
} Parties;

static void parties_clear(Parties *parties) {
  ps_sums_clear(&parties->sums);
  free(parties->places);
}

/* Without `marks`, they are the groups that have a tie to another. */
static PsStatus find_parties(const PsSubject *subject, const int32_t *marks, PsGrouping grouping,
                             Parties *parties) {
  *parties = (Parties){.places = ps_alloc_zero(2L * grouping.groups, sizeof(int32_t))};
  if (!parties->places) return PS_NO_MEMORY;
  parties->into = parties->places + grouping.groups;
  const PsGroupSums *sums = &parties->sums;
  PS_TRY(ps_subject_sums(subject, PS_POSITIVE, grouping, &parties->sums));
  for (int32_t v = 0; marks && v < subject->graph->vertices; v++)
    parties->places[grouping.labels[v]] |= marks[v] != PS_NO_GROUP;
  for (int32_t group = 0; !marks && group < grouping.groups; group++)
    for (int64_t at = sums->starts[group]; at < sums->ends[group]; at++)
      if (sums->targets[at] != group)
        parties->places[group] = parties->places[sums->targets[at]] = 1;
  for (int32_t group = 0; group < grouping.groups; group++)
    parties->places[group] = parties->places[group] ? parties->count++ : -1;
  return PS_OK;
}

/* Sets the ties that speak against each merger: the negative ones, if the graph has any. */
static PsStatus find_objections(const PsSubject *subject, const Parties *parties,
                                PsGrouping grouping, PsBlocks *against) {
  if (!ps_network_is_signed(&subject->network)) return PS_OK;
  PsGroupSums sums;
  PsStatus status = ps_subject_sums(subject, PS_NEGATIVE, grouping, &sums);
  if (status == PS_OK) status = ps_sums_to_blocks(&sums, parties->places, parties->count, against);
  ps_sums_clear(&sums);
  return status;
}

static PsStatus merge(PsSubject *subject, const Parties *parties, int wanted,
                      PsGrouping *grouping) {
  PsBlocks blocks = {0}, against = {0};
  int32_t vertices = subject->graph->vertices;
  PsStatus status = ps_sums_to_blocks(&parties->sums, parties->places, parties->count, &blocks);
  if (status == PS_OK) status = find_objections(subject, parties, *grouping, &against);
  if (status == PS_OK)
    status = ps_blocks_merge(
        &blocks,
        (PsMergeRule){parties->sums.both_ways, FITTED_LABEL_COST, true, wanted, against.ties},
        parties->into, &(int){0});
  ps_blocks_clear(&blocks);
  ps_blocks_clear(&against);
  PS_TRY(status);
  for (int32_t v = 0; v < vertices; v++) {
    int32_t place = parties->places[grouping->labels[v]];
    grouping->labels[v] = place < 0 ? vertices + grouping->labels[v] : parties->into[place];
  }
  grouping->groups = ps_renumber(&subject->work, vertices, grouping->labels);
  return PS_OK;
}

PsStatus ps_merge_down(PsSubject *subject, const int32_t *marks, int32_t wanted,
                       PsGrouping *grouping, bool *done) {
  Parties parties;
  PsStatus status = find_parties(subject, marks, *grouping, &parties);
  *done = parties.count >= wanted && parties.count <= MOST_MERGED;
  if (status == PS_OK && *done) status = merge(subject, &parties, wanted, grouping);
  parties_clear(&parties);
  return status;
}

PsStatus ps_merge_alike(PsSubject *subject, PsGrouping *grouping, bool *tried) {
  Parties parties;
  PsStatus status = find_parties(subject, NULL, *grouping, &parties);
  *tried = parties.count > 1 && parties.count <= MOST_FITTED;
  if (status == PS_OK && *tried) status = merge(subject, &parties, 0, grouping);
  parties_clear(&parties);
  return status;
}

/* The resolution at which modularity is the likelihood of a planted partition with two rates. It is
 * 0 if the groups are not tied within more than between. */
static PsStatus implied_resolution(const PsSubject *subject, PsGrouping grouping,
                                   double *resolution) {
  PsGroupSums sums;
  PsStatus status = ps_subject_sums(subject, PS_POSITIVE, grouping, &sums);
  if (status == PS_OK) {
    PsPlanted planted = ps_sums_diagonal(&sums);
    PsTotals all = ps_planted_totals(&planted);
    double within = all.within / all.expected,
           between = (all.total - all.within) / (all.total - all.expected);
    *resolution = between > 0 && within > between ? (within - between) / log(within / between) : 0;
  }
  ps_sums_clear(&sums);
  return status;
}

PsStatus ps_fit_planted(PsSubject *subject, PsGrouping *grouping, double *resolution) {
  enum { ROUNDS = 5 };
  const double most_resolution = 4, settled = 0.05;
  double last = 0;
  for (int round = 0;; round++) {
    bool fits = false;
    PS_TRY(ps_merge_alike(subject, grouping, &fits));
    *resolution = 0;
    if (fits) PS_TRY(implied_resolution(subject, *grouping, resolution));
    if (*resolution > most_resolution) *resolution = 0;
    if (*resolution == 0 || round == ROUNDS ||
        (round > 1 && fabs(*resolution - last) < settled * last))
      return PS_OK;
    PS_TRY(ps_subject_search(subject, last = *resolution, grouping, NULL));
  }
}

/* The parts of the groups, as a network. */
typedef struct {
  PsNetwork network;
  int32_t *groups; /* of each part; -1 for a stray one that has none yet */
} Parts;

/* Gives each stray part the group of the settled part to which it is tied most, round by round. */
static void settle_strays(const Parts *parts) {
  const PsNetwork *network = &parts->network;
  for (bool more = true; more;) {
    more = false;
    for (int32_t part = 0; part < network->nodes; part++) {
      float most = 0;
      int32_t best = parts->groups[part];
      for (int64_t at = network->starts[part]; parts->groups[part] < 0 && at < network->ends[part];
           at++)
        if (parts->groups[network->targets[at]] >= 0 && network->weights[at] > most)
          most = network->weights[at], best = parts->groups[network->targets[at]];
      more |= best != parts->groups[part];
      parts->groups[part] = best;
    }
  }
}

/* `largest` has room for a number for each group. */
static void choose_main_parts(const Parts *parts, PsGrouping grouping, PsGrouping pieces,
                              int32_t vertices, int32_t *largest) {
  memset(largest, -1, (size_t)grouping.groups * sizeof(int32_t));
  for (int32_t v = 0; v < vertices; v++) {
    int32_t part = pieces.labels[v], *best = &largest[grouping.labels[v]];
    const PsMass *masses = parts->network.masses;
    parts->groups[part] = -1;
    if (*best < 0 || masses[part].a + masses[part].b > masses[*best].a + masses[*best].b)
      *best = part;
  }
  for (int32_t group = 0; group < grouping.groups; group++) parts->groups[largest[group]] = group;
}

PsStatus ps_connect_groups(PsSubject *subject, bool keep_count, PsGrouping *grouping) {
  int32_t vertices = subject->graph->vertices;
  PsGrouping pieces = ps_subject_singles(subject);
  Parts parts = {.groups = ps_alloc(2L * vertices, sizeof(int32_t))};
  PsStatus status = pieces.labels && parts.groups ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    ps_subject_copy(subject, &pieces, *grouping);
    pieces.groups =
        ps_split_groups(&subject->work, &subject->network, pieces.labels, pieces.groups);
    status = ps_aggregate(&subject->work, &subject->network, pieces.labels, pieces.groups,
                          &parts.network);
  }
  if (status == PS_OK) {
    choose_main_parts(&parts, *grouping, pieces, vertices, parts.groups + vertices);
    settle_strays(&parts);
    for (int32_t v = 0; v < vertices; v++)
      if (parts.groups[pieces.labels[v]] >= 0) grouping->labels[v] = parts.groups[pieces.labels[v]];
    grouping->groups = keep_count ? ps_renumber(&subject->work, vertices, grouping->labels)
                                  : ps_split_groups(&subject->work, &subject->network,
                                                    grouping->labels, grouping->groups);
  }
  ps_network_clear(&parts.network);
  free(parts.groups);
  free(pieces.labels);
  return status;
}

/* Puts each vertex without a group in one for its component, and renumbers all. */
static PsStatus fill_gaps(PsSubject *subject, PsGrouping *grouping) {
  int32_t vertices = subject->graph->vertices;
  PsGrouping components = {ps_alloc_zero(vertices, sizeof(int32_t))};
  if (!components.labels) return PS_NO_MEMORY;
  ps_split_groups(&subject->work, &subject->network, components.labels, 1);
  for (int32_t v = 0; v < vertices; v++)
    if (grouping->labels[v] == PS_NO_GROUP) grouping->labels[v] = vertices + components.labels[v];
  grouping->groups = ps_renumber(&subject->work, vertices, grouping->labels);
  free(components.labels);
  return PS_OK;
}

PsStatus ps_draft_from_spectrum(PsSubject *subject, PsCommunityOptions options, PsDraft *draft) {
  PsCommunities found;
  options.seed = subject->seed;
  PsStatus status = ps_communities_find(subject->context, subject->a, &options, &found);
  *draft = (PsDraft){{found.labels},
                     NAN,
                     options.groups            ? PS_BY_COUNT
                     : found.blocks.groups > 1 ? PS_BY_MODEL
                                               : PS_BY_NOISE,
                     .confidence = found.confidence,
                     .capped = found.capped};
  draft->general = status == PS_OK && !ps_blocks_are_assortative(&found.blocks);
  found.labels = NULL;
  found.confidence = NULL;
  ps_communities_clear(&found);
  PS_TRY(status);
  PS_TRY(fill_gaps(subject, &draft->grouping));
  if (draft->general) return PS_OK;
  free(draft->confidence);
  draft->confidence = NULL;
  return ps_connect_groups(subject, options.groups > 0 || draft->capped, &draft->grouping);
}

PsStatus ps_blocks_win(const PsSubject *subject, PsGrouping blocks, PsGrouping communities,
                       bool *wins) {
  PsGroupSums sums[2] = {0};
  PsStatus status = ps_subject_sums(subject, PS_POSITIVE, blocks, &sums[0]);
  if (status == PS_OK) status = ps_subject_sums(subject, PS_POSITIVE, communities, &sums[1]);
  if (status == PS_OK) {
    PsPlanted planted = ps_sums_diagonal(&sums[1]);
    *wins = ps_sums_general_worth(&sums[0]) >
            fmax(ps_sums_general_worth(&sums[1]), ps_planted_worth(&planted, 1));
  }
  for (int k = 0; k < 2; k++) ps_sums_clear(&sums[k]);
  return status;
}
