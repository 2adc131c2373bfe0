/* As for text (see slice.h), threads look up the ends of the plain rows and change nothing. One
 * thread then adds the new names and takes the other rows, in their order. */
#include "column-rows.h"

#include "array-private.h"
#include "columns.h"
#include "slice.h"

#include <math.h>

enum {
  PIECE = 128,     /* rows that are looked up together, so that their cache misses overlap */
  BLOCK = 1 << 16, /* rows in a batch */
  MOST_SHARES = 16,
};

/* What an end holds in place of a code. */
enum { NEW_NAME = -1, NOT_PLAIN = -2 };

typedef struct {
  Rows *rows;
  const Columns *columns;
  GString *texts; /* the fields of the current row, each with a NUL byte after it */
  PsEdges edges;  /* one for each row of a block */
  int32_t *left;  /* the rows of a block that one thread must deal with, in a list for each share */
  /* The numbers that each share has met. One index for all would keep moving between the cores. */
  VertexIndex marks[MOST_SHARES];
  int mark_count;
} Job;

/* The column of a role, or NULL. */
static const ColumnView *column_for(const Job *job, Role role) {
  int column = job->rows->layout->column[role];
  return column >= 0 && (guint)column < job->columns->len ? columns_at(job->columns, (guint)column)
                                                          : NULL;
}

static gboolean may_be_header(const Job *job, Field first) {
  char **header = job->rows->layout->header;
  return header && header[0] && first.quoted && field_equals(first, header[0]);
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
  for (int64_t k = 0; k < count; k++) {
    ends[2 * k] = numbers[k * stride];
    most = MAX(most, (uint32_t)numbers[k * stride]);
  }
  return most < INDEX_NUMBERS;
}

/* Sets one end of `count` edges, which are two apart in `ends`. */
static void look_up(const Job *job, int end, gint64 first, int count, int32_t *ends) {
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
    if (column->type == PREDSUB_ARRAY_TEXT) {
      names[sought] = (Field){spans[k].text, spans[k].length, TRUE};
      number = spans[k].length == 0 || (is_first && may_be_header(job, names[sought]))
                   ? NOT_PLAIN
                   : vertex_index_number(names[sought]);
    } else {
      double value = column_number(column, first + k);
      if (value >= 0 && value < INDEX_NUMBERS && value == (int32_t)value)
        number = (int32_t)value;
      else if (isnan(value))
        number = NOT_PLAIN;
      else
        names[sought] = column_field(column, first + k, rooms[sought]);
    }
    ends[2 * k] = number;
    if (number == -1) places[sought++] = (int32_t)k;
  }
  name_table_find_many(&index->texts, names, sought, entries);
  for (int k = 0; k < sought; k++)
    if (entries[k] >= 0) ends[2L * places[k]] = INDEX_NUMBERS + entries[k];
}

/* Records the codes that are numbers, in those of `count` edges that are plain. */
static void mark_numbers(VertexIndex *marks, const int32_t *ends, int count) {
  for (int end = 0; end < 2; end++) {
    VertexIndex own = *vertex_index_at(marks, end); /* a copy, which can stay in registers */
    for (int64_t k = 0; k < count; k++)
      if ((uint32_t)ends[2 * k + end] < INDEX_NUMBERS &&
          MIN(ends[2 * k], ends[2 * k + 1]) != NOT_PLAIN)
        vertex_index_add_number(&own, ends[2 * k + end]);
    vertex_index_at(marks, end)->most = own.most;
  }
}

/* Looks up the rows from `from` to `to` of the block that starts at `first`. Lists those that are
 * not done from job->left + from on, and returns their count. */
static int scan_share(const Job *job, VertexIndex *marks, gint64 first, int from, int to) {
  const ColumnView *weights = column_for(job, ROLE_WEIGHT);
  int32_t *ends = job->edges.ends, *left = job->left + from, count = 0;
  for (int start = from; start < to; start += PIECE) {
    int size = MIN(PIECE, to - start);
    for (int end = 0; end < 2; end++)
      if (!copy_numbers(column_for(job, ROLE_SOURCE + end), first + start, size,
                        ends + 2L * start + end))
        look_up(job, end, first + start, size, ends + 2L * start + end);
    for (int64_t k = start; weights && k < start + size; k++) {
      double weight = column_number(weights, first + k);
      if (weight == 0 || (job->edges.weighted && !isfinite(weight))) ends[2 * k] = NOT_PLAIN;
      if (job->edges.weighted) job->edges.weights[k] = weight;
    }
    mark_numbers(marks, ends + 2L * start, size);
    for (int64_t k = start; k < start + size; k++)
      if ((ends[2 * k] | ends[2 * k + 1]) < 0) left[count++] = (int32_t)k;
  }
  return count;
}

