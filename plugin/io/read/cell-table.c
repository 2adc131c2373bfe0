#include "cell-table.h"

#include "number.h"
#include "source.h"
#include "table-private.h"
#include "title-words.h"

enum { MOST_COLUMNS = 10000 };

void cell_table_clear(CellTable *cells) { g_clear_object(&cells->table); }

void note_unread(PredsubTable *table, const ReadOptions *options) {
  for (guint k = 0; k < table->unread->len; k++)
    read_notice(options, "left the column %s empty, as its type is neither numbers nor text",
                quoted(table->unread->pdata[k], -1).text);
}

void blame_unread(PredsubTable *table, GError **error) {
  if (table->unread->len > 0 && error && g_error_matches(*error, PREDSUB_ERROR, PREDSUB_ERROR_DATA))
    g_prefix_error(error, "the column %s is neither numbers nor text, and was left empty; ",
                   quoted(table->unread->pdata[0], -1).text);
}

/* A name may start with a comment's mark, as a hashtag does, but no blank follows the mark then. */
static gboolean is_comment(const Source *source, const char *line) {
  return !source->rendered && (*line == '#' || *line == '%') && g_ascii_isspace(line[1]);
}

/* Whether a row of a table of two columns holds values rather than titles. A title is no number,
 * and does not come again below. */
static gboolean holds_values(const Sample *sample, guint row) {
  for (guint below = row + 1; below < sample->rows->len; below++)
    if (g_str_equal(sample_field(sample, below, 1), sample_field(sample, row, 1))) return TRUE;
  return sample_is_numeric(sample, row, 1);
}

/* The first row of the table in the sample. A row at the top that is narrower than most is a
 * caption, but for the header of R's row names. A comment is a header if it is the last of those at
 * the top, and as wide as the table. */
static guint find_first_row(const Source *source, const Sample *sample, int width,
                            gboolean *row_names) {
  guint first = 0;
  for (; first + 1 < sample->head; first++) {
    const SampleRow *row = sample_row(sample, first);
    if (is_comment(source, row->start)) {
      if (row->count == width && width > 1 && sample->dialect.separator != ' ' &&
          !is_comment(source, row[1].start))
        break;
      continue;
    }
    /* Unlike a caption, R's header is one title short of every row below it. */
    *row_names = row->count + 1 == width && (width > 2 || holds_values(sample, first + 1));
    for (guint below = first + 1; *row_names && below < sample->head; below++)
      *row_names = sample_row(sample, below)->count > row->count;
    *row_names = (*row_names && row[1].count == width && !source->rendered) ||
                 sample_has_row_names(sample, first);
    if (*row_names || row->count >= width) break;
  }
  return first;
}

