/* One array in NumPy's .npy format, versions 1 to 3. */
#pragma once

#include "byte-source.h"

#define NPY_MAGIC "\x93NUMPY"

typedef struct {
  char kind;           /* b, i, u or f for numbers; S or U for text */
  gint64 size;         /* of an element, in bytes */
  gboolean swapped;    /* its byte order is not the machine's */
  gboolean by_columns; /* Fortran order */
  int dimensions;      /* 0, 1 or 2 */
  gint64 shape[2];     /* 1 for a dimension that it lacks */
  gsize offset;        /* of the elements */
  GBytes *bytes;       /* the whole file, once it is loaded */
} NpyArray;

/* Parses the header, without consuming any bytes of the source. */
gboolean npy_peek(NpyArray *array, ByteSource *source, GError **error);

/* Reads the header and the elements. Clear the array even if this fails. */
gboolean npy_load(NpyArray *array, ByteSource *source, GError **error);
void npy_clear(NpyArray *array);

static inline gboolean npy_is_text(const NpyArray *array) {
  return array->kind == 'S' || array->kind == 'U';
}

static inline gint64 npy_count(const NpyArray *array) { return array->shape[0] * array->shape[1]; }

/* The place of an element among those stored. */
static inline gint64 npy_index(const NpyArray *array, gint64 row, gint64 column) {
  return array->by_columns ? column * array->shape[0] + row : row * array->shape[1] + column;
}

/* An element of an array of numbers. */
double npy_number(const NpyArray *array, gint64 index);

/* Replaces `out` with an element of an array of text or of integers, which keep every digit. */
void npy_text(const NpyArray *array, gint64 index, GString *out);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NpyArray, npy_clear)
