#include "graph/bucket.h"

#include <string.h>

/* The most bits in a digit of the radix sort, and in a row of a bucket. Their counts then fit the
 * first cache. */
enum { MOST_BITS = 10 };

static int bits_of(uint64_t number) { return 64 - __builtin_clzll(number | 1); }

int ps_bucket_shift(int64_t rows, int64_t entries) {
  enum { CACHED_ENTRIES = 48 << 10 };
  int fitting = bits_of((uint64_t)(CACHED_ENTRIES * rows / (entries + 1))) - 1;
  return (int)ps_min(ps_min(fitting, MOST_BITS), 32 - bits_of((uint64_t)rows));
}

/* Moves each entry to the next place for the digit `word >> low & mask`, less `drop` low bits. */
static inline void distribute(PsWords from, PsWords to, int64_t count, int low, uint32_t mask,
                              int drop, int64_t *next) {
  for (int64_t k = 0; k < count; k++) {
    int64_t at = next[from.words[k] >> low & mask]++;
    to.words[at] = from.words[k] >> drop;
    if (from.weights && to.weights) to.weights[at] = from.weights[k];
  }
}

static void counts_to_starts(int64_t *counts, int64_t length) {
  for (int64_t k = 0, at = 0; k < length; k++) {
    int64_t count = counts[k];
    counts[k] = at;
    at += count;
  }
}

/* Sorts by the bits of the words in [low, high), moving them between the two sides. They end in the
 * first. */
static void radix_sort(PsWords sides[2], int64_t count, int low, int high) {
  int64_t next[1 << MOST_BITS];
  int64_t passes = ps_ceil_div(high - low, ps_min(MOST_BITS, bits_of((uint64_t)count) + 1));
  for (; passes > 0; passes--) {
    int width = (int)ps_ceil_div(high - low, passes);
    uint32_t mask = (1U << width) - 1;
    PsWords from = sides[0], to = sides[1];
    memset(next, 0, (mask + 1) * sizeof *next);
    for (int64_t k = 0; k < count; k++) next[from.words[k] >> low & mask]++;
    counts_to_starts(next, mask + 1);
    distribute(from, to, count, low, mask, 0, next);
    sides[0] = to;
    sides[1] = from;
    low += width;
  }
}

/* Merges equal neighbours in each sorted row, adding their weights, and closes the gaps. */
static void merge_repeats(PsBucket bucket) {
  PsWords entries = bucket.entries;
  for (int64_t row = 0, k = 0, last = -1; row < bucket.rows; row++) {
    for (int64_t previous = -1, end = bucket.ends[row]; k < end; k++) {
      bool same = entries.words[k] == previous;
      last += !same;
      previous = entries.words[last] = entries.words[k];
      if (entries.weights)
        entries.weights[last] = entries.weights[k] + (same ? entries.weights[last] : 0);
    }
    bucket.ends[row] = last + 1;
  }
}

void ps_bucket_arrange(PsBucket bucket, PsWords spare, bool sorted) {
  uint32_t mask = (1U << bucket.shift) - 1, used = 0, least[1 << MOST_BITS];
  bool rising = true; /* whether every row ascends already, as from a sorted file */
  memset(least, 0, (size_t)bucket.rows * sizeof *least);
  memset(bucket.ends, 0, (size_t)bucket.rows * sizeof *bucket.ends);
  for (int64_t k = 0; k < bucket.count; k++) {
    uint32_t word = bucket.entries.words[k];
    bucket.ends[word & mask]++;
    rising &= word >= least[word & mask];
    least[word & mask] = word + 1;
    used |= word;
  }
  if (!bucket.entries.weights) spare.weights = NULL;
  PsWords sides[2] = {bucket.entries, spare};
  if (sorted && !rising) radix_sort(sides, bucket.count, bucket.shift, bits_of(used));
  if (sides[0].words != spare.words) {
    memcpy(spare.words, bucket.entries.words, (size_t)bucket.count * sizeof(uint32_t));
    if (spare.weights)
      memcpy(spare.weights, bucket.entries.weights, (size_t)bucket.count * sizeof(double));
  }
  counts_to_starts(bucket.ends, bucket.rows);
  distribute(spare, bucket.entries, bucket.count, 0, mask, bucket.shift, bucket.ends);
  if (sorted && !rising) merge_repeats(bucket);
}
