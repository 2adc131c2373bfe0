/* Puts attributes of any kind and unit on one scale. The values decide how a column is encoded, and
 * not the format that it came in.
 *
 * - A column is a *count* if it is mostly 0, or has only one other value: a word, a category or a
 *   flag. Counts are damped by a logarithm, and weighted by their inverse document frequency. Each
 *   vertex's counts are then scaled to one length.
 * - Any other column is a *measure*. It is standardised by its quantiles, and outliers are pulled
 *   in. If there are few measures, each also becomes a piecewise linear function at its quantiles,
 *   so that a linear rule can single out its middle range. A gap is the mean, and sets a flag.
 * - A column that is the same for all vertices, or for all but one, is left out. */
#pragma once

#include "attributes/matrix.h"
#include "attributes/raw.h"

enum { PS_LEFT_OUT, PS_COUNT, PS_MEASURE, PS_CURVED_MEASURE };
enum { PS_KNOTS = 6 };

/* All are doubles, as a saved model holds the codes as a matrix. */
typedef struct {
  double role;
  double flags_gaps; /* 1 if a measure has a column for its gaps */
  double weight;
  double centre, scale; /* of a measure; the scale of a count is its mean magnitude where not 0 */
  double mean;          /* of a measure, once it is standardised */
  double knots[PS_KNOTS];
} PsColumnCode;

enum { PS_CODE_NUMBERS = sizeof(PsColumnCode) / sizeof(double) };

/* Fills a code for each column. Returns PS_NO_EDGES if all of them are left out. */
PsStatus ps_codes_fit(const PsContext *context, const PsRawAttributes *raw, PsColumnCode *codes);

/* The columns of the matrix that these codes give, or -1 if they are not valid codes. */
int64_t ps_codes_columns(const PsColumnCode *codes, int32_t count);

/* Encodes the attributes. A vertex without a record gets zeros. Clear `x`, whatever the status. */
PsStatus ps_attributes_encode(const PsContext *context, const PsRawAttributes *raw,
                              const PsColumnCode *codes, PsAttributes *x);

/* A measure's value in units of its scale. It stays within 4 of 0. */
static inline double ps_code_standardise(const PsColumnCode *code, double value) {
  const double limit = 4, far = 1e9;
  double units = (value - code->centre) / code->scale;
  units = units > far ? far : units < -far ? -far : units;
  return units / sqrt(1 + units * units / (limit * limit));
}
