/* A file is a header and a series of elements. Each starts with a tag that gives its type and its
 * size. An element of the type MATRIX is itself a series: flags, dimensions, a name and contents.
 */
#include "check.h"

#include <matio.h>
#include <zlib.h>

typedef struct {
  const guint8 *at, *end; /* what is left of a variable in the file */
  z_stream *stream;       /* NULL unless it is compressed */
  gboolean swapped;
  gboolean failed;
} Cursor;

typedef struct {
  guint32 type, size;
  guint32 padded; /* the bytes that are left of the element */
} Tag;

/* Takes up to `size` bytes, and returns how many there were. `to` may be NULL. */
static gsize take_some(Cursor *cursor, void *to, gsize size) {
  static guint8 unused[1 << 16];
  z_stream *stream = cursor->stream;
  if (!stream) {
    size = MIN(size, (gsize)(cursor->end - cursor->at));
    if (to) memcpy(to, cursor->at, size);
    cursor->at += size;
    return size;
  }
  gsize done = 0;
  for (int status = Z_OK; status == Z_OK && done < size;) {
    uInt room = stream->avail_out = (uInt)MIN(size - done, sizeof unused);
    stream->next_out = to ? (guint8 *)to + done : unused;
    status = inflate(stream, Z_NO_FLUSH);
    cursor->failed |= status != Z_OK && status != Z_STREAM_END;
    done += room - stream->avail_out;
  }
  return done;
}

static guint32 take_word(Cursor *cursor) {
  guint32 word = 0;
  cursor->failed |= take_some(cursor, &word, sizeof word) < sizeof word;
  return cursor->swapped ? GUINT32_SWAP_LE_BE(word) : word;
}

/* An element of up to 4 bytes may have its size in the upper half of its type. */
static Tag take_tag(Cursor *cursor) {
  guint32 type = take_word(cursor), size = type >> 16 ? type >> 16 : take_word(cursor);
  cursor->failed |= type >> 16 > 4 || size > G_MAXUINT32 - 7;
  return (Tag){type & 0xffff, size, type >> 16 ? 4 : (size + 7) / 8 * 8};
}

/* Passes over the rest of an element, of which `taken` bytes are gone. The last element of a
 * variable may lack its padding. */
static Tag pass_rest(Cursor *cursor, Tag tag, guint32 taken) {
  cursor->failed |=
      taken > tag.padded || take_some(cursor, NULL, tag.padded - taken) + taken < tag.size;
  return tag;
}

static Tag pass_element(Cursor *cursor) { return pass_rest(cursor, take_tag(cursor), 0); }

/* The product of the words of an element. */
static double take_product(Cursor *cursor) {
  Tag tag = take_tag(cursor);
  double product = 1;
  cursor->failed |= tag.type != MAT_T_INT32 && tag.type != MAT_T_UINT32;
  for (guint32 k = 0; k < tag.size / 4 && !cursor->failed; k++) product *= take_word(cursor);
  pass_rest(cursor, tag, tag.size / 4 * 4);
  return product;
}

/* Passes over an element of numbers, and returns how many it has. */
static double pass_numbers(Cursor *cursor) {
  Tag tag = pass_element(cursor);
  gsize size = tag.type <= MAT_T_UINT64 ? Mat_SizeOf((enum matio_types)tag.type) : 0;
  cursor->failed |= size == 0;
  return (double)tag.size / (double)MAX(size, 1);
}

/* The sizes in the tags of arrays are used only for classes that are not looked into, as some
 * programs write them wrongly. */
static void check_array(Cursor *cursor, int depth) {
  enum { MOST_NESTING = 100, FLAGS = 16 };
  Tag whole = take_tag(cursor);
  cursor->failed |= whole.type != MAT_T_MATRIX || depth > MOST_NESTING;
  if (cursor->failed || whole.size == 0) return;
  take_tag(cursor);
  guint32 flags = take_word(cursor), class = flags & 0xff;
  take_word(cursor);
  cursor->failed |= class == MAT_C_EMPTY || class > MAT_C_OPAQUE + 1;
  if (class == MAT_C_OBJECT || class > MAT_C_UINT64) {
    pass_rest(cursor, whole, FLAGS);
    return;
  }
  double count = take_product(cursor);
  cursor->failed |= pass_element(cursor).type > MAT_T_UTF8; /* the name */
  if (class == MAT_C_STRUCT) {
    double length = take_product(cursor); /* of each field's name */
    count *= pass_element(cursor).size / MAX(length, 1);
  }
  if (class == MAT_C_CELL || class == MAT_C_STRUCT) {
    for (gint64 k = 0; (double)k < count && !cursor->failed; k++) check_array(cursor, depth + 1);
  } else if (class == MAT_C_CHAR) {
    if (count > 0 || whole.size > 2 * FLAGS + 8) pass_element(cursor);
  } else {
    for (int k = 0; class == MAT_C_SPARSE && k < 2; k++) pass_numbers(cursor); /* the indices */
    for (int part = 0; part < (flags & MAT_F_COMPLEX ? 2 : 1); part++)
      cursor->failed |= pass_numbers(cursor) != count && class != MAT_C_SPARSE;
  }
}

static gboolean check_variable(Cursor *file) {
  Cursor variable = *file;
  z_stream stream = {0};
  Tag tag = take_tag(file);
  stream.next_in = (Bytef *)file->at;
  stream.avail_in = tag.size;
  if (file->failed || take_some(file, NULL, tag.size) < tag.size) return FALSE;
  variable.end = file->at;
  if (tag.type == MAT_T_COMPRESSED) {
    if (inflateInit(&stream) != Z_OK) return FALSE;
    variable.stream = &stream;
  }
  check_array(&variable, 0);
  take_some(&variable, NULL, G_MAXSIZE); /* up to the checksum */
  inflateEnd(&stream);
  return !variable.failed && tag.size > 0;
}

gint64 mat_check(int fd) {
  enum { SUBSYSTEM = 116, ORDER = 126, HEADER = 128 };
  g_autoptr(GMappedFile) mapped = g_mapped_file_new_from_fd(fd, FALSE, NULL);
  if (!mapped || g_mapped_file_get_length(mapped) < HEADER) return -1;
  const guint8 *start = (const guint8 *)g_mapped_file_get_contents(mapped);
  Cursor file = {start + HEADER, start + g_mapped_file_get_length(mapped),
                 .swapped = (start[ORDER] == 'I') != (G_BYTE_ORDER == G_LITTLE_ENDIAN)};
  /* The state of MATLAB's objects comes last, as if it were a variable. matio may fail on it. */
  guint64 subsystem = 0;
  memcpy(&subsystem, start + SUBSYSTEM, sizeof subsystem);
  if (file.swapped) subsystem = GUINT64_SWAP_LE_BE(subsystem);
  gint64 count = 0;
  while (file.at < file.end) {
    gboolean marked = (guint64)(file.at - start) == subsystem;
    if (!check_variable(&file)) return -1;
    count += !marked || file.at < file.end;
  }
  return count;
}
