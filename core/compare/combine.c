#include "compare/combine.h"

#include "compare/replicates.h"

#include <stdlib.h>
#include <string.h>

/* Combines the components into one statistic, for the observed data and for each of the B
 * replicates. Each component gets a p-value from its rank among all B + 1 draws. The statistic is
 * -log10 of the smallest.
 *
 * Draws with equal ranks are ordered by how many standard deviations their component lies above its
 * mean. That lets the final p-value reach 1 / (B + 1) on one component alone. The test stays exact,
 * because the same function is applied to every draw.
 *
 * A rank r counts as 1 + handicap * (r - 1), with a handicap for each component. */
static PsStatus combine(const double *const *columns, int replicates, const double *handicaps,
                        PsVerdict *verdict) {
  /* `tie_break` is the most by which breaking a tie lowers a rank. A standard deviation below
   * `least_deviation` times the mean is rounding error. */
  const double tie_break = 0.1, least_deviation = 1e-9;
  memset(verdict->null_sample, 0, (size_t)replicates * sizeof(double));
  for (int c = 0; c < verdict->component_count; c++) {
    PsRanks ranks;
    PsStatus status = ps_ranks_init(&ranks, columns[c], replicates + 1, PS_MEASURES);
    PsMeanDeviation moments = ps_mean_deviation(columns[c], replicates + 1, PS_MEASURES);
    for (int64_t k = 0; status == PS_OK && k <= replicates; k++) {
      double value = columns[c][k * PS_MEASURES],
             *statistic = k == 0 ? &verdict->statistic : &verdict->null_sample[k - 1];
      double excess = moments.deviation > least_deviation * moments.mean
                          ? fmax(0, value - moments.mean) / moments.deviation
                          : 0;
      double rank = ps_ranks_at_least(&ranks, value), counted = 1 + handicaps[c] * (rank - 1);
      *statistic =
          fmax(*statistic, log10((replicates + 1) / (counted - tie_break * excess / (1 + excess))));
      if (k == 0) verdict->component_p_values[c] = rank / (replicates + 1);
    }
    verdict->components[c] = columns[c][0];
    free(ranks.values);
    PS_TRY(status);
  }
  return PS_OK;
}

PsStatus ps_combine_measures(const PsMeasures *measures, const PsMeasures *edges,
                             const PsBasis *basis, PsShape shape, int replicates,
                             PsVerdict *verdict) {
  const double *columns[PS_ALL_COMPONENTS] = {0};
  for (int c = 0; c < PS_COMPONENTS; c++) columns[c] = measures->values + c;
  if (edges) {
    columns[PS_MANY_EDGES] = edges->values + PS_DIFFUSE;
    columns[PS_FEW_EDGES] = edges->values + PS_LOCAL;
  }
  verdict->component_count = edges ? PS_ALL_COMPONENTS : PS_COMPONENTS;
  /* A vertex of a directed graph has two rows. */
  for (int64_t row = 0; row < ps_shape_order(shape); row++)
    verdict->scores[row % shape.vertices] =
        fmax(verdict->scores[row % shape.vertices], measures->scores[row]);
  /* If the basis has gains, the diffuse statistic weighs the rows by their noise, and is the most
   * powerful of the three. A handicap of 2 on the others then gives it about half of the level.
   * Beside the edges, the three together get about as much as each of the edges' statistics. */
  static const double even[] = {1, 1, 1}, for_diffuse[] = {2, 1, 2}, for_edges[] = {3, 3, 3, 1, 1};
  PS_TRY(combine(columns, replicates,
                 edges          ? for_edges
                 : basis->gains ? for_diffuse
                                : even,
                 verdict));
  PS_TRY(ps_verdict_count(verdict, shape.vertices, replicates,
                          measures->values + PS_MEASURES + PS_LOCAL, PS_MEASURES));
  /* With few units, random replicates can by chance give a p-value below the least that enumerating
   * all arrangements could give. */
  verdict->p_value = fmax(verdict->p_value, verdict->least_p);
  for (int32_t vertex = 0; vertex < shape.vertices; vertex++)
    verdict->adjusted[vertex] = fmax(verdict->adjusted[vertex], verdict->least_p);
  return PS_OK;
}

PsStatus ps_adjust_scores(const PsMeasures *measures, int64_t rows, int replicates, double least,
                          double *adjusted) {
  PsRanks largest;
  PsStatus status =
      ps_ranks_init(&largest, measures->values + PS_MEASURES + PS_LOCAL, replicates, PS_MEASURES);
  for (int64_t row = 0; status == PS_OK && row < rows; row++)
    adjusted[row] = fmax(least, ps_ranks_p_value(&largest, measures->scores[row]));
  free(largest.values);
  return status;
}
