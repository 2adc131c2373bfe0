#include "output.h"

#include "base/platform.h"
#include "pipe.h"
#include "support.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <limits.h>
#include <signal.h>
#include <unistd.h>
#include <zlib.h>

enum { BUFFER_SIZE = 1 << 18 };

typedef struct {
  char *bytes;
  gsize length, capacity;
} Buffer;

struct Output {
  char *path;      /* NULL for a piece */
  char *target;    /* the file to make or replace; NULL when writing straight to a device or pipe */
  char *temporary; /* its name meanwhile, once it has one */
  gboolean replaces;
  gsize unsent; /* bytes written since writeback to the disk was last started */
  int fd;
  GCancellable *cancellable;
  GError *error;
  Buffer text; /* what is not yet written; it has room for BUFFER_SIZE bytes or more */
  gboolean summing;
  guint32 checksum;

  /* Each buffer of text is compressed by itself, into whole blocks of one gzip stream. */
  z_stream *deflater; /* NULL unless it is compressed */
  Buffer packed;
  guint32 text_crc;            /* of the text in `packed` */
  guint32 all_crc, all_length; /* of all text that was written, for the stream's trailer */
};

static gboolean fail_path(GError **error, const char *path) {
  int code = errno;
  g_autofree char *shown =
      g_filename_display_name(strcmp(path, "-") == 0 ? "standard output" : path);
  g_autofree char *action = g_strdup_printf("cannot write %s", shown);
  errno = code;
  return fail_errno(error, action);
}

/* The descriptor that a path in /dev/fd or in this process's /proc/PID/fd names; otherwise -1. */
static int descriptor_at(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path),
                  *own = g_strdup_printf("/proc/%d/", (int)getpid());
  auto_free char *real = realpath(folder, NULL);
  guint64 number = 0;
  gboolean inside = real && (strcmp(real, "/dev/fd") == 0 ||
                             (g_str_has_prefix(real, own) && g_str_has_suffix(real, "/fd")));
  return inside && g_ascii_string_to_unsigned(name, 10, 0, G_MAXINT, &number, NULL) ? (int)number
                                                                                    : -1;
}

/* Where a path leads, link by link, even if nothing is there yet. It stops at a descriptor. */
static char *follow_links(const char *path) {
  enum { MOST_LINKS = 40 }; /* as Linux allows; it ends a cycle of links */
  char *place = g_strdup(path);
  for (int k = 0; k < MOST_LINKS && descriptor_at(place) < 0; k++) {
    g_autofree char *next = g_file_read_link(place, NULL), *folder = g_path_get_dirname(place);
    if (!next) break;
    g_free(place);
    place = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
  }
  return place;
}

int output_descriptor(const char *path) {
  if (strcmp(path, "-") == 0) return STDOUT_FILENO;
  g_autofree char *place = follow_links(path);
  return descriptor_at(place);
}

gboolean output_check(const char *path, GError **error) {
  struct stat status;
  int descriptor = output_descriptor(path);
  if (descriptor >= 0) {
    int flags = fcntl(descriptor, F_GETFL);
    errno = EBADF;
    return (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) || fail_path(error, path);
  }
  if (stat(path, &status) == 0) {
    errno = EISDIR;
    if (S_ISDIR(status.st_mode) || access(path, W_OK) != 0) return fail_path(error, path);
    if (!S_ISREG(status.st_mode)) return TRUE;
  }
  g_autofree char *place = follow_links(path), *folder = g_path_get_dirname(place);
  g_autofree char *inside = g_build_filename(folder, ".", NULL);
  return access(inside, W_OK | X_OK) == 0 || fail_path(error, path);
}

static char *temporary_name(const char *target) {
  g_autofree char *folder = g_path_get_dirname(target), *unique = g_uuid_string_random();
  return g_strdup_printf("%s/.predsub-%s", folder, unique);
}

/* Opens a temporary file in the target's folder, from where a rename can put it in place
 * atomically. */
static int open_beside(Output *output) {
  g_autofree char *folder = g_path_get_dirname(output->target);
  int fd = ps_open_unnamed(folder);
  if (fd >= 0) return fd;
  output->temporary = temporary_name(output->target);
  return open(output->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC,
              output->replaces ? 0600 : 0666);
}

static int open_path(Output *output) {
  struct stat status;
  /* A descriptor is duplicated. Opening its file again would lose the shell's choice to append. */
  int descriptor = output_descriptor(output->path);
  if (descriptor >= 0) return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
  output->replaces = stat(output->path, &status) == 0;
  if (output->replaces && !S_ISREG(status.st_mode)) return open(output->path, O_WRONLY | O_CLOEXEC);
  output->target = follow_links(output->path);
  int fd = open_beside(output);
  if (fd < 0 || !output->replaces) return fd;
  /* The new file keeps the old one's owner and mode. If its group cannot be kept, the group's
   * rights are dropped, so that no other group gains them. */
  gboolean same_group =
      fchown(fd, status.st_uid, status.st_gid) == 0 || fchown(fd, (uid_t)-1, status.st_gid) == 0;
  fchmod(fd, status.st_mode & (same_group ? 0777 : 0707));
  return fd;
}

