#include "columns.h"

#include "array-private.h"

#include <math.h>

static void view_clear(gpointer data) {
  predsub_array_unref(((ColumnView *)data)->array);
  g_free(((ColumnView *)data)->title);
}

/* Takes over `title`. `first` counts the array's elements. */
static void add_view(Columns *columns, PredsubArray *array, char *title, gint64 rows, gint64 first,
                     gint64 stride) {
  PredsubArrayType type = predsub_array_get_element_type(array);
  const char *numbers =
      type == PREDSUB_ARRAY_TEXT || rows == 0
          ? NULL
          : (const char *)array_data(array) + (gsize)first * array_item_size(type);
  ColumnView view = {predsub_array_ref(array), type, title, rows, numbers, stride};
  g_array_append_val(columns, view);
}

void columns_add(Columns *columns, PredsubArray *array, const char *title) {
  int width = MAX(1, predsub_array_get_columns(array));
  if (!title && !*predsub_array_get_name(array)) title = "";
  for (int k = 0; k < width; k++)
    add_view(columns, array, title ? g_strdup(title) : array_column_name(array, k),
             predsub_array_get_rows(array), k, width);
}

Columns *columns_of(GPtrArray *arrays) {
  Columns *columns = g_array_new(FALSE, FALSE, sizeof(ColumnView));
  g_array_set_clear_func(columns, view_clear);
  for (guint k = 0; arrays && k < arrays->len; k++) columns_add(columns, arrays->pdata[k], NULL);
  return columns;
}

Columns *columns_of_rows(PredsubArray *matrix) {
  Columns *columns = columns_of(NULL);
  int width = predsub_array_get_columns(matrix);
  for (gint64 row = 0; row < predsub_array_get_rows(matrix); row++)
    add_view(columns, matrix, g_strdup(""), width, row * width, 1);
  return columns;
}

gboolean columns_are_titled(const Columns *columns) {
  for (guint k = 0; k < columns->len; k++)
    if (*columns_at(columns, k)->title) return TRUE;
  return FALSE;
}

static Field whole_field(int64_t number, char room[NUMBER_ROOM]) {
  char *end = room + NUMBER_ROOM - 1, *at = end;
  *end = '\0';
  for (uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number; at == end || rest > 0;
       rest /= 10)
    *--at = (char)('0' + rest % 10);
  if (number < 0) *--at = '-';
  return (Field){at, (gsize)(end - at)};
}

Field column_field(const ColumnView *column, gint64 row, char room[NUMBER_ROOM]) {
  const double largest_whole = 9e18; /* just below 2^63, so it fits an int64_t */
  if (column->type == PREDSUB_ARRAY_TEXT) {
    Span span;
    array_get_spans(column->array, row, 1, &span);
    return span.length > 0 ? (Field){span.text, span.length, TRUE} : field_of("NA");
  }
  double number = column_number(column, row);
  if (!isfinite(number)) return field_of(isnan(number) ? "NA" : "inf");
  if (fabs(number) < largest_whole && number == (double)(int64_t)number)
    return whole_field((int64_t)number, room);
  int length = number_format(number, room);
  room[length] = '\0';
  return (Field){room, (gsize)length};
}
