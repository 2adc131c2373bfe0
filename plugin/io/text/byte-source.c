#include "byte-source.h"

#include "support.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { STAGE_SIZE = 1 << 17 };

struct ByteSource {
  PsContext context;
  const char *phase;
  int fd;
  gint64 size; /* 0 unless a regular file */
  gint64 done;
  gboolean narrowed; /* `size` is that of a range, where reading stops */
  gboolean gzip;
  gboolean inside_member;
  z_stream stream; /* its input is the unread part of `stage`, with or without gzip */
  unsigned char stage[STAGE_SIZE];
};

gboolean fail_errno(GError **error, const char *action) {
  int code = errno;
  g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(code), "%s%s%s", action ? action : "",
              action ? ": " : "", g_strerror(code));
  return FALSE;
}

/* As read(). A large piece of a file is copied by all threads, each the part that it will parse. */
static gssize read_piece(const ByteSource *source, char *buffer, gsize size) {
  int parts = size > STAGE_SIZE * 2UL ? slices_for(&source->context, (int64_t)size) : 1;
  off_t offset = parts > 1 && source->size > 0 ? lseek(source->fd, 0, SEEK_CUR) : -1;
  if (offset < 0) return read(source->fd, buffer, size);
  gssize counts[MOST_SLICES], total = 0, step = ps_ceil_div((gssize)size, parts);
#pragma omp parallel for num_threads(ps_team(&source->context, parts)) schedule(static)
  for (int k = 0; k < parts; k++)
    counts[k] = pread(source->fd, buffer + k * step, MIN((gsize)step, size - (gsize)(k * step)),
                      offset + k * step);
  for (int k = 0; k < parts && total == k * step; k++) total += MAX(counts[k], 0);
  if (total == 0) return read(source->fd, buffer, size); /* which tells the end from an error */
  return lseek(source->fd, total, SEEK_CUR) < 0 ? -1 : total;
}

static gssize read_raw(ByteSource *source, void *buffer, gsize size, GError **error) {
  gsize got = 0;
  if (source->narrowed) size = MIN(size, (gsize)(source->size - source->done));
  while (got < size) {
    if (!check_status(
            ps_progress(&source->context, source->phase,
                        source->size > 0 ? (double)source->done / (double)source->size : -1),
            error))
      return -1;
    /* A silent pipe must not keep a cancelled run waiting. */
    if (source->size == 0 &&
        poll(&(struct pollfd){.fd = source->fd, .events = POLLIN}, 1, 100) <= 0)
      continue;
    gssize count = read_piece(source, (char *)buffer + got, size - got);
    if (count == 0) break;
    if (count < 0 && errno != EINTR && errno != EAGAIN) {
      fail_errno(error, NULL);
      return -1;
    }
    got += (gsize)MAX(count, 0);
    source->done += MAX(count, 0);
  }
  return (gssize)got;
}

static gboolean fill_stage(ByteSource *source, GError **error) {
  gssize count = read_raw(source, source->stage, STAGE_SIZE, error);
  source->stream.next_in = source->stage;
  source->stream.avail_in = (uInt)MAX(count, 0);
  return count >= 0;
}

ByteSource *byte_source_open(const char *path, const PsContext *context, const char *phase,
                             GError **error) {
  g_autoptr(ByteSource) source = g_new0(ByteSource, 1);
  struct stat status;
  if (context) source->context = *context;
  source->phase = phase;
  source->fd = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
  if (source->fd < 0 || fstat(source->fd, &status) != 0) {
    fail_errno(error, NULL);
    return NULL;
  }
  source->size = S_ISREG(status.st_mode) ? status.st_size : 0;
  if (!fill_stage(source, error)) return NULL;
  source->gzip = source->stream.avail_in >= 2 && memcmp(source->stage, "\x1f\x8b", 2) == 0;
  if (source->gzip && inflateInit2(&source->stream, MAX_WBITS + 16) != Z_OK) {
    fail_memory(error);
    return NULL;
  }
  return g_steal_pointer(&source);
}

void byte_source_free(ByteSource *source) {
  if (source->gzip) inflateEnd(&source->stream);
  if (source->fd >= 0) close(source->fd);
  g_free(source);
}

gboolean byte_source_can_seek(const ByteSource *source) {
  return !source->gzip && source->size > 0;
}

gboolean byte_source_find_line(const ByteSource *source, gint64 offset, gint64 *start,
                               GError **error) {
  char bytes[4096];
  for (*start = MIN(offset, source->size) - 1;;) {
    gssize count = pread(source->fd, bytes, sizeof bytes, *start);
    if (count < 0) return fail_errno(error, NULL);
    const char *newline = memchr(bytes, '\n', (gsize)count);
    *start += newline ? newline + 1 - bytes : count;
    if (newline || count == 0) return TRUE;
  }
}

void byte_source_narrow(ByteSource *source, gint64 from, gint64 to) {
  lseek(source->fd, from, SEEK_SET);
  source->stream.avail_in = 0;
  source->narrowed = TRUE;
  source->size = MAX(0, to - from);
  source->done = 0;
}

/* Inflates into the stream's output until that is full or the last member ends. */
static gboolean inflate_members(ByteSource *source, GError **error) {
  z_stream *stream = &source->stream;
  while (stream->avail_out > 0) {
    if (stream->avail_in == 0 && !fill_stage(source, error)) return FALSE;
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

gssize byte_source_read(ByteSource *source, char *buffer, gsize size, GError **error) {
  z_stream *stream = &source->stream;
  if (source->gzip) {
    stream->next_out = (Bytef *)buffer;
    stream->avail_out = (uInt)size;
    return inflate_members(source, error) ? (gssize)(size - stream->avail_out) : -1;
  }
  gsize staged = MIN(size, stream->avail_in);
  memcpy(buffer, stream->next_in, staged);
  stream->next_in += staged;
  stream->avail_in -= (uInt)staged;
  gssize count = read_raw(source, buffer + staged, size - staged, error);
  return count < 0 ? -1 : count + (gssize)staged;
}
