/* Points whose distances are as near as can be to those between the graphs. */
#pragma once

#include "compare/gram.h"

/* The first `dim` principal coordinates of each unit (classical scaling), and the share of the
 * scatter that each holds. With many units, axes that hold nearly equal shares may come mixed. */
PsStatus ps_gram_coordinates(const PsContext *context, PsGram gram, int dim, double *coordinates,
                             double *shares);
