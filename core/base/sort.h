/* Sorted lists of numbers. */
#pragma once

#include "base/base.h"

/* Into ascending order. None may be NaN. */
void ps_sort(double *values, int64_t count);

/* How many of the ascending `values` are less than `value`. */
int64_t ps_count_below(const double *values, int64_t count, double value);
