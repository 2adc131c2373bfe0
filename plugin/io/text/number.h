/* Numbers to and from text, whatever the locale. */
#pragma once

#include "record.h"

/* Parses a finite number. A comma is a decimal mark if the dialect says so, or if it cannot be a
 * separator of thousands. */
gboolean number_parse(Field field, const Dialect *dialect, double *value);

/* The same with an error that names the line, and `what` the number is. */
gboolean number_read(Field field, const Dialect *dialect, const char *what, gint64 line,
                     double *value, GError **error);

/* Whether a field is a number with either decimal mark. */
gboolean number_like(const char *text);

/* The decimal mark that this text proves, or 0. */
char number_decimal_mark(const char *text);

enum { NUMBER_ROOM = 40 };

/* Writes a finite `value` in digits that read back exactly, and returns their length. */
int number_format(double value, char out[NUMBER_ROOM]);
