#include "linalg/wide-dense.h"

#include <cblas.h>

PsStatus ps_wide_add_product(const PsContext *context, PsWide x, const float *factors, PsWide y) {
  enum { CHUNK = 1024 };
  int worst = PS_OK;
  if (x.width == 0) return PS_OK;
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(dynamic)                   \
    reduction(max                                                                                  \
              : worst)
  for (int64_t first = 0; first < x.rows; first += CHUNK) {
    worst = (int)ps_max(worst, ps_progress(context, NULL, -1));
    if (worst == PS_OK)
      cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)ps_min(CHUNK, x.rows - first),
                  y.width, x.width, 1, ps_wide_row(x, first), x.width, factors, y.width, 1,
                  ps_wide_row(y, first), y.width);
  }
  return (PsStatus)worst;
}

PsStatus ps_wide_cross(const PsContext *context, PsWide x, PsWide y, float *cross) {
  enum { MOST_PARTS = 8 };
  int parts = (int)ps_min(MOST_PARTS, ps_stripe_count(x.rows));
  int64_t size = (int64_t)x.width * y.width;
  if (size == 0) return PS_OK;
  PS_TRY(ps_progress(context, NULL, -1));
  float *sums = ps_alloc_zero(parts * size, sizeof(float));
  if (!sums) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(dynamic)
  for (int part = 0; part < parts; part++) {
    int64_t first = x.rows * part / parts, end = x.rows * (part + 1) / parts;
    cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, x.width, y.width, (int)(end - first), 1,
                ps_wide_row(x, first), x.width, ps_wide_row(y, first), y.width, 1,
                sums + part * size, y.width);
  }
  for (int64_t part = 1; part < parts; part++)
    for (int64_t k = 0; k < size; k++) sums[k] += sums[part * size + k];
  memcpy(cross, sums, (size_t)size * sizeof(float));
  free(sums);
  return PS_OK;
}

PsStatus ps_wide_centre(PsWide x, float *means) {
  double *sums = ps_alloc_zero(x.width, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
  for (int64_t row = 0; row < x.rows; row++)
    for (int c = 0; c < x.width; c++) sums[c] += ps_wide_row(x, row)[c];
  for (int c = 0; c < x.width; c++) sums[c] /= (double)ps_max(1, x.rows);
  for (int64_t row = 0; row < x.rows; row++)
    for (int c = 0; c < x.width; c++) ps_wide_row(x, row)[c] -= (float)sums[c];
  for (int c = 0; means && c < x.width; c++) means[c] = (float)sums[c];
  free(sums);
  return PS_OK;
}

void ps_wide_scale_rows(const PsContext *context, PsWide x) {
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(static)
  for (int64_t row = 0; row < x.rows; row++) ps_wide_scale_row(ps_wide_row(x, row), x.width);
}
