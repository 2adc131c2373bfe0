/* Numbers as text, whatever the locale. */
#pragma once

#include <stdbool.h>

enum { NUMBER_ROOM = 40 };

/* Writes a finite `value` in digits that read back exactly, and returns their length. */
int number_format(double value, char out[NUMBER_ROOM]);

/* The same for a value that was computed in single precision. It gets the fewest digits that read
 * back as the float nearest to it. A value beyond the normal range of floats keeps all its digits.
 */
int number_format_single(double value, char out[NUMBER_ROOM]);

/* Writes `count` values in either way, each after a `separator`, and returns the length. A value
 * that is not finite gives no digits. `out` needs NUMBER_ROOM bytes for each, and gets no NUL. */
int number_format_row(const double *values, int count, bool single, char separator, char *out);
