/* The row and the column of totals that a spreadsheet or a crosstab adds to a matrix. */
#pragma once

#include "cells.h"

/* Drops the last row, and the last column, if it is titled as totals and adds up as they do. */
void margins_drop(Cells *cells, const ReadOptions *options);
