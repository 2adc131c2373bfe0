/* How much each subject scatters about the null model. A graph has many numbers, so that can be
 * measured for a single subject. Noisy subjects then get less weight.
 *
 * The predictors play no part in this, so a test that is exact stays exact. */
#pragma once

#include "regress/responses.h"

typedef struct {
  const double *gains; /* of the subjects; NULL if all are 1 */
  bool weighs;         /* fit the gains to these responses */
  bool equalises;      /* in a sum over rows, divide each by its noise */
  bool sums;           /* such a sum will be tested, and needs `coupling` */
} PsScatterOptions;

/* All is measured after the gains, and summed over the rows with their weights. */
typedef struct {
  PsNuisance nuisance;
  bool equalises;
  double floor;  /* added to a row's total before it divides the row */
  double size;   /* the squared norm of the subjects' mean */
  double *noise; /* each subject's variance */
  /* For each subject, the sum of the squared inner products of its noise with that of the others.
   * The variance of a sum of squares grows with it. */
  double *coupling;
} PsScatter;

/* Clear the scatter, whatever the status. */
PsStatus ps_scatter_measure(const PsContext *context, const PsResponses *responses,
                            const PsLinearModel *model, PsScatterOptions options, uint64_t seed,
                            PsScatter *scatter);
void ps_scatter_clear(PsScatter *scatter);

/* The weight of a row's squares in a sum over rows. `total` is that of its squared residuals. */
static inline double ps_scatter_row_weight(const PsScatter *scatter, double total) {
  return scatter->equalises ? 1 / (total + scatter->floor) : 1;
}

/* Whether the subjects' scatter about the full model clearly goes with the predictors. It is
 * Levene's test, on the logarithms of the subjects' variances. */
PsStatus ps_scatter_differs(const PsContext *context, const PsResponses *responses,
                            const PsLinearModel *model, bool *differs);
