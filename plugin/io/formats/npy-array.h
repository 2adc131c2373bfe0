/* One array in NumPy's .npy format, versions 1 to 3. */
#pragma once

#include "byte-source.h"

#define NPY_MAGIC "\x93NUMPY"

enum { NPY_MOST_SIDES = 4 };

/* Sides of 1 are left out of an array of more than three dimensions, as far as it takes. */
typedef struct {
  int dimensions;
  gint64 sides[NPY_MOST_SIDES]; /* the first ones, if it has more */
} NpyShape;

void npy_shape_add(NpyShape *shape, gint64 side);

/* Such as "8 by 8 by 10". */
Short npy_shape_text(const NpyShape *shape);

typedef struct {
  char kind;           /* b, i, u or f for numbers; S or U for text */
  gint64 size;         /* of an element, in bytes */
  gboolean swapped;    /* its byte order is not the machine's */
  gboolean by_columns; /* Fortran order */
  int dimensions;      /* 0 to 3 */
  gint64 shape[3];     /* 1 for a dimension that it lacks */
  gsize offset;        /* of the elements */
  GBytes *bytes;       /* the whole file, once it is loaded */
} NpyArray;

/* Parses the header, without consuming any bytes of the source. */
gboolean npy_peek(NpyArray *array, ByteSource *source, GError **error);

/* The shape alone, also of an array that cannot be read. It has no dimensions if that fails too.
 * The source must have been peeked at. */
NpyShape npy_peek_shape(const ByteSource *source);

/* Reads the header and the elements of an array of up to two dimensions. Clear the array even if
 * this fails. */
gboolean npy_load(NpyArray *array, ByteSource *source, GError **error);

/* The same for all the bytes of a file, which may also have three dimensions. */
gboolean npy_of_bytes(NpyArray *array, GBytes *bytes, GError **error);
void npy_clear(NpyArray *array);

static inline gboolean npy_is_text(const NpyArray *array) {
  return array->kind == 'S' || array->kind == 'U';
}

static inline gint64 npy_count(const NpyArray *array) {
  return array->shape[0] * array->shape[1] * array->shape[2];
}

static inline NpyShape npy_shape(const NpyArray *array) {
  return (NpyShape){array->dimensions, {array->shape[0], array->shape[1], array->shape[2]}};
}

/* The place of an element among those stored, in an array of up to two dimensions. */
static inline gint64 npy_index(const NpyArray *array, gint64 row, gint64 column) {
  return array->by_columns ? column * array->shape[0] + row : row * array->shape[1] + column;
}

/* An element of an array of numbers. */
double npy_number(const NpyArray *array, gint64 index);

/* Where the cells of a matrix lie among the elements of an array. */
typedef struct {
  gint64 rows, columns;
  gint64 start, row_step, column_step;
} NpyMatrix;

/* Matrix k along the first or the `last` of three axes, or the whole of an array of two. */
NpyMatrix npy_matrix(const NpyArray *array, gboolean last, gint64 k);

static inline double npy_cell(const NpyArray *array, const NpyMatrix *matrix, gint64 row,
                              gint64 column) {
  return npy_number(array, matrix->start + row * matrix->row_step + column * matrix->column_step);
}

/* Replaces `out` with an element of an array of text or of integers, which keep every digit. */
void npy_text(const NpyArray *array, gint64 index, GString *out);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NpyArray, npy_clear)
