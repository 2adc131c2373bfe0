/* The compact form of a matrix [C B'; B 0], whose upper rows are few.
 *
 * Its products only ever give vectors of the kind (x, B z), where x and z both have a number for
 * each upper row. With G = B'B and g = G z,
 *
 *     the product of (x, z) is (C x + g, x),    and its inner product with (x', z') is x.x' + g.z'.
 *
 * So the eigensolver needs no vector as long as the matrix. A panel in this form has three sections
 * of rows, for x, z and g, and is in single precision. */
#pragma once

#include "linalg/panels.h"

enum { PS_SECTION_X, PS_SECTION_Z, PS_SECTION_G, PS_SECTIONS };

typedef struct PsCompactForm PsCompactForm;

struct PsCompactForm {
  int32_t size;
  const int32_t *rows; /* the upper rows, as numbered in the operator that the matrix comes from */
  int64_t entries;     /* that a product reads */
  double lower_variance; /* of the other rows, in the mean (see noise.h) */
  /* Sets x and z in one panel to the product of another. */
  void (*multiply)(const PsContext *context, const PsCompactForm *form, PsPanels from, PsPanels to);
  /* Sets g = G z in one panel. Returns the square of the most that one row of z adds to B z. */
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
