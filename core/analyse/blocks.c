#include "analyse/blocks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

PsStatus ps_blocks_init(PsBlocks *blocks, int groups) {
  *blocks = (PsBlocks){groups, ps_alloc_zero(ps_blocks_numbers(groups), sizeof(double))};
  if (!blocks->ties) return PS_NO_MEMORY;
  blocks->volumes[0] = blocks->ties + (int64_t)groups * groups;
  blocks->volumes[1] = blocks->volumes[0] + groups;
  blocks->sizes = blocks->volumes[1] + groups;
  return PS_OK;
}

void ps_blocks_clear(PsBlocks *blocks) {
  free(blocks->ties);
  *blocks = (PsBlocks){0};
}

static double *tie(const PsBlocks *blocks, int from, int to) {
  return blocks->ties + (int64_t)from * blocks->groups + to;
}

void ps_blocks_sum_volumes(PsBlocks *blocks) {
  for (int r = 0; r < blocks->groups; r++) {
    blocks->volumes[0][r] = blocks->volumes[1][r] = 0;
    for (int s = 0; s < blocks->groups; s++) {
      blocks->volumes[0][r] += *tie(blocks, r, s);
      blocks->volumes[1][r] += *tie(blocks, s, r);
    }
  }
}

PsTotals ps_planted_totals(const PsPlanted *planted) {
  PsTotals totals = {0};
  for (int32_t r = 0; r < planted->groups; r++) totals.total += planted->volumes[0][r];
  for (int32_t r = 0; totals.total > 0 && r < planted->groups; r++) {
    totals.within += planted->within[r * planted->stride];
    totals.expected += planted->volumes[0][r] / totals.total * planted->volumes[1][r];
  }
  return totals;
}

static PsTotals totals_of(const PsBlocks *blocks) {
  PsPlanted planted = ps_blocks_diagonal(blocks, false);
  return ps_planted_totals(&planted);
}

bool ps_blocks_are_assortative(const PsBlocks *blocks) {
  const double *out = blocks->volumes[0], *in = blocks->volumes[1];
  for (int r = 0; r < blocks->groups; r++)
    for (int s = 0; s < blocks->groups; s++) {
      /* A small group's rate to another can be high by chance, so it must also send more there. */
      double own = *tie(blocks, r, r);
      if (s != r && ((*tie(blocks, r, s) > own && *tie(blocks, r, s) * in[r] >= own * in[s]) ||
                     (*tie(blocks, s, r) > own && *tie(blocks, s, r) * out[r] >= own * out[s])))
        return false;
    }
  return true;
}

void ps_blocks_rates(const PsBlocks *blocks, bool general, double *rates) {
  const double prior = 0.5; /* edges that are added to those seen, and to those expected */
  PsTotals all = totals_of(blocks);
  double total = fmax(all.total, prior);
  double between = (fmax(0, total - all.within) + prior) / (fmax(0, total - all.expected) + prior);
  for (int r = 0; r < blocks->groups; r++)
    for (int s = 0; s < blocks->groups; s++) {
      double expected = blocks->volumes[0][r] * blocks->volumes[1][s] / total;
      *rates++ =
          (general || r == s ? (*tie(blocks, r, s) + prior) / (expected + prior) : between) / total;
    }
}

double ps_blocks_modularity(const PsBlocks *blocks) {
  PsTotals all = totals_of(blocks);
  return all.total > 0 ? (all.within - all.expected) / all.total : 0;
}

/* The gain in Poisson log-likelihood when a block gets its own rate, given its observed and
 * expected weight. Terms that cancel over all blocks are left out. */
static double gain(double seen, double expected) {
  return seen > 0 && expected > 0 ? seen * log(seen / expected) : 0;
}

typedef struct {
  PsBlocks blocks;
  PsTotals all;
  double edge_share; /* edges for each unit of the ties: 1/2 if they count each edge twice */
  double label_cost;
  double group_cost; /* of its rate, as in the Bayesian information criterion */
  double small_size; /* a group of fewer vertices pays more for its labels; may be 0 */
  PsBlocks against;  /* without ties if there are none */
} Merging;

/* Among the many small sets of a sparse graph, some are dense by chance. Only the full cost of
 * naming their vertices rules those out. */
static double group_worth(const Merging *m, double within, double expected, double size) {
  const double small_cost = 0.5;
  return m->edge_share * gain(within, expected) + m->label_cost * gain(size, 1) - m->group_cost +
         (size < m->small_size ? small_cost * gain(size, m->small_size) : 0);
}

static Merging merging_of(const PsPlanted *planted, double label_cost) {
  Merging m = {.all = ps_planted_totals(planted), planted->both_ways ? 0.5 : 1, label_cost};
  m.group_cost = log(1 + m.edge_share * m.all.total) / 2;
  return m;
}

double ps_planted_worth(const PsPlanted *planted, double label_cost) {
  Merging m = merging_of(planted, label_cost);
  double vertices = 0;
  for (int32_t r = 0; r < planted->groups; r++) vertices += planted->sizes[r];
  double worth = m.edge_share * gain(m.all.total - m.all.within, m.all.total - m.all.expected);
  for (int32_t r = 0; r < planted->groups; r++)
    worth += group_worth(&m, planted->within[r * planted->stride],
                         planted->volumes[0][r] * planted->volumes[1][r] / m.all.total,
                         planted->sizes[r]);
  return worth - group_worth(&m, m.all.total, m.all.total, vertices);
}

