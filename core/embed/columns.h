/* The last step of an embedding: fixing the signs of its columns, and finding what a user should be
 * told about them. */
#pragma once

#include "embed/fit.h"

typedef struct {
  int64_t unreached; /* the vertices that lie at the origin */
  /* For each column that is concentrated on a few vertices, the vertex with the largest entry; for
   * other columns, -1. The caller allocates the array. */
  int32_t *hubs;
} PsColumnReport;

/* The sign of an eigenvector is arbitrary. This makes the entry of largest magnitude in each column
 * of the fit's embedding positive. `shape` is that of the matrix. `report` may be NULL. */
PsStatus ps_fit_orient(const PsContext *context, PsShape shape, PsFit *fit, PsColumnReport *report);
