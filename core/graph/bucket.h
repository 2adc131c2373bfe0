/* The entries of a few neighbouring rows while a graph is built. Each is one word: its target, and
 * below that the `shift` low bits of its row. */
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
  int64_t *ends; /* for each row */
} PsBucket;

/* The shift at which a word holds any target, and an average bucket fits in the cache. */
int ps_bucket_shift(int64_t rows, int64_t entries);

static inline uint32_t ps_bucket_word(uint32_t row, uint32_t target, int shift) {
  return target << shift | (row & ((1U << shift) - 1));
}

/* Turns the words into targets, row by row, and sets where each row ends. With `sorted`, each row
 * ascends and its repeats are merged. Every step is stable, so that both copies of an edge add up
 * their weights alike. `spare` has room for the entries. */
void ps_bucket_arrange(PsBucket bucket, PsWords spare, bool sorted);
