#include "units/basis.h"

#include "embed/hub-pairs.h"
#include "linalg/dense.h"
#include "linalg/noise.h"
#include "units/pooled-operator.h"

#include <stdlib.h>

/* An eigenvalue of X'X below this share of the largest is rounding error. */
static const double LEAST_EIGENVALUE = 1e-10;

/* A basis serves as well when it lacks a hundredth of the fit. */
static const PsStopping ROUGHLY = {PS_STOP_FIT, 0.1};

/* An eigenvector counts in full when its value is this many times what noise could reach. */
static const double FAR_ABOVE_NOISE = 10;

const PsBasis PS_SCALAR_BASIS = {1, PS_DOUBLE_PANEL};

void ps_basis_clear(PsBasis *basis) {
  free(basis->x);
  free(basis->gains);
  free(basis->weights);
  *basis = (PsBasis){0};
}

static PsStatus allocate(PsBasis *basis, int64_t rows, int dim) {
  basis->dim = dim;
  basis->width = ps_padded_width(dim);
  basis->x = ps_alloc_zero(rows * basis->width, sizeof(double));
  return basis->x ? PS_OK : PS_NO_MEMORY;
}

static PsStatus orthonormalise(const double *x, int64_t rows, int dim, int width, double *out) {
  double *gram = ps_alloc_zero((int64_t)dim * (dim + 1 + width), sizeof(double));
  if (!gram) return PS_NO_MEMORY;
  double *values = gram + (int64_t)dim * dim, *factors = values + dim;
  ps_dense_gram(x, rows, dim, gram);
  PsStatus status = ps_dense_eigen(dim, gram, values);
  for (int64_t k = 0; status == PS_OK && k < dim; k++)
    for (int64_t c = 0; values[k] > LEAST_EIGENVALUE * values[dim - 1] && c < dim; c++)
      factors[c * width + k] = gram[k * dim + c] / sqrt(values[k]);
  ps_dense_multiply(x, factors, rows, dim, width, out);
  free(gram);
  return status;
}

PsStatus ps_basis_of_embedding(const PsEmbedding *embedding, PsBasis *basis) {
  int64_t rows = ps_embedding_rows(embedding);
  *basis = (PsBasis){0};
  PS_TRY(allocate(basis, rows, embedding->dim));
  basis->single = embedding->single;
  for (int64_t first = 0; first < rows; first += embedding->vertices)
    PS_TRY(orthonormalise(ps_embedding_row(embedding, first), embedding->vertices, basis->dim,
                          basis->width, basis->x + first * basis->width));
  return PS_OK;
}

/* Replaces the level of noise along each eigenvector with the weight that it is given. */
static void weigh_columns(const PsSpectrum *spectrum, double *levels) {
  double second = fabs(spectrum->values[spectrum->count > 1 && spectrum->values[1] != 0]);
  for (int c = 0; c < spectrum->count; c++) {
    double full = fmin(second, FAR_ABOVE_NOISE * levels[c]), value = fabs(spectrum->values[c]);
    levels[c] = value == 0 ? 0 : value >= full ? 1 : value / full;
  }
}

static PsStatus take_spectrum(const PsOperator *laplacian, const PsSpectrum *spectrum,
                              PsBasis *basis) {
  PS_TRY(allocate(basis, spectrum->rows, spectrum->count));
  basis->single = spectrum->single;
  double *weights = basis->weights = ps_alloc(spectrum->count, sizeof(double));
  if (!weights) return PS_NO_MEMORY;
  ps_noise_levels(laplacian, spectrum, weights);
  weigh_columns(spectrum, weights);
  for (int64_t c = 0; c < spectrum->count; c++) {
    double sum = 0;
    for (int64_t row = 0; row < spectrum->rows; row++)
      sum += pow(spectrum->vectors[row * spectrum->count + c], 3);
    /* The sign is fixed by the longer tail, so that it does not depend on the seed. */
    for (int64_t row = 0; row < spectrum->rows; row++)
      basis->x[row * basis->width + c] = copysign(weights[c], sum) * basis->gains[row] *
                                         spectrum->vectors[row * spectrum->count + c];
  }
  return PS_OK;
}

static PsStatus find_pairs(const PsContext *context, PsOperator *laplacian,
                           const PsEmbedOptions *options, PsSpectrum *spectrum, PsScree *scree) {
  enum { SMALL = 8000 }; /* rows, below which either way takes a few milliseconds */
  const PsAsePlan plan = {{.stopping = ROUGHLY}, ROUGHLY};
  PsHubPairs pairs = {0};
  PsStatus status = ps_operator_order(laplacian) < SMALL
                        ? PS_OK
                        : ps_hub_pairs_find(context, laplacian, options, plan, &pairs, scree);
  if (status == PS_OK)
    status = ps_hub_pairs_found(&pairs)
                 ? ps_hub_pairs_export(context, &pairs, spectrum)
                 : ps_ase_pairs(context, laplacian, options, plan, spectrum, scree, NULL);
  ps_hub_pairs_clear(&pairs);
  return status;
}

PsStatus ps_basis_fit(const PsContext *context, const PsUnits *units, const PsEmbedOptions *options,
                      PsBasis *basis, PsScree *scree) {
  *basis = (PsBasis){.gains = ps_alloc(ps_units_rows(units), sizeof(double))};
  PsOperator *laplacian = basis->gains ? ps_pooled_operator(units, basis->gains) : NULL;
  PsSpectrum spectrum = {0};
  PsEmbedOptions exact = *options;
  exact.method = PS_METHOD_ASE;
  PsStatus status =
      laplacian ? find_pairs(context, laplacian, &exact, &spectrum, scree) : PS_NO_MEMORY;
  if (status == PS_OK) status = take_spectrum(laplacian, &spectrum, basis);
  ps_operator_free(laplacian);
  ps_spectrum_clear(&spectrum);
  return status;
}
