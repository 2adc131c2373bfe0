/* A bucket holds the entries of a few consecutive rows while a graph is built. Each entry is one
 * 32-bit word. The low `shift` bits are those of its row number, and the bits above hold its
 * target. */
#pragma once

#include "base/base.h"

typedef struct {
  uint32_t *words;
  double *weights; /* may be NULL */
} PsWords;

typedef struct {
  PsWords entries;
  int64_t count;
  int shift;
  int rows;      /* at most 2^shift */
  int64_t *ends; /* where each row ends */
} PsBucket;

/* Chooses a shift that leaves room in a word for any target, and makes an average bucket fit in the
 * cache. */
int ps_bucket_shift(int64_t rows, int64_t entries);

static inline uint32_t ps_bucket_word(uint32_t row, uint32_t target, int shift) {
  return target << shift | (row & ((1U << shift) - 1));
}

/* Groups the entries by row, replaces each word with its target, and sets `ends`. With `sorted`,
 * the targets of each row ascend and repeats are merged. The sort is stable, so the two entries of
 * a repeated edge add their weights in the same order, and stay exactly equal. `spare` is workspace
 * with room for all the entries. */
void ps_bucket_arrange(PsBucket bucket, PsWords spare, bool sorted);
