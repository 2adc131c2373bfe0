#include "array-private.h"

#include "support.h"

#include <math.h>
#include <string.h>

struct PredsubArray {
  char *name;
  PredsubArrayType type;
  gint64 rows;
  int columns;
  GBytes *bytes;
  const char *data;
  GBytes *floats;  /* if not NULL, the elements, which have not been written to `data` yet */
  int64_t *starts; /* where each string starts in `data`; NULL unless it holds text */
  gboolean single;
  TextSource *source; /* if not NULL, where the strings come from */
  gboolean deferred;  /* they have not been copied from there yet */
};

G_LOCK_DEFINE_STATIC(filling); /* held while `data` is filled from `floats` or from `source` */

G_DEFINE_BOXED_TYPE(PredsubArray, predsub_array, predsub_array_ref, predsub_array_unref)

static const guint64 TOP_BITS = 0x8080808080808080; /* of the 8 bytes in a word */

/* Records what follows each NUL byte as the start of a string, and tells whether there is one for
 * each row. `bits` gets the OR of all words. Most strings are too short to repay a call of strlen.
 */
static gboolean find_starts(PredsubArray *self, gsize size, guint64 *bits) {
  int64_t *starts = self->starts, rows = self->rows, found = 0;
  const char *data = self->data;
  guint64 all = 0;
  starts[0] = 0;
  for (gsize at = 0; at < size; at += sizeof all) {
    guint64 word = 0x0101010101010101; /* no NUL follows the end */
    if (size - at >= sizeof word)
      memcpy(&word, data + at, sizeof word);
    else
      memcpy(&word, data + at, size - at);
    word = GUINT64_FROM_LE(word);
    all |= word;
    for (guint64 nuls = ~(((word & ~TOP_BITS) + ~TOP_BITS) | word) & TOP_BITS; nuls;
         nuls &= nuls - 1) {
      if (found == rows) return FALSE;
      starts[++found] = (int64_t)at + __builtin_ctzll(nuls) / 8 + 1;
    }
  }
  *bits = all;
  return found == rows;
}

/* Checks that the bytes are one UTF-8 string for each row, and records where each starts. */
static gboolean index_text(PredsubArray *self, gsize size, GError **error) {
  if (self->columns != 0 || (gsize)self->rows > size || (size > 0 && self->data[size - 1] != '\0'))
    return fail(error, PREDSUB_ERROR_USAGE,
                "the array '%s' must be a vector of strings that each end in a NUL byte",
                self->name);
  self->starts = ps_alloc(self->rows + 1, sizeof(int64_t));
  if (!self->starts) return fail_memory(error);
  guint64 bits = 0;
  if (!find_starts(self, size, &bits))
    return fail(error, PREDSUB_ERROR_USAGE, "the array '%s' does not hold %s", self->name,
                counted(self->rows, "string", "strings").text);
  for (gint64 row = 0; (bits & TOP_BITS) && row < self->rows; row++) /* ASCII needs no validation */
    if (!g_utf8_validate(self->data + self->starts[row], -1, NULL))
      return fail(error, PREDSUB_ERROR_DATA, "%s in '%s' is not UTF-8",
                  quoted(self->data + self->starts[row], -1).text, self->name);
  return TRUE;
}

PredsubArray *predsub_array_new(const char *name, PredsubArrayType type, gint64 rows, int columns,
                                GBytes *bytes, GError **error) {
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  if (!name || !bytes || type > PREDSUB_ARRAY_TEXT || rows < 0 || columns < 0) {
    fail(error, PREDSUB_ERROR_USAGE, "an array needs a name, a type, a shape and bytes");
    return NULL;
  }
  gsize size = 0;
  g_autoptr(PredsubArray) self = g_atomic_rc_box_new0(PredsubArray);
  *self = (PredsubArray){
      g_strdup(name), type, rows, columns, g_bytes_ref(bytes), g_bytes_get_data(bytes, &size)};
  if (type == PREDSUB_ARRAY_TEXT)
    return index_text(self, size, error) ? g_steal_pointer(&self) : NULL;

  gsize row_size = (gsize)MAX(columns, 1) * array_item_size(type);
  if (size % row_size == 0 && size / row_size == (gsize)rows &&
      (uintptr_t)self->data % array_item_size(type) == 0)
    return g_steal_pointer(&self);
  fail(error, PREDSUB_ERROR_USAGE,
       "the array '%s' needs %s of %zu aligned bytes, but has %zu bytes in all", name,
       counted(rows, "row", "rows").text, row_size, size);
  return NULL;
}

