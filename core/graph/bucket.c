#include "graph/bucket.h"

#include <string.h>

/* The most bits in a digit of the radix sort, and in a row number within a bucket. A table with a
 * count for each value then fits in the L1 cache. */
enum { MOST_BITS = 10 };

static int bits_of(uint64_t number) { return 64 - __builtin_clzll(number | 1); }

int ps_bucket_shift(int64_t rows, int64_t entries) {
  enum { CACHED_ENTRIES = 48 << 10 };
  int fitting = bits_of((uint64_t)(CACHED_ENTRIES * rows / (entries + 1))) - 1;
  return (int)ps_min(ps_min(fitting, MOST_BITS), 32 - bits_of((uint64_t)rows));
}

/* Where speculative store bypass is off, as in many virtual machines, a load waits for the
 * addresses of all earlier stores. So the loops below load a group of words before they store
 * anything. */
enum { GROUP = 8 };

/* Adds to the count of each word's digit `word >> low & mask`. Returns the OR of the words. */
static inline uint32_t count_digits(const uint32_t *words, int64_t count, int low, uint32_t mask,
                                    int64_t *counts) {
  uint32_t used = 0;
  int64_t first = 0;
  for (; first + GROUP <= count; first += GROUP) {
    uint32_t own[GROUP];
    for (int k = 0; k < GROUP; k++) own[k] = words[first + k];
    for (int k = 0; k < GROUP; k++) used |= own[k];
    for (int k = 0; k < GROUP; k++) counts[own[k] >> low & mask]++;
  }
  for (; first < count; first++) {
    used |= words[first];
    counts[words[first] >> low & mask]++;
  }
  return used;
}

/* One pass of a counting sort. Moves each entry to the next free position for its digit, `word >>
 * low & mask`, and shifts the word right by `drop` bits. */
static inline void distribute(PsWords from, PsWords to, int64_t count, int low, uint32_t mask,
                              int drop, int64_t *next) {
  int64_t first = 0;
  for (; first + GROUP <= count; first += GROUP) {
    uint32_t own[GROUP];
    int64_t at[GROUP];
    for (int k = 0; k < GROUP; k++) own[k] = from.words[first + k];
    for (int k = 0; k < GROUP; k++) at[k] = next[own[k] >> low & mask]++;
    for (int k = 0; k < GROUP; k++) to.words[at[k]] = own[k] >> drop;
    if (from.weights && to.weights)
      for (int k = 0; k < GROUP; k++) to.weights[at[k]] = from.weights[first + k];
  }
  for (; first < count; first++) {
    int64_t at = next[from.words[first] >> low & mask]++;
    to.words[at] = from.words[first] >> drop;
    if (from.weights && to.weights) to.weights[at] = from.weights[first];
  }
}

static void counts_to_starts(int64_t *counts, int64_t length) {
  for (int64_t k = 0, at = 0; k < length; k++) {
    int64_t count = counts[k];
    counts[k] = at;
    at += count;
  }
}

/* Sorts the words by their bits [low, high). The passes alternate between the two buffers in
 * `sides`, and the result is in sides[0]. */
static void radix_sort(PsWords sides[2], int64_t count, int low, int high) {
  int64_t next[1 << MOST_BITS];
  int64_t passes = ps_ceil_div(high - low, ps_min(MOST_BITS, bits_of((uint64_t)count) + 1));
  for (; passes > 0; passes--) {
    int width = (int)ps_ceil_div(high - low, passes);
    uint32_t mask = (1U << width) - 1;
    PsWords from = sides[0], to = sides[1];
    memset(next, 0, (mask + 1) * sizeof *next);
    count_digits(from.words, count, low, mask, next);
    counts_to_starts(next, mask + 1);
    distribute(from, to, count, low, mask, 0, next);
    sides[0] = to;
    sides[1] = from;
    low += width;
  }
}

/* Writes the bucket's targets from the sorted words in `from`, which may be the bucket's own array.
 * Adjacent equal words are merged, and their weights added. */
static void merge_repeats(PsBucket bucket, PsWords from) {
  PsWords to = bucket.entries;
  int repeats = 0;
  for (int64_t k = 1; k < bucket.count; k++) repeats |= from.words[k] == from.words[k - 1];
  if (!repeats) {
    for (int64_t k = 0; k < bucket.count; k++) to.words[k] = from.words[k] >> bucket.shift;
    if (to.weights && from.weights)
      memmove(to.weights, from.weights, (size_t)bucket.count * sizeof(double));
    return;
  }
  for (int64_t row = 0, k = 0, last = -1, previous = -1; row < bucket.rows; row++) {
    for (int64_t end = bucket.ends[row]; k < end; k++) {
      bool same = from.words[k] == previous;
      previous = from.words[k];
      last += !same;
      to.words[last] = (uint32_t)previous >> bucket.shift;
      if (to.weights && from.weights)
        to.weights[last] = from.weights[k] + (same ? to.weights[last] : 0);
    }
    bucket.ends[row] = last + 1;
  }
}

/* Whether every row ascends already, as from a sorted file. */
static bool rows_rise(PsBucket bucket) {
  uint32_t mask = (1U << bucket.shift) - 1, least[1 << MOST_BITS];
  memset(least, 0, (size_t)bucket.rows * sizeof *least);
  for (int64_t k = 0; k < bucket.count; k++) {
    uint32_t word = bucket.entries.words[k];
    if (word < least[word & mask]) return false;
    least[word & mask] = word + 1;
  }
  return true;
}

void ps_bucket_arrange(PsBucket bucket, PsWords spare, bool sorted) {
  memset(bucket.ends, 0, (size_t)bucket.rows * sizeof *bucket.ends);
  uint32_t mask = (1U << bucket.shift) - 1,
           used = count_digits(bucket.entries.words, bucket.count, 0, mask, bucket.ends);
  counts_to_starts(bucket.ends, bucket.rows);
  if (!bucket.entries.weights) spare.weights = NULL;
  if (sorted && !rows_rise(bucket)) {
    PsWords sides[2] = {bucket.entries, spare};
    radix_sort(sides, bucket.count, bucket.shift, bits_of(used));
    distribute(sides[0], sides[1], bucket.count, 0, mask, 0, bucket.ends);
    merge_repeats(bucket, sides[1]);
    return;
  }
  memcpy(spare.words, bucket.entries.words, (size_t)bucket.count * sizeof(uint32_t));
  if (spare.weights)
    memcpy(spare.weights, bucket.entries.weights, (size_t)bucket.count * sizeof(double));
  distribute(spare, bucket.entries, bucket.count, 0, mask, bucket.shift, bucket.ends);
}
