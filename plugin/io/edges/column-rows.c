/* As for text (see slice.h), threads look up the ends of the plain rows and change nothing. One
 * thread then records the new vertices and takes the other rows, in their order. */
#include "column-rows.h"

#include "array-private.h"
#include "columns.h"
#include "slice.h"

#include <math.h>

enum {
  PIECE = 128,        /* rows that are looked up together, so that their cache misses overlap */
  BLOCK = 1 << 16,    /* rows whose new vertices are recorded together */
  BATCH = 32 * BLOCK, /* large enough for the sink to keep, which saves a copy */
  MOST_SHARES = 16,
};

/* What an end holds in place of a code. For a new name in a column of text that is NEW_NAME minus
 * its place in Job.unknown. */
enum { NOT_PLAIN = -1, NEW_NAME = -2 };

typedef struct {
  Rows *rows;
  const Columns *columns;
  GString *texts; /* the fields of the current row, each with a NUL byte after it */
  PsEdges batch;  /* the plain edges of several blocks */
  PsEdges edges;  /* the part of its room that has one for each row of the current block */
  int32_t *left;  /* the rows of a block that one thread must deal with, in a list for each share */
  Span *unknown;  /* the new names of a block, in a list for each share */
  Field title;    /* of the first column; its text is NULL if there is none */
} Job;

/* The column of a role, or NULL. */
static const ColumnView *column_for(const Job *job, Role role) {
  int column = job->rows->layout->column[role];
  return column >= 0 && (guint)column < job->columns->len ? columns_at(job->columns, (guint)column)
                                                          : NULL;
}

static gboolean may_be_header(const Job *job, Field first) {
  return job->title.text && first.quoted && first.length == job->title.length &&
         memcmp(first.text, job->title.text, first.length) == 0;
}

/* Gives one row to the general reader. Columns without a role are left out where they cannot
 * matter. */
static gboolean take_row(Job *job, gint64 row, GError **error) {
  const Layout *layout = job->rows->layout;
  Record *record = &job->rows->record;
  gboolean whole = layout_has_lists(layout);
  char room[NUMBER_ROOM];
  g_string_truncate(job->texts, 0);
  for (int k = 0; k < record->count; k++) {
    Field field = whole || k == 0 || layout_has_column(layout, k)
                      ? column_field(columns_at(job->columns, (guint)k), row, room)
                      : field_of("");
    whole = whole || (k == 0 && may_be_header(job, field));
    g_string_append_c(g_string_append_len(job->texts, field.text, (gssize)field.length), '\0');
    record->fields[k] = field;
  }
  const char *text = job->texts->str;
  for (int k = 0; k < record->count; text += record->fields[k++].length + 1)
    record->fields[k].text = text;
  return rows_take(job->rows, line_of_row(row), error);
}

/* Does the work of look_up() for integers that are all their own codes, as most ids are. Returns
 * FALSE if one is not. */
static gboolean copy_numbers(const ColumnView *column, gint64 first, int count,
                             int32_t *restrict ends) {
  if (column->type != PREDSUB_ARRAY_INT32) return FALSE;
  const gint64 stride = column->stride;
  const int32_t *numbers = (const int32_t *)column->numbers + first * stride;
  uint32_t most = 0;
  if (stride <= 2) prefetch_following(numbers, (gsize)(count * stride) * sizeof *numbers);
  for (int64_t k = 0; k < count; k++) {
    ends[2 * k] = numbers[k * stride];
    most = MAX(most, (uint32_t)numbers[k * stride]);
  }
  return most < INDEX_NUMBERS;
}

/* Sets one end of `count` edges, which are two apart in `ends`. `listed` is the next free place in
 * job->unknown. */
