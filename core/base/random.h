/* Random numbers that are functions of a seed and a position (SplitMix64: Steele, Lea and Flood
 * 2014). Each piece of work derives its own stream, so no draw depends on who runs it or when. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

#define PS_GOLDEN 0x9e3779b97f4a7c15U

/* The uses of one seed, which must not share a stream. */
typedef enum {
  PS_STREAM_SUBSAMPLE = 1,
  PS_STREAM_SOLVER,
  PS_STREAM_EDGES,
  PS_STREAM_MODEL,
  PS_STREAM_CLIPPING,
  PS_STREAM_PARTS,
  PS_STREAM_SWAPS,
  PS_STREAM_THINNING,
  PS_STREAM_HELD_OUT,
  PS_STREAM_BUNDLES,
  PS_STREAM_PERIODS,
  PS_STREAM_LASTING,
  PS_STREAM_CENTRES,
  PS_STREAM_BLEND,
  PS_STREAM_DEGREES,
  PS_STREAM_LAYOUT,
  PS_STREAM_DIVISION,
  PS_STREAM_ATTRIBUTES,
  PS_STREAM_FOLDS,
} PsSeedUse;

typedef struct {
  uint64_t state;
} PsRandom;

static inline uint64_t ps_mix(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31);
}

/* Word `index` of the stream `seed`; also the seed of a stream independent of it. */
static inline uint64_t ps_derive(uint64_t seed, uint64_t index) {
  return ps_mix(ps_mix(seed + PS_GOLDEN) + (index + 1) * PS_GOLDEN);
}

/* 64 random bits that depend only on the seed and the key. `seed` must come from ps_derive. */
static inline uint64_t ps_coins(uint64_t seed, uint64_t key) {
  return ps_mix(seed + key * PS_GOLDEN);
}

static inline double ps_from_bits(uint64_t bits) {
  double value = 0;
  memcpy(&value, &bits, sizeof value);
  return value;
}

/* Uniform on the open interval (0, 1): the middle of one of 2^52 steps. */
static inline double ps_unit(uint64_t bits) {
  return ps_from_bits(bits >> 12 | 0x3ff0000000000000U) - (1 - 0x1p-53);
}

static inline uint64_t ps_random_bits(PsRandom *random) {
  return ps_mix(random->state += PS_GOLDEN);
}

static inline double ps_random_unit(PsRandom *random) { return ps_unit(ps_random_bits(random)); }

/* One of 0 to limit - 1. */
static inline int64_t ps_random_below(PsRandom *random, int64_t limit) {
  return (int64_t)(ps_random_unit(random) * (double)limit);
}

/* Fisher and Yates's shuffle. */
static inline void ps_shuffle(PsRandom *random, int32_t *items, int64_t count) {
  for (int64_t k = 0; k + 1 < count; k++) {
    int64_t other = k + ps_random_below(random, count - k);
    int32_t item = items[other];
    items[other] = items[k];
    items[k] = item;
  }
}

static inline double ps_random_normal(PsRandom *random) {
  double radius = sqrt(-2 * log(ps_random_unit(random)));
  return radius * cos(2 * M_PI * ps_random_unit(random));
}
