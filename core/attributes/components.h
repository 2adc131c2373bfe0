/* Encoded attributes as a few dense columns. If there are too many columns, these are their leading
 * principal components. Otherwise they are the columns themselves, less their means. */
#pragma once

#include "attributes/matrix.h"

enum { PS_MOST_COMPONENTS = 128 };

/* The components of a vertex are its row times `axes`, less `offset`. */
typedef struct {
  int dim;
  PsWide axes;   /* a row for each encoded column */
  float *offset; /* as wide as the axes */
  bool reduced;  /* these are principal components, and each row is then scaled to length 1 */
} PsComponents;

/* `record_of` is negative for the vertices that have no attributes. Clear the components, whatever
 * the status. */
PsStatus ps_components_fit(const PsContext *context, const PsAttributes *x,
                           const int32_t *record_of, int most, uint64_t seed,
                           PsComponents *components);
void ps_components_clear(PsComponents *components);

/* Makes `z`. Its rows have a mean square length of about 1, and are zero without attributes. */
PsStatus ps_components_apply(const PsContext *context, const PsComponents *components,
                             const PsAttributes *x, const int32_t *record_of, PsWide *z);
