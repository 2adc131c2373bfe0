/* Making arrays, and looking into them. */
#pragma once

#include "predsub-array.h"

#include <stdint.h>

/* Makes an array that takes over `data`, which comes from ps_alloc. If `data` is NULL it reports a
 * lack of memory, so the caller need not check the allocation. */
PredsubArray *array_take(const char *name, PredsubArrayType type, int64_t rows, int columns,
                         void *data, GError **error);

static inline size_t array_item_size(PredsubArrayType type) {
  return type == PREDSUB_ARRAY_FLOAT64 ? sizeof(double)
         : type == PREDSUB_ARRAY_INT32 ? sizeof(int32_t)
                                       : 1;
}

static inline const void *array_data(PredsubArray *array) {
  return g_bytes_get_data(predsub_array_get_bytes(array), NULL);
}

static inline gboolean array_has_shape(PredsubArray *array, PredsubArrayType type, gint64 rows,
                                       int columns) {
  return predsub_array_get_element_type(array) == type && predsub_array_get_rows(array) == rows &&
         predsub_array_get_columns(array) == columns;
}

/* The rows of `array` that `rows` lists. A negative entry gives NaN, 0 or empty text. */
PredsubArray *array_select(PredsubArray *array, const char *name, const int32_t *rows,
                           int64_t count, GError **error);

/* The same, where a negative entry always gives a missing value. Integers and booleans then become
 * doubles. */
PredsubArray *array_select_missing(PredsubArray *array, const char *name, const int32_t *rows,
                                   int64_t count, GError **error);

/* The same elements under another name. They are not copied. */
PredsubArray *array_renamed(PredsubArray *array, const char *name, GError **error);

/* Numbers as text, with NaN as empty text; text as it is. */
PredsubArray *array_as_text(PredsubArray *array, GError **error);

/* The sides of a two-mode graph whose first `left` vertices are on the left. */
PredsubArray *array_of_sides(int64_t vertices, int64_t left, GError **error);

static inline gboolean is_identity(const int32_t *permutation, int32_t count) {
  int32_t fixed = 0;
  while (fixed < count && permutation[fixed] == fixed) fixed++;
  return fixed == count;
}

/* A growing list of strings, to become a text array. */
typedef struct {
  char *text;
  int64_t length;
  int64_t capacity;
  int64_t count;
} TextList;

/* A negative `length` means that `text` ends in a NUL byte. */
gboolean text_list_add(TextList *list, const char *text, gssize length, GError **error);

/* Adds the texts that `rows` lists. A negative entry gives empty text. */
gboolean text_list_add_rows(TextList *list, PredsubArray *texts, const int32_t *rows, int64_t count,
                            GError **error);

/* Reserves room in an empty list for `count` strings of about the mean length of `texts`. This is
 * only to save time, and a failure is ignored. */
void text_list_expect(TextList *list, PredsubArray *texts, int64_t count);

gboolean text_list_add_number(TextList *list, int64_t number, GError **error);
void text_list_clear(TextList *list);

/* Turns the strings into an array, and leaves the list empty. */
PredsubArray *text_list_finish(TextList *list, const char *name, GError **error);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TextList, text_list_clear)
