/* The checksums of a store, which docs/store.md defines. Each is a sum of hashed words, so vectors
 * and threads can add it up in any order. A change to one word always changes the sum. */
#pragma once

#include "graph/graph.h"

/* The checksum of `count` words that lie `first` words into their section. The checksums of a
 * section's parts add up to that of the whole. */
uint32_t ps_words_checksum(const uint32_t *words, int64_t count, int64_t first);

/* The checksum of one adjacency list. `weights` may be NULL. */
uint32_t ps_list_checksum(const int32_t *targets, const double *weights, int64_t length);

/* What the inspection of some lists has found. */
typedef struct {
  bool damaged;     /* some list does not match its checksum */
  bool malformed;   /* some list is out of order or of range, or has a loop or an infinite weight */
  int64_t surplus;  /* entries above the diagonal, less those below */
  uint32_t balance; /* a sum of hashes in which entry (i, j) cancels entry (j, i) */
} PsInspection;

/* Lists are loaded in whole vectors, so this many bytes after the last target and the last weight
 * must be readable. */
enum { PS_LIST_SLACK = 64 };

/* Checks the rows [begin, end), and adds the findings to `found`. The offsets must be valid. Once
 * all rows of a symmetric matrix are checked, `surplus` and `balance` are both 0. */
void ps_lists_inspect(const PsGraph *graph, PsShape shape, const uint32_t *checksums, int64_t begin,
                      int64_t end, PsInspection *found);
