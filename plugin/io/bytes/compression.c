/* gzip goes straight to zlib, which is the faster way for the commonest case. libarchive does the
 * rest. */
#include "compression.h"

#include <archive.h>
#include <string.h>
#include <zlib.h>

enum { STAGE_SIZE = 1 << 16 }; /* packed bytes that are read at a time */

typedef struct {
  ByteSource base;
  gboolean inside_member;
  z_stream stream;
  char stage[STAGE_SIZE];
} GzipSource;

/* Inflates until the stream's output is full or the data ends. A gzip file may be several
 * compressed members, one after another. */
static gboolean inflate_members(GzipSource *source, GError **error) {
  z_stream *stream = &source->stream;
  while (stream->avail_out > 0) {
    if (stream->avail_in == 0) {
      gssize count = byte_source_read(source->base.below, source->stage, STAGE_SIZE, error);
      if (count < 0) return FALSE;
      stream->next_in = (Bytef *)source->stage;
      stream->avail_in = (uInt)count;
    }
    if (stream->avail_in == 0 && !source->inside_member) break;
    if (!source->inside_member && *stream->next_in == 0) { /* padding, as tape archives leave */
      stream->next_in++;
      stream->avail_in--;
      continue;
    }
    int status = inflate(stream, Z_NO_FLUSH);
    source->inside_member = status != Z_STREAM_END;
    if (status == Z_STREAM_END)
      inflateReset(stream);
    else if (status == Z_BUF_ERROR)
      return fail(error, PREDSUB_ERROR_DATA,
                  "the gzip data is truncated; copy or download the file again");
    else if (status != Z_OK)
      return fail(error, PREDSUB_ERROR_DATA, "the gzip data is damaged (%s)",
                  stream->msg ? stream->msg : "no detail");
  }
  return TRUE;
}

/* Unlike the other filters this does not call check_expansion: gzip itself cannot shrink data more
 * than about 1,000 times. */
static gssize pull_gzip(ByteSource *base, char *buffer, gsize size, GError **error) {
  GzipSource *source = (GzipSource *)base;
  source->stream.next_out = (Bytef *)buffer;
  source->stream.avail_out = (uInt)size;
  return inflate_members(source, error) ? (gssize)(size - source->stream.avail_out) : -1;
}

static void clear_gzip(ByteSource *source) { inflateEnd(&((GzipSource *)source)->stream); }

static ByteSource *open_gzip(ByteSource *below, GError **error) {
  GzipSource *source = g_new0(GzipSource, 1);
  g_autoptr(ByteSource) base = &source->base;
  base->pull = pull_gzip;
  base->clear = clear_gzip;
  base->below = below;
  /* Adding 16 to the window's bits selects the gzip format. */
  return inflateInit2(&source->stream, MAX_WBITS + 16) == Z_OK || fail_memory(error)
             ? g_steal_pointer(&base)
             : NULL;
}

typedef struct {
  ByteSource base;
  struct archive *reader;
  GError *cause; /* the error from reading the source below, if that failed */
  gint64 unpacked;
  char stage[STAGE_SIZE];
} FilterSource;

gboolean fail_unpacking(const char *what, struct archive *reader, GError **cause, GError **error) {
  if (*cause) {
    g_propagate_error(error, g_steal_pointer(cause));
    return FALSE;
  }
  const char *detail = archive_error_string(reader);
  return fail(error, PREDSUB_ERROR_DATA,
              "the %s cannot be unpacked, and may be truncated or damaged: %s", what,
              quoted(detail ? detail : "no detail", -1).text);
}

static la_ssize_t feed_filter(struct archive *reader, void *data, const void **buffer) {
  FilterSource *source = data;
  *buffer = source->stage;
  return source->cause
             ? -1
             : byte_source_read(source->base.below, source->stage, STAGE_SIZE, &source->cause);
}

static gssize pull_filter(ByteSource *base, char *buffer, gsize size, GError **error) {
  FilterSource *source = (FilterSource *)base;
  la_ssize_t count = archive_read_data(source->reader, buffer, size);
  if (count < 0) fail_unpacking("compressed data", source->reader, &source->cause, error);
  source->unpacked += MAX(count, 0);
  return count >= 0 && check_expansion(byte_source_stored(base), source->unpacked, error) ? count
                                                                                          : -1;
}

static void clear_filter(ByteSource *base) {
  FilterSource *source = (FilterSource *)base;
  archive_read_free(source->reader);
  g_clear_error(&source->cause);
}

/* The libarchive filter that a head calls for, or ARCHIVE_FILTER_NONE. */
static int filter_of(const ByteSource *source) {
  /* "BZh" could start a text, so the mark of a first block or of the stream's end must follow. */
  if (byte_source_starts(source, "BZh", 3) && (memcmp(source->head + 4, "1AY&SY", 6) == 0 ||
                                               memcmp(source->head + 4, "\x17rE8P\x90", 6) == 0))
    return ARCHIVE_FILTER_BZIP2;
  if (byte_source_starts(source, "\xfd\x37zXZ", 5)) return ARCHIVE_FILTER_XZ;
  /* Parallel zstd starts with a frame that is to be skipped. */
  if (byte_source_starts(source, "\x28\xb5\x2f\xfd", 4) || byte_source_starts(source, "P*M\x18", 4))
    return ARCHIVE_FILTER_ZSTD;
  return byte_source_starts(source, "\x04\x22M\x18", 4) ? ARCHIVE_FILTER_LZ4 : ARCHIVE_FILTER_NONE;
}

static ByteSource *open_filter(ByteSource *below, GError **error) {
  FilterSource *source = g_new0(FilterSource, 1);
  g_autoptr(ByteSource) base = &source->base;
  base->pull = pull_filter;
  base->clear = clear_filter;
  base->below = below;
  struct archive *reader = source->reader = archive_read_new();
  struct archive_entry *entry = NULL;
  if (!reader) {
    fail_memory(error);
    return NULL;
  }
  int filter = filter_of(below);
  /* libarchive returns a status other than ARCHIVE_OK if it would need an outside program for the
   * filter. That is treated as a failure. */
  int status = filter == ARCHIVE_FILTER_BZIP2  ? archive_read_support_filter_bzip2(reader)
               : filter == ARCHIVE_FILTER_XZ   ? archive_read_support_filter_xz(reader)
               : filter == ARCHIVE_FILTER_ZSTD ? archive_read_support_filter_zstd(reader)
                                               : archive_read_support_filter_lz4(reader);
  if (status == ARCHIVE_OK) status = archive_read_support_format_raw(reader);
  if (status == ARCHIVE_OK) status = archive_read_support_format_empty(reader);
  if (status == ARCHIVE_OK) status = archive_read_open(reader, source, NULL, feed_filter, NULL);
  if (status == ARCHIVE_OK) status = archive_read_next_header(reader, &entry);
  base->ended = status == ARCHIVE_EOF;
  return status >= ARCHIVE_OK || fail_unpacking("compressed data", reader, &source->cause, error)
             ? g_steal_pointer(&base)
             : NULL;
}

static gboolean is_gzip(const ByteSource *source) {
  return byte_source_starts(source, "\x1f\x8b", 2);
}

gboolean is_compressed(const ByteSource *source) {
  return is_gzip(source) || filter_of(source) != ARCHIVE_FILTER_NONE;
}

ByteSource *decompress(ByteSource *source, GError **error) {
  return is_gzip(source) ? open_gzip(source, error) : open_filter(source, error);
}
