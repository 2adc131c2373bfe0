#include "compare/observed.h"

#include <stdlib.h>
#include <string.h>

/* Units that differ by less than this share of their squared lengths are equal but for rounding. */
static const double LEAST_SCATTER = 1e-12;

void ps_add_block_sums(const PsExchange *exchange, int64_t first, PsTerms *terms) {
  const PsDesign *design = &exchange->design;
  int64_t end = terms->count;
  for (int block = 0; block < design->blocks; block++)
    ps_terms_add_blank(terms, (uint64_t)block, 1);
  for (const PsTerm *term = terms->terms + first; design->blocks > 0 && term < terms->terms + end;
       term++)
    ps_add_scaled(terms->room + (end + ps_design_block(design, (int64_t)term->unit)) * terms->width,
                  term->weight, term->row, terms->width);
}

/* The mean of |Z_i|^2 over shuffles, from the scatter of the terms about their blocks' means. */
static double expected_by_shuffles(const PsExchange *exchange, PsTerms *terms, double squares) {
  const PsDesign *design = &exchange->design;
  int64_t own = terms->count;
  double scatter = squares;
  ps_add_block_sums(exchange, 0, terms);
  for (int block = 0; block < design->blocks; block++) {
    const double *sum = terms->terms[own + block].row;
    scatter -= ps_dot(sum, sum, terms->width) / (double)exchange->block_sizes[block];
  }
  return scatter > LEAST_SCATTER * squares
             ? scatter * exchange->spread / (double)(design->units - design->blocks)
             : 0;
}

static void observe_row(const void *data, int64_t row, PsTerms *terms, double *sum) {
  const PsObserved *self = data;
  const PsExchange *exchange = self->exchange;
  int width = terms->width;
  double squares = ps_terms_sum(terms, sum), *z = self->z + row * width, observed = 0;
  for (int c = 0; c < exchange->contrasts; c++) {
    memset(z, 0, (size_t)width * sizeof(double));
    for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++)
      ps_add_scaled(z, term->weight * ps_exchange_observed(exchange, term->unit, c), term->row,
                    width);
    observed += exchange->gains[c] * exchange->gains[c] * ps_dot(z, z, width);
  }
  self->expected[row] = ps_design_tosses_coins(&exchange->design)
                            ? squares
                            : expected_by_shuffles(exchange, terms, squares);
  self->scores[row] = self->expected[row] > 0 ? observed / self->expected[row] : 0;
  if (self->products->units->differences) {
    terms->count = 0;
    ps_gather(self->products, row, (PsRequest){.pooled = true}, terms);
    ps_terms_sum(terms, sum);
  }
  self->sizes[row] = ps_dot(sum, sum, width);
}

PsStatus ps_observe(const PsContext *context, const PsProducts *products, const PsBasis *basis,
                    const PsExchange *exchange, PsObserved *observed) {
  int64_t rows = ps_units_rows(products->units);
  *observed = (PsObserved){products,
                           basis,
                           exchange,
                           ps_alloc(rows * basis->width, sizeof(double)),
                           ps_alloc(rows, sizeof(double)),
                           ps_alloc(rows, sizeof(double)),
                           ps_alloc(rows, sizeof(double))};
  if (!observed->z || !observed->expected || !observed->scores || !observed->sizes)
    return PS_NO_MEMORY;
  return ps_products_visit(context, products, (PsRequest){0}, exchange->design.blocks, observe_row,
                           observed);
}

void ps_observed_clear(PsObserved *observed) {
  free(observed->z);
  free(observed->expected);
  free(observed->scores);
  free(observed->sizes);
  *observed = (PsObserved){0};
}
