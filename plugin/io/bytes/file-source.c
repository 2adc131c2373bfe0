#include "file-source.h"

#include "base/platform.h"
#include "base/scratch.h"
#include "pipe.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
  ByteSource base; /* its `stored` counts the bytes read */
  PsContext context;
  const char *phase;
  int fd;
  gint64 size;       /* 0 unless a regular file that is read from its start */
  gboolean narrowed; /* `size` is that of a range, where reading stops */
} FileSource;

/* Opening a named pipe waits for a writer, and cannot be cancelled. On Linux, poll can do that
 * waiting instead. */
#ifdef PS_LINUX
enum { OPEN_FLAGS = O_RDONLY | O_CLOEXEC | O_NONBLOCK };
#else
enum { OPEN_FLAGS = O_RDONLY | O_CLOEXEC };
#endif

/* As read(). A large piece of a file is copied by all threads, each the part that it will parse. */
static gssize read_piece(const FileSource *source, char *buffer, gsize size) {
  enum { LARGE_PIECE = 1 << 18 };
  int parts = size > LARGE_PIECE ? slices_for(&source->context, (int64_t)size) : 1;
  off_t offset = parts > 1 && source->size > 0 ? lseek(source->fd, 0, SEEK_CUR) : -1;
  if (offset < 0) return read(source->fd, buffer, size);
  gssize counts[MOST_SLICES], total = 0, step = ps_ceil_div((gssize)size, parts);
#pragma omp parallel for num_threads(ps_team(&source->context, parts)) schedule(static)
  for (int k = 0; k < parts; k++)
    counts[k] = pread(source->fd, buffer + k * step, MIN((gsize)step, size - (gsize)(k * step)),
                      offset + k * step);
  /* Only the bytes up to the end of the first short read are contiguous. */
  for (int k = 0; k < parts && total == k * step; k++) total += MAX(counts[k], 0);
  /* A plain read tells the end of the file from an error. */
  if (total == 0) return read(source->fd, buffer, size);
  return lseek(source->fd, total, SEEK_CUR) < 0 ? -1 : total;
}

static gssize pull_file(ByteSource *base, char *buffer, gsize size, GError **error) {
  FileSource *source = (FileSource *)base;
  if (source->narrowed) size = MIN(size, (gsize)(source->size - base->stored));
  for (;;) {
    if (!check_status(
            ps_progress(&source->context, source->phase,
                        source->size > 0 ? (double)base->stored / (double)source->size : -1),
            error))
      return -1;
    if (source->size == 0 && size > 0 && !pipe_wait(source->fd, POLLIN)) continue;
    gssize count = read_piece(source, buffer, size);
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count < 0) fail_errno(error, NULL);
    base->stored += MAX(count, 0);
    return count;
  }
}

static void clear_file(ByteSource *source) { close(((FileSource *)source)->fd); }

ByteSource *file_source_take(int fd, const PsContext *context, const char *phase, GError **error) {
  struct stat status;
  if (fd < 0 || fstat(fd, &status) != 0) {
    fail_errno(error, NULL);
    if (fd >= 0) close(fd);
    return NULL;
  }
  FileSource *source = g_new0(FileSource, 1);
  source->base.pull = pull_file;
  source->base.clear = clear_file;
  if (context) source->context = *context;
  source->phase = phase;
  source->fd = fd;
  source->base.on_disk = source->size =
      S_ISREG(status.st_mode) && lseek(fd, 0, SEEK_CUR) == 0 ? status.st_size : 0;
  return &source->base;
}

ByteSource *file_source_open(const char *path, const PsContext *context, const char *phase,
                             GError **error) {
  gboolean piped = strcmp(path, "-") == 0;
  int fd = piped ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, OPEN_FLAGS);
  /* Outside Linux, a file in /dev/fd opens where its descriptor stands. */
  if (!piped && fd >= 0) lseek(fd, 0, SEEK_SET);
  return file_source_take(fd, context, phase, error);
}

gboolean is_file_source(const ByteSource *source) { return source->pull == pull_file; }

gboolean file_source_can_seek(const ByteSource *source) {
  return is_file_source(source) && ((const FileSource *)source)->size > 0;
}

gboolean file_source_find_line(const ByteSource *source, gint64 offset, gint64 *start,
                               GError **error) {
  const FileSource *file = (const FileSource *)source;
  char bytes[4096];
  for (*start = MIN(offset, file->size) - 1;;) {
    gssize count = pread(file->fd, bytes, sizeof bytes, *start);
    if (count < 0) return fail_errno(error, NULL);
    const char *newline = memchr(bytes, '\n', (gsize)count);
    *start += newline ? newline + 1 - bytes : count;
    if (newline || count == 0) return TRUE;
  }
}

void file_source_narrow(ByteSource *source, gint64 from, gint64 to) {
  FileSource *file = (FileSource *)source;
  lseek(file->fd, from, SEEK_SET);
  file->narrowed = TRUE;
  file->size = MAX(0, to - from);
  source->stored = 0;
  source->head_used = source->head_length;
  source->ended = FALSE;
}

static gboolean fail_copy(GError **error) {
  int code = errno;
  g_autofree char *action = g_strdup_printf(
      "cannot keep a copy of it in %s (TMPDIR names another folder)", ps_scratch_folder());
  errno = code;
  return fail_errno(error, action);
}

static gboolean copy_to(int fd, ByteSource *source, GError **error) {
  char block[1 << 16];
  for (gint64 size = 0;;) {
    gssize count = byte_source_read(source, block, sizeof block, error);
    if (count <= 0) return count == 0;
    if (!ps_scratch_write(fd, block, count, &size)) return fail_copy(error);
    if (!check_expansion(byte_source_stored(source), size, error)) return FALSE;
  }
}

int source_as_file(ByteSource *source, GError **error) {
  gboolean own = file_source_can_seek(source);
  int fd = own ? fcntl(((FileSource *)source)->fd, F_DUPFD_CLOEXEC, 0) : ps_scratch_open();
  if (own) source->stored = ((FileSource *)source)->size;
  if (fd >= 0 ? own || copy_to(fd, source, error) : fail_copy(error)) return fd;
  if (fd >= 0) close(fd);
  return -1;
}
