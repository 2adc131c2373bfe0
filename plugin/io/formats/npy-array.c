#include "npy-array.h"

#include "pattern.h"

#include <math.h>
#include <string.h>

static gboolean fail_header(GError **error) {
  return fail(error, PREDSUB_ERROR_DATA, "the header of the NumPy array is damaged");
}

/* Parses the header's "descr", such as '<f8': a byte order, a kind and a size. The size of kind
 * U is in characters of 4 bytes. */
static gboolean read_type(NpyArray *array, const char *type, GError **error) {
  enum { LONGEST_TEXT = 1 << 16 }; /* in bytes; far more than a name needs */
  if (*type == '[')
    return fail(error, PREDSUB_ERROR_DATA,
                "the NumPy array has named fields; save it as CSV, or as a plain array");
  if (!pattern_end("\\A['\"][<>|=][a-z]", type, strlen(type))) return fail_header(error);
  array->swapped = type[1] == (G_BYTE_ORDER == G_LITTLE_ENDIAN ? '>' : '<');
  array->kind = type[2];
  array->size = CLAMP(g_ascii_strtoll(type + 3, NULL, 10), 0, LONGEST_TEXT + 1) *
                (array->kind == 'U' ? 4 : 1);
  if (array->kind == 'O')
    return fail(
        error, PREDSUB_ERROR_DATA,
        "the NumPy array holds pickled objects, which are not read; save numbers or strings");
  gboolean usual_size =
      array->size == 1 || array->size == 2 || array->size == 4 || array->size == 8;
  return (npy_is_text(array) ? array->size > 0 && array->size <= LONGEST_TEXT
                             : strchr("biuf", array->kind) && usual_size &&
                                   (array->kind != 'f' || array->size > 1)) ||
         fail(error, PREDSUB_ERROR_DATA,
              "the NumPy array is of the type %s; a graph needs real numbers or strings",
              quoted(type + 1, (gssize)strcspn(type + 1, "'\"")).text);
}

void npy_shape_add(NpyShape *shape, gint64 side) {
  if (shape->dimensions < NPY_MOST_SIDES) shape->sides[shape->dimensions] = side;
  shape->dimensions++;
  for (int k = NPY_MOST_SIDES - 1; shape->dimensions == NPY_MOST_SIDES && k >= 0; k--)
    if (shape->sides[k] == 1)
      memmove(shape->sides + k, shape->sides + k + 1,
              (gsize)(--shape->dimensions - k) * sizeof *shape->sides);
}

Short npy_shape_text(const NpyShape *shape) {
  Short out = {0};
  for (int k = 0; k < MIN(shape->dimensions, NPY_MOST_SIDES + 1); k++) {
    if (k > 0) g_strlcat(out.text, " by ", sizeof out.text);
    g_strlcat(out.text, k < NPY_MOST_SIDES ? grouped(shape->sides[k]).text : "...",
              sizeof out.text);
  }
  return out;
}

/* The text of the header, or NULL. It sets the offset of the elements. */
static char *header_of(const ByteSource *source, gsize *offset) {
  /* The offsets of the major version and of the header's length. The length takes 2 bytes in
   * version 1, and 4 in later ones. */
  enum { VERSION = 6, LENGTH = 8 };
  const guint8 *head = (const guint8 *)source->head;
  gsize start = head[VERSION] == 1 ? LENGTH + 2 : LENGTH + 4,
        length = head[LENGTH] | (gsize)head[LENGTH + 1] << 8;
  *offset = start + length;
  gboolean whole =
      byte_source_starts(source, NPY_MAGIC, strlen(NPY_MAGIC)) && *offset <= source->head_length;
  return whole ? g_strndup(source->head + start, length) : NULL;
}

/* Parses a tuple such as (3, 4). Python 2 may write (3L, 4L). */
static gboolean read_shape(const char *header, NpyShape *shape) {
  const char *at = pattern_end("shape.\\s*:\\s*\\(", header, strlen(header));
  for (char *end = NULL; at && g_ascii_isdigit(*(at += strspn(at, " ,L"))); at = end)
    npy_shape_add(shape, g_ascii_strtoll(at, &end, 10));
  return at && *at == ')';
}

NpyShape npy_peek_shape(const ByteSource *source) {
  NpyShape shape = {0};
  g_autofree char *header = header_of(source, &(gsize){0});
  return header && read_shape(header, &shape) ? shape : (NpyShape){0};
}

