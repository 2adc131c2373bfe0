#include "embed/undescribed.h"

#include "graph/components.h"

#include <stdlib.h>
#include <string.h>

/* A component is zeroed if its mass is below a limit. The solver's error gives it a mass of about
 * (residual / relative gap)^2. The residual itself is well above that, so it serves as the limit,
 * clamped to these bounds. */
static const double LEAST_LIMIT = 1e-7, MOST_LIMIT = 1e-2;

/* Marks the rows whose component is sure to be kept: each row whose own mass reaches the limit, and
 * the row of greatest mass. The search for components then skips most of the graph. */
static void mark_heavy_rows(const PsOperator *a, const float *masses, float limit,
                            int32_t *parents) {
  int32_t heaviest = 0;
  float most = -1;
  for (int32_t row = 0; row < ps_operator_order(a); row++) {
    float mass = ps_row_length(a->sums, row) > 0 ? masses[row] : -1;
    parents[row] = mass >= limit ? PS_MARKED : row;
    if (mass > most) most = mass, heaviest = row;
  }
  parents[heaviest] = PS_MARKED;
}

/* One eigenvector can be spread over many identical components, so that each of them is below the
 * limit. Then the total mass below the limit is more than error could explain. In that case the
 * limit is divided by the number of those components, so that the mass zeroed stays below the
 * original limit. */
static float lowered_limit(const int32_t *parents, const float *masses, int64_t first, int64_t rows,
                           float limit) {
  enum { MOST_LOST = 5 }; /* times the limit */
  double light = 0, count = 0;
  for (int64_t row = first; row < rows; row++)
    if (parents[row] == row && masses[row] < limit) light += masses[row], count++;
  return light > MOST_LOST * limit ? (float)(limit / count) : limit;
}

PsStatus ps_zero_undescribed(const PsContext *context, const PsOperator *a, double residual,
                             float *masses, PsEmbedding *embedding) {
  int64_t rows = ps_operator_order(a);
  int32_t *parents = ps_alloc(rows, sizeof(int32_t));
  if (!parents) return PS_NO_MEMORY;
  float limit = (float)fmin(fmax(residual, LEAST_LIMIT), MOST_LIMIT);
  mark_heavy_rows(a, masses, limit, parents);
  a->methods->join_components(context, a, parents);
  /* A parent has a lower number than its child, so one ascending pass points every row at its root.
   * Each row's mass is added to its root's. */
  int64_t first = rows; /* of the rows that are not marked */
  for (int32_t row = 0; row < rows; row++) {
    if (parents[row] == PS_MARKED || (parents[row] = parents[parents[row]]) == PS_MARKED) continue;
    if (parents[row] != row) masses[parents[row]] += masses[row];
    first = ps_min(first, row);
  }
  limit = lowered_limit(parents, masses, first, rows, limit);
  for (int64_t row = first; row < rows; row++)
    if (parents[row] != PS_MARKED &&
        (masses[parents[row]] < limit || ps_row_length(a->sums, row) == 0))
      memset(ps_embedding_row(embedding, row), 0, (size_t)embedding->dim * sizeof(double));
  free(parents);
  return PS_OK;
}