/* As write(), but a closed pipe or a limit on file size is an error, and not a signal that ends the
 * host. The signals are blocked meanwhile, and one that the write raised is discarded. */
static gssize write_quietly(int fd, const void *bytes, gsize length) {
  sigset_t signals, before;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  sigaddset(&signals, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &signals, &before);
  gssize count = write(fd, bytes, length);
  int code = errno;
  sigset_t pending;
  if (count != (gssize)length && sigpending(&pending) == 0 &&
      (sigismember(&pending, SIGPIPE) || sigismember(&pending, SIGXFSZ)))
    sigwait(&signals, &(int){0});
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  errno = code;
  return count;
}

gboolean write_fully(int fd, const void *bytes, gsize length, GCancellable *cancellable) {
  /* A write that blocks cannot be cancelled. A pipe that is ready takes PIPE_BUF bytes at once. */
  gboolean may_block = length > 0 && lseek(fd, 0, SEEK_CUR) < 0;
  for (gsize done = 0; done < length;) {
    if (may_block && !pipe_wait(fd, POLLOUT)) {
      errno = ECANCELED;
      if (g_cancellable_is_cancelled(cancellable)) return FALSE;
      continue;
    }
    gssize count = write_quietly(fd, (const char *)bytes + done,
                                 may_block ? MIN(length - done, PIPE_BUF) : length - done);
    if (count < 0 && errno != EAGAIN && errno != EINTR) return FALSE;
    done += (gsize)MAX(count, 0);
  }
  return TRUE;
}

static void write_all(Output *output, const void *bytes, gsize length) {
  if (output->error) return;
  gboolean written = !g_cancellable_is_cancelled(output->cancellable) &&
                     write_fully(output->fd, bytes, length, output->cancellable);
  if (!written && !g_cancellable_set_error_if_cancelled(output->cancellable, &output->error))
    fail_path(&output->error, output->path);
}

static Output *output_new(gboolean compressed) {
  Output *output = g_new0(Output, 1);
  output->fd = -1;
  output->text = (Buffer){g_malloc(BUFFER_SIZE), 0, BUFFER_SIZE};
  if (!compressed) return output;
  output->deflater = g_new0(z_stream, 1);
  /* Negative window bits ask for blocks without a header. 8 is zlib's default level of memory. */
  if (deflateInit2(output->deflater, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) !=
      Z_OK)
    fail_memory(&output->error);
  return output;
}

Output *output_open(const char *path, GCancellable *cancellable, GError **error) {
  if (!output_check(path, error)) return NULL;
  g_autoptr(Output) output =
      output_new(strlen(path) > 3 && g_ascii_strcasecmp(path + strlen(path) - 3, ".gz") == 0);
  output->path = g_strdup(path);
  output->cancellable = cancellable;
  output->fd = open_path(output);
  if (output->fd < 0) {
    fail_path(error, path);
    return NULL;
  }
  /* RFC 1952: the magic number, deflate, no flags, no time, the fastest level, Unix. */
  static const guint8 header[] = {0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 4, 3};
  if (output->deflater) write_all(output, header, sizeof header);
  return g_steal_pointer(&output);
}

Output *output_new_piece(const Output *whole) { return output_new(whole->deflater != NULL); }

/* Doubles a buffer. After a failure, what it held is dropped. */
static gboolean enlarge(Output *output, Buffer *buffer) {
  gsize capacity = MAX(BUFFER_SIZE, 2 * buffer->capacity);
  char *bytes = output->error ? NULL : g_try_realloc(buffer->bytes, capacity);
  if (bytes) *buffer = (Buffer){bytes, buffer->length, capacity};
  if (!bytes) buffer->length = 0;
  return bytes || (!output->error && fail_memory(&output->error));
}

void output_seal_piece(Output *piece) {
  z_stream *stream = piece->deflater;
  Buffer *packed = &piece->packed;
  if (!stream || piece->error || piece->text.length == 0) return;
  piece->text_crc = (guint32)crc32_z(0, (Bytef *)piece->text.bytes, piece->text.length);
  deflateReset(stream);
  for (gsize done = 0; done < piece->text.length || stream->avail_out == 0;) {
    /* If zlib has too little room for the marker that ends a flush, it writes the marker again on
     * the next call. So always give it a full buffer. */
    if (packed->capacity - packed->length < BUFFER_SIZE && !enlarge(piece, packed)) return;
    gsize count = MIN(BUFFER_SIZE, piece->text.length - done);
    stream->next_in = (Bytef *)piece->text.bytes + done;
    stream->avail_in = (uInt)count;
    stream->next_out = (Bytef *)packed->bytes + packed->length;
    stream->avail_out = BUFFER_SIZE;
    deflate(stream, done + count == piece->text.length ? Z_SYNC_FLUSH : Z_NO_FLUSH);
    done += count - stream->avail_in;
    packed->length += BUFFER_SIZE - stream->avail_out;
  }
}

