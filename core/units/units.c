#include "units/units.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

void ps_units_free(PsUnits *units) {
  if (units) units->methods->free(units);
}

PsStatus ps_products_init(const PsContext *context, const PsUnits *units, const double *x,
                          int width, PsProducts *products) {
  *products = (PsProducts){units, x, width};
  return units->methods->prepare ? units->methods->prepare(context, products) : PS_OK;
}

void ps_products_clear(PsProducts *products) {
  free(products->shared);
  products->shared = NULL;
}

PsStatus ps_terms_init(PsTerms *terms, const PsProducts *products, int64_t extra) {
  int64_t capacity = products->units->longest + extra;
  *terms = (PsTerms){ps_alloc(capacity, sizeof(PsTerm)),
                     ps_alloc(capacity * products->width, sizeof(double)), 0, products->width,
                     ps_alloc_zero(products->scratch, 1)};
  return terms->terms && terms->room && terms->scratch ? PS_OK : PS_NO_MEMORY;
}

void ps_terms_clear(PsTerms *terms) {
  free(terms->terms);
  free(terms->room);
  free(terms->scratch);
  *terms = (PsTerms){0};
}

double ps_terms_sum(const PsTerms *terms, double *sum) {
  double squares = 0;
  memset(sum, 0, (size_t)terms->width * sizeof(double));
  for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++) {
    ps_add_scaled(sum, term->weight, term->row, terms->width);
    squares += term->weight * term->weight * ps_dot(term->row, term->row, terms->width);
  }
  return squares;
}

PsStatus ps_products_visit(const PsContext *context, const PsProducts *products, PsRequest request,
                           int64_t extra, PsRowVisit visit, const void *data) {
  enum { PARTS_A_THREAD = 4, ROWS_A_POLL = 256 };
  int64_t rows = ps_units_rows(products->units),
          step = ps_ceil_div(rows, (int64_t)PARTS_A_THREAD * context->threads);
  atomic_int outcome = PS_OK;
#pragma omp parallel num_threads(context->threads) firstprivate(request)
  {
    PsTerms terms;
    double *work = ps_alloc(products->width, sizeof(double));
    if (ps_terms_init(&terms, products, extra) != PS_OK || !work) outcome = PS_NO_MEMORY;
#pragma omp for schedule(dynamic)
    for (int64_t first = 0; first < rows; first += step) {
      request.end = ps_min(rows, first + step);
      for (int64_t row = first; outcome == PS_OK && row < request.end; row++) {
        terms.count = 0;
        ps_gather(products, row, request, &terms);
        visit(data, row, &terms, work);
        if (row % ROWS_A_POLL == 0 && ps_progress(context, NULL, -1) != PS_OK)
          outcome = PS_CANCELLED;
      }
    }
    ps_terms_clear(&terms);
    free(work);
  }
  return (PsStatus)outcome;
}
