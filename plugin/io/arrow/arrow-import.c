/* An Arrow stream as a table. */
#include "arrow-cells.h"
#include "columns.h"
#include "support.h"
#include "table-private.h"
#include "worker.h"

#include <math.h>

/* All the batches of a stream, with a reference count, as columns of text go on using them. */
typedef struct {
  ArrowSchema schema;
  GArray *arrays; /* of ArrowArray */
  GArray *starts; /* of int64_t: the first row of each, and then the number of rows */
} Batches;

static void batches_clear(gpointer data) {
  Batches *batches = data;
  for (guint k = 0; k < batches->arrays->len; k++) {
    ArrowArray *array = &g_array_index(batches->arrays, ArrowArray, k);
    array->release(array);
  }
  if (batches->schema.release) batches->schema.release(&batches->schema);
  g_array_unref(batches->arrays);
  g_array_unref(batches->starts);
}

static void batches_unref(Batches *batches) {
  g_atomic_rc_box_release_full(batches, batches_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Batches, batches_unref)

static int64_t start_of(const Batches *batches, guint batch) {
  return g_array_index(batches->starts, int64_t, batch);
}

static gboolean pull_batches(ArrowArrayStream *stream, Batches *batches, GError **error) {
  int64_t rows = 0;
  g_array_append_val(batches->starts, rows);
  int code = stream->get_schema(stream, &batches->schema);
  for (ArrowArray array = {0}; code == 0 && (code = stream->get_next(stream, &array)) == 0;) {
    if (!array.release) return TRUE;
    rows += array.length;
    g_array_append_val(batches->arrays, array);
    g_array_append_val(batches->starts, rows);
  }
  const char *reason = stream->get_last_error(stream);
  g_autofree char *shown = g_utf8_make_valid(reason ? reason : g_strerror(code), -1);
  return fail(error, PREDSUB_ERROR_DATA, "the Arrow stream failed: %s", shown);
}

/* One column, across the batches. */
typedef struct {
  TextSource source;
  Batches *batches;
  int64_t child; /* of a batch; -1 if the stream is a single column */
  int width;     /* the length of its lists of numbers, which become a matrix; or 0 */
  ArrowType type;
  const char *title;
} Column;

/* A column's values in one batch. Those of a matrix go row after row. */
typedef struct {
  const ArrowArray *array;
  int64_t first, count;
  const ArrowArray *lists; /* that the values are in, for a matrix */
} Piece;

static Piece piece_of(const Column *column, guint batch) {
  const ArrowArray *whole = &g_array_index(column->batches->arrays, ArrowArray, batch);
  Piece piece = column->child < 0
                    ? (Piece){whole, 0, whole->length}
                    : (Piece){whole->children[column->child], whole->offset, whole->length};
  return column->width == 0 ? piece
                            : (Piece){piece.array->children[0],
                                      (piece.array->offset + piece.first) * column->width,
                                      piece.count * column->width, piece.array};
}

static ArrowCell cell_of(const Column *column, const Piece *piece, int64_t k) {
  int64_t at = piece->first + k;
  if (piece->lists &&
      !arrow_own_cell(piece->lists, at / column->width - piece->lists->offset).array)
    return (ArrowCell){0};
  return arrow_cell(&column->type, piece->array, at);
}

static guint batch_count(const Column *column) { return column->batches->arrays->len; }

static int64_t row_count(const Column *column) {
  return start_of(column->batches, batch_count(column));
}

/* Gets `count` strings of an array, from `first` on. Plain text of each width gets a loop that is
 * compiled for it. */
static void read_spans(const ArrowType *type, const ArrowArray *array, int64_t first, int count,
                       Span *restrict spans) {
  int bytes = type->index.bytes == 0 && array->null_count == 0 ? type->width.bytes : 0;
  const ArrowArray own = *array;
  if (bytes > 0 && count > 1)
    prefetch_following((const char *)own.buffers[1] + (own.offset + first) * bytes,
                       (gsize)count * (gsize)bytes);
#pragma GCC unroll 3
  for (int width = 4; width <= 16; width *= 2)
    for (int k = 0; bytes == width && k < count; k++)
      spans[k] = arrow_text(&(ArrowType){ARROW_TEXT, {width, TRUE}},
                            (ArrowCell){&own, own.offset + first + k});
  for (int k = 0; bytes == 0 && k < count; k++)
    spans[k] = arrow_text(type, arrow_cell(type, array, first + k));
  if ((bytes == 4 || bytes == 8) && count > 1) { /* the strings follow each other */
    gsize length = 0;
    for (int k = 0; k < count; k++) length += spans[k].length;
    prefetch_following(spans[0].text, MIN(length, (gsize)count * 64));
  }
}

static void get_spans(const TextSource *source, gint64 first, int count, Span *spans) {
  const Column *column = (const Column *)source;
  guint batch = 0;
  for (guint end = batch_count(column); end - batch > 1;) {
    guint middle = batch + (end - batch) / 2;
    *(start_of(column->batches, middle) <= first ? &batch : &end) = middle;
  }
  for (int done = 0; done < count; batch++) {
    Piece piece = piece_of(column, batch);
    int64_t skipped = first + done - start_of(column->batches, batch);
    int size = (int)MIN(piece.count - skipped, count - done);
    read_spans(&column->type, piece.array, piece.first + skipped, size, spans + done);
    done += size;
  }
}

static void free_source(TextSource *source) {
  batches_unref(((Column *)source)->batches);
  g_free(source);
}

/* The bytes of all the strings of a piece. */
static gsize text_length(const Column *column, const Piece *piece) {
  const ArrowType *type = &column->type;
  ArrowCell first = {piece->array, piece->array->offset + piece->first};
  if (piece->count > 0 && piece->array->null_count == 0 && type->index.bytes == 0 &&
      type->width.bytes <= 8) /* it has offsets */
    return (gsize)(arrow_integer(type->width, (ArrowCell){first.array, first.at + piece->count}) -
                   arrow_integer(type->width, first));
  enum { AT_ONCE = 256 };
  Span spans[AT_ONCE];
  gsize length = 0;
  for (int64_t done = 0; done < piece->count; done += AT_ONCE) {
    int count = (int)MIN(AT_ONCE, piece->count - done);
    read_spans(type, piece->array, piece->first + done, count, spans);
    for (int k = 0; k < count; k++) length += spans[k].length;
  }
  return length;
}

static PredsubArray *as_deferred_text(const Column *column, GError **error) {
  gsize length = 0;
  for (guint batch = 0; batch < batch_count(column); batch++) {
    Piece piece = piece_of(column, batch);
    length += text_length(column, &piece);
  }
  Column *source = g_memdup2(column, sizeof *column);
  source->source = (TextSource){get_spans, free_source};
  source->batches = g_atomic_rc_box_acquire(column->batches);
  return array_new_deferred(column->title, row_count(column), length, &source->source, error);
}

static PredsubArray *as_formatted(const Column *column, GError **error) {
  g_auto(TextList) texts = {0};
  char text[ARROW_TEXT_ROOM];
  for (guint batch = 0; batch < batch_count(column); batch++) {
    Piece piece = piece_of(column, batch);
    for (int64_t k = 0; k < piece.count; k++)
      if (!text_list_add(&texts, text,
                         arrow_format(&column->type, cell_of(column, &piece, k), text), error))
        return NULL;
  }
  return text_list_finish(&texts, column->title, error);
}

static PredsubArray *as_doubles(const Column *column, GError **error) {
  double *numbers = ps_alloc(row_count(column), (gsize)MAX(column->width, 1) * sizeof(double)),
         *next = numbers;
  for (guint batch = 0; numbers && batch < batch_count(column); batch++) {
    Piece piece = piece_of(column, batch);
    for (int64_t k = 0; k < piece.count; k++)
      *next++ = arrow_number(&column->type, cell_of(column, &piece, k));
  }
  PredsubArray *array = array_take(column->title, PREDSUB_ARRAY_FLOAT64, row_count(column),
                                   column->width, numbers, error);
  if (array && column->type.kind == ARROW_REAL && column->type.width.bytes < 8)
    predsub_array_mark_single(array);
  return array;
}

/* Copies a piece of integers or booleans. FALSE if one is null or needs more than 32 bits. */
static gboolean narrow(const Column *column, const Piece *piece, void *out) {
  const ArrowType *type = &column->type;
  int32_t *integers = out;
  if (piece->count > 0 && piece->array->null_count == 0 && type->index.bytes == 0 &&
      type->width.bytes == 8 && type->width.is_signed) { /* as most ids are */
    const int64_t *values =
        (const int64_t *)piece->array->buffers[1] + piece->array->offset + piece->first;
    uint64_t excess = 0;
    for (int64_t k = 0; k < piece->count; k++) {
      integers[k] = (int32_t)values[k];
      excess |= ((uint64_t)values[k] - (uint64_t)INT32_MIN) >> 32;
    }
    return excess == 0;
  }
  for (int64_t k = 0; k < piece->count; k++) {
    ArrowCell cell = arrow_cell(type, piece->array, piece->first + k);
    if (!cell.array) return FALSE;
    if (type->kind == ARROW_BOOLEAN) {
      ((guint8 *)out)[k] = (guint8)arrow_bit(cell.array->buffers[1], cell.at);
      continue;
    }
    __int128 value = arrow_integer(type->width, cell);
    if ((integers[k] = (int32_t)value) != value) return FALSE;
  }
  return TRUE;
}

static gboolean fits_doubles(const Column *column) {
  const __int128 most = (__int128)1 << 53;
  for (guint batch = 0; column->type.kind == ARROW_INTEGER && batch < batch_count(column);
       batch++) {
    Piece piece = piece_of(column, batch);
    for (int64_t k = 0; k < piece.count; k++) {
      ArrowCell cell = cell_of(column, &piece, k);
      __int128 value = cell.array ? arrow_integer(column->type.width, cell) : 0;
      if (value < -most || value > most) return FALSE;
    }
  }
  return TRUE;
}

/* Integers and booleans get the first type that holds them all exactly: their own, doubles, text.
 */
static PredsubArray *as_exact(const Column *column, GError **error) {
  PredsubArrayType type =
      column->type.kind == ARROW_BOOLEAN ? PREDSUB_ARRAY_BOOLEAN : PREDSUB_ARRAY_INT32;
  char *data = ps_alloc(row_count(column), array_item_size(type));
  gboolean fits = TRUE;
  for (guint batch = 0; data && fits && batch < batch_count(column); batch++) {
    Piece piece = piece_of(column, batch);
    fits = narrow(column, &piece,
                  data + (gsize)start_of(column->batches, batch) * array_item_size(type));
  }
  if (fits) return array_take(column->title, type, row_count(column), 0, data, error);
  free(data);
  return (fits_doubles(column) ? as_doubles : as_formatted)(column, error);
}

static PredsubArray *convert_column(const Column *column, GError **error) {
  ArrowKind kind = column->type.kind;
  if (column->width > 0) return as_doubles(column, error);
  if (kind == ARROW_TEXT) return as_deferred_text(column, error);
  if (kind == ARROW_MOMENT || kind == ARROW_BYTES) return as_formatted(column, error);
  return (kind == ARROW_BOOLEAN || kind == ARROW_INTEGER ? as_exact : as_doubles)(column, error);
}

static Column column_of(Batches *batches, int64_t child) {
  const ArrowSchema *schema = child < 0 ? &batches->schema : batches->schema.children[child];
  Column column = {.batches = batches,
                   child,
                   0,
                   arrow_type_of(schema),
                   child >= 0 && schema->name ? schema->name : ""};
  gint64 width = g_str_has_prefix(schema->format, "+w:")
                     ? g_ascii_strtoll(schema->format + strlen("+w:"), NULL, 10)
                     : 0;
  ArrowType items = width > 0 ? arrow_type_of(schema->children[0]) : column.type;
  if (width > 0 && items.kind >= ARROW_BOOLEAN && items.kind <= ARROW_DECIMAL) {
    column.width = (int)width;
    column.type = items;
  }
  return column;
}

typedef struct {
  Batches *batches;
  PredsubTable *table;
} Conversion;

static gboolean convert(gpointer data, GError **error) {
  enum { ROWS_FOR_THREADS = 1 << 16 };
  const Conversion *job = data;
  gboolean single = !g_str_equal(job->batches->schema.format, "+s"), done = TRUE;
  int count = single ? 1 : (int)job->batches->schema.n_children,
      threads = start_of(job->batches, job->batches->arrays->len) < ROWS_FOR_THREADS
                    ? 1
                    : MAX(1, MIN(count, worker_default_threads()));
  g_autofree PredsubArray **arrays = g_new0(PredsubArray *, (gsize)count);
  if (!worker_check_team(threads, error)) return FALSE;
  worker_start_team(threads);
#pragma omp parallel for num_threads(threads) schedule(dynamic)
  for (int k = 0; k < count; k++) {
    Column column = column_of(job->batches, single ? -1 : k);
    arrays[k] = convert_column(&column, NULL); /* only memory can be lacking */
  }
  for (int k = 0; k < count; k++) {
    Column column = column_of(job->batches, single ? -1 : k);
    if (column.type.kind == ARROW_OTHER)
      g_ptr_array_add(job->table->unread, g_strdup(column.title));
    if (arrays[k]) g_ptr_array_add(job->table->columns, arrays[k]);
    done = done && arrays[k];
  }
  return done || fail_memory(error);
}

PredsubTable *predsub_table_new_from_arrow(gpointer stream, GError **error) {
  ArrowArrayStream *from = stream;
  g_return_val_if_fail(from != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  if (!from->release) {
    fail(error, PREDSUB_ERROR_USAGE, "the Arrow stream has been used up");
    return NULL;
  }
  g_autoptr(Batches) batches = g_atomic_rc_box_new0(Batches);
  batches->arrays = g_array_new(FALSE, FALSE, sizeof(ArrowArray));
  batches->starts = g_array_new(FALSE, FALSE, sizeof(int64_t));
  gboolean pulled = pull_batches(from, batches, error);
  from->release(from);
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  return pulled && worker_call(convert, &(Conversion){batches, table}, error)
             ? g_steal_pointer(&table)
             : NULL;
}
