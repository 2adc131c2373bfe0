/* The columns of a table in memory, one by one. A matrix gives a view for each of its columns. */
#pragma once

#include "record.h"
#include "support.h"

typedef struct {
  PredsubArray *array;
  PredsubArrayType type;
  char *title;
  gint64 rows;
  const void *numbers; /* the first of them; NULL for text */
  gint64 stride;       /* the elements from one row to the next */
} ColumnView;

typedef GArray Columns; /* of ColumnView, which keep their arrays alive */

/* Views of `arrays`, which may be NULL. A matrix without a name gives columns without titles. */
Columns *columns_of(GPtrArray *arrays);

/* Appends the views of an array, under its own name if `title` is NULL. */
void columns_add(Columns *columns, PredsubArray *array, const char *title);

/* Views of the rows of a matrix of numbers, as if they were its columns. */
Columns *columns_of_rows(PredsubArray *matrix);

static inline const ColumnView *columns_at(const Columns *columns, guint k) {
  return &g_array_index(columns, ColumnView, k);
}

static inline gint64 columns_rows(const Columns *columns) {
  return columns->len > 0 ? columns_at(columns, 0)->rows : 0;
}

gboolean columns_are_titled(const Columns *columns);

/* A cell of a column of numbers. */
static inline double column_number(const ColumnView *column, gint64 row) {
  gint64 at = row * column->stride;
  if (column->type == PREDSUB_ARRAY_INT32) return ((const int32_t *)column->numbers)[at];
  return column->type == PREDSUB_ARRAY_FLOAT64 ? ((const double *)column->numbers)[at]
                                               : ((const guint8 *)column->numbers)[at] != 0;
}

/* For one who reads a column in pieces of `size` bytes, and is now at `piece`. Starts to load the
 * next, as the pieces are too short for the processor to see that they follow each other. */
static inline void prefetch_following(const void *piece, gsize size) {
  enum { CACHE_LINE = 64 };
  for (gsize at = size; at < 2 * size; at += CACHE_LINE)
    __builtin_prefetch((const void *)((uintptr_t)piece + at));
}

/* A cell as the field that a file would have. Text counts as quoted, a number keeps every digit,
 * and a missing value is a bare NA. */
Field column_field(const ColumnView *column, gint64 row, char room[NUMBER_ROOM]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Columns, g_array_unref)
