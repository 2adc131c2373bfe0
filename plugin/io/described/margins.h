/* The row and the column of totals that a spreadsheet or a crosstab adds to a matrix. */
#pragma once

#include "cells.h"

/* Drops the last row if it has a name such as "Total" and its sum equals that of the other rows.
 * Does the same for the last column. */
void margins_drop(Cells *cells, const ReadOptions *options);
