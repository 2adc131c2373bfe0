/* Making one set of vertices from the names of a matrix's rows and those of its columns. */
#pragma once

#include "cells.h"

/* The names of all vertices, the rows' first. The entries are renumbered to match. Columns that are
 * no vertices, such as totals, are dropped with a notice. Refuses a table that looks two-mode. */
PredsubArray *matrix_match_names(Cells *cells, const ReadOptions *options, GError **error);

/* The error for a matrix that can only be two-mode. Returns FALSE. */
gboolean fail_not_square(const Cells *cells, GError **error);

/* Whether the names are consecutive numbers from 0 or 1, perhaps with R's prefix, as in V1, V2. */
gboolean are_serial_numbers(PredsubArray *names);
