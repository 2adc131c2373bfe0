#include "regress/nuisance.h"

#include "linalg/dense.h"

#include <stdlib.h>

static void remove_blocks(const PsNuisance *nuisance, double *values, int64_t rows) {
  const PsLinearModel *model = nuisance->model;
  const double *restrict axis = nuisance->in_block;
  for (double *row = values; row < values + rows * model->subjects; row += model->subjects)
    for (int block = 0; block < model->blocks; block++) {
      int first = model->starts[block], end = model->starts[block + 1];
      double along = ps_dot(row + first, axis + first, end - first);
#pragma omp simd
      for (int t = first; t < end; t++) row[t] -= along * axis[t];
    }
}

PsStatus ps_nuisance_init(PsNuisance *nuisance, const PsLinearModel *model, const double *gains,
                          bool predictors) {
  const double rounding = 1e-10;
  int64_t count = model->subjects;
  int axes = model->covariates + (predictors ? model->predictors : 0);
  *nuisance = (PsNuisance){model, ps_alloc((3 + axes) * count, sizeof(double))};
  if (!nuisance->gains) return PS_NO_MEMORY;
  nuisance->in_block = nuisance->gains + count;
  nuisance->kept = nuisance->in_block + count;
  nuisance->axes = nuisance->kept + count;
  for (int t = 0; t < count; t++) nuisance->gains[t] = gains ? gains[t] : 1;
  for (int block = 0; block < model->blocks; block++) {
    int first = model->starts[block], end = model->starts[block + 1];
    double length = sqrt(ps_dot(nuisance->gains + first, nuisance->gains + first, end - first));
    for (int t = first; t < end; t++) nuisance->in_block[t] = nuisance->gains[t] / length;
  }
  for (int k = 0; k < axes; k++) {
    const double *column = k < model->covariates
                               ? model->covariate + k * count
                               : model->predictor + (k - model->covariates) * count;
    for (int t = 0; t < count; t++) nuisance->axes[k * count + t] = nuisance->gains[t] * column[t];
  }
  remove_blocks(nuisance, nuisance->axes, axes);
  nuisance->count = ps_dense_orthonormalise_rows(nuisance->axes, axes, count, rounding);
  for (int t = 0; t < count; t++) {
    nuisance->kept[t] = 1 - nuisance->in_block[t] * nuisance->in_block[t];
    for (int k = 0; k < nuisance->count; k++)
      nuisance->kept[t] -= nuisance->axes[k * count + t] * nuisance->axes[k * count + t];
  }
  return PS_OK;
}

void ps_nuisance_clear(PsNuisance *nuisance) {
  free(nuisance->gains);
  *nuisance = (PsNuisance){0};
}

void ps_nuisance_remove(const PsNuisance *nuisance, double *values, int64_t rows, double *work) {
  int subjects = nuisance->model->subjects;
  remove_blocks(nuisance, values, rows);
  if (nuisance->count == 0 || rows == 0) return;
  ps_dense_inner_products(values, nuisance->axes, rows, subjects, nuisance->count, work);
  ps_dense_subtract_product(work, nuisance->axes, rows, nuisance->count, subjects, values);
}