PredsubArray *predsub_array_new_blank(const char *name, PredsubArrayType type, gint64 rows,
                                      int columns, GError **error) {
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  if (type < PREDSUB_ARRAY_TEXT && rows >= 0 && columns >= 0)
    return array_take(name, type, rows, columns,
                      ps_alloc(rows, (size_t)MAX(columns, 1) * array_item_size(type)), error);
  fail(error, PREDSUB_ERROR_USAGE, "a blank array needs a type of numbers and a shape");
  return NULL;
}

/* The doubles are allocated at once, so that widening cannot fail. They take no memory until then.
 */
PredsubArray *predsub_array_new_from_floats(const char *name, gint64 rows, int columns,
                                            GBytes *floats, GError **error) {
  G_STATIC_ASSERT(sizeof(float) == sizeof(int32_t));
  g_autoptr(PredsubArray) same_size =
      predsub_array_new(name, PREDSUB_ARRAY_INT32, rows, columns, floats, error);
  PredsubArray *self =
      same_size ? predsub_array_new_blank(name, PREDSUB_ARRAY_FLOAT64, rows, columns, error) : NULL;
  if (self) self->floats = g_bytes_ref(floats);
  return self;
}

GBytes *array_ref_floats(PredsubArray *self) {
  G_LOCK(filling);
  GBytes *floats = self->floats ? g_bytes_ref(self->floats) : NULL;
  G_UNLOCK(filling);
  return floats;
}

/* As with floats, the memory is allocated at once, so that filling it cannot fail. */
PredsubArray *array_new_deferred(const char *name, gint64 rows, gsize length, TextSource *source,
                                 GError **error) {
  gsize size = length + (gsize)rows;
  char *data = ps_alloc((int64_t)size, 1);
  g_autoptr(PredsubArray) self = g_atomic_rc_box_new0(PredsubArray);
  *self = (PredsubArray){g_strdup(name),
                         PREDSUB_ARRAY_TEXT,
                         rows,
                         .bytes = g_bytes_new_with_free_func(data, data ? size : 0, free, data),
                         .data = data,
                         .starts = ps_alloc(rows + 1, sizeof(int64_t)),
                         .source = source,
                         .deferred = TRUE};
  if (data && self->starts) return g_steal_pointer(&self);
  fail_memory(error);
  return NULL;
}

void array_get_spans(PredsubArray *self, gint64 first, int count, Span *spans) {
  if (self->source) self->source->get(self->source, first, count, spans);
  for (gint64 row = first; !self->source && row < first + count; row++)
    *spans++ = (Span){self->data + self->starts[row],
                      (gsize)(self->starts[row + 1] - self->starts[row] - 1)};
}

static void copy_strings(PredsubArray *self) {
  char *to = (char *)self->data;
  for (gint64 row = 0; row < self->rows; row++) {
    Span span;
    self->source->get(self->source, row, 1, &span);
    self->starts[row] = to - self->data;
    const char *rest = memcpy(to, span.text, span.length);
    to += span.length;
    while (!g_utf8_validate_len(rest, (gsize)(to - rest), &rest)) *(char *)rest = '?';
    *to++ = '\0';
  }
  self->starts[self->rows] = to - self->data;
}