/* Starts to load the slots of a row's new names, which are seldom in the cache. */
static void prefetch_names(const Job *job, gint64 row, const int32_t *ends) {
  char room[NUMBER_ROOM];
  for (int end = 0; end < 2; end++) {
    const ColumnView *column = column_for(job, ROLE_SOURCE + end);
    if (ends[end] == NEW_NAME && column->type == PREDSUB_ARRAY_TEXT)
      name_table_prefetch(&vertex_index_at(job->rows->index, end)->texts,
                          column_field(column, row, room));
  }
}

/* Adds the new names of a row, or gives it to the general reader and counts it in `odd`. */
static gboolean settle(Job *job, gint64 row, int32_t *ends, int *odd, GError **error) {
  char room[NUMBER_ROOM];
  if (ends[0] == NOT_PLAIN || ends[1] == NOT_PLAIN) {
    ends[0] = NOT_PLAIN;
    ++*odd;
    return take_row(job, row, error);
  }
  for (int end = 0; end < 2; end++)
    if (ends[end] < 0 &&
        (ends[end] = vertex_index_add(vertex_index_at(job->rows->index, end),
                                      column_field(column_for(job, ROLE_SOURCE + end), row, room),
                                      line_of_row(row), error)) < 0)
      return FALSE;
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
  for (; job->mark_count < shares; job->mark_count++)
    if (!vertex_index_init(&job->marks[job->mark_count], job->rows->index->right != NULL, error))
      return FALSE;
  int counts[MOST_SHARES];
#pragma omp parallel for num_threads(shares) schedule(static)
  for (int share = 0; share < shares; share++)
    counts[share] = scan_share(job, &job->marks[share], first, count * share / shares,
                               count * (share + 1) / shares);
  for (int share = 0; share < shares; share++)
    for (int k = 0; k < counts[share]; k++) {
      const int32_t *left = job->left + count * share / shares;
      int32_t row = left[k], later = left[MIN(k + AHEAD, counts[share] - 1)];
      prefetch_names(job, first + later, job->edges.ends + 2L * later);
      if (!settle(job, first + row, job->edges.ends + 2L * row, &odd, error)) return FALSE;
    }
  job->edges.count = count;
  if (odd > 0) drop_odd(&job->edges);
  options->reading->tally.rows += count - odd;
  options->reading->tally.kept += count - odd;
  return TRUE;
}

static gboolean has_plain_rows(const Job *job) {
  const ColumnView *weights = column_for(job, ROLE_WEIGHT);
  SliceRules rules;
  return slice_rules_init(&rules, job->rows) && rules.fields_allowed &&
         column_for(job, ROLE_SOURCE) && column_for(job, ROLE_TARGET) &&
         (weights ? weights->type != PREDSUB_ARRAY_TEXT : !job->edges.weighted);
}

static gboolean read_blocks(Job *job, EdgeSink sink, gpointer data, GError **error) {
  Rows *rows = job->rows;
  gboolean plain = has_plain_rows(job);
  gint64 total = columns_rows(job->columns),
         first = MAX(0, (gint64)rows->layout->place.first_row - columns_are_titled(job->columns));
  for (; first < total; first += BLOCK) {
    int count = (int)MIN(BLOCK, total - first);
    rows->batch.count = 0;
    if (plain && !read_plain_block(job, first, count, error)) return FALSE;
    for (int k = 0; !plain && k < count; k++)
      if (!take_row(job, first + k, error)) return FALSE;
    if (!rows_flush(rows, error) || (plain && !sink(&job->edges, data, error)) ||
        !sink(&rows->batch, data, error) ||
        !check_status(ps_progress(&rows->options->context, rows->options->phase,
                                  (double)first / (double)total),
                      error))
      return FALSE;
  }
  return TRUE;
}

gboolean column_rows_read(Rows *rows, EdgeSink sink, gpointer data, GError **error) {
  const Columns *columns = rows->sample->columns;
  int64_t most = MIN(BLOCK, columns_rows(columns)) + 1;
  g_autoptr(GString) texts = g_string_new(NULL);
  auto_free int32_t *left = ps_alloc(most, sizeof(int32_t));
  g_autofree Field *fields = g_new(Field, columns->len);
  Job job = {rows, columns, texts, {.weighted = rows->batch.weighted}, left};
  rows->record = (Record){fields, (int)columns->len, (int)columns->len, 1};
  gboolean done = check_status(left ? ps_edges_reserve(&job.edges, most) : PS_NO_MEMORY, error) &&
                  read_blocks(&job, sink, data, error);
  for (int k = 0; done && k < job.mark_count; k++)
    vertex_index_add_numbers(rows->index, &job.marks[k]);
  for (int k = 0; k < MOST_SHARES; k++) vertex_index_clear(&job.marks[k]);
  rows->record = (Record){0};
  ps_edges_clear(&job.edges);
  return done;
}
