#include "compare/gram.h"

#include "base/tasks.h"
#include "compare/reference-size.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

void ps_gram_clear(PsGram *gram) {
  free(gram->values);
  *gram = (PsGram){0};
}

typedef struct {
  const PsProducts *products;
  const PsBasis *basis;
  int stripes;
} Job;

/* Adds one row's inner products to the lower triangle by plain loops. It is for a row in which few
 * units have a term. */
static void add_sparse_row(const PsTerms *terms, double gain, PsGram gram) {
  for (const PsTerm *s = terms->terms; s < terms->terms + terms->count; s++)
    for (const PsTerm *t = terms->terms; t < terms->terms + terms->count; t++)
      if (t->unit <= s->unit)
        *ps_gram_at(gram, (int64_t)s->unit, (int64_t)t->unit) +=
            gain * gain * s->weight * t->weight * ps_dot(s->row, t->row, terms->width);
}

/* Writes a row as `dim` rows of a matrix that has a column for each unit. */
static void spread_row(const PsTerms *terms, double gain, int dim, int64_t units, double *out) {
  memset(out, 0, (size_t)(dim * units) * sizeof(double));
  for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++)
    for (int c = 0; c < dim; c++)
      out[c * units + (int64_t)term->unit] = gain * term->weight * term->row[c];
}

static PsStatus sum_stripe(const PsContext *context, const void *data, int stripe, double *out) {
  /* BLAS gets DEPTH rows at a time. A row with terms in under a sixth of the units is faster in
   * plain loops. */
  enum { DEPTH = 256, SPARSE_ONE_IN = 6 };
  const Job *job = data;
  const PsUnits *units = job->products->units;
  int dim = job->basis->dim, order = (int)units->count;
  int64_t rows = ps_units_rows(units), filled = 0;
  double *block = ps_alloc((int64_t)(DEPTH + dim) * order, sizeof(double));
  PsTerms terms;
  PsStatus status = ps_terms_init(&terms, job->products, 0);
  if (!block) status = PS_NO_MEMORY;
  memset(out, 0, (size_t)order * (size_t)order * sizeof(double));
  PsRequest request = {.end = rows * (stripe + 1) / job->stripes};
  for (int64_t row = rows * stripe / job->stripes; status == PS_OK && row < request.end; row++) {
    terms.count = 0;
    ps_gather(job->products, row, request, &terms);
    status = ps_progress(context, NULL, -1);
    if (SPARSE_ONE_IN * terms.count < order) {
      add_sparse_row(&terms, ps_basis_gain(job->basis, row), (PsGram){order, out});
      continue;
    }
    spread_row(&terms, ps_basis_gain(job->basis, row), dim, order, block + filled * order);
    if ((filled += dim) < DEPTH) continue;
    ps_dense_add_lower_gram(block, filled, order, out);
    filled = 0;
  }
  if (status == PS_OK) ps_dense_add_lower_gram(block, filled, order, out);
  ps_terms_clear(&terms);
  free(block);
  return status;
}

/* Copies the lower triangle to the upper, in tiles that fit the cache. */
static void mirror(PsGram gram) {
  enum { TILE = 32 };
  for (int64_t first = 0; first < gram.order; first += TILE)
    for (int64_t t = 0; t < ps_min(first + TILE, gram.order); t++)
      for (int64_t s = ps_max(first, t + 1); s < ps_min(first + TILE, gram.order); s++)
        *ps_gram_at(gram, t, s) = *ps_gram_at(gram, s, t);
}

/* Of the lower triangle. */
static PsStatus centre(PsGram gram) {
  int order = gram.order;
  double *means = ps_alloc_zero(order, sizeof(double)), size = 0, squares = 0;
  if (!means) return PS_NO_MEMORY;
  for (int s = 0; s < order; s++) {
    for (int t = 0; t < s; t++) {
      means[s] += *ps_gram_at(gram, s, t);
      means[t] += *ps_gram_at(gram, s, t);
    }
    means[s] += *ps_gram_at(gram, s, s);
    squares += *ps_gram_at(gram, s, s);
  }
  for (int s = 0; s < order; s++) size += (means[s] /= order) / order;
  double scale = ps_reference_size(size, squares / order, order);
  /* For identical graphs, centring leaves only rounding error. That is set to 0, so that it is not
   * taken for a difference. */
  const double rounding = 1e-12;
  for (int s = 0; s < order; s++)
    for (int t = 0; t <= s; t++) {
      double value =
          (*ps_gram_at(gram, s, t) - means[s] - means[t] + size) / (scale > 0 ? scale : 1);
      *ps_gram_at(gram, s, t) = fabs(value) > rounding ? value : 0;
    }
  free(means);
  return PS_OK;
}

PsStatus ps_gram_of_units(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                          PsGram *gram) {
  enum { MOST_ENTRIES = 1 << 23 }; /* in the sums of all stripes, unless there are just two */
  int64_t entries = units->count * units->count;
  int stripes =
      (int)ps_max(2, ps_min(ps_stripe_count(ps_units_rows(units)), MOST_ENTRIES / entries / 2 * 2));
  *gram = (PsGram){(int)units->count, ps_alloc(stripes * entries, sizeof(double))};
  if (!gram->values) return PS_NO_MEMORY;
  PsProducts products;
  PsStatus status = ps_products_init(context, units, basis->x, basis->width, &products);
  if (status == PS_OK)
    status = ps_tasks_run(context, "placing the graphs", sum_stripe,
                          &(Job){&products, basis, stripes}, stripes, (int)entries, gram->values);
  ps_products_clear(&products);
  PS_TRY(status);
  for (int64_t stripe = 1; stripe < stripes; stripe++)
    for (int64_t s = 0; s < gram->order; s++)
      for (int64_t t = 0; t <= s; t++)
        *ps_gram_at(*gram, s, t) += *ps_gram_at(*gram, stripe * gram->order + s, t);
  PS_TRY(ps_resize(&gram->values, entries, sizeof(double)));
  PS_TRY(centre(*gram));
  mirror(*gram);
  return PS_OK;
}

typedef struct {
  const PsBasis *basis;
  int64_t units;
  double *positions;
} Paths;

static void store_path(const void *data, int64_t row, PsTerms *terms, double *work) {
  const Paths *paths = data;
  int64_t dim = paths->basis->dim;
  double *out = paths->positions + row * paths->units * dim;
  memset(out, 0, (size_t)(paths->units * dim) * sizeof(double));
  for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++)
    for (int64_t c = 0; c < dim; c++)
      out[(int64_t)term->unit * dim + c] =
          ps_basis_gain(paths->basis, row) * term->weight * term->row[c];
}

PsStatus ps_unit_positions(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                           double *positions) {
  PsProducts products;
  PsStatus status = ps_products_init(context, units, basis->x, basis->width, &products);
  if (status == PS_OK)
    status = ps_products_visit(context, &products, (PsRequest){0}, 0, store_path,
                               &(Paths){basis, units->count, positions});
  ps_products_clear(&products);
  return status;
}
