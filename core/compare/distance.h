/* Distances between two estimates of P, from their factors, in O(n d^2). */
#pragma once

#include "embed/embedding.h"

typedef struct {
  double frobenius;
  double two_to_infinity; /* the largest norm of a row */
} PsDistance;

/* The norms of the first estimate less the second; they must be on the same vertices. The error is
 * about 1e-10 of the distance, or 1e-15 of the estimates' own norms if that is more.
 * `row_norms`, if not NULL, receives the norm of each row of the difference. */
PsStatus ps_distance(const PsEmbedding *first, const PsEmbedding *second, PsDistance *distance,
                     double *row_norms);
