#include "input.h"

#include "pattern.h"
#include "support.h"

#include <errno.h>
#include <string.h>

enum { PROBE_BYTES = 1024 }; /* at the start, in which NUL bytes show UTF-16 or a binary file */

gboolean fail_at(GError **error, gint64 line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  gboolean row = line >= line_of_row(-1); /* the titles count as the first row */
  return fail(error, PREDSUB_ERROR_DATA, "%s %" G_GINT64_FORMAT ": %s", row ? "row" : "line",
              row ? MAX(1, line - line_of_row(-1)) : line, message);
}

gboolean blame_file(GError **error, const char *path) {
  g_autofree char *shown =
      g_filename_display_name(strcmp(path, "-") == 0 ? "standard input" : path);
  g_prefix_error(error, "%s: ", shown);
  return FALSE;
}

gint64 line_number_at(const char *text, const char *at) {
  gint64 line = 1;
  for (; text < at; text++) line += *text == '\n';
  return line;
}

gboolean check_utf8(const char *text, gsize length, gint64 line, GError **error) {
  const char *bad = NULL;
  if (g_utf8_validate_len(text, length, &bad)) return TRUE;
  return fail_at(error, line - 1 + line_number_at(text, bad), "%s",
                 *bad ? "the text is not UTF-8; name its encoding, as in --encoding windows-1252"
                      : "there is a NUL byte in the text; the file is damaged");
}

static gboolean starts_with(const Input *input, const char *mark, gsize length) {
  return input->filled >= length && memcmp(input->buffer, mark, length) == 0;
}

/* Whether the text is in an older encoding, and is not just damaged UTF-8. It is if invalid bytes
 * outnumber the valid multi-byte characters by more than four to one. */
static gboolean is_legacy_text(const char *text, gsize length) {
  unsigned char any = 0;
#pragma omp simd reduction(| : any)
  for (gsize i = 0; i < length; i++) any |= (unsigned char)text[i];
  gint64 valid = 0, invalid = 0;
  for (const char *at = text, *end = text + length; any >= 0x80 && at < end; at++) {
    if ((unsigned char)*at < 0x80) continue;
    gboolean good = g_utf8_get_char_validated(at, end - at) < (gunichar)-2;
    *(good ? &valid : &invalid) += 1;
    if (good) at = g_utf8_next_char(at) - 1;
  }
  return invalid > 4 * valid;
}

/* The encoding that an XML declaration names, if there is one. */
static char *declared_encoding(const Input *input) {
  const char *name = pattern_end("\\A<\\?xml[^>]*encoding\\s*=\\s*[\"'](?=[-\\w]+[\"'])",
                                 input->buffer, input->filled);
  return name ? g_strndup(name, strcspn(name, "\"'")) : NULL;
}

/* The encoding that the first block shows, or NULL for UTF-8. */
static char *detect_encoding(Input *input) {
  if (starts_with(input, "\xff\xfe\0\0", 4) || starts_with(input, "\0\0\xfe\xff", 4))
    return g_strdup("UTF-32");
  if (starts_with(input, "\xff\xfe", 2) || starts_with(input, "\xfe\xff", 2))
    return g_strdup("UTF-16");
  /* UTF-16 without a byte-order mark shows by its ASCII characters, whose high byte is NUL. */
  gsize sample = MIN(input->filled, PROBE_BYTES), zeros[2] = {0, 0};
  for (gsize i = 0; i < sample; i++) zeros[i % 2] += input->buffer[i] == 0;
  for (int odd = 0; odd < 2; odd++)
    if (zeros[odd] > sample / 8 && zeros[!odd] <= zeros[odd] / 8)
      return g_strdup(odd ? "UTF-16LE" : "UTF-16BE");
  if (zeros[0] + zeros[1] > 0 || starts_with(input, "\xef\xbb\xbf", 3) ||
      !is_legacy_text(input->buffer, input->filled))
    return NULL;
  g_autofree char *declared = declared_encoding(input);
  if (declared && g_ascii_strncasecmp(declared, "utf", 3) != 0) return g_steal_pointer(&declared);
  input->guessed = TRUE;
  return g_strdup("WINDOWS-1252");
}

static gboolean read_more(Input *input, char *buffer, gsize *length, GError **error) {
  gssize count = input->drained ? 0
                                : byte_source_read(input->source, buffer + *length,
                                                   INPUT_BLOCK - *length, error);
  *length += (gsize)MAX(count, 0);
  input->drained = input->drained || *length < INPUT_BLOCK;
  return count >= 0;
}

/* Converts bytes from the source to UTF-8, until the block is full or the source ends. */
static gboolean convert_more(Input *input, GError **error) {
  int problem = 0;
  do {
    if (!read_more(input, input->raw, &input->raw_length, error)) return FALSE;
    char *from = input->raw, *to = input->buffer + input->filled;
    gsize room = INPUT_BLOCK - input->filled;
    problem =
        g_iconv(input->converter, &from, &input->raw_length, &to, &room) == (gsize)-1 ? errno : 0;
    memmove(input->raw, from, input->raw_length);
    input->filled = INPUT_BLOCK - room;
    if (problem == EILSEQ || (problem == EINVAL && input->drained))
      return fail_at(error, input->line - 1 + line_number_at(input->buffer, to),
                     "the text is damaged or in another encoding; name it with --encoding");
  } while (problem != E2BIG && !input->drained);
  return TRUE;
}

