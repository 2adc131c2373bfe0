/* What the rows of a symmetric matrix stand for.
 *
 * A matrix B that is not symmetric is handled as the symmetric [0 B; B' 0], its dilation. The
 * positive eigenvalues of that are the singular values of B, and each eigenvector is a left and a
 * right singular vector, one above the other. So one eigensolver serves every shape. */
#pragma once

#include "base/base.h"

typedef enum {
  PS_SYMMETRIC,   /* a row for each vertex */
  PS_DIRECTED,    /* a row for the arcs out of each vertex, and then one for the arcs into each */
  PS_RECTANGULAR, /* a row for each vertex; edges join the first `left` vertices to the others */
} PsShapeKind;

typedef struct {
  PsShapeKind kind;
  int32_t vertices;
  int32_t left; /* the rows of B; 0 when the matrix is symmetric */
} PsShape;

static inline PsShape ps_shape_square(int32_t vertices, bool directed) {
  return directed ? (PsShape){PS_DIRECTED, vertices, vertices} : (PsShape){PS_SYMMETRIC, vertices};
}

/* The rows of the symmetric matrix. */
static inline int64_t ps_shape_order(PsShape shape) {
  return (int64_t)shape.vertices * (shape.kind == PS_DIRECTED ? 2 : 1);
}

/* The columns in which a row can have an entry. */
static inline int64_t ps_shape_row_width(PsShape shape, int64_t row) {
  return shape.kind == PS_SYMMETRIC ? shape.vertices
         : row < shape.left         ? ps_shape_order(shape) - shape.left
                                    : shape.left;
}

/* The most nonzero eigenvalues, or singular values, that a matrix of this shape has. */
static inline int32_t ps_shape_rank(PsShape shape) {
  return shape.kind == PS_RECTANGULAR ? (int32_t)ps_min(shape.left, shape.vertices - shape.left)
                                      : shape.vertices;
}

/* The shape of the submatrix on `size` ascending vertices. */
static inline PsShape ps_shape_restrict(PsShape shape, const int32_t *members, int32_t size) {
  return (PsShape){shape.kind, size, (int32_t)ps_lower_bound(members, size, shape.left)};
}
