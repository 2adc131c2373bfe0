#include "edge-parser.h"

#include "column-rows.h"
#include "end-marks.h"
#include "graph-private.h"
#include "slice.h"

typedef struct {
  Input *input;
  const Dialect *dialect;
  const Layout *layout;
  const ReadOptions *options;
  Rows *rows;
  EdgeSink sink;
  gpointer data;
  EndMarks *marks;
  gint64 note_line; /* follows an empty line, so a note there is apart from the table */
} Parser;

static gboolean deliver(PsEdges *batch, gpointer data, GError **error) {
  const Parser *parser = data;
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
  while (input->text < end) {
    const char *row = input->text;
    RecordKind kind =
        record_parse(&parser->rows->record, parser->dialect, &input->text, input->end);
    if (kind == RECORD_DATA) retry_with_blanks(parser, row, input->text);
    int lines = parser->rows->record.lines;
    if (kind == RECORD_OPEN_QUOTE && !input->last) break;
    if (kind == RECORD_OPEN_QUOTE || kind == RECORD_BAD_QUOTE)
      return record_fail_quote(kind, input->line, error);
    if (kind == RECORD_DATA && input->line == parser->note_line && parser->layout->needed > 1 &&
        !layout_has_lists(parser->layout) && record_is_note(&parser->rows->record)) {
      parser->options->reading->tally.remarks++;
      kind = RECORD_BLANK;
    }
    if (kind == RECORD_BLANK) parser->note_line = input->line + lines;
    if ((kind == RECORD_DATA && !rows_take(parser->rows, input->line, error)) ||
        (kind == RECORD_COMMENT &&
         !rows_take_comment(parser->rows, input->text, input->line, error)))
      return FALSE;
    input->line += lines;
  }
  return TRUE;
}

/* The general parser, up to `end` or to a quote that the block leaves open. It adds to the batch.
 */
static gboolean add_rows(Parser *parser, const char *end, GError **error) {
  g_autoptr(GError) fault = NULL;
  gboolean filled = fill_batch(parser, end, &fault);
  /* The queued names come earlier in the file than the row that failed, so their errors go
   * first. */
  if (!rows_flush(parser->rows, error)) return FALSE;
  if (!filled) g_propagate_error(error, g_steal_pointer(&fault));
  return filled;
}

static gboolean parse_rows(Parser *parser, const char *end, GError **error) {
  parser->rows->batch.count = 0;
  return add_rows(parser, end, error) && deliver(&parser->rows->batch, parser, error);
}

/* Settles the plain rows of a slice from edge `first` up to some odd lines, and moves to those. */
static gboolean pass_plain_rows(Parser *parser, Slice *slice, int64_t first, const OddLines *odd,
                                GError **error) {
  RowTally *tally = &parser->options->reading->tally;
  if (!slice_settle(slice, parser->rows->index, first, odd->edges, parser->input->line, error))
    return FALSE;
  tally->rows += odd->edges - first;
  tally->kept += odd->edges - first;
  parser->input->line += odd->edges - first;
  parser->input->text = odd->start;
  return TRUE;
}

/* Delivers the edges of a scanned slice, with those of its odd lines among them. If a quoted line
 * break runs past the end of some odd lines, or into the slice, then the scan took part of a field
 * for rows. The general parser reads the rest in that case. */
static gboolean take_slice(Parser *parser, Slice *slice, GError **error) {
  PsEdges *batch = &parser->rows->batch;
  const char *expected = slice->start;
  if (parser->input->text == expected && slice->odd->start == slice->end)
    return pass_plain_rows(parser, slice, 0, slice->odd, error) &&
           deliver(&slice->edges, parser, error);
  batch->count = 0;
  for (int64_t k = 0, first = 0; k < slice->odd_count && parser->input->text == expected; k++) {
    const OddLines *odd = &slice->odd[k];
    if (!pass_plain_rows(parser, slice, first, odd, error) ||
        !check_status(ps_edges_append(batch, &slice->edges, first, odd->edges - first), error) ||
        !add_rows(parser, odd->end, error))
      return FALSE;
    first = odd->edges;
    expected = odd->end;
  }
  return add_rows(parser, slice->end, error) && deliver(batch, parser, error);
}

/* Cuts the block into slices of whole lines, which threads scan side by side. */
static gboolean parse_slices(Parser *parser, const SliceRules *rules, Slice *slices,
                             GError **error) {
  Input *input = parser->input;
  gsize length = (gsize)(input->end - input->text);
  int count = slices_for(&parser->options->context, (int64_t)length);
  for (int k = 0; k < count; k++) {
    slices[k].start = k == 0 ? input->text : slices[k - 1].end;
    const char *cut = MAX(slices[k].start, input->text + length * (gsize)(k + 1) / (gsize)count),
               *newline = memchr(cut, '\n', (gsize)(input->end - cut));
    slices[k].end = newline ? newline + 1 : input->end;
  }
  PsStatus statuses[MOST_SLICES];
#pragma omp parallel for num_threads(ps_team(&parser->options->context, count)) schedule(static)
  for (int k = 0; k < count; k++) {
    Slice own = slices[k]; /* so that the threads' counters share no cache line */
    statuses[k] = slice_scan(&own, rules);
    slices[k] = own;
  }
  for (int k = 0; k < count; k++)
    if (!check_status(statuses[k], error) || !take_slice(parser, &slices[k], error)) return FALSE;
  return TRUE;
}

static gboolean parse_blocks(Parser *parser, GError **error) {
  SliceRules rules;
  Slice slices[MOST_SLICES] = {0};
  gboolean sliced = slice_rules_init(&rules, parser->rows), done = TRUE;
  for (gboolean last = FALSE; done && !last;) {
    last = parser->input->last;
    done = (sliced ? parse_slices(parser, &rules, slices, error)
                   : parse_rows(parser, parser->input->end, error)) &&
           (last || (read_go_on(parser->options, error) && input_next(parser->input, error)));
  }
  for (int k = 0; k < MOST_SLICES; k++) slice_clear(&slices[k]);
  return done;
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
      !(sample->columns ? column_rows_read(&rows, deliver, &parser, error)
                        : parse_preamble(&parser, sample, error) && parse_blocks(&parser, error)))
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
