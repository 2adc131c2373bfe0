#include "sample.h"

#include "number.h"
#include "separator.h"
#include "support.h"

const char *const MISSING_WORDS[] = {"None",    "null",   "NA",      "nan",  "NaN", "NULL",
                                     "N/A",     "n/a",    "#N/A",    "<NA>", "\\N", "#REF!",
                                     "#VALUE!", "#NAME?", "#DIV/0!", NULL};

static void clear_row(gpointer row) { g_strfreev(((SampleRow *)row)->fields); }

static char **copy_fields(const Record *record) {
  char **fields = g_new0(char *, (gsize)record->count + 1);
  for (int k = 0; k < record->count; k++)
    fields[k] = g_strndup(record->fields[k].text, record->fields[k].length);
  return fields;
}

static void add_row(Sample *sample, const Record *record, gint64 line, const char *start) {
  SampleRow row = {copy_fields(record), record->count, 0, line, start};
  for (int k = 0; k < MIN(record->count, QUOTED_COLUMNS); k++)
    row.quoted |= (guint32)record->fields[k].quoted << k;
  g_array_append_val(sample->rows, row);
}

/* Keeps the fields of a comment above the rows, which may be titles or KONECT's description. */
static void note_comment(Sample *sample, Field comment) {
  g_autofree char *text = g_strdup_printf("%.*s\n", (int)comment.length, comment.text);
  g_auto(Record) record = {0};
  const char *at = text;
  g_clear_pointer(&sample->last_comment, g_strfreev);
  if (record_parse(&record, &sample->dialect, &at, text + strlen(text)) != RECORD_DATA) return;
  sample->last_comment = copy_fields(&record);
  const char *const *words = (const char *const *)sample->last_comment;
  if (!words[0]) return;
  gboolean konect = g_strv_contains((const char *const[]){"sym", "asym", "bip", NULL}, words[0]);
  sample->konect |= konect;
  sample->bipartite |= strcmp(words[0], "bip") == 0;
  sample->dynamic |= konect && g_strv_contains(words, "dynamic");
}

/* The most frequent number of fields in a row. */
static int usual_count(const Sample *sample) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  int best = 0, best_rows = 0;
  for (guint row = 0; row < sample->rows->len; row++) {
    gpointer count = GINT_TO_POINTER(sample_row(sample, row)->count);
    int rows = GPOINTER_TO_INT(g_hash_table_lookup(seen, count)) + 1;
    g_hash_table_insert(seen, count, GINT_TO_POINTER(rows));
    if (rows > best_rows || (rows == best_rows && best < 2)) {
      best = GPOINTER_TO_INT(count);
      best_rows = rows;
    }
  }
  return best;
}

const char *sample_collect(Sample *sample, const Input *input, Dialect dialect, guint most) {
  *sample = (Sample){.dialect = dialect, .rows = g_array_new(FALSE, FALSE, sizeof(SampleRow))};
  g_array_set_clear_func(sample->rows, clear_row);
  g_auto(Record) record = {0};
  const char *at = input->text;
  gint64 fields = 0;
  for (gint64 line = input->line;
       at < input->end && sample->rows->len < most && fields < SAMPLE_FIELDS;
       line += record.lines) {
    const char *start = at;
    RecordKind kind = record_parse(&record, &dialect, &at, input->end);
    if (kind == RECORD_COMMENT && sample->rows->len == 0) note_comment(sample, record.fields[0]);
    if (kind == RECORD_OPEN_QUOTE || kind == RECORD_BAD_QUOTE) {
      at = start;
      break;
    }
    if (kind != RECORD_DATA) continue;
    add_row(sample, &record, line, start);
    fields += record.count;
  }
  sample->complete = at == input->end && input->last;
  sample->width = usual_count(sample);
  sample->head = sample->rows->len;
  return at;
}

/* Adds rows at even distances in [at, end). The top of a sorted file may show only one hub, one
 * layer or one day, and rows from further down show more. */
static void spread(Sample *sample, const char *at, const char *end) {
  g_auto(Record) record = {0};
  gint64 lines = sample_row(sample, sample->head - 1)->line - sample_row(sample, 0)->line;
  if (lines > 2 * (gint64)sample->head)
    return; /* there may be line breaks in quotes, so a line need not start a row */
  for (gssize step = (end - at) / SPREAD_ROWS; end - at > step;) {
    const char *newline = memchr(at + step, '\n', (gsize)(end - at - step)), *start = newline + 1;
    RecordKind kind =
        (at = start) < end ? record_parse(&record, &sample->dialect, &at, end) : RECORD_OPEN_QUOTE;
    if (kind == RECORD_OPEN_QUOTE || record.lines > 1) return;
    if (kind == RECORD_DATA) add_row(sample, &record, 0, start);
  }
}

static void skip_line(Input *input) {
  input->text = (const char *)memchr(input->text, '\n', (gsize)(input->end - input->text)) + 1;
  input->line++;
}

/* The first row that has a field to the right of a column, if that column is empty in all rows and
 * at most half of them have such a field. Otherwise -1. */
static int find_row_beyond(const Sample *sample, int column) {
  guint beyond = 0, first = 0;
  for (guint row = 0; row < sample->rows->len; row++) {
    if (*sample_field(sample, row, column)) return -1;
    if (sample_row(sample, row)->count > column && beyond++ == 0) first = row;
  }
  return beyond > 0 && 2 * beyond <= sample->rows->len ? (int)first : -1;
}

