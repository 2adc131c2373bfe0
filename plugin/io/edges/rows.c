#include "rows.h"

#include "ends.h"
#include "lists.h"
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
                 .marked = g_string_new(NULL),
                 .time = g_string_new(NULL)};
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
  g_string_free(rows->time, TRUE);
}

gboolean rows_flush(Rows *rows, GError **error) {
  return name_queue_flush(rows->queues[0], error) && name_queue_flush(rows->queues[1], error);
}

static Field field_at(const Rows *rows, int column) {
  return column >= 0 && column < rows->record.count ? rows->record.fields[column] : (Field){"", 0};
}

static Field field_for(const Rows *rows, Role role) {
  return field_at(rows, rows->layout->column[role]);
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

/* A first row of another length than the rest may be no data. */
static void offer_caption(const Rows *rows, gint64 line) {
  if (rows->sample->head > 0 && line == sample_row(rows->sample, 0)->line && !rows->sample->columns)
    read_offer(rows->options, (Offer){"If that row is a caption", .last_skipped = line});
}

static gboolean check_shape(const Rows *rows, gint64 line, GError **error) {
  const Record *record = &rows->record;
  const Layout *layout = rows->layout;
  const Dialect *dialect = &rows->sample->dialect;
  if (record->count < layout->needed && record->width < layout->needed) {
    offer_caption(rows, line);
    if (record->count == 1 && layout->needed == 2) lists_offer(rows->options);
    return fail_at(
        error, line,
        "the row %s has %s, and an edge needs %d; mend it, or see --separator and --skip",
        field_shown(record->fields[0]).text, counted(record->count, "field", "fields").text,
        layout->needed);
  }
  /* In NCOL files only some edges have a weight. */
  gboolean has_weight =
      record->count == 3 && dialect->separator == ' ' &&
      (number_parse(record->fields[2], dialect, &(double){0}) || record->fields[2].text[0] == '{');
  if (record->count <= layout->allowed || has_weight) return TRUE;
  /* A sheet's cells cannot have been split by a separator. */
  if (rows->sample->kind == TEXT_RENDERED) {
    rows->options->reading->tally.remarks++;
    return TRUE;
  }
  offer_caption(rows, line);
  lists_offer(rows->options);
  read_offer(rows->options,
             (Offer){"If the further fields are no vertices",
                     .ends = {layout->column[ROLE_SOURCE] + 1, layout->column[ROLE_TARGET] + 1}});
  return fail_at(error, line,
                 "the row has %d fields where others have %d; put names that hold the separator in "
                 "quotes",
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

/* The time that starts in a column. If blanks separate the fields, it includes the time of day and
 * any AM or PM that follow. */
static Field time_at(const Rows *rows, int column) {
  Field time = field_at(rows, column);
  for (int next = column + 1;
       column >= 0 && rows->sample->dialect.separator == ' ' && next < rows->record.count; next++) {
    Field part = rows->record.fields[next];
    gboolean belongs =
        field_is_word(part, "am") || field_is_word(part, "pm") ||
        (memchr(part.text, ':', part.length) && !memchr(time.text, ':', time.length));
    if (!belongs || part.text != time.text + time.length + 1) break;
    time.length += 1 + part.length;
  }
  return time;
}

/* The time of a row, with its parts from other columns. A missing time of day is midnight. */
static Field time_of(const Rows *rows) {
  const int *beside = rows->layout->beside;
  if (beside[TIME_MONTH] < 0 && beside[TIME_CLOCK] < 0)
    return time_at(rows, rows->layout->column[ROLE_TIME]);
  Field part = field_for(rows, ROLE_TIME);
  GString *text =
      g_string_append_len(g_string_truncate(rows->time, 0), part.text, (gssize)part.length);
  for (TimePart k = 0; k <= TIME_MINUTE; k++) {
    part = time_at(rows, beside[k]);
    if (part.length == 0 || field_is_among(part, MISSING_WORDS)) continue;
    if (k != TIME_MINUTE) g_string_append_c(text, k == TIME_CLOCK ? ' ' : '-');
    g_string_append_len(text, part.text, (gssize)part.length);
    if (k == TIME_CLOCK && !memchr(part.text, ':', part.length)) g_string_append_c(text, ':');
  }
  return (Field){text->str, text->len};
}

/* Whether a field is empty or one of the words. Quotes make a name of a word, unless --missing
 * lists it. Even then "NA" is a name, as R quotes it for that reason. */
static inline gboolean is_gap(const Rows *rows, Field field, const char *const *words) {
  return field.length == 0 ||
         (field_is_among(field, words) &&
          (!field.quoted || (rows->options->missing && !field_equals(field, "NA"))));
}

static inline gboolean is_missing(const Rows *rows, Field name) {
  return is_gap(rows, name, rows->layout->missing);
}

/* No event is called NA, so quotes make no difference. */
static gboolean is_no_event(const Rows *rows, Field event) {
  return event.length == 0 || field_is_among(event, rows->layout->unplaced);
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

static gboolean note_row(Rows *rows, gint64 line, GError **error) {
  RowFields fields = {field_for(rows, ROLE_LAYER), time_of(rows), field_for(rows, ROLE_EVENT)};
  if (is_no_event(rows, fields.event)) fields.event.length = 0;
  return row_notes_add(rows->notes, fields, line, error);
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
  if (rows->notes && !note_row(rows, line, error)) return FALSE;
  return check_status(ps_edges_add(&rows->batch, 0, 0, weight), error) &&
         name_queue_add(rows->queues[0], source, line, 2 * edge, error) &&
         name_queue_add(rows->queues[1], target, line, 2 * edge + 1, error);
}

static gboolean take_list(Rows *rows, gint64 line, GError **error) {
  Field source = field_for(rows, ROLE_SOURCE);
  char room[NUMBER_ROOM];
  if (rows->layout->format == PREDSUB_FORMAT_BASKETS)
    source = (Field){room, (gsize)number_format((double)rows->options->reading->tally.rows, room)};
  if (rows->layout->format == PREDSUB_FORMAT_ADJLIST && !source.quoted && source.length > 1 &&
      source.text[source.length - 1] == ':')
    source.length--; /* "a: b c" */
  if (is_missing(rows, source)) return fail_at(error, line, "the row's own vertex is missing");
  for (int column = rows->layout->column[ROLE_TARGET]; column < rows->record.count; column++)
    if (layout_lists_in(rows->layout, column) && !is_missing(rows, rows->record.fields[column]) &&
        !(rows->layout->filler &&
          field_equals(rows->record.fields[column], rows->layout->filler)) &&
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
      !(rows->options->missing && rows->layout->missing)) {
    read_offer(rows->options, (Offer){"If such rows are no edges", .skips_gaps = TRUE});
    return fail_at(error, line, "one end of the edge is missing; mend the row");
  }
  RowTally *tally = &rows->options->reading->tally;
  /* The member of no event is still a vertex. */
  if (layout_is_of_events(rows->layout) && is_no_event(rows, source)) {
    tally->unplaced++;
    return is_missing(rows, target) || rows->options->layer || rows->options->window ||
           add_vertex(rows, target, 1, line, error);
  }
  if (is_missing(rows, source) || is_missing(rows, target)) {
    tally->missing++;
    return TRUE;
  }
  /* A loop is dropped whatever its weight, which is Inf or NA in a melted matrix of correlations.
   */
  gboolean loop = !rows->options->bipartite && source.length == target.length &&
                  memcmp(source.text, target.text, source.length) == 0;
  if (!read_weight(rows, line, &weight, loop ? NULL : error)) {
    if (!loop) return FALSE;
    weight = 1;
  }
  return add_edge(rows, source, target, weight, line, error);
}

gboolean rows_take(Rows *rows, gint64 line, GError **error) {
  gboolean keep = TRUE, lists = layout_has_lists(rows->layout);
  if (repeats_header(rows)) return TRUE;
  if (rows->layout->format == PREDSUB_FORMAT_SIF && rows->record.count == 2)
    return fail_at(error, line, "the row has a vertex and a relation, and no target");
  const ReadOptions *options = rows->options;
  Field layer = field_for(rows, ROLE_LAYER), times[2] = {{0}};
  if (!lists && !check_shape(rows, line, error)) return FALSE;
  if ((options->window || options->every) && rows->layout->beside[TIME_END] < 0 &&
      (!options->layer || field_is_word(layer, options->layer)) &&
      is_gap(rows, field_for(rows, ROLE_TIME), MISSING_WORDS)) {
    options->reading->tally.unplaced++;
    return (options->missing && rows->layout->missing && !rows->sample->columns) ||
           fail_at(error, line, "the row has no time; mend it%s",
                   rows->sample->columns ? "" : ", or give --missing NA to skip such rows");
  }
  if (options->window) {
    times[0] = time_of(rows);
    times[1] = time_at(rows, rows->layout->beside[TIME_END]);
  }
  if (!row_filter_apply(&rows->filter, layer, times, &rows->sample->dialect, line, &keep, error))
    return FALSE;
  if (keep && layer.length > 0 && !options->layer && is_gap(rows, layer, rows->layout->unplaced)) {
    options->reading->tally.unplaced++;
    return TRUE;
  }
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
  /* A row that starts with a spreadsheet's error, such as #N/A, is no comment. */
  Field first = rows->record.fields[0];
  if (side < 0 && !first.quoted && rows->record.count > 1 &&
      field_is_among((Field){first.text - 1, first.length + 1}, MISSING_WORDS)) {
    rows->record.fields[0] = (Field){first.text - 1, first.length + 1};
    return rows_take(rows, line, error);
  }
  if (side >= 0)
    return rows->record.count != 1 || add_vertex(rows, rows->record.fields[0], side, line, error);
  if (rows->record.count >= rows->layout->needed && rows->record.count <= rows->layout->allowed &&
      !layout_has_lists(rows->layout) && !repeats_header(rows) && rows->doubtful_comments++ == 0)
    rows->first_doubtful = line;
  return TRUE;
}
