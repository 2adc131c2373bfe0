/* The distances between whole graphs. Graph t has the vertex positions Y_t = G A_t X in the shared
 * basis, which is the paper's predictive step. Everything here is computed from the inner products
 * of the Y_t. */
#pragma once

#include "units/basis.h"

/* A symmetric matrix with a row for each unit. */
typedef struct {
  int order;
  double *values;
} PsGram;

static inline double *ps_gram_at(PsGram gram, int64_t s, int64_t t) {
  return gram.values + s * gram.order + t;
}

void ps_gram_clear(PsGram *gram);

/* The inner products of the Y_t about their mean, on a scale where that mean has norm 1 (but see
 * reference-size.h). No Y_t is ever held whole. Clear the matrix, whatever the status. */
PsStatus ps_gram_of_units(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                          PsGram *gram);

/* Writes the Y_t themselves, vertex by vertex: `dim` numbers for each unit of each row. */
PsStatus ps_unit_positions(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                           double *positions);
