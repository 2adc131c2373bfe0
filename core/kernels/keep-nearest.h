/* The kernel `keep_nearest`. It is written once, on a few functions for each instruction set. */
#pragma once

#include "kernels/single.h"

enum {
  TILE_QUERIES = 4, /* a tile's sums stay in registers */
  TILE_PACKS = 2,
  RUN_PACKS = 8, /* a run has a bit of a word for each point, and stays in the cache */
  PACK_STEP = 2 * PS_PACK,
};

typedef int32_t Pair __attribute__((aligned(sizeof(int16_t)), may_alias));

/* PackSums holds an inner product for each point of a pack. `add_products` adds those of one pair
 * of coordinates. `finish_scores` stores the scores, and returns a bit for each that reaches `bar`.
 */
#if defined(__AVX2__)
typedef int32_t PackSums __attribute__((vector_size(PS_PACK * sizeof(int32_t))));
typedef __m256i PackStep;

INLINED PackStep load_step(const int16_t *from) {
  PackStep step = _mm256_loadu_si256((const __m256i_u *)from);
  __asm__("" : "+x"(step)); /* or the compiler would load it again for each query */
  return step;
}

INLINED void add_products(PackSums *sums, PackStep step, const int16_t *pair) {
  *sums += (PackSums)_mm256_madd_epi16(step, _mm256_set1_epi32(*(const Pair *)pair));
}

INLINED uint64_t finish_scores(PackSums sums, const int32_t *offsets, int32_t bar,
                               int32_t *scores) {
  __m256i own = _mm256_sub_epi32((__m256i)sums, _mm256_loadu_si256((const __m256i_u *)offsets));
  _mm256_storeu_si256((__m256i_u *)scores, own);
  return (uint64_t)_mm256_movemask_ps((__m256)_mm256_cmpgt_epi32(own, _mm256_set1_epi32(bar - 1)));
}
#else
#if defined(PS_NEON)
typedef struct {
  int32x4_t lanes[2];
} PackSums;
typedef int16x8x2_t PackStep; /* the first coordinates, and the second */

INLINED PackStep load_step(const int16_t *from) { return vld2q_s16(from); }

INLINED void add_products(PackSums *sums, PackStep step, const int16_t *pair) {
  for (int c = 0; c < 2; c++) {
    sums->lanes[0] = vmlal_n_s16(sums->lanes[0], vget_low_s16(step.val[c]), pair[c]);
    sums->lanes[1] = vmlal_high_n_s16(sums->lanes[1], step.val[c], pair[c]);
  }
}
#else
typedef struct {
  int32_t lanes[PS_PACK];
} PackSums;
typedef const int16_t *PackStep;

INLINED PackStep load_step(const int16_t *from) { return from; }

INLINED void add_products(PackSums *sums, PackStep step, const int16_t *pair) {
#pragma omp simd
  for (int64_t k = 0; k < PS_PACK; k++)
    sums->lanes[k] += step[2 * k] * pair[0] + step[2 * k + 1] * pair[1];
}
#endif

INLINED uint64_t finish_scores(PackSums sums, const int32_t *offsets, int32_t bar,
                               int32_t *scores) {
  uint64_t bits = 0;
  memcpy(scores, &sums, sizeof sums);
  for (int k = 0; k < PS_PACK; k++) {
    scores[k] -= offsets[k];
    bits |= (uint64_t)(scores[k] >= bar) << k;
  }
  return bits;
}
#endif

/* One query's scores for a run, with a bit for each that may enter its shortlist. */
typedef struct {
  int32_t scores[RUN_PACKS * PS_PACK];
  uint64_t passed;
} RunScores;

INLINED PsNear first_passed(const RunScores *run, const int32_t *points, uint64_t passed) {
  int k = __builtin_ctzll(passed);
  return ps_near(run->scores[k], points[k]);
}

#if defined(__AVX2__)
enum { MOST_VECTORS = 6 };

/* Holds the shortlist in registers. Each place becomes the median of itself, the one before it and
 * the newcomer, which takes no branch. */
