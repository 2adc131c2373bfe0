#include "record.h"

/* The length of the blank at `at`, or 0. A no-break space counts, as spreadsheets leave them. */
static inline int blank_at(const char *at, char separator) {
  if (*at == ' ' || *at == '\r' || (*at == '\t' && separator != '\t')) return 1;
  return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static inline const char *skip_blanks(const char *at, char separator) {
  for (int length = 0; (length = blank_at(at, separator));) at += length;
  return at;
}

static inline Field trimmed(const char *start, const char *end) {
  for (;;) {
    if (end > start && (end[-1] == ' ' || end[-1] == '\r' || end[-1] == '\t'))
      end--;
    else if (end - start >= 2 && end[-2] == '\xc2' && end[-1] == '\xa0')
      end -= 2;
    else
      return (Field){start, (gsize)(end - start)};
  }
}

static inline void add_field(Record *record, Field field) {
  if (record->width == record->capacity) {
    record->capacity = 2 * record->capacity + 8;
    record->fields = g_renew(Field, record->fields, (gsize)record->capacity);
  }
  record->fields[record->width++] = field;
  if (field.length > 0) record->count = record->width;
}

/* Adds the quoted field at `at`, in which "" is one quote. Returns its end, or NULL if it has none.
 * `*used` counts the bytes of the record's scratch space in use. */
static const char *add_quoted(Record *record, const char *at, const char *end, gsize *used) {
  if (!record->unquoted) record->unquoted = g_malloc(INPUT_BLOCK + 1);
  char *start = record->unquoted + *used, *out = start;
  for (at++; at < end; at++) {
    if (at[0] == '"' && at[1] != '"') {
      add_field(record, (Field){start, (gsize)(out - start), TRUE});
      *used += (gsize)(out - start);
      return at + 1;
    }
    at += *at == '"';
    record->lines += *at == '\n';
    *out++ = *at;
  }
  return NULL;
}

/* Adds the plain field at `at` and returns its end. */
static inline const char *add_plain(Record *record, const char *at, char separator) {
  const char *start = at;
  /* NetworkX ends a row with a dictionary of attributes. */
  if (separator == ' ' && *at == '{' && record->width >= 2) separator = '\n';
  if (separator == ' ')
    while (*at != '\n' && !blank_at(at, ' ')) at++;
  else
    while (*at != '\n' && *at != separator) at++;
  add_field(record, trimmed(start, at));
  return at;
}

static inline gboolean starts_comment(const Dialect *dialect, const char *at) {
  for (const char *mark = dialect->comments; *mark; mark++)
    if (*mark == *at) return !dialect->spaced_comments || g_ascii_isspace(at[1]);
  return FALSE;
}

static void drop_remarks(Record *record, int margin) {
  if (record->count <= margin || record->fields[margin].length > 0) return;
  record->width = record->count = margin;
  while (record->count > 0 && record->fields[record->count - 1].length == 0) record->count--;
}

RecordKind record_parse(Record *record, const Dialect *dialect, const char **at, const char *end) {
  const char separator = dialect->separator, *p = skip_blanks(*at, separator);
  RecordKind kind = RECORD_DATA;
  gsize used = 0;
  record->width = record->count = 0;
  record->lines = 1;
  if (starts_comment(dialect, p)) {
    kind = RECORD_COMMENT;
    p = add_plain(record, p + 1, '\n');
  }
  /* Where blanks separate the fields, a comment may also follow the second field or a later one. */
  while (
      kind == RECORD_DATA &&
      !(separator == ' ' && (*p == '\n' || (record->width >= 2 && starts_comment(dialect, p))))) {
    const char *after =
        *p == '"' ? add_quoted(record, p, end, &used) : add_plain(record, p, separator);
    if (!after) return RECORD_OPEN_QUOTE;
    p = skip_blanks(after, separator);
    if (*p == '\n') break;
    if (separator == ' ' ? p == after : *p != separator)
      kind = RECORD_BAD_QUOTE;
    else if (separator != ' ')
      p = skip_blanks(p + 1, separator);
  }
  while (*p != '\n') p++;
  *at = p + 1;
  if (dialect->margin > 0) drop_remarks(record, dialect->margin);
  return kind == RECORD_DATA && record->count == 0 ? RECORD_BLANK : kind;
}

void record_clear(Record *record) {
  g_free(record->fields);
  g_free(record->unquoted);
  *record = (Record){0};
}

gboolean record_fail_quote(RecordKind kind, gint64 line, GError **error) {
  return fail_at(error, line, "%s; inside quotes, write a quote twice",
                 kind == RECORD_OPEN_QUOTE ? "a quote is never closed"
                                           : "text follows a closing quote");
}

gboolean record_read(Record *record, const Dialect *dialect, Input *input, gint64 *line,
                     GError **error) {
  for (;;) {
    *line = input->line;
    record->count = 0;
    if (input->text == input->end && input->last) return TRUE;
    RecordKind kind = input->text < input->end
                          ? record_parse(record, dialect, &input->text, input->end)
                          : RECORD_OPEN_QUOTE;
    if (kind == RECORD_OPEN_QUOTE && !input->last) {
      if (!input_next(input, error)) return FALSE;
      continue;
    }
    if (kind == RECORD_OPEN_QUOTE || kind == RECORD_BAD_QUOTE)
      return record_fail_quote(kind, *line, error);
    input->line += record->lines;
    if (kind == RECORD_DATA) return TRUE;
  }
}
