/* A table as an Arrow stream of one batch. Each column is copied, as Arrow lays out text, booleans
 * and matrices in another way. A consumer may release a column apart from its batch, so each owns
 * its buffers. */
#include "array-private.h"
#include "arrow-abi.h"
#include "columns.h"
#include "support.h"

#include <errno.h>
#include <math.h>

typedef struct {
  Columns *columns;
  gint64 rows;
  gboolean given; /* the batch has been taken */
} Stream;

static void release_schema(ArrowSchema *schema) {
  for (int64_t k = 0; k < schema->n_children; k++) {
    if (schema->children[k]->release) schema->children[k]->release(schema->children[k]);
    g_free(schema->children[k]);
  }
  g_free(schema->children);
  g_free((char *)schema->name);
  schema->release = NULL;
}

static int get_schema(ArrowArrayStream *stream, ArrowSchema *out) {
  static const char *const formats[] = {[PREDSUB_ARRAY_FLOAT64] = "g",
                                        [PREDSUB_ARRAY_INT32] = "i",
                                        [PREDSUB_ARRAY_BOOLEAN] = "b",
                                        [PREDSUB_ARRAY_TEXT] = "U"};
  Columns *columns = ((Stream *)stream->private_data)->columns;
  *out = (ArrowSchema){"+s", g_strdup(""), .n_children = columns->len,
                       g_new(ArrowSchema *, columns->len), .release = release_schema};
  for (guint k = 0; k < columns->len; k++) {
    const ColumnView *column = columns_at(columns, k);
    ArrowSchema child = {formats[column->type], g_strdup(column->title), .flags = ARROW_NULLABLE,
                         .release = release_schema};
    out->children[k] = g_memdup2(&child, sizeof child);
  }
  return 0;
}

static void release_array(ArrowArray *array) {
  for (int64_t k = 0; k < array->n_children; k++) {
    if (array->children[k]->release) array->children[k]->release(array->children[k]);
    g_free(array->children[k]);
  }
  for (int64_t k = 0; k < array->n_buffers; k++) free((void *)array->buffers[k]);
  g_free(array->children);
  g_free((void *)array->buffers);
  array->release = NULL;
}

static ArrowArray new_array(gint64 rows, int buffers) {
  return (ArrowArray){rows, .n_buffers = buffers, .buffers = g_new0(const void *, (gsize)buffers),
                      .release = release_array};
}

static void set_bit(guint8 *bits, gint64 at, gboolean value) {
  bits[at / 8] |= (guint8)(value << at % 8);
}

static gboolean copy_text(const ColumnView *column, guint8 *valid, ArrowArray *out) {
  int64_t *offsets = ps_alloc(column->rows + 1, sizeof(int64_t));
  char *text = ps_alloc((int64_t)g_bytes_get_size(predsub_array_get_bytes(column->array)), 1);
  out->buffers[1] = offsets;
  out->buffers[2] = text;
  if (!offsets || !text) return FALSE;
  offsets[0] = 0;
  for (gint64 row = 0; row < column->rows; row++) {
    const char *own = predsub_array_get_text(column->array, row);
    offsets[row + 1] = stpcpy(text + offsets[row], own) - text;
    set_bit(valid, row, *own != '\0');
    out->null_count += *own == '\0';
  }
  return TRUE;
}

static gboolean copy_numbers(const ColumnView *column, guint8 *valid, ArrowArray *out) {
  void *values = ps_alloc_zero(column->rows, array_item_size(column->type));
  out->buffers[1] = values;
  for (gint64 row = 0; values && row < column->rows; row++) {
    double number = column_number(column, row);
    set_bit(valid, row, !isnan(number));
    out->null_count += isnan(number) != 0;
    if (column->type == PREDSUB_ARRAY_FLOAT64) ((double *)values)[row] = number;
    if (column->type == PREDSUB_ARRAY_INT32) ((int32_t *)values)[row] = (int32_t)number;
    if (column->type == PREDSUB_ARRAY_BOOLEAN) set_bit(values, row, number != 0);
  }
  return values != NULL;
}

static gboolean copy_column(const ColumnView *column, ArrowArray *out) {
  gboolean text = column->type == PREDSUB_ARRAY_TEXT;
  guint8 *valid = ps_alloc_zero(column->rows / 8 + 1, 1);
  *out = new_array(column->rows, text ? 3 : 2);
  out->buffers[0] = valid;
  return valid && (text ? copy_text : copy_numbers)(column, valid, out);
}

static int get_next(ArrowArrayStream *stream, ArrowArray *out) {
  Stream *self = stream->private_data;
  *out = (ArrowArray){0};
  if (self->given) return 0;
  *out = new_array(self->rows, 1);
  out->children = g_new(ArrowArray *, self->columns->len);
  for (guint k = 0; k < self->columns->len; k++) {
    out->children[out->n_children++] = g_new(ArrowArray, 1);
    if (copy_column(columns_at(self->columns, k), out->children[k])) continue;
    release_array(out);
    return ENOMEM;
  }
  self->given = TRUE;
  return 0;
}

static const char *get_last_error(ArrowArrayStream *stream) { return "there is not enough memory"; }

static void release_stream(ArrowArrayStream *stream) {
  g_array_unref(((Stream *)stream->private_data)->columns);
  g_free(stream->private_data);
  stream->release = NULL;
}

void predsub_table_to_arrow(PredsubTable *self, gpointer stream) {
  g_return_if_fail(PREDSUB_IS_TABLE(self));
  g_return_if_fail(stream != NULL);
  Stream own = {columns_of(predsub_table_get_columns(self)), predsub_table_get_rows(self)};
  *(ArrowArrayStream *)stream = (ArrowArrayStream){get_schema, get_next, get_last_error,
                                                   release_stream, g_memdup2(&own, sizeof own)};
}
