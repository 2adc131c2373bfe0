/* Numbers from text, whatever the locale. */
#pragma once

#include "record.h"

/* A double keeps 15 digits, so a whole number below this is read and written back unchanged. */
#define NUMBER_EXACT_BELOW 1e15

/* Parses a finite number. A comma is a decimal mark if the dialect says so, or if it cannot be a
 * separator of thousands. Thousands may be marked where that is beyond doubt. */
gboolean number_parse(Field field, const Dialect *dialect, double *value);

/* The same with an error that names the line, and `what` the number is. */
gboolean number_read(Field field, const Dialect *dialect, const char *what, gint64 line,
                     double *value, GError **error);

/* Whether a field is a number with either decimal mark. */
gboolean number_like(const char *text);

/* Sets the dialect's decimal mark and grouping of thousands, where this text proves them. */
void number_learn_marks(const char *text, Dialect *dialect);

/* Parses plain digits. There may be up to 18, which always fit. */
gboolean number_whole(Field field, gint64 *value);

/* The one spelling of a name that is a number: 4.0, 004 and 4e0 all give 4. Other names stay. */
Field number_as_name(Field name, char room[NUMBER_ROOM]);
