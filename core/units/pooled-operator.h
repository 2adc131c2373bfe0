/* The regularised Laplacian of the sum of some units (see basis.h), as an operator.
 *
 * Its only methods are `multiply`, `sum_rows` and `list_entries`. Its noise level comes from the
 * variance among the units, and does not assume independent edges. */
#pragma once

#include "linalg/operator.h"
#include "units/units.h"

/* Borrows the units, and fills `gains` when it is surveyed. If `gains` is NULL, the operator is the
 * plain sum, whose entries must not be negative. NULL without memory. */
PsOperator *ps_pooled_operator(const PsUnits *units, double *gains);
