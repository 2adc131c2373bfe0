/* Reading single values of an Arrow array. */
#pragma once

#include "array-private.h"
#include "arrow-abi.h"

typedef enum {
  ARROW_OTHER, /* a type that no column of ours can hold */
  ARROW_NULL,
  ARROW_BOOLEAN,
  ARROW_INTEGER,
  ARROW_REAL,
  ARROW_DECIMAL,
  ARROW_DURATION,
  ARROW_MOMENT, /* a date, or a date with a time */
  ARROW_TEXT,
  ARROW_BYTES, /* of a fixed width, such as a UUID */
} ArrowKind;

typedef struct {
  int bytes;
  gboolean is_signed;
} ArrowWidth;

typedef struct {
  ArrowKind kind;
  ArrowWidth width; /* of a value; for text, of an offset, or 16 for a view */
  ArrowWidth index; /* of the indexes into a dictionary of the values; 0 bytes if there is none */
  double divisor;   /* turns the stored integer into the decimal number, or into seconds or days */
  gboolean dated;   /* the moments are whole days */
} ArrowType;

ArrowType arrow_type_of(const ArrowSchema *schema);

/* Where a value lies: an array, and an index into its buffers. The array is NULL for a null. */
typedef struct {
  const ArrowArray *array;
  int64_t at;
} ArrowCell;

/* The integer that is stored in a cell, which is not null. */
static inline __int128 arrow_integer(ArrowWidth width, ArrowCell cell) {
  const void *values = cell.array->buffers[1];
  __int128 wide = 0;
  switch (width.bytes) {
  case 1:
    return width.is_signed ? ((const int8_t *)values)[cell.at] : ((const uint8_t *)values)[cell.at];
  case 2:
    return width.is_signed ? ((const int16_t *)values)[cell.at]
                           : ((const uint16_t *)values)[cell.at];
  case 4:
    return width.is_signed ? (int64_t)((const int32_t *)values)[cell.at]
                           : (int64_t)((const uint32_t *)values)[cell.at];
  case 8:
    return width.is_signed ? (__int128)((const int64_t *)values)[cell.at]
                           : (__int128)((const uint64_t *)values)[cell.at];
  default:
    memcpy(&wide, (const char *)values + cell.at * width.bytes, sizeof wide);
    return wide;
  }
}

static inline gboolean arrow_bit(const void *bits, int64_t at) {
  return ((const guint8 *)bits)[at / 8] >> at % 8 & 1;
}

static inline ArrowCell arrow_own_cell(const ArrowArray *array, int64_t row) {
  int64_t at = array->offset + row;
  gboolean valid = array->n_buffers > 0 && (array->null_count == 0 || !array->buffers[0] ||
                                            arrow_bit(array->buffers[0], at));
  return (ArrowCell){valid ? array : NULL, at};
}

/* The cell of a row, which is in the dictionary if there is one. */
static inline ArrowCell arrow_cell(const ArrowType *type, const ArrowArray *array, int64_t row) {
  if (type->kind <= ARROW_NULL) return (ArrowCell){0};
  ArrowCell cell = arrow_own_cell(array, row);
  return cell.array && type->index.bytes > 0
             ? arrow_own_cell(array->dictionary, (int64_t)arrow_integer(type->index, cell))
             : cell;
}

/* The value of a cell of text, which is empty for a null. */
static inline Span arrow_text(const ArrowType *type, ArrowCell cell) {
  enum { VIEW = 16, LONGEST_INLINE = 12 };
  if (!cell.array) return (Span){"", 0};
  const void *const *buffers = cell.array->buffers;
  if (type->width.bytes == VIEW) {
    /* A length, and then the text itself or its first 4 bytes, a buffer and an offset. */
    const int32_t *view = (const int32_t *)buffers[1] + 4 * cell.at;
    return (Span){view[0] <= LONGEST_INLINE ? (const char *)(view + 1)
                                            : (const char *)buffers[2 + view[2]] + view[3],
                  (gsize)view[0]};
  }
  int64_t start = (int64_t)arrow_integer(type->width, cell),
          end = (int64_t)arrow_integer(type->width, (ArrowCell){cell.array, cell.at + 1});
  return end > start ? (Span){(const char *)buffers[2] + start, (gsize)(end - start)}
                     : (Span){"", 0};
}

/* The value of a numeric cell, which is NaN for a null. A duration is in seconds. */
double arrow_number(const ArrowType *type, ArrowCell cell);

enum { ARROW_TEXT_ROOM = 72 };

/* Writes an integer, a moment or up to 32 bytes as text, and returns its length. A moment is in ISO
 * 8601 and UTC, and bytes are hexadecimal. A null gives no text. */
int arrow_format(const ArrowType *type, ArrowCell cell, char out[ARROW_TEXT_ROOM]);
