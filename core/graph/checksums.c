#include "graph/checksums.h"

#include <string.h>

#define INLINED __attribute__((always_inline)) static inline

/* The finaliser of MurmurHash3, in place, on a word or on a vector of words. It is a bijection. */
#define MIX(x)                                                                                     \
  ((x) ^= (x) >> 16, (x) *= 0x85ebca6bU, (x) ^= (x) >> 13, (x) *= 0xc2b2ae35U, (x) ^= (x) >> 16)

enum { LANES = 8 };
typedef uint32_t Words __attribute__((vector_size(LANES * sizeof(uint32_t))));
typedef int32_t Integers __attribute__((vector_size(LANES * sizeof(int32_t))));
typedef uint64_t Doubles __attribute__((vector_size(LANES * sizeof(uint64_t)))); /* their bits */

INLINED uint32_t mix(uint32_t word) { return MIX(word); }

INLINED uint32_t sum_words(const uint32_t *words, int64_t count, int64_t first) {
  const uint32_t step = 0x9e3779b9U;
  uint32_t sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int64_t k = 0; k < count; k++) sum += mix(words[k] + (uint32_t)(first + k + 1) * step);
  return sum;
}

uint32_t ps_list_checksum(const int32_t *targets, const double *weights, int64_t length) {
  uint32_t sum = 0;
  for (int64_t k = 0; !weights && k < length; k++) sum += mix((uint32_t)targets[k] + 1);
  for (int64_t k = 0; weights && k < length; k++) {
    uint64_t bits = 0;
    memcpy(&bits, weights + k, sizeof bits);
    sum += mix((uint32_t)targets[k] + 1 + mix((uint32_t)bits + mix((uint32_t)(bits >> 32))));
  }
  return sum;
}

/* Accumulators over many rows, with a partial result in each SIMD lane. */
typedef struct {
  Integers flaws;
  Integers above; /* minus the number of entries above the diagonal */
  Words balance;
} Lanes;

/* Accumulates the checks of one list in `lanes`, and returns the list's checksum. Note that a
 * vector comparison gives -1 for true. */
INLINED uint32_t inspect_list(const int32_t *targets, const double *weights, int32_t length,
                              int32_t row, Lanes *lanes) {
  const uint32_t exponent = 0x7ff00000; /* in a double's upper half; all set if it is not finite */
  Integers remaining = length - (Integers){0, 1, 2, 3, 4, 5, 6, 7};
  Words sums = {0};
  for (int64_t k = 0; k < length; k += LANES, remaining -= LANES) {
    Integers own, next, inside = remaining > 0;
    memcpy(&own, targets + k, sizeof own);
    memcpy(&next, targets + k + 1, sizeof next);
    Words term = (Words)own + 1, mirror = (Words){0} + mix((uint32_t)row + 1);
    if (weights) {
      Doubles bits;
      memcpy(&bits, weights + k, sizeof bits);
      Words hash = __builtin_convertvector(bits >> 32, Words);
      lanes->flaws |= inside & ((hash & exponent) == exponent);
      MIX(hash);
      hash += __builtin_convertvector(bits, Words);
      MIX(hash);
      term += hash;
      mirror = hash + ((uint32_t)row + 1);
      MIX(mirror);
    }
    MIX(term);
    term &= (Words)inside;
    sums += term;
    Integers above = own > row;
    lanes->flaws |= (inside & (own == row)) | ((remaining > 1) & ~(next > own));
    lanes->above += inside & above;
    /* Subtracted for entries above the diagonal. */
    lanes->balance += ((term * mirror) ^ (Words)above) - (Words)above;
  }
  uint32_t sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int lane = 0; lane < LANES; lane++) sum += sums[lane];
  return sum;
}

INLINED void inspect_rows(const PsGraph *graph, const double *weights, PsShape shape,
                          const uint32_t *checksums, int64_t begin, int64_t end,
                          PsInspection *found) {
  const int64_t *offsets = graph->offsets;
  const int32_t *targets = graph->targets;
  Lanes lanes = {{0}};
  uint32_t differences = 0;
  bool outside = false;
  for (int64_t row = begin; row < end; row++) {
    int64_t first = offsets[row], length = offsets[row + 1] - first,
            least = row < shape.left ? shape.left : 0;
    differences |= checksums[row] ^ inspect_list(targets + first, weights ? weights + first : NULL,
                                                 (int32_t)length, (int32_t)row, &lanes);
    if (length > 0)
      outside |= (targets[first] < least) |
                 (targets[first + length - 1] >= least + ps_shape_row_width(shape, row));
  }
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION /* where mutations must reach the other checks */
  found->damaged |= differences != 0;
#else
  (void)differences;
#endif
  found->malformed |= outside;
  found->surplus -= offsets[end] - offsets[begin];
  for (int lane = 0; lane < LANES; lane++) {
    found->malformed |= lanes.flaws[lane] != 0;
    found->surplus -= 2 * (int64_t)lanes.above[lane];
    found->balance += lanes.balance[lane];
  }
}

/* Two calls, so that the loops are compiled once with weights and once without. */
INLINED void inspect(const PsGraph *graph, PsShape shape, const uint32_t *checksums, int64_t begin,
                     int64_t end, PsInspection *found) {
  if (graph->weights)
    inspect_rows(graph, graph->weights, shape, checksums, begin, end, found);
  else
    inspect_rows(graph, NULL, shape, checksums, begin, end, found);
}

/* Both loops are compiled a second time for AVX2, which is used if the kernels use it. */
#ifdef __x86_64__
#define WIDE __attribute__((target("avx2")))
#else
#define WIDE
#endif

static bool has_wide_vectors(void) { return ps_kernels() != &ps_kernels_portable; }

WIDE static uint32_t sum_words_wide(const uint32_t *words, int64_t count, int64_t first) {
  return sum_words(words, count, first);
}

WIDE static void inspect_wide(const PsGraph *graph, PsShape shape, const uint32_t *checksums,
                              int64_t begin, int64_t end, PsInspection *found) {
  inspect(graph, shape, checksums, begin, end, found);
}

uint32_t ps_words_checksum(const uint32_t *words, int64_t count, int64_t first) {
  return has_wide_vectors() ? sum_words_wide(words, count, first) : sum_words(words, count, first);
}

void ps_lists_inspect(const PsGraph *graph, PsShape shape, const uint32_t *checksums, int64_t begin,
                      int64_t end, PsInspection *found) {
  if (has_wide_vectors())
    inspect_wide(graph, shape, checksums, begin, end, found);
  else
    inspect(graph, shape, checksums, begin, end, found);
}
