/* Latent positions X with their signature, which stand for the estimate X I(p,q) X' of P.
 *
 * For a directed graph the out positions X come first and the in positions Y below them, the values
 * are singular values, and the estimate is X Y'. A rectangular matrix likewise has the positions of
 * its rows and then those of its columns, but each is a vertex of its own. */
#pragma once

#include "linalg/operator.h"
#include "linalg/spectrum.h"

typedef struct {
  int32_t vertices;
  bool directed;
  int dim;
  int positive;      /* p: the positive columns, which come first */
  double *values;    /* signed, each sign by falling magnitude; zeros come last */
  double *positions; /* rows x dim */
  bool single;       /* the positions were computed in single precision */
} PsEmbedding;

static inline int64_t ps_embedding_rows(const PsEmbedding *embedding) {
  return (int64_t)embedding->vertices * (embedding->directed ? 2 : 1);
}

static inline double *ps_embedding_row(const PsEmbedding *embedding, int64_t row) {
  return embedding->positions + row * embedding->dim;
}

static inline double ps_embedding_sign(const PsEmbedding *embedding, int column) {
  return column < embedding->positive ? 1 : -1;
}

/* Whether all of a vertex's coordinates are zero. */
static inline bool ps_embedding_is_unreached(const PsEmbedding *embedding, int64_t vertex) {
  for (int64_t row = vertex; row < ps_embedding_rows(embedding); row += embedding->vertices)
    for (int c = 0; c < embedding->dim; c++)
      if (ps_embedding_row(embedding, row)[c] != 0) return false;
  return true;
}

/* The entry (from, to) of the estimate, unclipped. */
double ps_embedding_entry(const PsEmbedding *embedding, int32_t from, int32_t to);

PsStatus ps_embedding_init(PsEmbedding *embedding, int32_t vertices, bool directed, int dim);
void ps_embedding_clear(PsEmbedding *embedding);

/* The positions of the vertices listed, in that order. */
PsStatus ps_embedding_select(const PsEmbedding *embedding, const int32_t *vertices, int32_t count,
                             PsEmbedding *selected);

/* A two-mode graph has two forms: one position for each vertex, or the directed graph of arcs from
 * its first `left` vertices to the others (see ps_graph_direct_sides). These convert in place. */
PsStatus ps_embedding_direct_sides(PsEmbedding *embedding, int32_t left);
void ps_embedding_join_sides(PsEmbedding *embedding, int32_t left);

/* Plans the columns of an embedding from its `dim` eigenvalues, given by falling magnitude. Sets
 * the embedding's values and signature. The caller must then fill column c with eigenvector
 * source[c] times scales[c]. */
void ps_embedding_plan_columns(PsShape shape, const double *values, PsEmbedding *embedding,
                               int *source, double *scales);

/* X = U |L|^(1/2), from a spectrum of `a`, whose vectors it takes over. Components of the graph
 * that no dimension describes are put exactly at the origin. */
PsStatus ps_embedding_from_spectrum(const PsContext *context, const PsOperator *a,
                                    PsSpectrum *spectrum, PsEmbedding *embedding);
