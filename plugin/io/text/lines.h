/* Text a line at a time, and a line a word at a time, for formats that are not tables. */
#pragma once

#include "record.h"

typedef struct {
  const char *at; /* moves past the words that were taken */
  const char *end;
  gint64 number;
} Line;

/* Takes the next line, which is valid until the next call. At the end it succeeds, with `at`
 * NULL. */
gboolean line_read(Input *input, Line *line, GError **error);

/* Moves `line` to the next line of the input's current block, without advancing the input. Start
 * with an empty Line. FALSE at the block's end. */
gboolean line_peek(const Input *input, Line *line);

/* The next word, without the double quotes that it may be in. After the last, its text is NULL. */
Field line_word(Line *line);

/* All that is left of the line, trimmed. */
Field line_rest(Line *line);

/* These look at the rest of the line, from its first character that is not white space. `marks`
 * are single characters. */
gboolean line_is_blank(Line line);
gboolean line_starts_with(Line line, const char *marks);

static inline gboolean line_is_blank_or_comment(Line line, const char *marks) {
  return line_is_blank(line) || line_starts_with(line, marks);
}

/* Takes up to `most` words that are whole numbers, and returns their count; -1 if more follows. */
int line_numbers(Line *line, gint64 *numbers, int most);
