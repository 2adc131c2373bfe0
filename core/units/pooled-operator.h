/* The regularised Laplacian of the sum of some units (see basis.h), as an operator.
 *
 * It serves the eigensolver alone: it multiplies and sums its rows, and has no other method. Its
 * noise is the scatter among the units, and not that of independent edges. */
#pragma once

#include "linalg/operator.h"
#include "units/units.h"

/* Borrows the units, and fills `gains` when it is surveyed. If `gains` is NULL, the operator is the
 * plain sum, whose entries must not be negative. NULL without memory. */
PsOperator *ps_pooled_operator(const PsUnits *units, double *gains);