/* Appends a row to the columns, from column `shift` on. It adds columns if it needs them. */
static gboolean add_row(GArray *lists, const Record *record, int shift, gint64 line,
                        GError **error) {
  gint64 rows = g_array_index(lists, TextList, 0).count;
  if (record->count + shift > MOST_COLUMNS)
    return fail_at(error, line, "the row has more fields than the limit of %s",
                   grouped(MOST_COLUMNS).text);
  g_array_set_size(lists, MAX(lists->len, (guint)(record->count + shift)));
  for (int k = 0; k < (int)lists->len; k++) {
    TextList *list = &g_array_index(lists, TextList, k);
    Field field =
        k >= shift && k - shift < record->count ? record->fields[k - shift] : field_of("");
    while (list->count < rows)
      if (!text_list_add(list, "", 0, error)) return FALSE;
    if (!check_utf8(field.text, field.length, line, error) ||
        !text_list_add(list, field.text, (gssize)field.length, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_rows(CellTable *cells, Source *source, int shift, GError **error) {
  g_autoptr(GArray) lists = g_array_new(FALSE, TRUE, sizeof(TextList));
  g_array_set_clear_func(g_array_set_size(lists, 1), (GDestroyNotify)text_list_clear);
  g_auto(Record) record = {0};
  gint64 line = 0;
  for (gboolean top = TRUE;; top = FALSE, shift = 0) {
    if (!record_read(&record, &cells->dialect, &source->input, &line, error)) return FALSE;
    if (record.count == 0) break;
    Field first = record.fields[0];
    if (!top && !first.quoted && first.length > 0 && is_comment(source, first.text)) continue;
    if (record.count > cells->width && cells->long_line == 0 && !source->rendered) {
      cells->long_line = line;
      cells->long_line_fields = record.count;
    }
    if (!add_row(lists, &record, shift, line, error)) return FALSE;
  }
  cells->table = predsub_table_new(NULL);
  for (guint k = 0; k < lists->len; k++)
    if (!table_take_column(cells->table,
                           text_list_finish(&g_array_index(lists, TextList, k), "", error), error))
      return FALSE;
  return TRUE;
}

gboolean cell_table_take(CellTable *cells, Source *source, const ReadOptions *options,
                         GError **error) {
  /* Comments would hide the separator and the width. So those come from a sample without any line
   * that starts with a mark, unless that leaves next to nothing. */
  g_auto(Sample) plain = {0}, sample = {0};
  ReadOptions own = *options;
  TextKind kind = source->rendered ? TEXT_RENDERED : TEXT_UNKNOWN;
  guint notices = options->notices->len;
  if (!sample_take(&plain, &source->input, kind, &own, error)) return FALSE;
  g_ptr_array_set_size(options->notices, (int)notices); /* the second sample gives them again */
  char separator[] = {plain.dialect.separator, '\0'};
  own.comments = "none";
  own.skip = 0;
  if (plain.head > 1) own.separator = separator;
  if (!sample_take(&sample, &source->input, kind, &own, error)) return FALSE;
  cells->dialect = sample.dialect;
  cells->width = plain.head > 1 ? plain.width : sample.width;
  gboolean row_names = FALSE;
  if (sample.head > 0) {
    guint first = find_first_row(source, &sample, cells->width, &row_names);
    cells->width = MAX(cells->width, sample_row(&sample, first)->count + row_names);
    sample_seek(&sample, first, &source->input);
  }
  return read_rows(cells, source, row_names, error);
}

gboolean cell_table_read(CellTable *cells, const char *path, const ReadOptions *options,
                         GError **error) {
  g_auto(Source) source = {0};
  *cells = (CellTable){0};
  return source_open_text(&source, path, options, error) &&
         cell_table_take(cells, &source, options, error);
}

gboolean cell_table_check_width(const CellTable *cells, GError **error) {
  return cells->long_line == 0 || cells->width <= 1 ||
         fail_at(error, cells->long_line,
                 "the row has %d fields where the first has %d; put text that holds the "
                 "separator in quotes",
                 cells->long_line_fields, cells->width);
}

gboolean table_is_raw(PredsubTable *table) {
  GPtrArray *columns = predsub_table_get_columns(table);
  for (guint k = 0; k < columns->len; k++)
    if (predsub_array_get_element_type(columns->pdata[k]) != PREDSUB_ARRAY_TEXT) return FALSE;
  return !table_has_titles(table);
}

/* A first row whose name is no vertex is a header, unless its other fields are like those below. */
gboolean table_starts_with_header(GPtrArray *columns, guint key, PredsubGraph *graph) {
  const char *name = predsub_array_get_text(columns->pdata[key], 0);
  if (predsub_graph_find_vertex(graph, name) >= 0) return FALSE;
  if (!*name || (is_title_of_names(name) && !strpbrk(name, "0123456789"))) return TRUE;
  for (guint k = 0; k < columns->len; k++) {
    PredsubArray *column = columns->pdata[k];
    const char *top = predsub_array_get_text(column, 0);
    gboolean recurs = FALSE, numbers = TRUE;
    for (gint64 row = 1; row < predsub_array_get_rows(column) && !recurs; row++) {
      recurs = strcmp(top, predsub_array_get_text(column, row)) == 0;
      numbers = numbers && (!*predsub_array_get_text(column, row) ||
                            number_like(predsub_array_get_text(column, row)));
    }
    if (numbers && *top && !number_like(top)) return TRUE;
    if (*top && (recurs || (numbers && (k == key || strpbrk(top, ".,") || columns->len == 2))))
      return FALSE;
  }
  return TRUE;
}

gboolean graph_was_read_with(PredsubGraph *graph, const char *key) {
  GVariant *reading = predsub_graph_get_reading(graph);
  return reading && g_variant_lookup(reading, key, "b", NULL);
}