/* The elements. An array that holds floats is widened first, and deferred strings are copied. */
static const char *data_of(PredsubArray *self) {
  if (!g_atomic_pointer_get(&self->floats) && !g_atomic_int_get(&self->deferred)) return self->data;
  G_LOCK(filling);
  if (self->deferred) copy_strings(self);
  g_atomic_int_set(&self->deferred, FALSE);
  g_autoptr(GBytes) floats = self->floats;
  if (floats) {
    gsize size = 0;
    const float *from = g_bytes_get_data(floats, &size);
    for (gsize k = 0; k < size / sizeof(float); k++) ((double *)self->data)[k] = from[k];
    g_atomic_pointer_set(&self->floats, NULL);
  }
  G_UNLOCK(filling);
  return self->data;
}

guint64 predsub_array_get_address(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, 0);
  return (uintptr_t)data_of(self);
}

static void clear_array(gpointer data) {
  PredsubArray *self = data;
  g_free(self->name);
  g_bytes_unref(self->bytes);
  g_clear_pointer(&self->floats, g_bytes_unref);
  free(self->starts);
  if (self->source) self->source->free(self->source);
}

PredsubArray *predsub_array_ref(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, NULL);
  return g_atomic_rc_box_acquire(self);
}

void predsub_array_unref(PredsubArray *self) {
  g_return_if_fail(self != NULL);
  g_atomic_rc_box_release_full(self, clear_array);
}

const char *predsub_array_get_name(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, NULL);
  return self->name;
}

PredsubArrayType predsub_array_get_element_type(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, PREDSUB_ARRAY_FLOAT64);
  return self->type;
}

gint64 predsub_array_get_rows(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, 0);
  return self->rows;
}

int predsub_array_get_columns(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, 0);
  return self->columns;
}

void predsub_array_mark_single(PredsubArray *self) {
  g_return_if_fail(self != NULL && self->type == PREDSUB_ARRAY_FLOAT64);
  self->single = TRUE;
}

gboolean predsub_array_is_single(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, FALSE);
  return self->single;
}

GBytes *predsub_array_get_bytes(PredsubArray *self) {
  g_return_val_if_fail(self != NULL, NULL);
  data_of(self);
  return self->bytes;
}

double predsub_array_get_number(PredsubArray *self, gint64 row, int column) {
  g_return_val_if_fail(self != NULL, NAN);
  int width = MAX(self->columns, 1);
  if (row < 0 || row >= self->rows || column < 0 || column >= width ||
      self->type == PREDSUB_ARRAY_TEXT)
    return NAN;
  gint64 at = row * width + column;
  if (self->type == PREDSUB_ARRAY_FLOAT64) return ((const double *)data_of(self))[at];
  return self->type == PREDSUB_ARRAY_INT32 ? ((const int32_t *)self->data)[at]
                                           : self->data[at] != 0;
}

const char *predsub_array_get_text(PredsubArray *self, gint64 row) {
  g_return_val_if_fail(self != NULL, NULL);
  if (!self->starts || row < 0 || row >= self->rows) return NULL;
  const char *data = self->source ? data_of(self) : self->data;
  return data + self->starts[row];
}

GPtrArray *array_list_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref);
}

PredsubArray *array_list_find(GPtrArray *list, const char *name) {
  for (guint k = 0; k < list->len; k++)
    if (g_strcmp0(predsub_array_get_name(list->pdata[k]), name) == 0) return list->pdata[k];
  return NULL;
}

void array_list_put(GPtrArray *list, PredsubArray *array) {
  predsub_array_ref(array);
  g_ptr_array_remove(list, array_list_find(list, array->name));
  g_ptr_array_add(list, array);
}

char *array_column_name(PredsubArray *array, int column) {
  return array->columns > 0 ? g_strdup_printf("%s%d", array->name, column + 1)
                            : g_strdup(array->name);
}

void array_list_put_all(GPtrArray *list, GPtrArray *others) {
  for (guint k = 0; k < others->len; k++) array_list_put(list, others->pdata[k]);
}
