/* The frame of a matrix: the same names along its top and down its side. */
#pragma once

#include "grid.h"

/* Whether most names of the rows are also names of columns, which proves the table to be a matrix.
 * Sets `grid` if so. */
gboolean grid_is_framed(Grid *grid, const Sample *sample, const ReadOptions *options);
