#include "edge-parser.h"

#include "name-queue.h"
#include "number-scan.h"
#include "number.h"
#include "row-filter.h"

typedef struct {
  Input *input;
  const Dialect *dialect;
  const Layout *layout;
  const ReadOptions *options;
  VertexIndex *index;
  EdgeSink sink;
  gpointer data;
  Record record;
  PsEdges batch;
  NameQueue *names; /* of the batch's ends */
  RowFilter filter;
  gboolean bipartite;       /* KONECT numbers each side of such a graph from 1 */
  gint64 doubtful_comments; /* which look like edges */
  gint64 first_doubtful;
  gint64 loops;
} Parser;

static Field field_for(const Parser *parser, Role role) {
  int column = parser->layout->column[role];
  return column >= 0 && column < parser->record.count ? parser->record.fields[column]
                                                      : (Field){"", 0};
}

/* Files joined end to end repeat their header. */
static gboolean repeats_header(const Parser *parser) {
  char **header = parser->layout->header;
  for (int k = 0; header && k < parser->record.count; k++) {
    Field field = parser->record.fields[k];
    if (k == 0 && field.length >= 3 && memcmp(field.text, "\xef\xbb\xbf", 3) == 0)
      field = (Field){field.text + 3, field.length - 3};
    if (!header[k] || !field_equals(field, header[k])) return FALSE;
  }
  return header && parser->record.count > 1;
}

static gboolean check_shape(const Parser *parser, GError **error) {
  const Record *record = &parser->record;
  const Layout *layout = parser->layout;
  gint64 line = parser->input->line;
  double number = 0;
  if (record->count < layout->needed && record->width < layout->needed)
    return fail_at(error, line,
                   "the row %s has %s, and an edge needs %d; mend it, or see --separator, "
                   "--columns and --skip",
                   quoted(record->fields[0].text, (gssize)record->fields[0].length).text,
                   counted(record->count, "field", "fields").text, layout->needed);
  /* In NCOL files only some edges have a weight. */
  gboolean weighed = record->count == 3 && parser->dialect->separator == ' ' &&
                     (number_parse(record->fields[2], parser->dialect, &number) ||
                      record->fields[2].text[0] == '{');
  if (record->count > layout->allowed && !weighed)
    return fail_at(error, line,
                   "the row has %d fields where others have %d; put names that hold the separator "
                   "in quotes, or choose the ends with --columns",
                   record->count, layout->allowed);
  if (field_for(parser, ROLE_SOURCE).length == 0 || field_for(parser, ROLE_TARGET).length == 0)
    return fail_at(error, line, "one end of the edge is missing");
  return TRUE;
}

static gboolean read_weight(const Parser *parser, double *weight, GError **error) {
  static const char key[] = "'weight': ";
  if (parser->layout->column[ROLE_WEIGHT] < 0) return TRUE;
  Field field = field_for(parser, ROLE_WEIGHT);
  if (field.length > 0 && field.text[0] == '{') { /* NetworkX's dictionary */
    const char *found = memmem(field.text, field.length, key, strlen(key));
    const char *start = found ? found + strlen(key) : NULL;
    if (start && g_str_has_prefix(start, "np."))
      start += strspn(start, "np.floatiu0123456789") + 1; /* np.float64(2.0) */
    field = start && start < field.text + field.length ? (Field){start, strcspn(start, ",})\n")}
                                                       : field_of("");
  }
  return number_read(field, parser->dialect, "weight", parser->input->line, weight, error);
}

/* The time, with its clock if blanks have parted that from its date. */
static Field time_of(const Parser *parser) {
  Field date = field_for(parser, ROLE_TIME);
  int next = parser->layout->column[ROLE_TIME] + 1;
  const Field *clock =
      next > 0 && next < parser->record.count ? &parser->record.fields[next] : NULL;
  gboolean parted = clock && parser->dialect->separator == ' ' &&
                    clock->text == date.text + date.length + 1 &&
                    memchr(clock->text, ':', clock->length);
  return parted ? (Field){date.text, date.length + 1 + clock->length} : date;
}

