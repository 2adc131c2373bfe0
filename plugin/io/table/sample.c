#include "sample.h"

#include "number.h"
#include "support.h"

const char *const MISSING_WORDS[] = {"NA",  "NaN", "nan",  "None", "NULL", "null",
                                     "N/A", "n/a", "#N/A", "<NA>", "\\N",  NULL};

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

/* Starts a sample with up to `most` rows from the top of the input, and returns where they end. A
 * row that does not parse ends the sample, and is reported later by the parser. */
static const char *collect(Sample *sample, const Input *input, Dialect dialect, guint most) {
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

/* The number of rows with two fields or more. */
static guint split_rows(const Sample *sample) {
  guint rows = 0;
  for (guint row = 0; row < sample->rows->len; row++) rows += sample_row(sample, row)->count >= 2;
  return rows;
}

/* Whether blanks are the true separator although `separator` occurs in most rows: tabs mixed with
 * spaces, or commas only in decimals or a dictionary after the two names. */
static gboolean blanks_explain(const Sample *by_blanks, const Sample *by_separator) {
  char separator = by_separator->dialect.separator;
  guint rows = by_blanks->rows->len;
  if (separator == '\t') {
    enum { LOOKED_AT = 8 }; /* columns; more than an edge has, and few of a matrix's */
    gboolean numeric = TRUE, even = TRUE;
    for (int column = 0; column < MIN(by_blanks->width, LOOKED_AT); column++)
      numeric = numeric && sample_is_numeric(by_blanks, rows / 2, column);
    for (guint row = 0; row < rows; row++)
      even = even && sample_row(by_blanks, row)->count == by_blanks->width;
    return by_blanks->width >= 2 && ((numeric && by_blanks->width > by_separator->width) ||
                                     (even && split_rows(by_separator) < rows));
  }
  for (guint row = rows / 2; row < rows; row++)
    for (int column = 0; column < sample_row(by_blanks, row)->count; column++) {
      const char *field = sample_field(by_blanks, row, column);
      if (strchr(field, separator) && (column < 2 || !(field[0] == '{' || number_like(field))))
        return FALSE;
    }
  return by_blanks->width >= 3;
}

/* The one of tab, semicolon, bar and comma that splits the most rows, or ' ' for blanks. */
static char detect_separator(const Input *input, Dialect dialect) {
  g_auto(Sample) by_blanks = {0}, best = {0};
  dialect.separator = ' ';
  collect(&by_blanks, input, dialect, PROBE_ROWS);
  for (const char *separator = "\t;|,"; *separator; separator++) {
    Sample tried;
    dialect.separator = *separator;
    collect(&tried, input, dialect, PROBE_ROWS);
    guint rows = tried.rows->len, split = split_rows(&tried);
    /* It must split most rows. A third will do where the others may be a caption: the last row is
     * split, and blanks do not split all. */
    gboolean plausible =
        2 * split > rows || (split > 0 && sample_row(&tried, rows - 1)->count >= 2 &&
                             3 * split >= rows && split_rows(&by_blanks) < rows);
    if (plausible && (!best.rows || split > split_rows(&best))) {
      sample_clear(&best);
      best = tried;
    } else {
      sample_clear(&tried);
    }
  }
  return (char)(best.rows && !blanks_explain(&by_blanks, &best) ? best.dialect.separator : ' ');
}

static gboolean parse_separator(const char *text, char *separator, GError **error) {
  static const char *const names[] = {"tab", "\\t", "space", "comma", "semicolon"};
  static const char letters[] = "\t\t ,;";
  for (gsize k = 0; k < G_N_ELEMENTS(names); k++) {
    *separator = letters[k];
    if (g_ascii_strcasecmp(text, names[k]) == 0) return TRUE;
  }
  *separator = text[0];
  if (strlen(text) == 1 &&
      (text[0] == ' ' || text[0] == '\t' || (g_ascii_ispunct(text[0]) && text[0] != '"')))
    return TRUE;
  return fail(error, PREDSUB_ERROR_USAGE,
              "--separator takes one punctuation mark, or tab, space, comma or semicolon, not %s",
              quoted(text, -1).text);
}

static void skip_line(Input *input) {
  input->text = (const char *)memchr(input->text, '\n', (gsize)(input->end - input->text)) + 1;
  input->line++;
}

gboolean sample_take(Sample *sample, Input *input, gboolean rendered, const ReadOptions *options,
                     GError **error) {
  Dialect dialect = {
      .separator = rendered ? ',' : 0,
      .comments = rendered || strcmp(options->comments, "none") == 0 ? "" : options->comments,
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
      !parse_separator(options->separator, &dialect.separator, error))
    return FALSE;
  if (!dialect.separator) dialect.separator = detect_separator(input, dialect);
  const char *rest = collect(sample, input, dialect, SAMPLE_ROWS);
  if (sample->head == SAMPLE_ROWS) spread(sample, rest, input->end);
  return TRUE;
}

void sample_clear(Sample *sample) {
  g_clear_pointer(&sample->rows, g_array_unref);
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
