/* The attributes of vertices or edges, gathered value by value as a parser meets them. */
#pragma once

#include "name-table.h"

typedef struct Attribute Attribute;

typedef struct {
  GPtrArray *all; /* in the order that they came; NULL while there are none */
  NameTable titles;
} Attributes;

/* The attribute of that title, which is added if it is new. `type` is doubles, booleans or text,
 * and an attribute that is asked for under two types is text. NULL on failure. */
Attribute *attributes_get(Attributes *attributes, Field title, PredsubArrayType type,
                          GError **error);

/* Gives a vertex or an edge a value, as text. If a row is given several, the first is kept. */
gboolean attribute_set(Attribute *attribute, int64_t row, Field value, GError **error);

/* Calls attributes_get and then attribute_set. Does nothing if the value's text is NULL. */
gboolean attributes_set(Attributes *attributes, Field title, PredsubArrayType type, int64_t row,
                        Field value, GError **error);

/* The values that were given so far, and the row of each. */
const TextList *attribute_values(const Attribute *attribute, const int32_t **rows);

/* Sets the value for the rows that are not given one. */
void attribute_set_default(Attribute *attribute, Field value);

/* Appends to `arrays` an array of `rows` rows for each attribute that has a value or a default.
 * An attribute of doubles stays text if a value is not a number, or is an integer that a double
 * could round, such as an id of 19 digits. */
gboolean attributes_finish(Attributes *attributes, int64_t rows, GPtrArray *arrays, GError **error);

void attributes_clear(Attributes *attributes);

/* Converts an array of text to `type`. As a double, text that is not a number becomes NaN. As a
 * boolean, "true", "yes" and any number but 0 are true. */
PredsubArray *array_from_text(PredsubArray *texts, PredsubArrayType type, const Dialect *dialect,
                              GError **error);