/* Sets the dialect's margin, if an empty column parts the table from remarks to its right. */
static void find_margin(const Sample *sample, Dialect *dialect, const ReadOptions *options) {
  int column = MAX(2, sample->width), row = -1, widest = 0;
  for (guint k = 0; k < sample->rows->len; k++) widest = MAX(widest, sample_row(sample, k)->count);
  while (column < widest && (row = find_row_beyond(sample, column)) < 0) column++;
  if (row < 0) return;
  dialect->margin = column;
  const SampleRow *own = sample_row(sample, (guint)row);
  read_notice(options,
              "ignored what stands beside the table, to the right of column %d, such as %s", column,
              quoted(own->fields[own->count - 1], -1).text);
}

gboolean sample_take(Sample *sample, Input *input, TextKind kind, const ReadOptions *options,
                     GError **error) {
  gboolean rendered = kind == TEXT_RENDERED;
  Dialect dialect = {
      .separator = rendered ? ',' : 0,
      .comments = rendered || strcmp(options->comments, "none") == 0 ? "" : options->comments,
      .spaced_comments = options->format == PREDSUB_FORMAT_SIF,
      .decimal = options->decimal,
      .grouped = options->decimal != 0};
  for (int skipped = 0; skipped < options->skip && !(input->text == input->end && input->last);) {
    if (input->text < input->end) {
      skip_line(input);
      skipped++;
    } else if (!input_next(input, error)) {
      return FALSE;
    }
  }
  if (input->end - input->text >= 6 && g_ascii_strncasecmp(input->text, "sep=", 4) == 0 &&
      strchr("\t;|,", input->text[4]) && g_ascii_isspace(input->text[5])) {
    dialect.separator = input->text[4]; /* Excel's hint */
    skip_line(input);
  }
  if (!input->last && input->end - input->text < INPUT_BLOCK / 2 && !input_next(input, error))
    return FALSE;
  if (options->separator && !rendered &&
      !separator_parse(options->separator, &dialect.separator, error))
    return FALSE;
  if (!dialect.separator) dialect.separator = separator_detect(input, dialect, kind);
  const char *rest = sample_collect(sample, input, dialect, SAMPLE_ROWS);
  if (!options->columns) find_margin(sample, &dialect, options);
  if (dialect.margin > 0) {
    sample_clear(sample);
    rest = sample_collect(sample, input, dialect, SAMPLE_ROWS);
  }
  sample->kind = kind;
  sample->text = g_bytes_new(input->text, (gsize)(rest - input->text));
  sample->first_line = input->line;
  if (sample->head == SAMPLE_ROWS) spread(sample, rest, input->end);
  return TRUE;
}

void sample_clear(Sample *sample) {
  g_clear_pointer(&sample->rows, g_array_unref);
  g_clear_pointer(&sample->text, g_bytes_unref);
  g_clear_pointer(&sample->last_comment, g_strfreev);
}

gboolean sample_is_gap(const Sample *sample, guint row, int column) {
  const char *field = sample_field(sample, row, column);
  return !*field || (!g_ascii_isdigit(*field) && !sample_is_quoted(sample, row, column) &&
                     g_strv_contains(MISSING_WORDS, field));
}

gboolean sample_is_numeric(const Sample *sample, guint first_row, int column) {
  gboolean any = FALSE;
  for (guint row = first_row; row < sample->rows->len; row++) {
    if (sample_is_gap(sample, row, column)) continue;
    if (!number_like(sample_field(sample, row, column))) return FALSE;
    any = TRUE;
  }
  return any;
}

void sample_learn_decimal(Sample *sample, guint first_row, int column) {
  for (guint row = first_row; row < sample->rows->len; row++)
    number_learn_marks(sample_field(sample, row, column), &sample->dialect);
}

void sample_seek(const Sample *sample, guint row, Input *input) {
  input->text = sample_row(sample, row)->start;
  input->line = sample_row(sample, row)->line;
}

void sample_pass(const Sample *sample, guint row, Input *input) {
  sample_seek(sample, row, input);
  g_auto(Record) record = {0};
  record_parse(&record, &sample->dialect, &input->text, input->end);
  input->line += record.lines;
}

void sample_measure(Sample *sample, guint first_row) {
  for (guint row = first_row; row < sample->rows->len; row++)
    sample->widest = MAX(sample->widest, sample_row(sample, row)->count);
}

gboolean sample_numbers_rows(const Sample *sample, guint first_row, gboolean gaps) {
  guint64 previous = 0, number = 0;
  for (guint row = first_row; row < sample->head; row++, previous = number) {
    if (!g_ascii_string_to_unsigned(sample_field(sample, row, 0), 10, 0, G_MAXINT64, &number, NULL))
      return FALSE;
    if (row == first_row ? !gaps && number > 1 : gaps ? number <= previous : number != previous + 1)
      return FALSE;
  }
  return first_row < sample->rows->len;
}

gboolean sample_has_row_names(const Sample *sample, guint header_row) {
  enum { ENOUGH = 10 }; /* rows; the first vertices of fewer may rise by chance */
  guint first = header_row + 1;
  int titles = sample_row(sample, header_row)->count;
  if (!sample_numbers_rows(sample, first, TRUE) || sample_row(sample, first)->count != titles + 1)
    return FALSE;
  /* The numbers could also be vertices, with a last column of weights that has no title. Quotes,
   * words in the next column or a long enough run of rows rule that out. */
  return *sample_row(sample, first)->start == '"' || !sample_is_numeric(sample, first, 1) ||
         sample->rows->len > ENOUGH;
}
