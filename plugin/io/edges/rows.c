#include "rows.h"

#include "ends.h"
#include "number.h"

gboolean rows_init(Rows *rows, const Sample *sample, const Layout *layout,
                   const ReadOptions *options, VertexIndex *index, RowNotes *notes,
                   GError **error) {
  *rows = (Rows){sample,
                 layout,
                 options,
                 index,
                 notes,
                 .batch.weighted = options->weighted || layout->removals,
                 .marked = g_string_new(NULL)};
  for (int end = 0; end < 2; end++)
    if (!(rows->queues[end] =
              name_queue_new(&options->context, vertex_index_at(index, end), &rows->batch)))
      return fail_memory(error);
  return row_filter_init(&rows->filter, layout, options, error);
}

void rows_clear(Rows *rows) {
  record_clear(&rows->record);
  ps_edges_clear(&rows->batch);
  row_filter_clear(&rows->filter);
  for (int end = 0; end < 2; end++) name_queue_free(rows->queues[end]);
  g_string_free(rows->marked, TRUE);
}

gboolean rows_flush(Rows *rows, GError **error) {
  return name_queue_flush(rows->queues[0], error) && name_queue_flush(rows->queues[1], error);
}

static Field field_for(const Rows *rows, Role role) {
  int column = rows->layout->column[role];
  return column >= 0 && column < rows->record.count ? rows->record.fields[column] : (Field){"", 0};
}

/* Whether the row is a copy of the header, as concatenated files have. It may start with a
 * byte-order mark. */
static gboolean repeats_header(const Rows *rows) {
  char **header = rows->layout->header;
  for (int k = 0; header && k < rows->record.count; k++) {
    Field field = rows->record.fields[k];
    if (k == 0 && field.length >= 3 && memcmp(field.text, "\xef\xbb\xbf", 3) == 0)
      field = (Field){field.text + 3, field.length - 3};
    if (!header[k] || !field_equals(field, header[k])) return FALSE;
  }
  return header && rows->record.count > 1;
}

static gboolean check_shape(const Rows *rows, gint64 line, GError **error) {
  const Record *record = &rows->record;
  const Layout *layout = rows->layout;
  const Dialect *dialect = &rows->sample->dialect;
  if (record->count < layout->needed && record->width < layout->needed)
    return fail_at(
        error, line,
        "the row %s has %s, and an edge needs %d; mend it, or see --separator and --skip%s",
        field_shown(record->fields[0]).text, counted(record->count, "field", "fields").text,
        layout->needed,
        record->count == 1 && layout->needed == 2
            ? ". If it is a vertex without edges, give --format adjlist"
            : "");
  /* In NCOL files only some edges have a weight. */
  gboolean has_weight =
      record->count == 3 && dialect->separator == ' ' &&
      (number_parse(record->fields[2], dialect, &(double){0}) || record->fields[2].text[0] == '{');
  return record->count <= layout->allowed || has_weight ||
         fail_at(error, line,
                 "the row has %d fields where others have %d; put names that hold the separator in "
                 "quotes. "
                 "If it lists several neighbours, give --format adjlist; if the further fields are "
                 "no vertices, --columns chooses the ends",
                 record->count, layout->allowed);
}

/* Sets `weight` to the row's. Without --weighted it only matters whether that is 0. */
static gboolean read_weight(const Rows *rows, gint64 line, double *weight, GError **error) {
  static const char key[] = "'weight': ";
  if (rows->layout->column[ROLE_WEIGHT] < 0) return TRUE;
  Field field = field_for(rows, ROLE_WEIGHT);
  if (field.length > 0 && field.text[0] == '{') { /* NetworkX's dictionary */
    const char *found = memmem(field.text, field.length, key, strlen(key));
    const char *start = found ? found + strlen(key) : NULL;
    if (start && g_str_has_prefix(start, "np."))
      start += strspn(start, "np.floatiu0123456789") + 1; /* np.float64(2.0) */
    field = start && start < field.text + field.length ? (Field){start, strcspn(start, ",})\n")}
                                                       : field_of("");
  }
  if (rows->batch.weighted)
    return number_read(field, &rows->sample->dialect, "weight", line, weight, error);
  if (!number_parse(field, &rows->sample->dialect, weight)) *weight = 1;
  return TRUE;
}

/* The time of a row. If blanks separate the fields, it includes the time of day and any AM or PM
 * that follow the date. */
static Field time_of(const Rows *rows) {
  Field time = field_for(rows, ROLE_TIME);
  int first = rows->layout->column[ROLE_TIME] + 1;
  for (int next = first;
       first > 0 && rows->sample->dialect.separator == ' ' && next < rows->record.count; next++) {
    Field part = rows->record.fields[next];
    gboolean belongs = next == first ? memchr(part.text, ':', part.length) != NULL
                                     : field_is_word(part, "am") || field_is_word(part, "pm");
    if (!belongs || part.text != time.text + time.length + 1) break;
    time.length += 1 + part.length;
  }
  return time;
}

static inline gboolean is_missing(const Rows *rows, Field name) {
  if (name.length == 0) return TRUE;
  if (name.quoted || !rows->layout->missing ||
      (!rows->options->missing && g_ascii_isdigit(*name.text)))
    return FALSE;
  for (const char *const *word = rows->layout->missing; *word; word++)
    if (**word == *name.text && field_equals(name, *word)) return TRUE;
  return FALSE;
}

