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

/* A string that need not end in a NUL byte. */
typedef struct {
  const char *text;
  gsize length;
} Span;

/* Strings that lie in someone else's memory. Any thread may call `get`. */
typedef struct TextSource {
  void (*get)(const struct TextSource *self, gint64 first, int count, Span *spans);
  void (*free)(struct TextSource *self);
} TextSource;

/* An array of text that takes over a source, whose strings have `length` bytes in all. They are
 * copied only when something other than array_get_spans reads them. Any NUL byte, and any byte that
 * is not UTF-8, then becomes a question mark. */
PredsubArray *array_new_deferred(const char *name, gint64 rows, gsize length, TextSource *source,
                                 GError **error);

/* Gets `count` strings of an array of text, from row `first` on. */
void array_get_spans(PredsubArray *self, gint64 first, int count, Span *spans);
