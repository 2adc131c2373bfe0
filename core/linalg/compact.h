/* The compact form of a symmetric matrix [C B'; B 0] whose upper block C has few rows.
 *
 * The matrix maps every vector of the form (x, B z) to another of that form, where x and z each
 * have one number for each upper row. So such a vector is stored as x, z and g = G z, with G = B'B.
 * Then
 *
 *     the matrix times (x, z) is (C x + g, x),
 *     the inner product of (x1, z1) and (x2, z2) is x1.x2 + g1.z2.
 *
 * So the eigensolver never needs a vector as long as the whole matrix. A panel in this form has
 * three sections of rows, for x, z and g, and is in single precision. */
#pragma once

#include "linalg/panels.h"

enum { PS_SECTION_X, PS_SECTION_Z, PS_SECTION_G, PS_SECTIONS };

typedef struct PsCompactForm PsCompactForm;

struct PsCompactForm {
  int32_t size;
  const int32_t *rows; /* the upper rows, as numbered in the operator that the matrix comes from */
  int64_t entries;     /* that a product reads */
  double lower_variance; /* the mean noise variance of the lower rows (see noise.h) */
  /* Multiplies the panel `from` by the matrix, and sets the x and z sections of `to`. */
  void (*multiply)(const PsContext *context, const PsCompactForm *form, PsPanels from, PsPanels to);
  /* Sets g = G z in one panel. Returns a measure of the largest single term in B z: the maximum
   * over k of |z_k|^2 times the squared norm of column k. It is used to detect cancellation. */
  double (*weigh)(const PsContext *context, const PsCompactForm *form, PsPanels panel);
};

/* The rows of a panel. Each section ends in a padding of its own. */
static inline int64_t ps_compact_rows(const PsCompactForm *form) {
  return (PS_SECTIONS - 1) * ps_padded_rows(form->size) + form->size;
}

static inline PsPanels ps_compact_section(const PsCompactForm *form, PsPanels panels, int section) {
  return ps_panels_rows(panels, section * ps_padded_rows(form->size), form->size);
}

/* products = v' w, in the inner product of the form. It reads x and g of v, and x and z of w. */
PsStatus ps_compact_dots(const PsContext *context, const PsCompactForm *form, PsPanels v,
                         PsPanels w, double *products);
