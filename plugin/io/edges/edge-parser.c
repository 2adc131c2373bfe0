#include "edge-parser.h"

#include "end-marks.h"
#include "graph-private.h"
#include "number-scan.h"
#include "rows.h"

typedef struct {
  Input *input;
  const Dialect *dialect;
  const Layout *layout;
  const ReadOptions *options;
  Rows *rows;
  EdgeSink sink;
  gpointer data;
  EndMarks *marks;
} Parser;

static gboolean deliver(const Parser *parser, PsEdges *batch, GError **error) {
  if (!parser->options->bipartite && !parser->rows->sample->bipartite)
    end_marks_add(parser->marks, batch);
  return parser->sink(batch, parser->data, error);
}

/* Parses a row again with blanks as the separator, if it has only digits and spaces in a file that
 * otherwise has tabs. Such files sometimes mix the two. */
static void retry_with_blanks(Parser *parser, const char *row, const char *end) {
  Dialect blanks = *parser->dialect;
  blanks.separator = ' ';
  if (parser->dialect->separator == '\t' && parser->rows->record.width == 1 &&
      row + strspn(row, "0123456789 \r") + 1 == end)
    record_parse(&parser->rows->record, &blanks, &row, end);
}

static gboolean fill_batch(Parser *parser, const char *end, GError **error) {
  Input *input = parser->input;
  parser->rows->batch.count = 0;
  while (input->text < end) {
    const char *row = input->text;
    RecordKind kind =
        record_parse(&parser->rows->record, parser->dialect, &input->text, input->end);
    if (kind == RECORD_DATA) retry_with_blanks(parser, row, input->text);
    int lines = parser->rows->record.lines;
    if (kind == RECORD_OPEN_QUOTE && !input->last) break;
    if (kind == RECORD_OPEN_QUOTE || kind == RECORD_BAD_QUOTE)
      return record_fail_quote(kind, input->line, error);
    if ((kind == RECORD_DATA && !rows_take(parser->rows, input->line, error)) ||
        (kind == RECORD_COMMENT &&
         !rows_take_comment(parser->rows, input->text, input->line, error)))
      return FALSE;
    input->line += lines;
  }
  return TRUE;
}

/* The general parser, up to `end` or to a quote that the block leaves open. */
static gboolean parse_rows(Parser *parser, const char *end, GError **error) {
  g_autoptr(GError) fault = NULL;
  gboolean filled = fill_batch(parser, end, &fault);
  /* The queued names come earlier in the file than the row that failed, so their errors go
   * first. */
  if (!rows_flush(parser->rows, error)) return FALSE;
  if (!filled) g_propagate_error(error, g_steal_pointer(&fault));
  return filled && deliver(parser, &parser->rows->batch, error);
}

/* Whether the unread part of the block has a quote. It is cut into slices as for reading, so that
 * each thread searches what it has in its cache. */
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

/* Whether --missing names a number, such as 0 or 99. */
static gboolean has_numeric_gaps(const Layout *layout) {
  for (const char *const *word = layout->missing; word && *word; word++)
    if (g_ascii_isdigit(**word)) return TRUE;
  return FALSE;
}

/* Whether number_scan may be tried on this block. The ends must be the first two columns, and
 * nothing else may be kept of a row. The block must have no quotes, as a thread that started inside
 * a quoted line break would take its text for rows. */
static gboolean suits_fast_path(const Parser *parser) {
  const int *column = parser->layout->column;
  return column[ROLE_SOURCE] == 0 && column[ROLE_TARGET] == 1 && parser->layout->needed == 2 &&
         !parser->rows->notes && !parser->rows->batch.weighted && !rows_mark_right(parser->rows) &&
         !layout_has_lists(parser->layout) &&
         (column[ROLE_WEIGHT] < 0 || column[ROLE_WEIGHT] == 2) &&
         !has_numeric_gaps(parser->layout) && !strpbrk(parser->dialect->comments, "0123456789") &&
         !holds_quote(parser);
}

