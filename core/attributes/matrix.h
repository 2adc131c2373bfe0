/* Encoded attributes: a matrix with a row for each vertex. Its first columns are dense, and the
 * others sparse. */
#pragma once

#include "linalg/wide-dense.h"

typedef struct {
  PsWide measures; /* its padding counts as columns */
  PsGraph counts;  /* only a list for each row, whose targets are the sparse columns */
  int32_t count_columns;
} PsAttributes;

static inline int64_t ps_attributes_columns(const PsAttributes *x) {
  return (int64_t)x->measures.width + x->count_columns;
}

void ps_attributes_clear(PsAttributes *x);

/* y = X w. */
PsStatus ps_attributes_multiply(const PsContext *context, const PsAttributes *x, PsWide w,
                                PsWide y);

/* Some rows, ready for products with their transpose too. */
typedef struct {
  PsAttributes x;
  PsGraph transposed; /* of the counts */
} PsAttributeSample;

/* Clear the sample, whatever the status. */
PsStatus ps_attribute_sample_init(const PsAttributes *x, const int32_t *rows, int32_t count,
                                  PsAttributeSample *sample);
void ps_attribute_sample_clear(PsAttributeSample *sample);

/* w = X' y. */
PsStatus ps_attribute_sample_cross(const PsContext *context, const PsAttributeSample *sample,
                                   PsWide y, PsWide w);
