#include "lines.h"

#include "number.h"

static Line line_at(const char *start, const Input *input, gint64 number) {
  return (Line){start, memchr(start, '\n', (gsize)(input->end - start)), number};
}

gboolean line_read(Input *input, Line *line, GError **error) {
  *line = (Line){NULL, NULL, input->line};
  while (input->text == input->end) {
    if (input->last) return TRUE;
    if (!input_next(input, error)) return FALSE;
  }
  *line = line_at(input->text, input, input->line++);
  input->text = line->end + 1;
  return TRUE;
}

gboolean line_peek(const Input *input, Line *line) {
  const char *start = line->end ? line->end + 1 : input->text;
  if (start >= input->end) return FALSE;
  *line = line_at(start, input, line->end ? line->number + 1 : input->line);
  return TRUE;
}

static void pass_blanks(Line *line) {
  while (line->at < line->end && g_ascii_isspace(*line->at)) line->at++;
}

Field line_word(Line *line) {
  pass_blanks(line);
  const char *start = line->at;
  if (start == line->end) return (Field){NULL, 0};
  const char *close = *start == '"' ? memchr(start + 1, '"', (gsize)(line->end - start - 1)) : NULL;
  if (close) {
    line->at = close + 1;
    return (Field){start + 1, (gsize)(close - start - 1), TRUE};
  }
  while (line->at < line->end && !g_ascii_isspace(*line->at)) line->at++;
  return (Field){start, (gsize)(line->at - start)};
}

Field line_rest(Line *line) {
  Field rest = field_trimmed((Field){line->at, (gsize)(line->end - line->at)});
  line->at = line->end;
  return rest;
}

gboolean line_is_blank(Line line) {
  pass_blanks(&line);
  return line.at == line.end;
}

gboolean line_starts_with(Line line, const char *marks) {
  pass_blanks(&line);
  return line.at < line.end && *line.at && strchr(marks, *line.at);
}

int line_numbers(Line *line, gint64 *numbers, int most) {
  int count = 0;
  for (Field word = line_word(line); word.text; word = line_word(line))
    if (count == most || !number_whole(word, &numbers[count++])) return -1;
  return count;
}
