/* Sorting, and sorted lists of numbers. */
#pragma once

#include "base/base.h"

/* Into ascending order. None may be NaN. */
void ps_sort(double *values, int64_t count);

/* How many of the ascending `values` are less than `value`. */
int64_t ps_count_below(const double *values, int64_t count, double value);

/* Lists `count` items by their keys, which are below `keys`, in a stable order. Items with a
 * negative key come last. NULL without memory. */
int32_t *ps_order_by_key(const int32_t *key, int64_t count, int64_t keys);
