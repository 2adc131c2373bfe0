/* The fields of one row of delimited text. */
#pragma once

#include "input.h"

#include <string.h>

typedef struct {
  char separator;           /* ' ' stands for any run of blanks */
  const char *comments;     /* the characters that start a comment line */
  char decimal;             /* '.' or ',', or 0 while neither has been seen */
  gboolean grouped;         /* numbers may have their thousands marked, as in 1,200 */
  gboolean spaced_comments; /* a comment needs a blank after its mark, so that a name may start with
                               one */
  int margin; /* if not 0, an empty field at this place ends the row; what follows is a remark */
} Dialect;

typedef struct {
  const char *text; /* not NUL-terminated */
  gsize length;
  gboolean quoted;
} Field;

typedef enum {
  RECORD_DATA,
  RECORD_BLANK,
  RECORD_COMMENT,
  RECORD_OPEN_QUOTE,
  RECORD_BAD_QUOTE
} RecordKind;

/* Its fields are trimmed and unquoted, and last until the next row is parsed. */
typedef struct {
  Field *fields;
  int width; /* all fields */
  int count; /* up to the last that is not empty */
  int lines; /* more than 1 if a quoted field holds line breaks */

  /*< private >*/
  int capacity;
  char *unquoted;
} Record;

/* Whether a row could be a note below a table: one field, of several words. */
static inline gboolean record_is_note(const Record *record) {
  return record->count == 1 && memchr(record->fields[0].text, ' ', record->fields[0].length);
}

/* Parses the row at `*at` in text that ends in a newline at `end`, and moves past it. Of a comment,
 * the one field is the text after the mark. An open quote does not move `*at`. */
RecordKind record_parse(Record *record, const Dialect *dialect, const char **at, const char *end);
void record_clear(Record *record);

/* The error for a row of kind RECORD_OPEN_QUOTE or RECORD_BAD_QUOTE. */
gboolean record_fail_quote(RecordKind kind, gint64 line, GError **error);

/* Reads the next row of data, across blocks, and gives the number of its first line. At the end of
 * the input it succeeds with a count of 0. */
gboolean record_read(Record *record, const Dialect *dialect, Input *input, gint64 *line,
                     GError **error);

static inline Field field_of(const char *text) { return (Field){text, strlen(text)}; }

static inline gboolean field_equals(Field field, const char *text) {
  return strlen(text) == field.length && memcmp(field.text, text, field.length) == 0;
}

/* The same without regard to case. */
static inline gboolean field_is_word(Field field, const char *word) {
  return strlen(word) == field.length && g_ascii_strncasecmp(field.text, word, field.length) == 0;
}

/* The same for a field whose text may be NULL, which matches no word. */
static inline gboolean field_is(Field field, const char *word) {
  return field.text && field_is_word(field, word);
}

/* Whether a field is one of some words. Their list ends in NULL, or is NULL itself. */
static inline gboolean field_is_among(Field field, const char *const *words) {
  for (; words && *words && field.length > 0; words++)
    if (**words == *field.text && field_equals(field, *words)) return TRUE;
  return FALSE;
}

static inline Field field_trimmed(Field field) {
  for (; field.length > 0 && g_ascii_isspace(*field.text); field.length--) field.text++;
  while (field.length > 0 && g_ascii_isspace(field.text[field.length - 1])) field.length--;
  return field;
}

static inline char *field_dup(Field field) { return g_strndup(field.text, field.length); }

static inline Short field_shown(Field field) { return quoted(field.text, (gssize)field.length); }

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Record, record_clear)

/* A comment with this start declares a vertex, which is how an edge list keeps isolated ones. */
#define VERTEX_COMMENT " vertex: "
#define RIGHT_VERTEX_COMMENT " right vertex: " /* of a two-mode graph */
