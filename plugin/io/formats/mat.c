/* MATLAB's .mat, versions 5 to 7.3. A helper program reads it with matio (see mat-helper/main.c).
 *
 * In a process of its own, matio and the HDF5 library cost other runs no time to load, can be
 * stopped at any moment, and cannot print in the host or crash it on a damaged file. */
#include "base/platform.h"
#include "file-source.h"
#include "format.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

extern const Format MAT_FORMAT;

/* The header is 116 bytes of text, an offset of 8 bytes, a version of 2, and "MI" in the byte
 * order of the file. */
static gboolean is_mat(const ByteSource *bytes) {
  enum { VERSION = 124, ORDER = 126, HEADER = 128 };
  return bytes->head_length >= HEADER && byte_source_starts(bytes, "MATLAB ", 7) &&
         memchr(bytes->head + VERSION, 0, 2) &&
         (memcmp(bytes->head + ORDER, "IM", 2) == 0 || memcmp(bytes->head + ORDER, "MI", 2) == 0);
}

/* The path of predsub-read-mat. It is in the folder of modules once installed, and beside the
 * library in a build tree. */
static char *find_helper(void) {
  auto_free char *home = ps_library_folder(&MAT_FORMAT);
  if (!home) return NULL;
  g_autofree char *installed =
      g_build_filename(home, PREDSUB_MODULE_FOLDER, "predsub-read-mat", NULL);
  return g_file_test(installed, G_FILE_TEST_IS_EXECUTABLE)
             ? g_steal_pointer(&installed)
             : g_build_filename(home, "predsub-read-mat", NULL);
}

/* All that the helper writes for the file open as `fd`. */
static GBytes *run_helper(int fd, const ReadOptions *options, GError **error) {
  g_autofree char *helper = find_helper();
  const char *variable = options->member && !options->reading->member_chosen ? options->member : "";
  const char *arguments[] = {helper, variable, options->bipartite ? "any" : "square", NULL};
  GPid child = 0;
  int output = -1, status = 0;
  if (!helper || !g_spawn_async_with_pipes_and_fds(
                     NULL, arguments, NULL,
                     G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL | G_SPAWN_CLOEXEC_PIPES,
                     NULL, NULL, fd, -1, -1, NULL, NULL, 0, &child, NULL, &output, NULL, NULL)) {
    fail(error, PREDSUB_ERROR_FAILED,
         "the program predsub-read-mat, which reads MATLAB files, cannot be run; install PredSub "
         "again");
    return NULL;
  }
  g_autoptr(ByteSource) pipe = file_source_take(output, &options->context, options->phase, error);
  g_autoptr(GBytes) all = pipe ? byte_source_read_all(pipe, error) : NULL;
  if (!all) kill(child, SIGKILL);
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (!all || status == 0) return g_steal_pointer(&all);
  fail(error, PREDSUB_ERROR_DATA, "the MATLAB file is damaged, or unpacks to more than the limit");
  return NULL;
}

/* Replaces the source's bytes with the helper's matrix. The helper's first line is "+" and the
 * variable's name, or "-" and an error message. */
static gboolean convert(Source *source, const ReadOptions *options, GError **error) {
  int fd = source_as_file(source->bytes, error);
  if (fd < 0) return FALSE;
  g_autoptr(GBytes) answer = run_helper(fd, options, error);
  close(fd);
  if (!answer) return FALSE;
  gsize size = 0;
  const char *text = g_bytes_get_data(answer, &size), *newline = memchr(text, '\n', size);
  if (!newline || newline == text)
    return fail(error, PREDSUB_ERROR_DATA, "the MATLAB file is damaged");
  g_autofree char *line = g_utf8_make_valid(text + 1, newline - text - 1);
  if (*text != '+') return fail(error, PREDSUB_ERROR_DATA, "%s", line);
  reading_set(&options->reading->member, line);
  options->reading->member_chosen = TRUE;
  gsize start = (gsize)(newline + 1 - text);
  g_autoptr(GBytes) matrix = g_bytes_new_from_bytes(answer, start, size - start);
  byte_source_free(source->bytes);
  source->bytes = byte_source_of_memory(matrix);
  return TRUE;
}

const Format MAT_FORMAT = {PREDSUB_FORMAT_MAT, "a MATLAB file", ".mat ", .recognises = is_mat,
                           .convert = convert};