/* Ends the block at its last newline. */
static void close_block(Input *input) {
  input->last = input->drained && input->raw_length == 0;
  for (gsize i = 0; input->bare_returns && i < input->filled; i++)
    if (input->buffer[i] == '\r') input->buffer[i] = '\n';
  if (input->last && input->filled > 0 && input->buffer[input->filled - 1] == '\x1a')
    input->filled--; /* DOS's end of file */
  if (input->last && input->filled > 0 && input->buffer[input->filled - 1] != '\n')
    input->buffer[input->filled++] = '\n';
  memset(input->buffer + input->filled, 0, INPUT_SLACK);
  input->text = input->buffer;
  input->end = input->buffer + input->filled;
  while (input->end > input->buffer && input->end[-1] != '\n') input->end--;
}

gboolean input_open(Input *input, ByteSource *source, const char *encoding, GError **error) {
  *input = (Input){.line = 1, .source = source};
  input->buffer = ps_alloc(INPUT_BLOCK + 1 + INPUT_SLACK, 1);
  if (!input->buffer) return fail_memory(error);
  if (!read_more(input, input->buffer, &input->filled, error)) return FALSE;

  g_autofree char *chosen =
      encoding ? g_strdup(g_ascii_strcasecmp(encoding, "latin-1") == 0 ? "latin1" : encoding)
               : detect_encoding(input);
  if (chosen) {
    input->converter = g_iconv_open("UTF-8", chosen);
    input->transcoded = (intptr_t)input->converter != -1;
    if (!input->transcoded)
      return fail(error, encoding ? PREDSUB_ERROR_USAGE : PREDSUB_ERROR_DATA,
                  "the encoding %s is not known; give --encoding one that `iconv -l` lists",
                  quoted(chosen, -1).text);
    input->raw = ps_alloc(INPUT_BLOCK, 1);
    if (!input->raw) return fail_memory(error);
    input->raw_length = input->filled;
    memcpy(input->raw, input->buffer, input->filled);
    input->filled = 0;
    if (!convert_more(input, error)) return FALSE;
  }
  if (memchr(input->buffer, 0, MIN(input->filled, PROBE_BYTES)))
    return fail(error, PREDSUB_ERROR_DATA, "this is a binary file, not text");
  const char *newline = memchr(input->buffer, '\n', input->filled);
  /* Lines end in CR alone if the block has no LF, or just one that ends it and follows no CR. */
  input->bare_returns = !newline || (newline == input->buffer + input->filled - 1 &&
                                     newline > input->buffer && newline[-1] != '\r');
  close_block(input);
  while (input->end - input->text >= 3 && memcmp(input->text, "\xef\xbb\xbf", 3) == 0)
    input->text += 3;
  return TRUE;
}

gboolean input_next(Input *input, GError **error) {
  gsize kept = input_unread(input);
  /* The block must have room for at least one more character. */
  if (kept > INPUT_BLOCK - 8)
    return fail_at(error, input->line,
                   "the line is longer than the limit of 4 MiB, or a quote is never closed");
  input->advanced = TRUE;
  memmove(input->buffer, input->text, kept);
  input->filled = kept;
  if (!(input->transcoded ? convert_more(input, error)
                          : read_more(input, input->buffer, &input->filled, error)))
    return FALSE;
  close_block(input);
  return TRUE;
}

gboolean input_can_narrow(const Input *input) {
  return !input->last && !input->advanced && !input->transcoded && !input->bare_returns &&
         file_source_can_seek(input->source);
}

gboolean input_narrow(Input *input, gint64 begin, gint64 end, GError **error) {
  gint64 from = INPUT_BLOCK, to = 0;
  if ((begin > 0 &&
       !file_source_find_line(input->source, MAX(begin, INPUT_BLOCK + 1), &from, error)) ||
      !file_source_find_line(input->source, MAX(end, INPUT_BLOCK + 1), &to, error))
    return FALSE;
  file_source_narrow(input->source, from, to);
  if (begin == 0) return TRUE;
  input->midway = TRUE;
  input->text = input->buffer + input->filled;
  return input_next(input, error);
}

char *input_slurp(Input *input, gsize *length, GError **error) {
  auto_free char *all = NULL;
  for (*length = 0;;) {
    gsize count = input_unread(input);
    /* The factor leaves room for what the caller will build from the text. */
    if (!check_memory(4.0 * (double)(*length + count), "reading a file of this format and size",
                      error) ||
        !check_status(ps_resize(&all, (int64_t)(*length + count + 1), 1), error))
      return NULL;
    memcpy(all + *length, input->text, count);
    *length += count;
    all[*length] = '\0';
    input->text += count;
    if (input->last) return check_utf8(all, *length, 1, error) ? g_steal_pointer(&all) : NULL;
    if (!input_next(input, error)) return NULL;
  }
}

void input_clear(Input *input) {
  if (input->transcoded) g_iconv_close(input->converter);
  g_clear_pointer(&input->source, byte_source_free);
  free(input->buffer);
  free(input->raw);
  *input = (Input){0};
}
