#include "linalg/operator.h"

#include "linalg/noise.h"

/* Floats span 1e-38 to 1e38. Inner products square the operator's norm, and need some twenty
 * orders of magnitude below that for the small entries of a vector. */
static const double LEAST_SINGLE_NORM = 1e-6, MOST_SINGLE_NORM = 1e15;

bool ps_norm_fits_single(double norm) {
  return norm >= LEAST_SINGLE_NORM && norm <= MOST_SINGLE_NORM;
}

/* The largest sum of magnitudes in a row. It bounds the norm from above, within a factor of
 * sqrt(n). Without weights it is given as 1. */
static double find_strongest(const PsOperator *a) {
  if (!a->sums.moments) return 1;
  double strongest = 0;
  for (int64_t row = 0; row < ps_operator_order(a); row++)
    strongest = fmax(strongest, a->sums.moments[row].absolute);
  return strongest;
}

PsStatus ps_operator_check_scale(const PsOperator *a, double most) {
  return ps_check_strength(find_strongest(a), most);
}

PsStatus ps_operator_survey(const PsContext *context, PsOperator *a) {
  if (a->surveyed) return PS_OK;
  PS_TRY(a->methods->sum_rows(context, a));
  a->surveyed = true;
  a->bulk = ps_noise_bulk(a);
  a->fits_single = ps_norm_fits_single(find_strongest(a));
  return ps_operator_check_scale(a, PS_MOST_STRENGTH);
}

bool ps_operator_has_negative(const PsOperator *a) {
  for (int64_t row = 0; a->sums.moments && row < ps_operator_order(a); row++)
    if (a->sums.moments[row].sum < a->sums.moments[row].absolute) return true;
  return false;
}

void ps_operator_free(PsOperator *a) {
  if (a) a->methods->free(a);
}

void ps_drop_padding(const double *from, int64_t rows, int width, int columns, double *to) {
  for (int64_t row = 0; columns < width && row < rows; row++)
    for (int c = 0; c < columns; c++) to[row * columns + c] = from[row * width + c];
}
