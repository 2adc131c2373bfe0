#include "divide/ladder.h"

#include "base/random.h"
#include "divide/agreement.h"
#include "divide/moving.h"
#include "divide/pieces.h"

#include <stdlib.h>

enum {
  FINEST_SIZE = 16, /* nodes over the finest resolution; groups then have fewer nodes than this */
  COARSER_RUNGS = 10,
  SEARCHED_RUNGS = 4,
  MOST_SWEEPS = 3, /* in a dense core, nodes would go on changing places */
  MOST_ROUNDS = 3, /* of merging at one resolution */
  CHEAP = 1 << 14, /* entries, up to which a further round costs next to nothing */
};

void ps_ladder_clear(PsLadder *ladder) {
  for (int k = 0; k < ladder->count; k++) free(ladder->rungs[k].into);
  *ladder = (PsLadder){0};
}

typedef struct {
  PsWork *work;
  uint64_t seed;
  PsLadder *ladder;
  PsNetwork network; /* with a node for each group of the last rung */
  int32_t *sizes;    /* of those groups */
  int32_t *labels;   /* room for a label for each node */
} Climb;

/* Starts a rung that keeps all the groups of the last. */
static PsRung *add_rung(Climb *climb, double resolution) {
  PsRung *rung = &climb->ladder->rungs[climb->ladder->count++];
  *rung =
      (PsRung){resolution, climb->network.nodes, ps_alloc(climb->network.nodes, sizeof(int32_t))};
  for (int32_t node = 0; rung->into && node < rung->groups; node++) rung->into[node] = node;
  return rung->into ? rung : NULL;
}

static void measure_rung(Climb *climb, PsRung *rung, int32_t finer) {
  int32_t *sizes = memset(climb->labels, 0, (size_t)rung->groups * sizeof(int32_t));
  for (int32_t group = 0; group < finer; group++) sizes[rung->into[group]] += climb->sizes[group];
  for (int32_t group = 0; group < rung->groups; group++) {
    double size = climb->sizes[group] = sizes[group], share = size / climb->ladder->nodes;
    rung->pairs += size * (size - 1) / 2;
    rung->largest_pairs = fmax(rung->largest_pairs, size * (size - 1) / 2);
    rung->entropy -= share * log(share);
  }
}

static PsStatus coarsen(Climb *climb, const PsNetwork *network, const int32_t *labels,
                        int32_t groups) {
  PsNetwork coarse;
  PsStatus status = ps_aggregate(climb->work, network, labels, groups, &coarse);
  ps_network_clear(&climb->network);
  climb->network = coarse;
  return status;
}

/* Merges groups for as long as that leaves a good deal fewer. */
static PsStatus climb_rung(Climb *climb, double resolution) {
  const double settled = 0.1, most_kept = 0.5;
  int32_t finer = climb->network.nodes;
  PsRung *rung = add_rung(climb, resolution);
  if (!rung) return PS_NO_MEMORY;
  for (int round = 0; round < MOST_ROUNDS && climb->network.entries > 0; round++) {
    int32_t nodes = climb->network.nodes;
    PsGrouping merged = {climb->labels};
    ps_grouping_reset(&merged, nodes);
    climb->seed = ps_derive(climb->seed, 0);
    PS_TRY(ps_move_nodes(climb->work, &climb->network,
                         (PsMoving){(float)resolution, climb->seed, settled, MOST_SWEEPS},
                         merged.labels, &merged.groups));
    if (merged.groups == nodes) break;
    rung->groups = ps_split_groups(climb->work, &climb->network, merged.labels, merged.groups);
    for (int32_t node = 0; node < finer; node++) rung->into[node] = merged.labels[rung->into[node]];
    PS_TRY(coarsen(climb, &climb->network, merged.labels, rung->groups));
    if (rung->groups > most_kept * nodes && climb->network.entries > CHEAP) break;
  }
  measure_rung(climb, rung, finer);
  return PS_OK;
}

