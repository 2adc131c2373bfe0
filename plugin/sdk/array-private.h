/* Ordered lists of arrays, looked up by name: the columns of a table, or a graph's attributes. */
#pragma once

#include "predsub-array.h"

GPtrArray *array_list_new(void);
PredsubArray *array_list_find(GPtrArray *list, const char *name);

/* Appends a new reference, and drops an earlier array of that name. */
void array_list_put(GPtrArray *list, PredsubArray *array);

/* Does that for each array of `others`. */
void array_list_put_all(GPtrArray *list, GPtrArray *others);

/* What a column is called in a file: the columns of a matrix "x" are x1, x2 and so on. */
char *array_column_name(PredsubArray *array, int column);

/* A new reference to the floats of an array that has not widened them yet, and otherwise NULL. See
 * predsub_array_new_from_floats(). */
GBytes *array_ref_floats(PredsubArray *self);