/* The rise in the penalised log-likelihood from joining two groups, and the totals after it. */
static double worth_of_joining(const Merging *m, int r, int s, PsTotals *after) {
  const PsBlocks *b = &m->blocks;
  const double *out = b->volumes[0], *in = b->volumes[1];
  double total = m->all.total, across = *tie(b, r, s) + *tie(b, s, r);
  *after = (PsTotals){total, m->all.within + across,
                      m->all.expected + (out[r] * in[s] + out[s] * in[r]) / total};
  return group_worth(m, *tie(b, r, r) + *tie(b, s, s) + across,
                     (out[r] + out[s]) * (in[r] + in[s]) / total, b->sizes[r] + b->sizes[s]) -
         group_worth(m, *tie(b, r, r), out[r] * in[r] / total, b->sizes[r]) -
         group_worth(m, *tie(b, s, s), out[s] * in[s] / total, b->sizes[s]) +
         m->edge_share * (gain(total - after->within, total - after->expected) -
                          gain(total - m->all.within, total - m->all.expected));
}

/* Moves all of group s into r. */
static void join(PsBlocks *b, int r, int s) {
  for (int k = 0; k < b->groups; k++) *tie(b, r, k) += *tie(b, s, k);
  for (int k = 0; k < b->groups; k++) *tie(b, k, r) += *tie(b, k, s);
  for (int side = 0; side < 2; side++) b->volumes[side][r] += b->volumes[side][s];
  b->sizes[r] += b->sizes[s];
  b->sizes[s] = 0;
}

static bool are_tied(const Merging *m, int r, int s) {
  return *tie(&m->blocks, r, s) + *tie(&m->blocks, s, r) >
         (m->against.ties ? *tie(&m->against, r, s) + *tie(&m->against, s, r) : 0);
}

/* Merges the pair of groups that raises the penalised log-likelihood most, and returns the rise,
 * which may be negative. With `tied`, it takes only a pair that is, and returns -INFINITY if there
 * is none. owners[k] is the group that now contains the original group k. */
static double join_best(Merging *m, bool tied, int32_t *owners) {
  double best = -INFINITY;
  int pair[2] = {0};
  PsTotals after = m->all, best_after = after;
  for (int r = 0; r < m->blocks.groups; r++)
    for (int s = r + 1; owners[r] == r && s < m->blocks.groups; s++) {
      if (owners[s] != s || (tied && !are_tied(m, r, s))) continue;
      double worth = worth_of_joining(m, r, s, &after);
      if (m->against.ties) worth -= *tie(&m->against, r, s) + *tie(&m->against, s, r);
      if (worth > best) best = worth, best_after = after, pair[0] = r, pair[1] = s;
    }
  if (pair[1] == 0) return best;
  join(&m->blocks, pair[0], pair[1]);
  if (m->against.ties) join(&m->against, pair[0], pair[1]);
  m->all = best_after;
  for (int k = 0; k < m->blocks.groups; k++) owners[k] = owners[k] == pair[1] ? pair[0] : owners[k];
  return best;
}

PsStatus ps_blocks_merge(const PsBlocks *blocks, PsMergeRule rule, int32_t *into, int *groups) {
  int count = blocks->groups;
  PsPlanted planted = ps_blocks_diagonal(blocks, rule.both_ways);
  Merging m = merging_of(&planted, rule.label_cost);
  const double small_share = 0.05;
  for (int k = 0; rule.connected && k < count; k++) m.small_size += small_share * blocks->sizes[k];
  int32_t *owners = ps_alloc(count, sizeof(int32_t));
  PsStatus status = owners ? ps_blocks_init(&m.blocks, count) : PS_NO_MEMORY;
  if (status == PS_OK && rule.against) status = ps_blocks_init(&m.against, count);
  if (status == PS_OK) {
    size_t bytes = (size_t)ps_blocks_numbers(count) * sizeof(double);
    memcpy(m.blocks.ties, blocks->ties, bytes);
    if (rule.against) memcpy(m.against.ties, rule.against, bytes);
    for (int k = 0; k < count; k++) into[k] = owners[k] = k;
    double worth = 0, best = 0;
    for (int left = count; left > (rule.wanted > 0 ? rule.wanted : 1 + rule.connected); left--) {
      double rise = join_best(&m, rule.connected, owners);
      if (rise == -INFINITY && rule.wanted > 0) rise = join_best(&m, false, owners);
      if ((worth += rise) >= best || rule.wanted > 0) {
        best = worth;
        memcpy(into, owners, (size_t)count * sizeof(int32_t));
      }
    }
    /* Renumber the remaining groups from 0. A group is always merged into one with a lower number,
     * so that one has been renumbered already. */
    *groups = 0;
    for (int k = 0; k < count; k++) into[k] = into[k] == k ? (*groups)++ : into[into[k]];
  }
  ps_blocks_clear(&m.blocks);
  ps_blocks_clear(&m.against);
  free(owners);
  return status;
}
