/* A directed graph without its directions: the operator A + A', from the dilation of A. */
#pragma once

#include "linalg/operator.h"

/* It borrows the surveyed `dilation`. It multiplies and sums its rows, and has no other method.
 * NULL without memory. */
PsOperator *ps_folded_operator(PsOperator *dilation);
