#include "tape.h"

#include "base/scratch.h"

#include <errno.h>
#include <unistd.h>

gboolean fail_scratch(GError **error) {
  int code = errno;
  g_autofree char *action = g_strdup_printf(
      "cannot use a scratch file in %s (TMPDIR names another folder)", ps_scratch_folder());
  errno = code;
  return fail_errno(error, action);
}

GBytes *map_file(int fd, GError **error) {
  g_autoptr(GError) fault = NULL;
  g_autoptr(GMappedFile) file = g_mapped_file_new_from_fd(fd, FALSE, &fault);
  if (file) return g_mapped_file_get_bytes(file);
  if (fault->code == G_FILE_ERROR_NOMEM)
    fail(error, PREDSUB_ERROR_MEMORY,
         "there is no room to map the file, which needs as much address space as it has bytes; "
         "raise ulimit -v");
  else
    fail(error, PREDSUB_ERROR_FAILED, "%s", fault->message);
  return NULL;
}

static gboolean spill(Tape *tape, GError **error) {
  if (!tape->has_file) tape->has_file = (tape->fd = ps_scratch_open()) >= 0;
  if (!tape->has_file ||
      !ps_scratch_write(tape->fd, tape->waiting->data, tape->waiting->len, &tape->spilled))
    return fail_scratch(error);
  g_byte_array_set_size(tape->waiting, 0);
  return TRUE;
}

gboolean tape_add(Tape *tape, const void *bytes, gsize size, GError **error) {
  enum { MOST_WAITING = 8 << 20 };
  if (!tape->waiting) tape->waiting = g_byte_array_new();
  for (gsize done = 0, count = 0; done < size; done += count) {
    if (tape->waiting->len == MOST_WAITING && !spill(tape, error)) return FALSE;
    count = MIN(size - done, MOST_WAITING - tape->waiting->len);
    g_byte_array_append(tape->waiting, (const guint8 *)bytes + done, (guint)count);
  }
  return TRUE;
}

GBytes *tape_finish(Tape *tape, GError **error) {
  GBytes *bytes = !tape->waiting       ? g_bytes_new(NULL, 0)
                  : !tape->has_file    ? g_byte_array_free_to_bytes(g_steal_pointer(&tape->waiting))
                  : spill(tape, error) ? map_file(tape->fd, error)
                                       : NULL;
  tape_clear(tape);
  return bytes;
}

void tape_clear(Tape *tape) {
  g_clear_pointer(&tape->waiting, g_byte_array_unref);
  if (tape->has_file) close(tape->fd);
  *tape = (Tape){0};
}