static gboolean take_row(Parser *parser, GError **error) {
  gint64 line = parser->input->line;
  gboolean keep = TRUE;
  double unused = 1;
  if (repeats_header(parser)) return TRUE;
  if (!check_shape(parser, error) ||
      !row_filter_apply(&parser->filter, field_for(parser, ROLE_LAYER), time_of(parser),
                        parser->dialect, line, &keep, error))
    return FALSE;
  if (!keep) return TRUE;
  Field source = field_for(parser, ROLE_SOURCE), target = field_for(parser, ROLE_TARGET);
  /* A layer or a window has the vertices that have an edge in it, and a loop is none. */
  if ((parser->options->layer || parser->options->window) && !parser->bipartite &&
      source.length == target.length && memcmp(source.text, target.text, source.length) == 0) {
    parser->loops++;
    return TRUE;
  }
  g_autofree char *marked =
      parser->bipartite ? g_strdup_printf("right:%.*s", (int)target.length, target.text) : NULL;
  PsEdges *batch = &parser->batch;
  int64_t edge = batch->count;
  return check_status(ps_edges_add(batch, 0, 0, 1), error) &&
         name_queue_add(parser->names, source, line, 2 * edge, error) &&
         name_queue_add(parser->names, marked ? field_of(marked) : target, line, 2 * edge + 1,
                        error) &&
         read_weight(parser, batch->weighted ? &batch->weights[edge] : &unused, error);
}

static gboolean take_comment(Parser *parser, GError **error) {
  Field comment = parser->record.fields[0];
  const char *at = comment.text;
  gboolean declares = comment.length > strlen(VERTEX_COMMENT) &&
                      memcmp(at, VERTEX_COMMENT, strlen(VERTEX_COMMENT)) == 0;
  if (!declares && (comment.length == 0 || g_ascii_isspace(*at))) return TRUE;
  at += declares ? strlen(VERTEX_COMMENT) : 0;
  if (record_parse(&parser->record, parser->dialect, &at, parser->input->text) != RECORD_DATA)
    return TRUE;
  if (declares)
    return parser->record.count != 1 || vertex_index_add(parser->index, parser->record.fields[0],
                                                         parser->input->line, error) >= 0;
  if (parser->record.count >= parser->layout->needed &&
      parser->record.count <= parser->layout->allowed && !repeats_header(parser) &&
      parser->doubtful_comments++ == 0)
    parser->first_doubtful = parser->input->line;
  return TRUE;
}

/* Files of numbers between tabs sometimes slip into spaces. */
static void retry_with_blanks(Parser *parser, const char *row, const char *end) {
  Dialect blanks = *parser->dialect;
  blanks.separator = ' ';
  if (parser->dialect->separator == '\t' && parser->record.width == 1 &&
      row + strspn(row, "0123456789 \r") + 1 == end)
    record_parse(&parser->record, &blanks, &row, end);
}

static gboolean fill_batch(Parser *parser, const char *end, GError **error) {
  Input *input = parser->input;
  parser->batch.count = 0;
  while (input->text < end) {
    const char *row = input->text;
    RecordKind kind = record_parse(&parser->record, parser->dialect, &input->text, input->end);
    if (kind == RECORD_DATA) retry_with_blanks(parser, row, input->text);
    int lines = parser->record.lines;
    if (kind == RECORD_OPEN_QUOTE && !input->last) break;
    if (kind == RECORD_OPEN_QUOTE || kind == RECORD_BAD_QUOTE)
      return record_fail_quote(kind, input->line, error);
    if ((kind == RECORD_DATA && !take_row(parser, error)) ||
        (kind == RECORD_COMMENT && !take_comment(parser, error)))
      return FALSE;
    input->line += lines;
  }
  return TRUE;
}

/* The general parser, up to `end` or to a quote that the block leaves open. */
static gboolean parse_rows(Parser *parser, const char *end, GError **error) {
  g_autoptr(GError) fault = NULL;
  gboolean filled = fill_batch(parser, end, &fault);
  /* Names that are waiting come earlier in the file, and so would a fault in one. */
  if (!name_queue_flush(parser->names, error)) return FALSE;
  if (!filled) g_propagate_error(error, g_steal_pointer(&fault));
  return filled && parser->sink(&parser->batch, parser->data, error);
}

/* Each thread looks in the slice that it has just read, and has in its cache. */
static gboolean holds_quote(const Parser *parser) {
  const char *text = parser->input->text;
  int64_t length = parser->input->end - text,
          slices = slices_for(&parser->options->context, length);
  int found = 0;
#pragma omp parallel for num_threads(ps_team(&parser->options->context, (int)slices)) schedule(static) reduction(+ : found)
  for (int64_t k = 0; k < slices; k++)
    found += !!memchr(text + length * k / slices, '"',
                      (gsize)(length * (k + 1) / slices - length * k / slices));
  return found > 0;
}