static void look_up(const Job *job, int end, gint64 first, int count, int32_t *ends,
                    int32_t *listed) {
  const ColumnView *column = column_for(job, ROLE_SOURCE + end);
  const VertexIndex *index = vertex_index_at(job->rows->index, end);
  gboolean is_first = column == columns_at(job->columns, 0);
  Span spans[PIECE];
  Field names[PIECE];
  int32_t places[PIECE], entries[PIECE], sought = 0;
  char rooms[PIECE][NUMBER_ROOM];
  if (column->type == PREDSUB_ARRAY_TEXT) array_get_spans(column->array, first, count, spans);
  for (int64_t k = 0; k < count; k++) {
    int32_t number = -1;
    gboolean plain = TRUE;
    if (column->type == PREDSUB_ARRAY_TEXT) {
      names[sought] = (Field){spans[k].text, spans[k].length, TRUE};
      plain = spans[k].length > 0 && !(is_first && may_be_header(job, names[sought]));
      number = vertex_index_number(names[sought]);
    } else {
      double value = column_number(column, first + k);
      plain = !isnan(value);
      if (value >= 0 && value < INDEX_NUMBERS && value == (int32_t)value)
        number = (int32_t)value;
      else
        names[sought] = column_field(column, first + k, rooms[sought]);
    }
    ends[2 * k] = plain ? number : NOT_PLAIN;
    if (plain && number < 0) places[sought++] = (int32_t)k;
  }
  name_table_find_many(&index->texts, names, sought, entries);
  for (int k = 0; k < sought; k++) {
    ends[2L * places[k]] = entries[k] >= 0 ? INDEX_NUMBERS + entries[k] : NEW_NAME - *listed;
    if (entries[k] < 0 && column->type == PREDSUB_ARRAY_TEXT)
      job->unknown[(*listed)++] = spans[places[k]];
  }
}

/* Looks up the rows from `from` to `to` of the block that starts at `first`. Lists those that are
 * not done from job->left + from on, and returns their count. */
static int scan_share(const Job *job, gint64 first, int from, int to) {
  const ColumnView *weights = column_for(job, ROLE_WEIGHT);
  int32_t *ends = job->edges.ends, *left = job->left + from, count = 0, listed = 2 * from;
  const uint64_t *present[] = {job->rows->index->present,
                               vertex_index_at(job->rows->index, 1)->present};
  for (int start = from; start < to; start += PIECE) {
    int size = MIN(PIECE, to - start);
    for (int end = 0; end < 2; end++)
      if (!copy_numbers(column_for(job, ROLE_SOURCE + end), first + start, size,
                        ends + 2L * start + end))
        look_up(job, end, first + start, size, ends + 2L * start + end, &listed);
    for (int64_t k = start; weights && k < start + size; k++) {
      double weight = column_number(weights, first + k);
      if (weight == 0 || (job->edges.weighted && !isfinite(weight))) ends[2 * k] = NOT_PLAIN;
      if (job->edges.weighted) job->edges.weights[k] = weight;
    }
    for (int64_t k = start; k < start + size; k++)
      if (vertex_index_is_fresh(present[0], ends[2 * k]) ||
          vertex_index_is_fresh(present[1], ends[2 * k + 1]))
        left[count++] = (int32_t)k;
  }
  return count;
}

/* The name of an end that is new. `ends` are those of the row. */
static Field new_name(const Job *job, gint64 row, const int32_t *ends, int end,
                      char room[NUMBER_ROOM]) {
  const ColumnView *column = column_for(job, ROLE_SOURCE + end);
  const Span *span = &job->unknown[NEW_NAME - ends[end]];
  return column->type == PREDSUB_ARRAY_TEXT ? (Field){span->text, span->length, TRUE}
                                            : column_field(column, row, room);
}

/* Starts to load the slots of a row's new names, which are seldom in the cache. */
static void prefetch_names(const Job *job, gint64 row, const int32_t *ends) {
  char room[NUMBER_ROOM];
  for (int end = 0; end < 2; end++)
    if (ends[end] <= NEW_NAME)
      name_table_prefetch(&vertex_index_at(job->rows->index, end)->texts,
                          new_name(job, row, ends, end, room));
}

/* Records the new vertices of a row, or gives it to the general reader and counts it in `odd`. */
static gboolean settle(Job *job, gint64 row, int32_t *ends, int *odd, GError **error) {
  char room[NUMBER_ROOM];
  if (ends[0] == NOT_PLAIN || ends[1] == NOT_PLAIN) {
    ends[0] = NOT_PLAIN;
    ++*odd;
    return take_row(job, row, error);
  }
  for (int end = 0; end < 2; end++) {
    VertexIndex *side = vertex_index_at(job->rows->index, end);
    if (ends[end] <= NEW_NAME)
      ends[end] =
          vertex_index_add(side, new_name(job, row, ends, end, room), line_of_row(row), error);
    else if (ends[end] < INDEX_NUMBERS)
      vertex_index_add_number(side, ends[end]);
    if (ends[end] < 0) return FALSE;
  }
  return TRUE;
}

static void drop_odd(PsEdges *edges) {
  int64_t kept = 0;
  for (int64_t k = 0; k < edges->count; k++) {
    memmove(edges->ends + 2 * kept, edges->ends + 2 * k, 2 * sizeof(int32_t));
    if (edges->weighted) edges->weights[kept] = edges->weights[k];
    kept += edges->ends[2 * k] != NOT_PLAIN;
  }
  edges->count = kept;
}

