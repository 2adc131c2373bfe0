/* The kernels on the block of the hubs, on the vectors of single.h. Each is compiled once for every
 * width of a place, with weights and without. */
#pragma once

#include "kernels/single.h"

/* Calls function(places, wide, weights, ...) so that the compiler knows the case. */
#define FOR_PLACES(function, entries, ...)                                                         \
  ((entries).weights                                                                               \
       ? ((entries).wide ? function((entries).places, true, (entries).weights, __VA_ARGS__)        \
                         : function((entries).places, false, (entries).weights, __VA_ARGS__))      \
       : ((entries).wide ? function((entries).places, true, NULL, __VA_ARGS__)                     \
                         : function((entries).places, false, NULL, __VA_ARGS__)))

INLINED void add_weighted(Row *sum, const float *weights, int64_t entry, const Row *row) {
  if (weights)
    add_multiple(sum, weights[entry], row);
  else
    add_row(sum, row);
}

/* Prefetches the row that a later entry needs. That is done only with 32-bit places, where the hubs
 * are so many that their vectors do not fit the cache. */
INLINED void ask_ahead(const void *places, bool wide, int64_t entry, const Row *rows,
                       int64_t width) {
  if (wide) __builtin_prefetch(rows + ps_place_at(places, wide, entry + PS_PLACES_AHEAD) * width);
}

/* It takes two loops: one for the output positions, and one for the stores. In a single loop, each
 * table look-up would stall until the address of the previous store was known. */
INLINED void keep_places_as(bool wide, const int32_t *targets, int64_t count, const void *table,
                            uint32_t none, void *kept, uint32_t *before) {
  uint32_t at = before[0];
#pragma GCC unroll 8
  for (int64_t k = 0; k < count; k++)
    before[k + 1] = at += ps_place_at(table, wide, targets[k]) < none;
#pragma GCC unroll 8
  for (int64_t k = 0; k < count; k++)
    ps_place_set(kept, wide, before[k], ps_place_at(table, wide, targets[k]));
}

static void keep_places(const int32_t *targets, int64_t count, const void *table, uint32_t none,
                        PsPlaces kept, uint32_t *before) {
  if (kept.wide)
    keep_places_as(true, targets, count, table, none, kept.places, before);
  else
    keep_places_as(false, targets, count, table, none, kept.places, before);
}

INLINED void multiply_hubs_as(const void *places, bool wide, const float *weights, PsHubRows a,
                              int64_t begin, int64_t end, const Row *x, const Row *g, Row *y) {
  for (int64_t row = begin; row < end; row++) {
    int64_t entry = a.starts[row], last = entry + a.offsets[row + 1] - a.offsets[row];
    Row total;
    copy_row(&total, g + row);
    while (entry < last) {
      Row sums[PS_HUB_STEP];
#pragma GCC unroll 4
      for (int k = 0; k < PS_HUB_STEP; k++) zero_row(&sums[k]);
      for (int64_t stop = ps_min(last, entry + 2L * LONGEST_SUM); entry < stop;
           entry += PS_HUB_STEP)
#pragma GCC unroll 4
        for (int k = 0; k < PS_HUB_STEP; k++) {
          ask_ahead(places, wide, entry + k, x, 1);
          add_weighted(&sums[k], weights, entry + k, x + ps_place_at(places, wide, entry + k));
        }
      add_row(&sums[0], &sums[1]);
      add_row(&sums[2], &sums[3]);
      add_row(&sums[0], &sums[2]);
      add_row(&total, &sums[0]);
    }
    copy_row(y + row, &total);
  }
}

static void multiply_hubs(const PsHubRows *a, int64_t begin, int64_t end, const float *x,
                          const float *g, float *y) {
  FOR_PLACES(multiply_hubs_as, a->entries, *a, begin, end, (const Row *)x, (const Row *)g,
             (Row *)y);
}

typedef struct {
  Row z;
  Row g;
} ScatterRow;

/* Rows of up to this length get loops of their own, which keep their places in registers. */
enum { SHORT_ROW = 4 };