INLINED void insert_in_registers(int64_t vectors, const RunScores *run, const int32_t *points,
                                 PsNear *places) {
  __m256d list[MOST_VECTORS];
#pragma GCC unroll 8
  for (int64_t v = 0; v < vectors; v++) list[v] = _mm256_loadu_pd(places + PS_PLACES_STEP * v);
  for (uint64_t passed = run->passed; passed; passed &= passed - 1) {
    __m256d near = _mm256_set1_pd(first_passed(run, points, passed));
    for (int64_t v = vectors - 1; v >= 0; v--) {
      __m256d before = _mm256_shuffle_pd(
          _mm256_permute2f128_pd(v > 0 ? list[v - 1] : near, list[v], 0x21), list[v], 5);
      list[v] = _mm256_max_pd(list[v], _mm256_min_pd(before, near));
    }
  }
#pragma GCC unroll 8
  for (int64_t v = 0; v < vectors; v++) _mm256_storeu_pd(places + PS_PLACES_STEP * v, list[v]);
}
#endif

static inline void insert_passed(const RunScores *run, const int32_t *points, PsNear *places,
                                 int room) {
#if defined(__AVX2__)
  switch (ps_places_for(room) / PS_PLACES_STEP) {
  case 1:
    insert_in_registers(1, run, points, places);
    return;
  case 2:
    insert_in_registers(2, run, points, places);
    return;
  case 3:
    insert_in_registers(3, run, points, places);
    return;
  case 4:
    insert_in_registers(4, run, points, places);
    return;
  case 5:
    insert_in_registers(5, run, points, places);
    return;
  case MOST_VECTORS:
    insert_in_registers(MOST_VECTORS, run, points, places);
    return;
  default:
    break;
  }
#endif
  for (uint64_t passed = run->passed; passed; passed &= passed - 1)
    ps_near_insert(places, room, first_passed(run, points, passed));
}

/* Scores `width` packs from `first` on against `count` queries. */
INLINED void score_tile(int count, int width, const PsPacks *run, int64_t first,
                        const PsShortlist *shortlists, int room, RunScores *out) {
  PackSums sums[TILE_QUERIES][TILE_PACKS] = {0};
  const int64_t pairs = run->pairs;
  const int16_t *values = run->values + first * pairs * PACK_STEP;
#pragma GCC unroll 4
  for (int64_t c = 0; c < pairs; c++)
    for (int p = 0; p < width; p++) {
      PackStep step = load_step(values + (p * pairs + c) * PACK_STEP);
      for (int q = 0; q < count; q++) add_products(&sums[q][p], step, shortlists[q].query + 2 * c);
    }
  for (int q = 0; q < count; q++)
    for (int p = 0; p < width; p++) {
      int64_t at = (first + p) * PS_PACK;
      out[q].passed |=
          finish_scores(sums[q][p], run->offsets + at,
                        ps_near_score(shortlists[q].places[room - 1]), out[q].scores + at)
          << at;
    }
}

INLINED void scan_run(int count, const PsPacks *run, const PsShortlist *shortlists, int room) {
  RunScores out[TILE_QUERIES];
  int64_t pack = 0;
  for (int q = 0; q < count; q++) out[q].passed = 0;
  for (; pack + TILE_PACKS <= run->count; pack += TILE_PACKS)
    score_tile(count, TILE_PACKS, run, pack, shortlists, room, out);
  if (pack < run->count) score_tile(count, 1, run, pack, shortlists, room, out);
  for (int q = 0; q < count; q++)
    if (out[q].passed) insert_passed(&out[q], run->points, shortlists[q].places, room);
}

/* Every point of a run enters an empty shortlist, so the first run is then a short one. */
static inline void keep_nearest(PsPacks packs, const PsShortlist *shortlists, int count, int room) {
  int64_t length = count > 0 && shortlists->places[0] == PS_NOTHING_NEAR ? TILE_PACKS : RUN_PACKS;
  for (int64_t first = 0; first < packs.count; first += length, length = RUN_PACKS) {
    PsPacks run = ps_packs_part(packs, first, ps_min(length, packs.count - first));
    int q = 0;
    for (; q + TILE_QUERIES <= count; q += TILE_QUERIES)
      scan_run(TILE_QUERIES, &run, shortlists + q, room);
    if (count - q == 3) scan_run(3, &run, shortlists + q, room);
    if (count - q == 2) scan_run(2, &run, shortlists + q, room);
    if (count - q == 1) scan_run(1, &run, shortlists + q, room);
  }
}