static gboolean suits_fast_path(const Parser *parser) {
  const int *column = parser->layout->column;
  /* A thread that starts inside a quoted line break would take its text for rows. */
  return column[ROLE_SOURCE] == 0 && column[ROLE_TARGET] == 1 && parser->layout->needed == 2 &&
         !parser->options->weighted && !parser->bipartite &&
         !strpbrk(parser->dialect->comments, "0123456789") && !holds_quote(parser);
}

/* Threads take the plain rows of a slice each; the general parser mops up after them. */
static gboolean parse_slices(Parser *parser, int32_t *room, GError **error) {
  NumberScan scans[MOST_SLICES];
  Input *input = parser->input;
  gsize length = (gsize)(input->end - input->text);
  int slices = slices_for(&parser->options->context, (int64_t)length);
  for (int k = 0; k < slices; k++) {
    const char *start = k == 0 ? input->text : scans[k - 1].end,
               *cut = MAX(start, input->text + length * (gsize)(k + 1) / (gsize)slices);
    const char *newline = memchr(cut, '\n', (gsize)(input->end - cut));
    scans[k] = (NumberScan){.at = start,
                            .end = newline ? newline + 1 : input->end,
                            .ends = room + (start - input->text) / 4 * 2};
  }
#pragma omp parallel for num_threads(ps_team(&parser->options->context, slices)) schedule(static)
  for (int k = 0; k < slices; k++)
    number_scan(&scans[k], parser->dialect->separator, parser->layout->allowed - 2, parser->index);

  for (int k = 0; k < slices; k++) {
    parser->index->most = MAX(parser->index->most, scans[k].most);
    input->line += scans[k].count;
    input->text = scans[k].at;
    if (!parser->sink(&(PsEdges){.ends = scans[k].ends, .count = scans[k].count}, parser->data,
                      error) ||
        !parse_rows(parser, scans[k].end, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean parse_blocks(Parser *parser, GError **error) {
  auto_free int32_t *room = ps_alloc(INPUT_BLOCK / 2 + 2, sizeof(int32_t));
  if (!room) return fail_memory(error);
  for (;;) {
    if (!(suits_fast_path(parser) ? parse_slices(parser, room, error)
                                  : parse_rows(parser, parser->input->end, error)))
      return FALSE;
    if (parser->input->last) return TRUE;
    if (!input_next(parser->input, error)) return FALSE;
  }
}

/* Reads the comments above the first edge, which may declare vertices, and passes the header. */
static gboolean parse_preamble(Parser *parser, const Sample *sample, GError **error) {
  if (parser->input->midway) return TRUE;
  if (sample->rows->len > 0 && !parse_rows(parser, sample_row(sample, 0)->start, error))
    return FALSE;
  if (parser->layout->header) parser->doubtful_comments = 0;
  if (parser->layout->first_row > 0)
    sample_pass(sample, parser->layout->first_row - 1, parser->input);
  return TRUE;
}

gboolean edges_parse(Input *input, const Sample *sample, const Layout *layout,
                     const ReadOptions *options, VertexIndex *index, EdgeSink sink, gpointer data,
                     GError **error) {
  Parser parser = {input,
                   &sample->dialect,
                   layout,
                   options,
                   index,
                   sink,
                   data,
                   .batch = {.weighted = options->weighted},
                   .bipartite = sample->bipartite};
  if (parser.bipartite)
    read_notice(options, "the file is marked bipartite, so the second column's vertices are named "
                         "right:1, right:2 and so on");
  g_autoptr(NameQueue) names = parser.names =
      name_queue_new(&options->context, index, &parser.batch);
  if (!names) return fail_memory(error);
  gboolean done = row_filter_init(&parser.filter, options, error) &&
                  parse_preamble(&parser, sample, error) && parse_blocks(&parser, error) &&
                  (options->partial || row_filter_finish(&parser.filter, error));
  row_filter_clear(&parser.filter);
  if (parser.loops > 0)
    read_notice(options, "dropped %s", counted(parser.loops, "loop", "loops").text);
  if (parser.doubtful_comments > 0)
    read_notice(options,
                "skipped %s that could be edges, from line %" G_GINT64_FORMAT
                "; --comments none reads them",
                counted(parser.doubtful_comments, "comment", "comments").text,
                parser.first_doubtful);
  record_clear(&parser.record);
  ps_edges_clear(&parser.batch);
  return done;
}
