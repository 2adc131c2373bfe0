#pragma once

#include "predsub-base.h"

G_BEGIN_DECLS

/**
 * PredsubArrayType:
 * @PREDSUB_ARRAY_FLOAT64: doubles; NaN is a missing value
 * @PREDSUB_ARRAY_INT32: 32-bit integers
 * @PREDSUB_ARRAY_BOOLEAN: one byte each, 0 or 1
 * @PREDSUB_ARRAY_TEXT: UTF-8 strings, each ended by a NUL byte
 *
 * The type of the elements of a #PredsubArray. Numbers are in the machine's byte order.
 */
typedef enum {
  PREDSUB_ARRAY_FLOAT64,
  PREDSUB_ARRAY_INT32,
  PREDSUB_ARRAY_BOOLEAN,
  PREDSUB_ARRAY_TEXT,
} PredsubArrayType;

/**
 * PredsubArray:
 *
 * A named, immutable vector or row-major matrix, with a reference count. Its elements are one block
 * of bytes, so a binding can pass them on without converting each one.
 */
typedef struct PredsubArray PredsubArray;

#define PREDSUB_TYPE_ARRAY (predsub_array_get_type())
PREDSUB_API GType predsub_array_get_type(void);

/**
 * predsub_array_new:
 * @name: what the array is called in tables and attributes
 * @type: the type of its elements
 * @rows: the length of a vector, or the height of a matrix
 * @columns: the width of a matrix, or 0 for a vector; text is always a vector
 * @bytes: the elements, row after row. They must be as many as the shape says, and aligned for
 *   their type.
 * @error: where to report bytes that do not fit the type or the shape
 *
 * Makes an array from a block of bytes. It takes a reference to @bytes, and does not copy them.
 *
 * Returns: (transfer full): a new array, or %NULL on failure
 */
PREDSUB_API PredsubArray *predsub_array_new(const char *name, PredsubArrayType type, gint64 rows,
                                            int columns, GBytes *bytes, GError **error);

/**
 * predsub_array_new_blank:
 * @name: what the array is called
 * @type: the type of its elements, which cannot be text
 * @rows: the length of a vector, or the height of a matrix
 * @columns: the width of a matrix, or 0 for a vector
 * @error: where to report a bad type or shape, or a lack of memory
 *
 * Makes an array whose elements are not yet set. The caller fills it through
 * predsub_array_get_address() before anything reads it. This lets a binding avoid the copies that
 * introspection makes of a #GBytes.
 *
 * Returns: (transfer full): a new array, or %NULL on failure
 */
PREDSUB_API PredsubArray *predsub_array_new_blank(const char *name, PredsubArrayType type,
                                                  gint64 rows, int columns, GError **error);

/**
 * predsub_array_new_from_floats:
 * @name: what the array is called
 * @rows: the length of a vector, or the height of a matrix
 * @columns: the width of a matrix, or 0 for a vector
 * @floats: the elements as aligned floats, row after row
 * @error: where to report bytes that do not fit the shape, or a lack of memory
 *
 * Makes an array of doubles that takes half the memory until its elements are first read. It holds
 * a reference to @floats until then.
 *
 * Returns: (transfer full): a new array, or %NULL on failure
 */
PREDSUB_API PredsubArray *predsub_array_new_from_floats(const char *name, gint64 rows, int columns,
                                                        GBytes *floats, GError **error);

/**
 * predsub_array_get_address:
 * @self: an array
 *
 * Gets the address of the first element as an integer, so that a binding can reach the elements
 * without a copy. Write there only to fill an array from predsub_array_new_blank().
 *
 * Returns: the address, which is valid for as long as the array lives
 */
PREDSUB_API guint64 predsub_array_get_address(PredsubArray *self);

/**
 * predsub_array_ref:
 * @self: an array
 *
 * Adds a reference to the array. Any thread may call this.
 *
 * Returns: (transfer full): @self
 */
PREDSUB_API PredsubArray *predsub_array_ref(PredsubArray *self);

/**
 * predsub_array_unref:
 * @self: an array
 *
 * Drops a reference to the array, and frees the array if that was the last. Any thread may call
 * this.
 */
PREDSUB_API void predsub_array_unref(PredsubArray *self);

/**
 * predsub_array_get_name:
 * @self: an array
 *
 * Gets what the array is called in tables and attributes.
 *
 * Returns: the name, which the array owns
 */
PREDSUB_API const char *predsub_array_get_name(PredsubArray *self);

/**
 * predsub_array_get_element_type:
 * @self: an array
 *
 * Gets the type of the array's elements.
 *
 * Returns: that type
 */
PREDSUB_API PredsubArrayType predsub_array_get_element_type(PredsubArray *self);

/**
 * predsub_array_get_rows:
 * @self: an array
 *
 * Gets the number of rows.
 *
 * Returns: the length of a vector, or the height of a matrix
 */
PREDSUB_API gint64 predsub_array_get_rows(PredsubArray *self);

/**
 * predsub_array_get_columns:
 * @self: an array
 *
 * Gets the number of columns.
 *
 * Returns: the width of a matrix, or 0 for a vector
 */
PREDSUB_API int predsub_array_get_columns(PredsubArray *self);

/**
 * predsub_array_mark_single:
 * @self: a new array of doubles, which nothing else uses yet
 *
 * Records that the elements were computed in single precision. They stay doubles, and do not
 * change. But a text file gets only the digits that identify the float nearest to each.
 */
PREDSUB_API void predsub_array_mark_single(PredsubArray *self);

/**
 * predsub_array_is_single:
 * @self: an array
 *
 * Tells whether the elements were computed in single precision: see predsub_array_mark_single().
 *
 * Returns: whether they hold no more digits than floats do
 */
PREDSUB_API gboolean predsub_array_is_single(PredsubArray *self);

/**
 * predsub_array_get_bytes:
 * @self: an array
 *
 * Gets all the elements, row after row. Strings follow one another, each ended by a NUL byte.
 *
 * Returns: (transfer none): the bytes, which the array owns
 */
PREDSUB_API GBytes *predsub_array_get_bytes(PredsubArray *self);

/**
 * predsub_array_get_number:
 * @self: an array
 * @row: a row, counted from 0
 * @column: a column, counted from 0; always 0 in a vector
 *
 * Gets one element as a double. A boolean gives 0 or 1.
 *
 * Returns: the element, or NaN if the position is out of range or the array holds text
 */
PREDSUB_API double predsub_array_get_number(PredsubArray *self, gint64 row, int column);

/**
 * predsub_array_get_text:
 * @self: an array
 * @row: a row, counted from 0
 *
 * Gets one element of an array of text.
 *
 * Returns: (nullable): the string, which the array owns; or %NULL if @row is out of range or the
 *   array holds numbers
 */
PREDSUB_API const char *predsub_array_get_text(PredsubArray *self, gint64 row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PredsubArray, predsub_array_unref)

G_END_DECLS
