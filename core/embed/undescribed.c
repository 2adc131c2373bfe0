#include "embed/undescribed.h"

#include "graph/components.h"

#include <stdlib.h>
#include <string.h>

/* A component's error has a mass of about (residual / relative gap)^2. The residual itself lies
 * well above that, and is taken as the limit, within these bounds. */
static const double LEAST_LIMIT = 1e-7, MOST_LIMIT = 1e-2;

/* Marks the rows whose component is surely described, which spares the search most of the graph.
 * Those are the rows that pass the limit alone, and the heaviest. */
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

/* Many equal components can share one eigenvector, so that each is light. If the light ones have
 * more mass than error could, the limit falls until those below it cannot add up to it. */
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
  /* A parent comes before its row, so one pass finds all the roots. They get the masses. */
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
