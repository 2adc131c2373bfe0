/* Latent positions X with their signature, which stand for the estimate X I(p,q) X' of P.
 *
 * For a directed graph the out positions X come first and the in positions Y below them, the values
 * are singular values, and the estimate is X Y'. */
#pragma once

#include "graph/graph.h"
#include "linalg/spectrum.h"

typedef struct {
  int32_t vertices;
  bool directed;
  int dim;
  int positive;      /* p: the positive columns, which come first */
  double *values;    /* signed, each sign by falling magnitude; zeros come last */
  double *positions; /* rows x dim */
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

/* The entry (from, to) of the estimate, unclipped. */
double ps_embedding_entry(const PsEmbedding *embedding, int32_t from, int32_t to);

PsStatus ps_embedding_init(PsEmbedding *embedding, int32_t vertices, bool directed, int dim);
void ps_embedding_clear(PsEmbedding *embedding);

/* The positions of the vertices listed, in that order. */
PsStatus ps_embedding_select(const PsEmbedding *embedding, const int32_t *vertices, int32_t count,
                             PsEmbedding *selected);

/* X = U |L|^(1/2), which takes over the spectrum's vectors. Components of the graph that no
 * dimension describes are put exactly at the origin. */
PsStatus ps_embedding_from_spectrum(const PsGraph *graph, PsSpectrum *spectrum,
                                    PsEmbedding *embedding);

/* Fixes the arbitrary sign of each column: its entry of largest magnitude becomes positive. */
PsStatus ps_embedding_orient(PsEmbedding *embedding);

/* The vertices that lie at the origin. */
int64_t ps_embedding_unreached(const PsEmbedding *embedding);

/* For each column, the vertex that dominates it if it sits on a few vertices, else -1. */
PsStatus ps_embedding_hubs(const PsEmbedding *embedding, int32_t *hubs);
