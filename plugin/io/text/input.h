/* Bytes as UTF-8 text in blocks of whole lines. Byte-order marks, encodings and line ends are dealt
 * with here, for every format. */
#pragma once

#include "file-source.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { INPUT_BLOCK = 1024 }; /* so that short inputs cross blocks */
#else
enum { INPUT_BLOCK = 4 << 20 }; /* also the longest line */
#endif
enum { INPUT_SLACK = 32 }; /* zero bytes after a block, so parsers can load whole words */

/* How a saved model starts. */
#define MODEL_MAGIC "\x89PREDSUB"

typedef struct {
  const char *text;    /* the unread lines of this block */
  const char *end;     /* just after their last newline */
  gint64 line;         /* the number of the line at `text`, kept up by whoever advances it */
  gboolean last;       /* no block follows */
  gboolean midway;     /* input_narrow has moved it past the top of the file */
  gboolean transcoded; /* it is converted to UTF-8 from another encoding */
  gboolean guessed;    /* it was not UTF-8, and was taken for Windows-1252 */

  /*< private >*/
  ByteSource *source;
  char *buffer;
  gsize filled;
  gboolean bare_returns; /* lines end in CR alone */
  GIConv converter;
  char *raw; /* bytes that wait for the converter */
  gsize raw_length;
  gboolean drained;  /* the source has no more bytes */
  gboolean advanced; /* past the first block */
} Input;

/* Takes over the source and reads its first block. `encoding` may be NULL. Clear `input` in any
 * case. */
gboolean input_open(Input *input, ByteSource *source, const char *encoding, GError **error);
void input_clear(Input *input);

/* The bytes from `text` on that are in memory, with any unfinished line. */
static inline gsize input_unread(const Input *input) {
  return input->filled - (gsize)(input->text - input->buffer);
}

/* Reads the next block, which starts with what was unread. Pointers into the old one become
 * invalid. */
gboolean input_next(Input *input, GError **error);

/* Whether the file is longer than a block, and can be entered at any line. */
gboolean input_can_narrow(const Input *input);

/* Restricts an input that is still in its first block to the lines that start in the bytes
 * [begin, end). That block counts as byte 0, so that a header stays with the first range. */
gboolean input_narrow(Input *input, gint64 begin, gint64 end, GError **error);

/* All that is unread, NUL-terminated. Release it with free(). */
char *input_slurp(Input *input, gsize *length, GError **error);

/* The number of the line of `text` that `at` lies in. */
gint64 line_number_at(const char *text, const char *at);

/* The rows of a table in memory get line numbers beyond those of any file. `row` counts from 0. */
static inline gint64 line_of_row(gint64 row) { return (G_GINT64_CONSTANT(1) << 62) + row; }

/* Sets a data error that starts "line N: ", or "row N: " for such a row, and returns FALSE. */
gboolean fail_at(GError **error, gint64 line, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Puts the file's name before the error, and returns FALSE. */
gboolean blame_file(GError **error, const char *path);

/* Refuses text that is not UTF-8, where `line` is its first line. */
gboolean check_utf8(const char *text, gsize length, gint64 line, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Input, input_clear)