/* The name of an end as it goes into the index. `room` is for a number. */
static Field spelled(Rows *rows, Field name, int end, char room[NUMBER_ROOM]) {
  if (rows->options->numeric_names) name = number_as_name(name, room);
  if (end == 0 || !rows_mark_right(rows)) return name;
  g_string_append_len(g_string_assign(rows->marked, "right:"), name.text, (gssize)name.length);
  return (Field){rows->marked->str, rows->marked->len};
}

static gboolean add_vertex(Rows *rows, Field name, int end, gint64 line, GError **error) {
  char room[NUMBER_ROOM];
  return vertex_index_add(vertex_index_at(rows->index, end), spelled(rows, name, end, room), line,
                          error) >= 0;
}

static gboolean add_edge(Rows *rows, Field source, Field target, double weight, gint64 line,
                         GError **error) {
  const ReadOptions *options = rows->options;
  RowTally *tally = &options->reading->tally;
  /* A layer or a window gets only the vertices that have an edge in it. A loop or a row of weight 0
   * does not count as one. */
  gboolean part = options->layer || options->window;
  if (weight == 0) {
    tally->zeros++;
    return part ||
           (add_vertex(rows, source, 0, line, error) && add_vertex(rows, target, 1, line, error));
  }
  char room[2][NUMBER_ROOM];
  source = spelled(rows, source, 0, room[0]);
  target = spelled(rows, target, 1, room[1]);
  if (part && !options->bipartite && source.length == target.length &&
      memcmp(source.text, target.text, source.length) == 0) {
    tally->loops++;
    return TRUE;
  }
  int64_t edge = rows->batch.count;
  if (rows->notes && !row_notes_add(rows->notes,
                                    (RowFields){field_for(rows, ROLE_LAYER), time_of(rows),
                                                field_for(rows, ROLE_EVENT)},
                                    line, error))
    return FALSE;
  return check_status(ps_edges_add(&rows->batch, 0, 0, weight), error) &&
         name_queue_add(rows->queues[0], source, line, 2 * edge, error) &&
         name_queue_add(rows->queues[1], target, line, 2 * edge + 1, error);
}

static gboolean take_list(Rows *rows, gint64 line, GError **error) {
  Field source = field_for(rows, ROLE_SOURCE);
  if (!source.quoted && source.length > 1 && source.text[source.length - 1] == ':')
    source.length--; /* "a: b c" */
  if (is_missing(rows, source)) return fail_at(error, line, "the row's own vertex is missing");
  for (int column = rows->layout->column[ROLE_TARGET]; column < rows->record.count; column++)
    if (layout_lists_in(rows->layout, column) && !is_missing(rows, rows->record.fields[column]) &&
        !add_edge(rows, source, rows->record.fields[column], 1, line, error))
      return FALSE;
  return rows->options->layer || add_vertex(rows, source, 0, line, error);
}

static gboolean take_edge(Rows *rows, gint64 line, GError **error) {
  Field source = field_for(rows, ROLE_SOURCE), target = field_for(rows, ROLE_TARGET);
  double weight = 1;
  if (rows->layout->joined && !ends_split(source, &source, &target))
    return fail_at(error, line, "the edge's name %s is not of the form 'a (kind) b'",
                   field_shown(source).text);
  /* An empty end may be a row that was cut short, so it is an error unless --missing names some
   * words. */
  if ((source.length == 0 || target.length == 0) &&
      !(rows->options->missing && rows->layout->missing))
    return fail_at(
        error, line,
        "one end of the edge is missing; mend the row, or give --missing NA to skip such rows");
  if (is_missing(rows, source) || is_missing(rows, target)) {
    rows->options->reading->tally.missing++;
    return TRUE;
  }
  return read_weight(rows, line, &weight, error) &&
         add_edge(rows, source, target, weight, line, error);
}

gboolean rows_take(Rows *rows, gint64 line, GError **error) {
  gboolean keep = TRUE, lists = layout_has_lists(rows->layout);
  if (repeats_header(rows)) return TRUE;
  if (rows->layout->format == PREDSUB_FORMAT_SIF && rows->record.count == 2)
    return fail_at(error, line, "the row has a vertex and a relation, and no target");
  if ((!lists && !check_shape(rows, line, error)) ||
      !row_filter_apply(&rows->filter, field_for(rows, ROLE_LAYER), time_of(rows),
                        &rows->sample->dialect, line, &keep, error))
    return FALSE;
  return !keep || (lists ? take_list(rows, line, error) : take_edge(rows, line, error));
}

gboolean rows_take_comment(Rows *rows, const char *end, gint64 line, GError **error) {
  static const char *const declarations[] = {VERTEX_COMMENT, RIGHT_VERTEX_COMMENT};
  Field comment = rows->record.fields[0];
  const char *at = comment.text;
  int side = -1;
  for (int k = 0; k < 2; k++)
    if (comment.length > strlen(declarations[k]) && g_str_has_prefix(comment.text, declarations[k]))
      side = k;
  /* A blank after the mark shows an ordinary comment. Without one, as in "#a b", it may be an
   * edge. */
  if (side < 0 && (comment.length == 0 || g_ascii_isspace(*at))) return TRUE;
  at += side < 0 ? 0 : strlen(declarations[side]);
  if (record_parse(&rows->record, &rows->sample->dialect, &at, end) != RECORD_DATA) return TRUE;
  if (side >= 0)
    return rows->record.count != 1 || add_vertex(rows, rows->record.fields[0], side, line, error);
  if (rows->record.count >= rows->layout->needed && rows->record.count <= rows->layout->allowed &&
      !layout_has_lists(rows->layout) && !repeats_header(rows) && rows->doubtful_comments++ == 0)
    rows->first_doubtful = line;
  return TRUE;
}
