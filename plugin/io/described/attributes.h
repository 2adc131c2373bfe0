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

/* Gives a vertex or an edge a value, as text. Its first value stands. */
gboolean attribute_set(Attribute *attribute, int64_t row, Field value, GError **error);

/* Both steps in one. A value whose text is NULL is none. */
gboolean attributes_set(Attributes *attributes, Field title, PredsubArrayType type, int64_t row,
                        Field value, GError **error);

/* Sets the value of those that are given none. */
void attribute_set_default(Attribute *attribute, Field value);

/* Appends an array of so many rows for each attribute. Numbers that a double would round, as it
 * would an id of 19 digits, stay text. */
gboolean attributes_finish(Attributes *attributes, int64_t rows, GPtrArray *arrays, GError **error);

void attributes_clear(Attributes *attributes);

/* Text as doubles, with NaN for what is no number; as booleans; or as it is. */
PredsubArray *array_from_text(PredsubArray *texts, PredsubArrayType type, const Dialect *dialect,
                              GError **error);
