/* The vertices that an edge list mentions.
 *
 * While the list is read, each name has a code. A plain number of up to 8 digits is its own code,
 * and is recorded by setting a bit. Any other name goes into a hash table, and its code is
 * INDEX_NUMBERS plus its entry there. Once all names are known, codes are replaced by rows of the
 * adjacency matrix, in the order of the names.
 *
 * A two-mode list has an index for each side. The first end of an edge is a code of the left index,
 * and the second of the right. */
#pragma once

#include "name-order.h"
#include "name-table.h"

enum { INDEX_NUMBERS = 100000000 }; /* codes from here on stand for entries of the table */

typedef struct VertexIndex {
  struct VertexIndex *right; /* NULL unless the list is two-mode */
  uint64_t *present;         /* a bit for each number */
  int32_t most;              /* the largest of them */
  NameTable texts;
  /* Set by vertex_index_finish: */
  int32_t *before;      /* for each word of `present`, the count of numbers in earlier words */
  int32_t *text_rows;   /* the row of each entry of `texts` */
  int64_t listed_texts; /* the count of those entries */
  int32_t numbers;      /* the count of numbers that are present */
  int32_t least;        /* the smallest of them */
} VertexIndex;

gboolean vertex_index_init(VertexIndex *index, gboolean two_mode, GError **error);
void vertex_index_clear(VertexIndex *index);

/* The index of an edge's first or second end. */
static inline VertexIndex *vertex_index_at(const VertexIndex *index, int end) {
  return end == 1 && index->right ? index->right : (VertexIndex *)index;
}

/* How many names, on both sides, are not their own codes. */
static inline int64_t vertex_index_texts(const VertexIndex *index) {
  return index->texts.list.count + (index->right ? index->right->texts.list.count : 0);
}

/* The code of a name that is its own code; otherwise -1. */
static inline int32_t vertex_index_number(Field name) {
  if (name.length == 0 || name.length > 8 || (name.length > 1 && *name.text == '0')) return -1;
  int32_t number = 0;
  for (gsize k = 0; k < name.length; k++) {
    if (name.text[k] < '0' || name.text[k] > '9') return -1;
    number = 10 * number + name.text[k] - '0';
  }
  return number;
}

static inline gboolean vertex_index_is_number(Field name) { return vertex_index_number(name) >= 0; }

static inline void vertex_index_add_number(VertexIndex *index, int32_t number) {
  index->present[(uint32_t)number / 64] |= (uint64_t)1 << (number & 63);
  index->most = MAX(index->most, number);
}

/* Whether an end has no code yet, or is a number that the bits of `present` lack. */
static inline gboolean vertex_index_is_fresh(const uint64_t *present, int32_t code) {
  return code < 0 || (code < INDEX_NUMBERS && !(present[(uint32_t)code / 64] >> (code & 63) & 1));
}

/* The code of a name, which is recorded; -1 on failure. */
int32_t vertex_index_add(VertexIndex *index, Field name, gint64 line, GError **error);

/* Puts the vertices in order, the left side first, and returns their names. */
PredsubArray *vertex_index_finish(VertexIndex *index, GError **error);

/* The same as a graph that is still without edges. */
PredsubGraph *vertex_index_graph(VertexIndex *index, GError **error);

/* Replaces `count` codes, the ends of some edges, with their rows. Each code must be at most
 * `most`, or stand for a text. FALSE if a row comes out negative, which takes a number below all
 * recorded ones. */
gboolean vertex_index_rows(const VertexIndex *index, const PsContext *context, int32_t *codes,
                           int64_t count);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VertexIndex, vertex_index_clear)