/* A file that replaces another is synced to the disk before the rename. This starts the writeback
 * early, so that it overlaps with the rest of the writing. */
static void send_to_disk(Output *output, gsize written) {
  enum { STRETCH = 16 << 20 };
  if (!output->replaces || !output->target || (output->unsent += written) < STRETCH) return;
  ps_start_writeback(output->fd);
  output->unsent = 0;
}

/* Writes what a sealed piece holds. The piece may be the output itself. */
static void drain(Output *output, Output *piece) {
  Buffer text = piece->text, stored = piece->deflater ? piece->packed : text;
  if (output->summing)
    output->checksum = (guint32)crc32_z(output->checksum, (Bytef *)text.bytes, text.length);
  if (output->deflater && text.length > 0) {
    output->all_crc =
        (guint32)crc32_combine(output->all_crc, piece->text_crc, (z_off_t)text.length);
    output->all_length += (guint32)text.length;
  }
  write_all(output, stored.bytes, stored.length);
  send_to_disk(output, stored.length);
  piece->text.length = piece->packed.length = 0;
}

static void flush(Output *output) {
  output_seal_piece(output);
  drain(output, output);
}

void output_add_piece(Output *output, Output *piece) {
  flush(output);
  if (piece->error && !output->error) output->error = g_error_copy(piece->error);
  drain(output, piece);
}

/* Where to put up to `length` more bytes, which must not exceed BUFFER_SIZE. */
static inline char *room_for(Output *output, gsize length) {
  if (output->text.capacity - output->text.length < length) {
    if (output->path)
      flush(output);
    else
      enlarge(output, &output->text);
  }
  return output->text.bytes + output->text.length;
}

void output_bytes(Output *output, const void *bytes, gsize length) {
  if (length == 1) { /* a separator, as half of all calls are */
    *room_for(output, 1) = *(const char *)bytes;
    output->text.length++;
    return;
  }
  for (gsize done = 0; done < length;) {
    char *room = room_for(output, 1);
    gsize count = MIN(length - done, output->text.capacity - output->text.length);
    memcpy(room, (const char *)bytes + done, count);
    output->text.length += count;
    done += count;
  }
}

void output_number(Output *output, double value) {
  char *room = room_for(output, NUMBER_ROOM);
  output->text.length += (gsize)number_format(value, room);
}

void output_numbers(Output *output, const double *values, int count, gboolean single,
                    char separator) {
  enum { AT_ONCE = 256 };
  for (; count > 0; count -= AT_ONCE, values += AT_ONCE) {
    int some = MIN(count, AT_ONCE);
    char *room = room_for(output, (gsize)some * NUMBER_ROOM);
    output->text.length += (gsize)number_format_row(values, some, single, separator, room);
  }
}

void output_printf(Output *output, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  output_text(output, text);
}

void output_checksum_begin(Output *output) {
  flush(output);
  output->summing = TRUE;
}

guint32 output_checksum(Output *output) {
  flush(output);
  return output->checksum;
}

gboolean output_ok(const Output *output) { return !output->error; }

static gboolean put_in_place(Output *output) {
  /* Sync before the rename. Otherwise a crash could lose the old file before the new content is on
   * the disk. */
  if (output->replaces && fsync(output->fd) != 0) return FALSE;
  if (!output->temporary) {
    output->temporary = temporary_name(output->target);
    if (!ps_name_file(output->fd, output->temporary)) return FALSE;
  }
  int closed = close(output->fd);
  output->fd = -1;
  if (closed != 0 || rename(output->temporary, output->target) != 0) return FALSE;
  g_clear_pointer(&output->temporary, g_free);
  return TRUE;
}

/* An empty block that is marked as the last, and then gzip's trailer. */
static void end_compression(Output *output) {
  write_all(output, (guint8[]){3, 0}, 2);
  guint32 trailer[] = {GUINT32_TO_LE(output->all_crc), GUINT32_TO_LE(output->all_length)};
  write_all(output, trailer, sizeof trailer);
}

gboolean output_commit(Output *output, GError **error) {
  flush(output);
  if (output->deflater) end_compression(output);
  if (!output->error && output->target && !put_in_place(output))
    fail_path(&output->error, output->path);
  if (output->error) g_propagate_error(error, g_error_copy(output->error));
  return !output->error;
}

void output_free(Output *output) {
  if (output->fd >= 0) close(output->fd);
  if (output->temporary) g_unlink(output->temporary);
  if (output->deflater) deflateEnd(output->deflater);
  g_free(output->deflater);
  g_free(output->text.bytes);
  g_free(output->packed.bytes);
  g_clear_error(&output->error);
  g_free(output->temporary);
  g_free(output->target);
  g_free(output->path);
  g_free(output);
}