INLINED void add_gram_short(const void *places, bool wide, const float *weights, int64_t entry,
                            int length, int64_t count, ScatterRow *rows) {
  for (int64_t last = entry + length * count; entry < last; entry += length) {
    uint32_t at[SHORT_ROW];
    Row sum;
    zero_row(&sum);
#pragma GCC unroll 4
    for (int k = 0; k < length; k++) {
      ask_ahead(places, wide, entry + k, &rows->z, 2);
      at[k] = ps_place_at(places, wide, entry + k);
      add_weighted(&sum, weights, entry + k, &rows[at[k]].z);
    }
#pragma GCC unroll 4
    for (int k = 0; k < length; k++) add_weighted(&rows[at[k]].g, weights, entry + k, &sum);
  }
}

INLINED void add_gram_long(const void *places, bool wide, const float *weights, int64_t entry,
                           int64_t length, int64_t count, ScatterRow *rows) {
  for (int64_t last = entry + length * count; entry < last; entry += length) {
    Row sum, odd;
    zero_row(&sum);
    zero_row(&odd);
    int64_t k = entry;
    for (; k + 2 <= entry + length; k += 2) {
      ask_ahead(places, wide, k, &rows->z, 2);
      ask_ahead(places, wide, k + 1, &rows->z, 2);
      add_weighted(&sum, weights, k, &rows[ps_place_at(places, wide, k)].z);
      add_weighted(&odd, weights, k + 1, &rows[ps_place_at(places, wide, k + 1)].z);
    }
    ask_ahead(places, wide, k, &rows->z, 2);
    if (k < entry + length) add_weighted(&sum, weights, k, &rows[ps_place_at(places, wide, k)].z);
    add_row(&sum, &odd);
    for (k = entry; k + SHORT_ROW <= entry + length; k += SHORT_ROW) {
      uint32_t at[SHORT_ROW];
#pragma GCC unroll 4
      for (int j = 0; j < SHORT_ROW; j++) at[j] = ps_place_at(places, wide, k + j);
#pragma GCC unroll 4
      for (int j = 0; j < SHORT_ROW; j++) add_weighted(&rows[at[j]].g, weights, k + j, &sum);
    }
    for (; k < entry + length; k++)
      add_weighted(&rows[ps_place_at(places, wide, k)].g, weights, k, &sum);
  }
}

INLINED void add_gram_as(const void *places, bool wide, const float *weights, const PsWindow *b,
                         ScatterRow *rows) {
  int64_t entry = b->groups[1].count;
  for (int k = 2, groups = b->group_count; k < groups; k++) {
    PsRowGroup group = b->groups[k];
    if (group.length == 2)
      add_gram_short(places, wide, weights, entry, 2, group.count, rows);
    else if (group.length == 3)
      add_gram_short(places, wide, weights, entry, 3, group.count, rows);
    else if (group.length == SHORT_ROW)
      add_gram_short(places, wide, weights, entry, SHORT_ROW, group.count, rows);
    else
      add_gram_long(places, wide, weights, entry, group.length, group.count, rows);
    entry += (int64_t)group.length * group.count;
  }
}

static void add_gram(const PsWindow *b, float *rows) {
  FOR_PLACES(add_gram_as, b->entries, b, (ScatterRow *)rows);
}

typedef uint32_t Words __attribute__((vector_size(sizeof(Vector)), aligned(4), may_alias));

/* A coarse number is the upper half of a float. */
enum { HALF_BITS = 16, HALF_ROUNDING = 1 << (HALF_BITS - 1) };

INLINED void pack_pair(Words *coarse, float gain, const Row pair[2]) {
#pragma GCC unroll 2
  for (int k = 0; k < ROW_VECTORS; k++) {
    Words low = ((Words)(gain * pair[0].part[k]) + HALF_ROUNDING) >> HALF_BITS,
          high = ((Words)(gain * pair[1].part[k]) + HALF_ROUNDING) >> HALF_BITS;
    coarse[k] = high << HALF_BITS | low;
  }
}

INLINED void unpack_pair(Row pair[2], const Words *coarse) {
#pragma GCC unroll 2
  for (int k = 0; k < ROW_VECTORS; k++) {
    pair[0].part[k] = (Vector)(coarse[k] << HALF_BITS);
    pair[1].part[k] = (Vector)(coarse[k] & ~0U << HALF_BITS);
  }
}

INLINED Row *vectors_row(PsSweep sweep, int panel, int64_t row) {
  return (Row *)(sweep.vectors + panel * sweep.stride) + row;
}

INLINED Words *coarse_row(PsSweep sweep, int pairs, int64_t row, int pair) {
  return (Words *)sweep.coarse + (row * pairs + pair) * ROW_VECTORS;
}

