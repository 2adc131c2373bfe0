/* The totals along the edges of a matrix. */
#pragma once

#include "cells.h"

/* Drops a first or last row, and a first or last column, that holds the totals of the others. The
 * sums show them, whatever their names. */
gboolean margins_drop(Cells *cells, const ReadOptions *options, GError **error);