gboolean npy_peek(NpyArray *array, ByteSource *source, GError **error) {
  NpyShape shape = {0};
  *array = (NpyArray){0};
  if (!byte_source_peek(source, error)) return FALSE;
  g_autofree char *header = header_of(source, &array->offset);
  const char *type = header ? pattern_end("descr.\\s*:\\s*", header, strlen(header)) : NULL;
  if (!type || !read_shape(header, &shape)) return fail_header(error);
  if (!read_type(array, type, error)) return FALSE;
  if (shape.dimensions > 3)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "the array is %s, and a stack of matrices has three dimensions; save one stack of it",
        npy_shape_text(&shape).text);
  array->by_columns = pattern_end("fortran_order.\\s*:\\s*true", header, strlen(header)) != NULL;
  array->dimensions = shape.dimensions;
  double bytes = (double)array->size;
  for (int k = 0; k < 3; k++) {
    array->shape[k] = k < shape.dimensions ? shape.sides[k] : 1;
    bytes *= fmax((double)array->shape[k], 1);
  }
  return check_memory(bytes, "the array that the header promises", error);
}

static gboolean check_length(const NpyArray *array, GError **error) {
  return g_bytes_get_size(array->bytes) - array->offset >=
             (gsize)(npy_count(array) * array->size) ||
         fail(error, PREDSUB_ERROR_DATA,
              "the NumPy array is truncated; copy or download the file again");
}

gboolean npy_load(NpyArray *array, ByteSource *source, GError **error) {
  if (!npy_peek(array, source, error)) return FALSE;
  if (array->dimensions > 2)
    return fail(error, PREDSUB_ERROR_DATA,
                "the NumPy array has more than two dimensions; save one matrix of it");
  return (array->bytes = byte_source_read_all(source, error)) && check_length(array, error);
}

gboolean npy_of_bytes(NpyArray *array, GBytes *bytes, GError **error) {
  g_autoptr(ByteSource) source = byte_source_of_memory(bytes);
  if (!npy_peek(array, source, error)) return FALSE;
  array->bytes = g_bytes_ref(bytes);
  return check_length(array, error);
}

NpyMatrix npy_matrix(const NpyArray *array, gboolean last, gint64 k) {
  const gint64 *shape = array->shape;
  gint64 by_rows[] = {shape[1] * shape[2], shape[2], 1},
         by_columns[] = {1, shape[0], shape[0] * shape[1]},
         *steps = array->by_columns ? by_columns : by_rows;
  return last || array->dimensions < 3
             ? (NpyMatrix){shape[0], shape[1], k * steps[2], steps[0], steps[1]}
             : (NpyMatrix){shape[1], shape[2], k * steps[0], steps[1], steps[2]};
}

void npy_clear(NpyArray *array) { g_clear_pointer(&array->bytes, g_bytes_unref); }

/* The unsigned integer of `size` bytes at an offset among the elements. */
static guint64 bits_at(const NpyArray *array, gint64 offset, gint64 size) {
  const guint8 *at = (const guint8 *)g_bytes_get_data(array->bytes, NULL) + array->offset + offset;
  gboolean little = (G_BYTE_ORDER == G_LITTLE_ENDIAN) != array->swapped;
  guint64 bits = 0;
  for (gint64 k = 0; k < size; k++) bits |= (guint64)at[little ? k : size - 1 - k] << 8 * k;
  return bits;
}

/* Extends the sign of a two's complement integer of `size` bytes. */
static gint64 with_sign(guint64 bits, gint64 size) {
  guint64 sign = G_GUINT64_CONSTANT(1) << (8 * size - 1);
  return (gint64)((bits ^ sign) - sign);
}

/* Converts IEEE 754 half precision: a sign, 5 bits of exponent and 10 of fraction. The 25 below
 * is the exponent's bias of 15 plus those 10 bits. */
static double from_half(guint64 bits) {
  int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
  double size = exponent == 31 ? (fraction ? NAN : INFINITY)
                               : ldexp(fraction + (exponent > 0 ? 1024 : 0), MAX(exponent, 1) - 25);
  return bits >> 15 ? -size : size;
}

double npy_number(const NpyArray *array, gint64 index) {
  guint64 bits = bits_at(array, index * array->size, array->size);
  if (array->kind != 'f')
    return array->kind == 'i' ? (double)with_sign(bits, array->size) : (double)bits;
  double wide = 0;
  float narrow = 0;
  memcpy(&wide, &bits, sizeof wide);
  memcpy(&narrow, &(guint32){(guint32)bits}, sizeof narrow);
  return array->size == 8 ? wide : array->size == 4 ? narrow : from_half(bits);
}

void npy_text(const NpyArray *array, gint64 index, GString *out) {
  gint64 start = index * array->size, step = array->kind == 'U' ? 4 : 1;
  g_string_truncate(out, 0);
  if (array->kind == 'i')
    g_string_printf(out, "%" G_GINT64_FORMAT,
                    with_sign(bits_at(array, start, array->size), array->size));
  if (array->kind == 'u')
    g_string_printf(out, "%" G_GUINT64_FORMAT, bits_at(array, start, array->size));
  for (gint64 at = 0; npy_is_text(array) && at < array->size; at += step) {
    gunichar letter = (gunichar)bits_at(array, start + at, step);
    if (letter == 0) break;
    if (array->kind == 'S')
      g_string_append_c(out, (char)letter);
    else
      g_string_append_unichar(out, g_unichar_validate(letter) ? letter : 0xfffd);
  }
}
