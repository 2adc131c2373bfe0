/* Reading the cells of a delimited matrix. */
#pragma once

#include "cells.h"
#include "grid.h"

/* Fills `cells`, which starts out empty. Clear it in any case. */
gboolean matrix_read(Input *input, Sample *sample, const Grid *grid, const ReadOptions *options,
                     Cells *cells, GError **error);
