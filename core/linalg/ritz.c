#include "linalg/ritz.h"

#include "linalg/dense.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The QR iteration takes about order^2 Givens rotations. There is room for this many times as many,
 * which is more than it ever needs. */
enum { MOST_TURNS = 4 };

PsStatus ps_ritz_init(PsRitz *ritz, int64_t most, int64_t tail, PsPrecision precision) {
  int64_t small = ps_min(most, PS_SMALL_ORDER), turns = MOST_TURNS * small * small;
  *ritz = (PsRitz){{.matrix = ps_alloc(most * most, sizeof(double)),
                    .tail = tail,
                    .tolerance = precision == PS_SINGLE ? FLT_EPSILON / 16 : DBL_EPSILON / 2,
                    .values = ps_alloc(most, sizeof(double)),
                    .tails = ps_alloc(most * tail, sizeof(double)),
                    .turns = ps_alloc(turns, sizeof(PsTurn)),
                    .most_turns = turns}};
  const PsSmallSpectrum *own = &ritz->spectrum;
  return own->matrix && own->values && own->tails && own->turns ? PS_OK : PS_NO_MEMORY;
}

void ps_ritz_clear(PsRitz *ritz) {
  free(ritz->spectrum.matrix);
  free(ritz->spectrum.values);
  free(ritz->spectrum.tails);
  free(ritz->spectrum.turns);
  *ritz = (PsRitz){0};
}

PsStatus ps_ritz_solve(PsRitz *ritz) {
  PsSmallSpectrum *own = &ritz->spectrum;
  int64_t order = own->order;
  ritz->whole = order > PS_SMALL_ORDER;
  if (!ritz->whole)
    return isfinite(ps_dot(own->matrix, own->matrix, order * order)) &&
                   ps_kernels()->small_values(own)
               ? PS_OK
               : PS_NUMERIC;
  PS_TRY(ps_dense_eigen((int)order, own->matrix, own->values));
  for (int64_t k = 0; k < order; k++)
    memcpy(own->tails + k * own->tail, own->matrix + (k + 1) * order - own->tail,
           (size_t)own->tail * sizeof(double));
  return PS_OK;
}

double *ps_ritz_vectors(const PsRitz *ritz, const int *chosen, int count, int64_t width) {
  const PsSmallSpectrum *own = &ritz->spectrum;
  double *vectors = ps_alloc_zero(own->order * width, sizeof(double));
  if (vectors && !ritz->whole) ps_kernels()->small_vectors(own, chosen, count, width, vectors);
  for (int64_t c = 0; vectors && ritz->whole && c < count; c++)
    for (int64_t row = 0; row < own->order; row++)
      vectors[row * width + c] = own->matrix[chosen[c] * own->order + row];
  return vectors;
}
