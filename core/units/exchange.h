/* How units are exchanged under the null hypothesis.
 *
 * A replicate gives each unit a sign s_u, and forms Z = sum_u (s_u - m) A_u X, where m is the mean
 * sign in the unit's block. That is one contrast. With more than two groups there is a contrast for
 * each, in which that group is positive and the others negative.
 *
 * Replicates come in batches of 64, one for each bit of a word; a set bit is a negative sign.
 * Replicate 0 of batch 0 is what was observed. */
#pragma once

#include "base/base.h"
#include "base/random.h"

enum { PS_MOST_GROUPS = 32 };

/* Which exchanges the null hypothesis allows. Without groups, each unit is a difference between two
 * graphs, its sign is flipped by a fair coin, and m is 0. With groups, the units' group labels are
 * permuted within each block. No group or block may be empty. */
typedef struct {
  int64_t units; /* 0 if they are not numbered */
  int groups;
  const int32_t *group; /* of each unit */
  int blocks;
  const int32_t *block; /* of each unit; NULL if there is one */
} PsDesign;

static inline bool ps_design_tosses_coins(const PsDesign *design) { return design->groups == 0; }

static inline int32_t ps_design_block(const PsDesign *design, int64_t unit) {
  return design->block ? design->block[unit] : 0;
}

/* A design, ready to draw from. */
typedef struct {
  PsDesign design;
  uint64_t seed;
  int contrasts;
  double gains[PS_MOST_GROUPS]; /* the weight of each contrast, as in an analysis of variance */
  int64_t *sizes;               /* of each group in each block */
  int64_t *block_sizes;
  double *means;  /* m, for each block and contrast */
  int32_t *order; /* the units, block by block; NULL if there is one */
  double spread;  /* the sum of (s_u - m)^2 over units and weighted contrasts */
} PsExchange;

/* Borrows the design's arrays. Clear the exchange, whatever the status. */
PsStatus ps_exchange_init(PsExchange *exchange, const PsDesign *design, uint64_t seed);
void ps_exchange_clear(PsExchange *exchange);

/* The least p-value that any data could give. */
double ps_exchange_least_p(const PsExchange *exchange);

/* The observed s_u - m. */
static inline double ps_exchange_observed(const PsExchange *exchange, uint64_t unit, int contrast) {
  const PsDesign *design = &exchange->design;
  if (ps_design_tosses_coins(design)) return 1;
  return (design->group[unit] == contrast ? 1 : -1) -
         exchange->means[ps_design_block(design, (int64_t)unit) * exchange->contrasts + contrast];
}

/* The signs of one batch. */
typedef struct {
  uint64_t seed;
  uint64_t drawn;  /* a bit for each random replicate; the bit of the observed data is clear */
  uint64_t *words; /* of a shuffle: for unit u and contrast c, words[u * stride + c] */
  int64_t stride;
} PsSigns;

static inline uint64_t ps_signs_of(const PsSigns *signs, uint64_t unit, int contrast) {
  return signs->words ? signs->words[(int64_t)unit * signs->stride + contrast]
                      : ps_coins(signs->seed, unit) & signs->drawn;
}

/* Draws a batch, which depends on the seed and its number alone. For a shuffle, `signs->words` and
 * its stride must be set; for coins, `words` must be NULL. */
PsStatus ps_exchange_draw(const PsExchange *exchange, int batch, PsSigns *signs);

/* For each replicate of a single contrast, the correlation of its signs with the observed ones. */
void ps_exchange_overlaps(const PsExchange *exchange, const PsSigns *signs, double overlaps[64]);
