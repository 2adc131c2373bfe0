#include "units/exchange.h"

#include "base/sort.h"

#include <stdlib.h>

enum { LANES = 64 };

static void weigh_contrasts(PsExchange *exchange) {
  const PsDesign *design = &exchange->design;
  for (int c = 0; c < exchange->contrasts; c++) {
    double members = 0, spread = 0;
    for (int64_t block = 0; block < design->blocks; block++) {
      double own = (double)exchange->sizes[block * design->groups + c],
             all = (double)exchange->block_sizes[block], mean = (2 * own - all) / all;
      exchange->means[block * exchange->contrasts + c] = mean;
      members += own;
      spread += all * (1 - mean * mean);
    }
    exchange->gains[c] = exchange->contrasts == 1 ? 1 : 1 / sqrt(members);
    exchange->spread += exchange->gains[c] * exchange->gains[c] * spread;
  }
}

PsStatus ps_exchange_init(PsExchange *exchange, const PsDesign *design, uint64_t seed) {
  *exchange = (PsExchange){*design, ps_derive(seed, PS_STREAM_SWAPS),
                           design->groups > 2 ? design->groups : 1, .gains = {1}};
  if (ps_design_tosses_coins(design)) {
    exchange->spread = (double)design->units;
    return PS_OK;
  }
  exchange->sizes = ps_alloc_zero((int64_t)design->blocks * design->groups, sizeof(int64_t));
  exchange->block_sizes = ps_alloc_zero(design->blocks, sizeof(int64_t));
  exchange->means = ps_alloc((int64_t)design->blocks * exchange->contrasts, sizeof(double));
  if (design->block)
    exchange->order = ps_order_by_key(design->block, design->units, design->blocks);
  if (!exchange->sizes || !exchange->block_sizes || !exchange->means ||
      (design->block && !exchange->order))
    return PS_NO_MEMORY;
  for (int64_t unit = 0; unit < design->units; unit++) {
    exchange
        ->sizes[(int64_t)ps_design_block(design, unit) * design->groups + design->group[unit]]++;
    exchange->block_sizes[ps_design_block(design, unit)]++;
  }
  weigh_contrasts(exchange);
  return PS_OK;
}

void ps_exchange_clear(PsExchange *exchange) {
  free(exchange->sizes);
  free(exchange->block_sizes);
  free(exchange->means);
  free(exchange->order);
  *exchange = (PsExchange){0};
}

static double log_factorial(int64_t n) { return lgamma_r((double)n + 1, &(int){0}); }

static bool have_equal_sizes(const PsExchange *exchange, int first, int second) {
  const PsDesign *design = &exchange->design;
  for (int64_t block = 0; block < design->blocks; block++) {
    const int64_t *sizes = exchange->sizes + block * design->groups;
    bool mixed =
        sizes[first] < exchange->block_sizes[block] && sizes[second] < exchange->block_sizes[block];
    if (mixed && sizes[first] != sizes[second]) return false;
  }
  return true;
}

double ps_exchange_least_p(const PsExchange *exchange) {
  const PsDesign *design = &exchange->design;
  if (ps_design_tosses_coins(design))
    return design->units > 0 ? exp2(1 - (double)design->units) : 0;
  double logarithm = 0;
  for (int64_t block = 0; block < design->blocks; block++)
    logarithm -= log_factorial(exchange->block_sizes[block]);
  for (int64_t k = 0; k < (int64_t)design->blocks * design->groups; k++)
    logarithm += log_factorial(exchange->sizes[k]);
  /* Swapping the labels of two groups of equal size changes no statistic. Such arrangements tie
   * with the observed one, and so raise the least p-value. */
  for (int group = 0; group < design->groups; group++) {
    int alike = 1;
    for (int other = 0; other < group; other++) alike += have_equal_sizes(exchange, group, other);
    logarithm += log(alike);
  }
  return fmin(1, exp(logarithm));
}

/* A shuffle within each block, once for each replicate. */
static PsStatus shuffle_each_lane(const PsExchange *exchange, PsRandom *random, PsSigns *signs) {
  const PsDesign *design = &exchange->design;
  const int32_t *order = exchange->order;
  int32_t *groups = ps_alloc(design->units, sizeof(int32_t));
  if (!groups) return PS_NO_MEMORY;
  for (int64_t k = 0; k < design->units; k++) {
    groups[k] = design->group[order ? order[k] : k];
    for (int c = 0; c < exchange->contrasts; c++) signs->words[k * signs->stride + c] = UINT64_MAX;
  }
  for (int lane = 0; lane < LANES; lane++) {
    for (int64_t block = 0, first = 0; block < design->blocks;
         first += exchange->block_sizes[block++])
      ps_shuffle(random, groups + first, exchange->block_sizes[block]);
    for (int64_t k = 0; k < design->units; k++)
      if (groups[k] < exchange->contrasts)
        signs->words[(order ? order[k] : k) * signs->stride + groups[k]] ^= UINT64_C(1) << lane;
  }
  free(groups);
  return PS_OK;
}

