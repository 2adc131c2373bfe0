#include "arrays.h"

#include "failure.h"
#include "number-format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static PredsubArray *wrap(const char *name, PredsubArrayType type, int64_t rows, int columns,
                          void *data, size_t size, GError **error) {
  g_autoptr(GBytes) bytes = g_bytes_new_with_free_func(data, size, free, data);
  return predsub_array_new(name, type, rows, columns, bytes, error);
}

PredsubArray *array_take(const char *name, PredsubArrayType type, int64_t rows, int columns,
                         void *data, GError **error) {
  if (data)
    return wrap(name, type, rows, columns, data,
                (size_t)(rows * MAX(columns, 1)) * array_item_size(type), error);
  fail_memory(error);
  return NULL;
}

PredsubArray *array_select(PredsubArray *array, const char *name, const int32_t *rows,
                           int64_t count, GError **error) {
  PredsubArrayType type = predsub_array_get_element_type(array);
  if (type == PREDSUB_ARRAY_TEXT) {
    g_auto(TextList) list = {0};
    text_list_expect(&list, array, count);
    return text_list_add_rows(&list, array, rows, count, error)
               ? text_list_finish(&list, name, error)
               : NULL;
  }
  int columns = predsub_array_get_columns(array);
  size_t width = (size_t)MAX(columns, 1), size = width * array_item_size(type);
  const char *from = array_data(array);
  char *data = ps_alloc_zero(count, size);
  for (int64_t k = 0; data && k < count; k++) {
    if (rows[k] >= 0) memcpy(data + (size_t)k * size, from + (size_t)rows[k] * size, size);
    for (size_t c = 0; rows[k] < 0 && type == PREDSUB_ARRAY_FLOAT64 && c < width; c++)
      ((double *)data)[(size_t)k * width + c] = NAN;
  }
  PredsubArray *selected = array_take(name, type, count, columns, data, error);
  if (selected && predsub_array_is_single(array)) predsub_array_mark_single(selected);
  return selected;
}

PredsubArray *array_select_missing(PredsubArray *array, const char *name, const int32_t *rows,
                                   int64_t count, GError **error) {
  PredsubArrayType type = predsub_array_get_element_type(array);
  int64_t present = 0;
  while (present < count && rows[present] >= 0) present++;
  if (present == count || type == PREDSUB_ARRAY_TEXT || type == PREDSUB_ARRAY_FLOAT64)
    return array_select(array, name, rows, count, error);
  int columns = predsub_array_get_columns(array), width = MAX(columns, 1);
  double *numbers = ps_alloc(count, (size_t)width * sizeof(double));
  for (int64_t k = 0; numbers && k < count * width; k++)
    numbers[k] = predsub_array_get_number(array, rows[k / width], (int)(k % width));
  return array_take(name, PREDSUB_ARRAY_FLOAT64, count, columns, numbers, error);
}

PredsubArray *array_renamed(PredsubArray *array, const char *name, GError **error) {
  if (g_str_equal(name, predsub_array_get_name(array))) return predsub_array_ref(array);
  PredsubArray *renamed =
      predsub_array_new(name, predsub_array_get_element_type(array), predsub_array_get_rows(array),
                        predsub_array_get_columns(array), predsub_array_get_bytes(array), error);
  if (renamed && predsub_array_is_single(array)) predsub_array_mark_single(renamed);
  return renamed;
}

PredsubArray *array_of_sides(int64_t vertices, int64_t left, GError **error) {
  guint8 *right = ps_alloc_zero(vertices, 1);
  if (right) memset(right + left, 1, (gsize)(vertices - left));
  return array_take("side", PREDSUB_ARRAY_BOOLEAN, vertices, 0, right, error);
}

PredsubArray *array_as_text(PredsubArray *array, GError **error) {
  if (predsub_array_get_element_type(array) == PREDSUB_ARRAY_TEXT) return predsub_array_ref(array);
  g_auto(TextList) list = {0};
  char text[NUMBER_ROOM] = "";
  for (gint64 row = 0; row < predsub_array_get_rows(array); row++) {
    double number = predsub_array_get_number(array, row, 0);
    if (!text_list_add(&list, text, isfinite(number) ? number_format(number, text) : 0, error))
      return NULL;
  }
  return text_list_finish(&list, predsub_array_get_name(array), error);
}

gboolean text_list_add(TextList *list, const char *text, gssize length, GError **error) {
  if (length < 0) length = (gssize)strlen(text);
  if (list->length + length >= list->capacity) {
    int64_t capacity = 2 * (list->length + length) + 64;
    if (!check_status(ps_resize(&list->text, capacity, 1), error)) return FALSE;
    list->capacity = capacity;
  }
  memcpy(list->text + list->length, text, (size_t)length);
  list->length += length;
  list->text[list->length++] = '\0';
  list->count++;
  return TRUE;
}

void text_list_expect(TextList *list, PredsubArray *texts, int64_t count) {
  const double margin = 1.25;
  double mean = (double)g_bytes_get_size(predsub_array_get_bytes(texts)) /
                (double)MAX(1, predsub_array_get_rows(texts));
  int64_t capacity = (int64_t)(margin * mean * (double)count);
  if (!list->text && (list->text = ps_alloc(capacity, 1))) list->capacity = capacity;
}

gboolean text_list_add_rows(TextList *list, PredsubArray *texts, const int32_t *rows, int64_t count,
                            GError **error) {
  enum { BATCH = 64 }; /* strings are prefetched in batches, so that their cache misses overlap */
  for (int64_t first = 0; first < count; first += BATCH) {
    const char *batch[BATCH];
    int64_t size = MIN(BATCH, count - first);
    for (int64_t k = 0; k < size; k++) {
      batch[k] = rows[first + k] < 0 ? "" : predsub_array_get_text(texts, rows[first + k]);
      __builtin_prefetch(batch[k]);
    }
    for (int64_t k = 0; k < size; k++)
      if (!text_list_add(list, batch[k], -1, error)) return FALSE;
  }
  return TRUE;
}

gboolean text_list_add_number(TextList *list, int64_t number, GError **error) {
  char digits[24], *end = digits + sizeof digits, *at = end;
  uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
  do {
    *--at = (char)('0' + rest % 10);
    rest /= 10;
  } while (rest > 0);
  if (number < 0) *--at = '-';
  return text_list_add(list, at, end - at, error);
}

void text_list_clear(TextList *list) {
  free(list->text);
  *list = (TextList){0};
}

PredsubArray *text_list_finish(TextList *list, const char *name, GError **error) {
  TextList done = *list;
  *list = (TextList){0};
  return wrap(name, PREDSUB_ARRAY_TEXT, done.count, 0, done.text, (size_t)done.length, error);
}
