/* The columns of --attributes as the core's columns of numbers.
 *
 * Each has a key, by which a saved model finds it again. That is its title, or its number from 0 in
 * a matrix. A column of text becomes one for each value, whose key is "title=value". */
#pragma once

#include "attributes/raw.h"
#include "records.h"

typedef struct {
  PsRawAttributes raw;
  GPtrArray *keys;
  /*< private >*/
  GHashTable *numbers; /* of the keys, plus 1 */
  gboolean closed;     /* no key may be added */
  GArray *dense;
  GPtrArray *owned; /* doubles that were converted from other types */
  GArray *spans;    /* the table's columns, with the range of keys that each added */
  PsGraph lists;
} AttributeColumns;

/* `keys` has those of a model, or is NULL. The column titled `left_out` is skipped, unless that is
 * NULL. It borrows the records and `record_of`. Clear the columns even after a failure. */
gboolean attribute_columns_init(AttributeColumns *self, const Records *records,
                                const int32_t *record_of, int32_t vertices, PredsubArray *keys,
                                const char *left_out, GError **error);
void attribute_columns_clear(AttributeColumns *self);

typedef struct {
  const char *title;
  guint first, end;
} KeySpan;

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AttributeColumns, attribute_columns_clear)