static gboolean read_plain_block(Job *job, gint64 first, int count, GError **error) {
  enum { LEAST_SHARE = 1 << 12, AHEAD = 8 };
  const ReadOptions *options = job->rows->options;
  int shares = ps_team(&options->context, MIN(MOST_SHARES, count / LEAST_SHARE)), odd = 0;
  int counts[MOST_SHARES];
  const PsEdges *batch = &job->batch;
  job->edges = (PsEdges){batch->ends + 2 * batch->count,
                         batch->weighted ? batch->weights + batch->count : NULL, count, count,
                         batch->weighted};
#pragma omp parallel for num_threads(shares) schedule(static)
  for (int share = 0; share < shares; share++)
    counts[share] = scan_share(job, first, count * share / shares, count * (share + 1) / shares);
  for (int share = 0; share < shares; share++)
    for (int k = 0; k < counts[share]; k++) {
      const int32_t *left = job->left + count * share / shares;
      int32_t row = left[k], later = left[MIN(k + AHEAD, counts[share] - 1)];
      prefetch_names(job, first + later, job->edges.ends + 2L * later);
      if (!settle(job, first + row, job->edges.ends + 2L * row, &odd, error)) return FALSE;
    }
  if (odd > 0) drop_odd(&job->edges);
  job->batch.count += job->edges.count;
  options->reading->tally.rows += count - odd;
  options->reading->tally.kept += count - odd;
  return TRUE;
}

static gboolean has_plain_rows(const Job *job) {
  const ColumnView *weights = column_for(job, ROLE_WEIGHT);
  SliceRules rules;
  /* Only the general reader looks for the words of --missing in text. */
  for (char **word = job->rows->options->missing; word && *word; word++)
    if (!g_str_equal(*word, "NA")) return FALSE;
  return slice_rules_init(&rules, job->rows) && rules.fields_allowed &&
         column_for(job, ROLE_SOURCE) && column_for(job, ROLE_TARGET) &&
         (weights ? weights->type != PREDSUB_ARRAY_TEXT : !job->batch.weighted);
}

/* Reads the rows from `first` to `end`. The plain ones go into a new job->batch. */
static gboolean read_batch(Job *job, gint64 first, gint64 end, EdgeSink sink, gpointer data,
                           GError **error) {
  Rows *rows = job->rows;
  gboolean plain = has_plain_rows(job);
  ps_edges_clear(&job->batch);
  if (plain && !check_status(ps_edges_init(&job->batch, job->batch.weighted, end - first), error))
    return FALSE;
  for (; first < end; first += BLOCK) {
    int count = (int)MIN(BLOCK, end - first);
    rows->batch.count = 0;
    if (plain && !read_plain_block(job, first, count, error)) return FALSE;
    for (int k = 0; !plain && k < count; k++)
      if (!take_row(job, first + k, error)) return FALSE;
    if (!rows_flush(rows, error) || !sink(&rows->batch, data, error) ||
        !check_status(ps_progress(&rows->options->context, rows->options->phase,
                                  (double)first / (double)columns_rows(job->columns)),
                      error))
      return FALSE;
  }
  return !plain || sink(&job->batch, data, error);
}

gboolean column_rows_read(Rows *rows, EdgeSink sink, gpointer data, GError **error) {
  const Columns *columns = rows->sample->columns;
  int64_t most = MIN(BLOCK, columns_rows(columns)) + 1;
  g_autoptr(GString) texts = g_string_new(NULL);
  auto_free int32_t *left = ps_alloc(most, sizeof(int32_t));
  g_autofree Field *fields = g_new(Field, columns->len);
  auto_free Span *unknown = ps_alloc(2 * most, sizeof(Span));
  char **header = rows->layout->header;
  Job job = {rows,
             columns,
             texts,
             {.weighted = rows->batch.weighted},
             .left = left,
             unknown,
             header && header[0] ? field_of(header[0]) : (Field){0}};
  rows->record = (Record){fields, (int)columns->len, (int)columns->len, 1};
  gint64 total = columns_rows(columns),
         first = MAX(0, (gint64)rows->layout->place.first_row - columns_are_titled(columns));
  gboolean done = (left && unknown) || fail_memory(error);
  for (; done && first < total; first += BATCH)
    done = read_batch(&job, first, MIN(first + BATCH, total), sink, data, error);
  rows->record = (Record){0};
  ps_edges_clear(&job.batch);
  return done;
}