/* Cuts the block into slices of whole lines, on which threads run number_scan. The general parser
 * then reads the rest of each slice, from the first row that number_scan left. `room` is for the
 * ends. The shortest row, "1 2" and its newline, has 4 bytes, so two ends for every 4 bytes
 * suffice. */
static gboolean parse_slices(Parser *parser, int32_t *room, GError **error) {
  NumberScan scans[MOST_SLICES];
  Input *input = parser->input;
  PlainRows plain = {parser->dialect->separator, parser->layout->allowed - 2,
                     parser->layout->column[ROLE_WEIGHT] >= 0};
  RowTally *tally = &parser->options->reading->tally;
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
  for (int k = 0; k < slices; k++) number_scan(&scans[k], plain, parser->rows->index);

  for (int k = 0; k < slices; k++) {
    for (VertexIndex *side = parser->rows->index; side; side = side->right)
      side->most = MAX(side->most, scans[k].most);
    tally->rows += scans[k].count;
    tally->kept += scans[k].count;
    input->line += scans[k].count;
    input->text = scans[k].at;
    if (!deliver(parser, &(PsEdges){.ends = scans[k].ends, .count = scans[k].count}, error) ||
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
    if (!read_go_on(parser->options, error) || !input_next(parser->input, error)) return FALSE;
  }
}

/* Reads the comments above the first edge, which may declare vertices, and skips the header. Also
 * adds the numbered vertices that a line of counts declares. */
static gboolean parse_preamble(Parser *parser, const Sample *sample, GError **error) {
  if (parser->input->midway) return TRUE;
  if (sample->rows->len > 0 && !parse_rows(parser, sample_row(sample, 0)->start, error))
    return FALSE;
  const Layout *layout = parser->layout;
  if (layout->header) parser->rows->doubtful_comments = 0;
  if (layout->place.first_row > 0) sample_pass(sample, layout->place.first_row - 1, parser->input);
  if (layout->counts.vertices == 0 || layout->counts.first_name < 0 || parser->options->bipartite)
    return TRUE;
  if (!graph_check_size((double)layout->counts.vertices, error)) return FALSE;
  for (gint64 k = 0; k < layout->counts.vertices; k++) {
    char name[NUMBER_ROOM];
    Field field = {name, (gsize)number_format((double)(k + layout->counts.first_name), name)};
    if (vertex_index_add(parser->rows->index, field, 1, error) < 0) return FALSE;
  }
  return TRUE;
}

static gboolean check_counts(const Layout *layout, const RowTally *tally, GError **error) {
  gint64 edges = layout->counts.edges;
  return layout->counts.vertices == 0 || edges < 0 || tally->rows == edges ||
         tally->rows == 2 * edges ||
         fail(error, PREDSUB_ERROR_DATA,
              "the first row seems to promise %s, and the file has %s; if it is whole, give "
              "--header yes to pass that row, or --header no to read it as an edge",
              counted(edges, "edge", "edges").text, grouped(tally->rows).text);
}

gboolean edges_parse(Input *input, const Sample *sample, const Layout *layout,
                     const ReadOptions *options, VertexIndex *index, RowNotes *notes, EdgeSink sink,
                     gpointer data, GError **error) {
  g_auto(Rows) rows;
  g_auto(EndMarks) marks = {0};
  Parser parser = {input, &sample->dialect, layout, options, &rows, sink, data, &marks};
  if (!rows_init(&rows, sample, layout, options, index, notes, error) ||
      !parse_preamble(&parser, sample, error) || !parse_blocks(&parser, error))
    return FALSE;
  options->reading->tally.two_mode += end_marks_show_two_modes(&marks);
  if (rows_mark_right(&rows))
    read_notice(options, "the file is marked two-mode, so the second column's vertices are named "
                         "right:1, right:2 and so on; --bipartite reads it as two sides");
  if (rows.doubtful_comments > 0)
    read_notice(options,
                "skipped %s that could be edges, from line %" G_GINT64_FORMAT
                "; --comments none reads them",
                counted(rows.doubtful_comments, "comment", "comments").text, rows.first_doubtful);
  return options->partial || (row_filter_finish(&rows.filter, error) &&
                              check_counts(layout, &options->reading->tally, error));
}
