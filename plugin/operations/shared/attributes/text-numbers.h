/* Columns of text that stand for numbers. */
#pragma once

#include "operations.h"

/* Sets `value` if the text is true or false in any case, or a date such as 2024-02-29 with or
 * without a time. A date is counted in days. With `plain`, it takes ordinary numbers too. A gap is
 * NaN. */
gboolean text_as_number(const char *text, gboolean plain, double *value);

/* The first cell of a column of text that text_as_number does not take, or NULL. */
const char *first_non_number(PredsubArray *column, gboolean plain);