INLINED void predict_window_as(const void *places, bool wide, const float *weights, PsWindow b,
                               const Row *x, PsSweep sweep, int pairs) {
  int64_t entry = 0;
  for (const PsRowGroup *group = b.groups; group < b.groups + b.group_count; group++)
    for (int64_t count = group->count, length = group->length; count > 0; count--) {
      int64_t row = b.first_row + *b.rows++;
      Row sums[PS_SWEEP_PANELS];
#pragma GCC unroll 4
      for (int p = 0; p < 2 * pairs; p++) zero_row(&sums[p]);
      for (int64_t last = entry + length; entry < last; entry++) {
        ask_ahead(places, wide, entry, x, 2L * pairs);
        if (pairs > 1) ask_ahead(places, wide, entry, x + 2, 2L * pairs);
        const Row *from = x + (int64_t)ps_place_at(places, wide, entry) * 2 * pairs;
#pragma GCC unroll 4
        for (int p = 0; p < 2 * pairs; p++) add_weighted(&sums[p], weights, entry, from + p);
      }
      float gain = weights && sweep.gains ? (float)sweep.gains[row] : 1;
#pragma GCC unroll 4
      for (int p = 0; p < 2 * pairs; p++) {
        if (p < sweep.panels) copy_row(vectors_row(sweep, p, row), &sums[p]);
        if (p % 2 == 0) pack_pair(coarse_row(sweep, pairs, row, p / 2), gain, sums + p);
      }
    }
}

static void predict_window(const PsWindow *b, const float *x, const PsSweep *sweep) {
  if (ps_sweep_pairs(sweep->panels) == 1)
    FOR_PLACES(predict_window_as, b->entries, *b, (const Row *)x, *sweep, 1);
  else
    FOR_PLACES(predict_window_as, b->entries, *b, (const Row *)x, *sweep, 2);
}

INLINED void correct_rows_as(PsSparse a, const double *weights, int64_t entries, int64_t first,
                             const uint16_t *rows, int count, PsSweep sweep, int pairs,
                             Row *overlaps) {
  enum { AHEAD = 48 }; /* entries; enough to cover the wait for main memory */
  for (int k = 0; k < count; k++) {
    int64_t row = first + rows[k], last = a.offsets[row + 1], ahead = ps_min(AHEAD, entries - last);
    Row sums[PS_SWEEP_PANELS], terms[2];
#pragma GCC unroll 4
    for (int p = 0; p < 2 * pairs; p++) zero_row(&sums[p]);
    for (int64_t entry = a.offsets[row]; entry < last; entry++) {
      __builtin_prefetch(coarse_row(sweep, pairs, a.targets[entry + ahead], 0));
#pragma GCC unroll 4
      for (int p = 0; p < 2 * pairs; p++) {
        if (p % 2 == 0) unpack_pair(terms, coarse_row(sweep, pairs, a.targets[entry], p / 2));
        if (weights)
          add_multiple(&sums[p], (float)weights[entry], &terms[p % 2]);
        else
          add_row(&sums[p], &terms[p % 2]);
      }
    }
    float gain = sweep.gains ? (float)sweep.gains[row] : 1;
#pragma GCC unroll 4
    for (int p = 0; p < 2 * pairs; p++)
#pragma GCC unroll 2
      for (int part = 0; part < ROW_VECTORS; part++) {
        if (p >= sweep.panels) break;
        Vector step = gain * sums[p].part[part] * ((const Row *)sweep.inverses)[p].part[part];
        overlaps[p].part[part] += step * (vectors_row(sweep, p, row)->part[part] += step);
      }
  }
}

static void correct_rows(PsSparse a, int64_t entries, int64_t first, const uint16_t *rows,
                         int count, const PsSweep *sweep, float *overlaps) {
  Row *sums = (Row *)overlaps;
  if (ps_sweep_pairs(sweep->panels) == 1 && a.weights)
    correct_rows_as(a, a.weights, entries, first, rows, count, *sweep, 1, sums);
  else if (ps_sweep_pairs(sweep->panels) == 1)
    correct_rows_as(a, NULL, entries, first, rows, count, *sweep, 1, sums);
  else if (a.weights)
    correct_rows_as(a, a.weights, entries, first, rows, count, *sweep, 2, sums);
  else
    correct_rows_as(a, NULL, entries, first, rows, count, *sweep, 2, sums);
}