/* Adds a rung that is a given division, in which the last rung must be nested. */
static PsStatus add_given(Climb *climb, PsGrouping given, double resolution) {
  PsLadder *ladder = climb->ladder;
  int32_t finer = ladder->count > 0 ? ladder->rungs[ladder->count - 1].groups : ladder->nodes;
  ps_ladder_labels(ladder, -1, ladder->count - 1, climb->labels);
  PsRung *rung = &ladder->rungs[ladder->count++];
  *rung = (PsRung){resolution, given.groups, ps_alloc(finer, sizeof(int32_t))};
  if (!rung->into) return PS_NO_MEMORY;
  for (int32_t node = 0; node < ladder->nodes; node++)
    rung->into[climb->labels[node]] = given.labels[node];
  measure_rung(climb, rung, finer);
  return PS_OK;
}

/* Adds the `finer` rungs below a division, and then the division. The nearest `searched` of them
 * come from whole searches within the groups above, and the rest from merging. */
static PsStatus climb_to(Climb *climb, const PsNetwork *network, PsGrouping top, double resolution,
                         int finer, int searched) {
  PS_TRY(ps_network_within(climb->work->context, network, top.labels, &climb->network));
  if (searched > 0 && finer > 0) {
    PsGrouping next = {ps_alloc(network->nodes, sizeof(int32_t))};
    if (!next.labels) return PS_NO_MEMORY;
    ps_grouping_reset(&next, network->nodes);
    climb->seed = ps_derive(climb->seed, 0);
    PsStatus status =
        ps_leiden(climb->work, &climb->network, 2 * resolution, climb->seed, &next, NULL);
    ps_network_clear(&climb->network);
    if (status == PS_OK)
      status = climb_to(climb, network, next, 2 * resolution, finer - 1, searched - 1);
    free(next.labels);
    PS_TRY(status);
  } else {
    for (int step = finer; step > 0; step--) PS_TRY(climb_rung(climb, ldexp(resolution, step)));
  }
  return add_given(climb, top, resolution);
}

static PsStatus climb_all(Climb *climb, const PsNetwork *network, PsGrouping base,
                          double resolution, bool careful) {
  int finer = (int)fmin(PS_MOST_RUNGS - COARSER_RUNGS - 1,
                        floor(log2((double)network->nodes / FINEST_SIZE / resolution)));
  for (int32_t node = 0; node < network->nodes; node++) climb->sizes[node] = 1;
  PS_TRY(climb_to(climb, network, base, resolution, (int)ps_max(1, finer),
                  careful ? SEARCHED_RUNGS : 0));
  climb->ladder->base = climb->ladder->count - 1;
  PS_TRY(coarsen(climb, network, base.labels, base.groups));
  for (int step = 1; step <= COARSER_RUNGS; step++)
    PS_TRY(climb_rung(climb, ldexp(resolution, -step)));
  return PS_OK;
}

PsStatus ps_ladder_build(PsWork *work, const PsNetwork *network, PsGrouping base, double resolution,
                         bool careful, uint64_t seed, PsLadder *ladder) {
  *ladder = (PsLadder){network->nodes};
  Climb climb = {work, seed, ladder, .sizes = ps_alloc(network->nodes, sizeof(int32_t)),
                 ps_alloc(network->nodes, sizeof(int32_t))};
  PsStatus status = climb.sizes && climb.labels
                        ? climb_all(&climb, network, base, resolution, careful)
                        : PS_NO_MEMORY;
  ps_network_clear(&climb.network);
  free(climb.sizes);
  free(climb.labels);
  return status;
}

/* It works from the coarse end, so that only the last step is as long as the result. A group's
 * number is never above its own, as groups are numbered by their first members. */
void ps_ladder_labels(const PsLadder *ladder, int from, int to, int32_t *labels) {
  int32_t count = from < 0 ? ladder->nodes : ladder->rungs[from].groups;
  for (int32_t k = 0; k < count; k++) labels[k] = k;
  for (int rung = to; rung > from; rung--)
    for (int32_t k = (rung > 0 ? ladder->rungs[rung - 1].groups : ladder->nodes) - 1; k >= 0; k--)
      labels[k] = labels[ladder->rungs[rung].into[k]];
}

double ps_ladder_likeness(const PsLadder *ladder, int rung) {
  const PsRung *fine = &ladder->rungs[rung], *coarse = fine + 1;
  if (fine->groups == coarse->groups) return 1;
  return fmin(ps_rand_index(fine->pairs, fine->pairs, coarse->pairs, ladder->nodes),
              coarse->entropy / fine->entropy);
}
