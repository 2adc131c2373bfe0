#include "series/coordinates.h"

#include "base/tasks.h"
#include "compare/gram.h"
#include "compare/reference-size.h"
#include "linalg/dense.h"

#include <stdlib.h>

enum {
  SHORT_SERIES = 512,
  STRIPES = 8,         /* of rows; each has its own columns of the sketch */
  STRIPE_WIDTH = 1021, /* a prime, so that all dimensions of the basis share each column */
};

void ps_spread_terms(const PsTerms *terms, double gain, int dim, int first, int end, double *out) {
  memset(out, 0, (size_t)(end - first) * (size_t)dim * sizeof(double));
  for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++) {
    int64_t unit = (int64_t)term->unit;
    for (int c = 0; unit >= first && unit < end && c < dim; c++)
      out[(unit - first) * dim + c] = gain * term->weight * term->row[c];
  }
}

typedef struct {
  const PsProducts *products;
  const PsStudy *study;
  int stripe_width;
  double *sketch;  /* NULL if it is not wanted */
  double *sums;    /* for each stripe: the squared norm of the mean, and then the squared steps */
  double *squares; /* for each stripe: the sum of the squared norms of the periods */
} Job;

/* `y` has a row's positions, and `entry` counts the numbers of the stripe's earlier rows. */
static void add_row(const Job *job, int stripe, int64_t entry, double *y) {
  int64_t periods = job->study->units->count, dim = job->study->basis->dim;
  double *sums = job->sums + stripe * periods, *mean = y + periods * dim, *signs = mean + dim;
  uint64_t seed = ps_derive(ps_derive(job->study->seed, PS_STREAM_PERIODS), (uint64_t)stripe);
  for (int64_t c = 0; c < dim; c++) {
    mean[c] = 0;
    signs[c] = ps_coins(seed, (uint64_t)(entry + c)) & 1 ? 1 : -1;
  }
  for (int64_t t = 0; t < periods; t++)
    for (int64_t c = 0; c < dim; c++) {
      double step = t > 0 ? y[t * dim + c] - y[(t - 1) * dim + c] : 0;
      sums[t] += step * step;
      mean[c] += y[t * dim + c];
    }
  for (int64_t c = 0; c < dim; c++) mean[c] /= (double)periods;
  sums[0] += ps_dot(mean, mean, dim);
  job->squares[stripe] += ps_dot(y, y, periods * dim);
  for (int64_t t = 0; job->sketch && t < periods; t++) {
    double *out = job->sketch + (t * STRIPES + stripe) * job->stripe_width;
    for (int64_t c = 0, column = entry % job->stripe_width; c < dim; c++) {
      out[column] += signs[c] * (y[t * dim + c] - mean[c]);
      if (++column == job->stripe_width) column = 0;
    }
  }
}

static PsStatus add_stripe(const PsContext *context, const void *data, int stripe, double *unused) {
  const Job *job = data;
  const PsBasis *basis = job->study->basis;
  int periods = (int)job->study->units->count;
  int64_t rows = ps_units_rows(job->study->units), first = rows * stripe / STRIPES;
  double *y = ps_alloc((int64_t)(periods + 2) * basis->dim, sizeof(double));
  PsTerms terms;
  PsStatus status = ps_terms_init(&terms, job->products, 0);
  if (!y) status = PS_NO_MEMORY;
  PsRequest request = {.end = rows * (stripe + 1) / STRIPES};
  for (int64_t row = first; status == PS_OK && row < request.end; row++) {
    terms.count = 0;
    ps_gather(job->products, row, request, &terms);
    ps_spread_terms(&terms, ps_basis_gain(basis, row), basis->dim, 0, periods, y);
    add_row(job, stripe, (row - first) * basis->dim, y);
    status = ps_progress(context, NULL, -1);
  }
  ps_terms_clear(&terms);
  free(y);
  return status;
}

/* Sets the scale and the steps, and fills the sketch if the coordinates have room for one. */
static PsStatus pass_over_rows(const PsContext *context, const PsStudy *study,
                               PsCoordinates *coordinates, double *steps) {
  int64_t periods = study->units->count;
  PsProducts products;
  double squares[STRIPES] = {0};
  Job job = {&products,
             study,
             coordinates->width / STRIPES,
             coordinates->x,
             ps_alloc_zero(STRIPES * periods, sizeof(double)),
             squares};
  PsStatus status =
      ps_products_init(context, study->units, study->basis->x, study->basis->width, &products);
  if (!job.sums) status = PS_NO_MEMORY;
  if (status == PS_OK)
    status = ps_tasks_run(context, "measuring the steps", add_stripe, &job, STRIPES, 0, NULL);
  if (status == PS_OK) {
    for (int64_t k = periods; k < STRIPES * periods; k++) job.sums[k % periods] += job.sums[k];
    for (int stripe = 1; stripe < STRIPES; stripe++) squares[0] += squares[stripe];
    double size = ps_reference_size(job.sums[0], squares[0] / (double)periods, (double)periods);
    coordinates->scale = size > 0 ? size : 1;
    for (int64_t t = 0; t < periods; t++)
      steps[t] = t > 0 ? sqrt(job.sums[t] / coordinates->scale) : NAN;
    double gain = 1 / sqrt(coordinates->scale);
    for (int64_t k = 0; k < periods * coordinates->width; k++) coordinates->x[k] *= gain;
  }
  ps_products_clear(&products);
  free(job.sums);
  return status;
}

static PsStatus principal_coordinates(const PsContext *context, const PsStudy *study,
                                      PsCoordinates *coordinates) {
  int64_t periods = coordinates->width = (int)study->units->count;
  double values[SHORT_SERIES], *x = coordinates->x = ps_alloc(periods * periods, sizeof(double));
  if (!x) return PS_NO_MEMORY;
  PsGram gram;
  PsStatus status = ps_gram_of_units(context, study->units, study->basis, &gram);
  if (status == PS_OK) status = ps_dense_eigen(gram.order, gram.values, values);
  for (int64_t c = 0; status == PS_OK && c < periods; c++)
    for (int64_t t = 0; t < periods; t++)
      x[t * periods + c] = sqrt(fmax(0, values[c])) * *ps_gram_at(gram, c, t);
  ps_gram_clear(&gram);
  return status;
}

PsStatus ps_coordinates_find(const PsContext *context, const PsStudy *study,
                             PsCoordinates *coordinates, double *steps) {
  int64_t periods = study->units->count,
          numbers = ps_ceil_div(ps_units_rows(study->units), STRIPES) * study->basis->dim;
  int width = STRIPES * (int)ps_min(numbers, STRIPE_WIDTH);
  *coordinates = (PsCoordinates){0};
  if (periods <= SHORT_SERIES && periods < width) {
    PS_TRY(pass_over_rows(context, study, coordinates, steps));
    return principal_coordinates(context, study, coordinates);
  }
  *coordinates = (PsCoordinates){width, ps_alloc_zero(periods * width, sizeof(double))};
  return coordinates->x ? pass_over_rows(context, study, coordinates, steps) : PS_NO_MEMORY;
}
