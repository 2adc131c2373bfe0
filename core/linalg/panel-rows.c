#include "linalg/panel-rows.h"

/* Loops that need whole rows take this many at once, so that they read each panel in runs. */
enum { CHUNK = 256 };

static void scale_chunk(const double *factors, PsPanels from, PsPanels to, int64_t begin,
                        int64_t end) {
  bool single = from.precision == PS_SINGLE && to.precision == PS_SINGLE;
  for (int p = 0; single && p < from.count; p++)
    for (int64_t row = begin; row < end; row++) {
      float numbers[PS_SINGLE_PANEL], factor = factors ? (float)factors[row] : 1;
      memcpy(numbers, ps_panels_row(from, p, row), sizeof numbers);
      for (int c = 0; c < PS_SINGLE_PANEL; c++) numbers[c] *= factor;
      memcpy(ps_panels_row(to, p, row), numbers, sizeof numbers);
    }
  for (int c = 0; !single && c < ps_panels_columns(from); c++)
    for (int64_t row = begin; row < end; row++)
      ps_panels_set(to, row, c, (factors ? factors[row] : 1) * ps_panels_get(from, row, c));
}

void ps_panels_scale_rows(const PsContext *context, const double *factors, PsPanels from,
                          PsPanels to) {
#pragma omp parallel for num_threads(ps_panels_team(context, from)) schedule(static)
  for (int64_t row = 0; row < from.rows; row += CHUNK)
    scale_chunk(factors, from, to, row, ps_min(row + CHUNK, from.rows));
  ps_panels_zero_padding(to);
}

void ps_panels_combine(const PsContext *context, double alpha, PsPanels x, double beta,
                       PsPanels y) {
#pragma omp parallel for num_threads(ps_panels_team(context, x)) schedule(static)
  for (int64_t row = 0; row < x.rows; row += CHUNK)
    for (int p = 0; p < x.count; p++) {
      const float *restrict from = ps_panels_row(x, p, row);
      float *restrict to = ps_panels_row(y, p, row);
      for (int64_t k = 0, count = ps_min(CHUNK, x.rows - row) * PS_SINGLE_PANEL; k < count; k++)
        to[k] = (float)alpha * from[k] + (float)beta * to[k];
    }
}

/* A squared length below this is near underflow in single precision, now or in the next product.
 * Such a row is treated as zero. */
static const float LEAST_SQUARE = 1e-35F;

static void unit_chunk(PsPanels x, int64_t begin, int64_t count) {
  float squares[CHUNK * PS_SINGLE_PANEL] = {0};
  for (int p = 0; p < x.count; p++) {
    const float *numbers = ps_panels_row(x, p, begin);
    for (int64_t k = 0; k < count * PS_SINGLE_PANEL; k++) squares[k] += numbers[k] * numbers[k];
  }
  for (float *lanes = squares; lanes < squares + count * PS_SINGLE_PANEL;
       lanes += PS_SINGLE_PANEL) {
    float sum = 0;
    for (int c = 0; c < PS_SINGLE_PANEL; c++) sum += lanes[c];
    float factor = sum > LEAST_SQUARE ? 1 / sqrtf(sum) : 0;
    for (int c = 0; c < PS_SINGLE_PANEL; c++) lanes[c] = factor;
  }
  for (int p = 0; p < x.count; p++) {
    float *numbers = ps_panels_row(x, p, begin);
    for (int64_t k = 0; k < count * PS_SINGLE_PANEL; k++) numbers[k] *= squares[k];
  }
}

void ps_panels_unit_rows(const PsContext *context, PsPanels x) {
#pragma omp parallel for num_threads(ps_panels_team(context, x)) schedule(static)
  for (int64_t row = 0; row < x.rows; row += CHUNK) unit_chunk(x, row, ps_min(CHUNK, x.rows - row));
}

void ps_panels_from_matrix(const PsContext *context, const double *matrix, int columns,
                           const double *scales, PsPanels x) {
#pragma omp parallel for num_threads(ps_panels_team(context, x)) schedule(static)
  for (int64_t row = 0; row < x.rows; row++)
    for (int p = 0, column = 0; p < x.count; p++) {
      float *numbers = ps_panels_row(x, p, row);
      for (int c = 0; c < PS_SINGLE_PANEL; c++, column++)
        numbers[c] =
            column < columns ? (float)(scales[column] * matrix[row * columns + column]) : 0;
    }
  ps_panels_zero_padding(x);
}