/* Sets each bit with probability about `share`, and counts the bits of each lane. */
static void toss_biased(PsRandom *random, double share, int64_t units, PsSigns *signs,
                        int64_t counts[LANES]) {
  enum { DIGITS = 8, BYTE_MAX = 255 };
  const uint64_t low_bits = 0x0101010101010101U, digits = (uint64_t)(share * (1 << DIGITS));
  for (int64_t first = 0; first < units; first += BYTE_MAX) {
    uint64_t bytes[8] = {0}; /* byte j of bytes[k] counts lane 8j + k */
    for (int64_t unit = first; unit < ps_min(units, first + BYTE_MAX); unit++) {
      /* Builds bits of probability `share` from its binary digits, the least significant first. An
       * OR with fair bits takes a probability p to (1 + p) / 2, and an AND takes it to p / 2. */
      uint64_t word = 0;
      for (int digit = __builtin_ctzll(digits | 1U << DIGITS); digit < DIGITS; digit++)
        word = digits >> digit & 1 ? word | ps_random_bits(random) : word & ps_random_bits(random);
      signs->words[unit * signs->stride] = word;
      for (int k = 0; k < 8; k++) bytes[k] += word >> k & low_bits;
    }
    for (int lane = 0; lane < LANES; lane++)
      counts[lane] += (int64_t)(bytes[lane % 8] >> lane / 8 * 8 & BYTE_MAX);
  }
}

/* Shuffles two groups in one block, for all 64 replicates at once. Biased coins first put about the
 * right number of units in the smaller group. Random units are then moved in or out until the
 * number is exact. Both steps treat all units alike, so every subset of that size is equally
 * likely. */
static void shuffle_all_lanes(const PsExchange *exchange, PsRandom *random, PsSigns *signs) {
  int64_t units = exchange->design.units, counts[LANES] = {0};
  int smaller = exchange->sizes[1] <= exchange->sizes[0];
  int64_t wanted = exchange->sizes[smaller];
  toss_biased(random, (double)wanted / (double)units, units, signs, counts);
  for (int lane = 0; lane < LANES; lane++)
    while (counts[lane] != wanted) {
      uint64_t *word = &signs->words[ps_random_below(random, units) * signs->stride];
      bool is_set = *word >> lane & 1;
      if (is_set != (counts[lane] > wanted)) continue;
      *word ^= UINT64_C(1) << lane;
      counts[lane] += is_set ? -1 : 1;
    }
  for (int64_t unit = 0; smaller == 0 && unit < units; unit++)
    signs->words[unit * signs->stride] ^= UINT64_MAX;
}

PsStatus ps_exchange_draw(const PsExchange *exchange, int batch, PsSigns *signs) {
  const PsDesign *design = &exchange->design;
  signs->seed = ps_derive(exchange->seed, (uint64_t)batch);
  signs->drawn = batch == 0 ? ~UINT64_C(1) : UINT64_MAX;
  if (ps_design_tosses_coins(design)) return PS_OK;
  PsRandom random = {signs->seed};
  if (design->groups == 2 && design->blocks == 1)
    shuffle_all_lanes(exchange, &random, signs);
  else
    PS_TRY(shuffle_each_lane(exchange, &random, signs));
  for (int64_t unit = 0; batch == 0 && unit < design->units; unit++)
    for (int c = 0; c < exchange->contrasts; c++) {
      uint64_t *word = &signs->words[unit * signs->stride + c];
      *word = (*word & signs->drawn) | (design->group[unit] != c);
    }
  return PS_OK;
}

void ps_exchange_overlaps(const PsExchange *exchange, const PsSigns *signs, double overlaps[64]) {
  /* With this many units or more, the correlations are negligible and are left at 0. */
  enum { MANY_UNITS = 4096 };
  int64_t units = exchange->design.units;
  for (int lane = 0; lane < LANES; lane++) overlaps[lane] = 0;
  for (int64_t unit = 0; units < MANY_UNITS && exchange->spread > 0 && unit < units; unit++) {
    uint64_t word = ps_signs_of(signs, (uint64_t)unit, 0);
    double share = ps_exchange_observed(exchange, (uint64_t)unit, 0) / exchange->spread;
    for (int lane = 0; lane < LANES; lane++) overlaps[lane] += word >> lane & 1 ? -share : share;
  }
}
