/* An operator between two diagonal matrices, such as the regularised Laplacian. */
#pragma once

#include "linalg/operator.h"

/* The product diag(left) A diag(right). It borrows all three, and NULL stands for the identity. It
 * takes single precision whatever the size of A's entries, if the diagonals make up for that. */
typedef struct {
  PsOperator *a; /* surveyed */
  const double *left;
  const double *right;
  /* Zero at first, and kept from one product to the next: */
  PsPanels room;
  bool needs_doubles;
  bool checked;
} PsScaledProduct;

PsStatus ps_scaled_multiply(const PsContext *context, PsScaledProduct *product, PsPanels x,
                            PsPanels y);
void ps_scaled_product_clear(PsScaledProduct *product);

/* The operator G A G, for the diagonal matrix G of `gains`. It borrows both. NULL without memory.
 *
 * Its row sums are exact for a graph without weights. Otherwise they take a row's weights to be
 * unrelated to its neighbours' gains. */
PsOperator *ps_scaled_operator(PsOperator *a, const double *gains);

/* One over each row's strength, or 0: the `left` that makes a product the mean over neighbours. */
double *ps_inverse_strengths(const PsOperator *a);
