/* MATLAB's .mat, versions 5 to 7.3. A helper program reads it with matio (see mat-helper/main.c).
 *
 * In a process of its own, matio and the HDF5 library cost other runs no time to load, can be
 * stopped at any moment, and cannot print in the host or crash it on a damaged file. */
#include "base/platform.h"
#include "file-source.h"
#include "stack.h"
#include "variables.h"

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

/* Reads the next bytes of the helper's answer, or passes over them if `to` is NULL. Only an answer
 * that is cut short shows that the helper failed. A host that ignores SIGCHLD, or that waits for
 * all its children, leaves no exit status. */
static gboolean take(ByteSource *answer, void *to, guint64 size, GError **error) {
  enum { LARGEST_READ = 1 << 30 };
  char unused[1 << 16];
  for (guint64 done = 0; done < size;) {
    gssize count = byte_source_read(answer, to ? (char *)to + done : unused,
                                    MIN(size - done, to ? LARGEST_READ : sizeof unused), error);
    if (count <= 0)
      return count == 0 && fail(error, PREDSUB_ERROR_DATA,
                                "the MATLAB file is damaged, or unpacks to more than the limit");
    done += (guint64)count;
  }
  return TRUE;
}

static GBytes *take_bytes(ByteSource *answer, guint64 size, GError **error) {
  if (!check_memory((double)size, "reading this file", error)) return NULL;
  auto_free char *data = ps_alloc((int64_t)size, 1);
  if (data ? !take(answer, data, size, error) : !fail_memory(error)) return NULL;
  char *taken = g_steal_pointer(&data);
  return g_bytes_new_with_free_func(taken, size, free, taken);
}

static gboolean fail_object(GError **error) {
  return fail(
      error, PREDSUB_ERROR_DATA,
      "MATLAB's objects, such as graphs and tables, cannot be read; save a plain matrix, such "
      "as adjacency(G, 'weighted')");
}

/* Reads the list of variables, and the size of each one's data. */
static gboolean take_list(ByteSource *answer, GArray *variables, GArray *sizes, GError **error) {
  guint64 size = 0;
  g_autoptr(GBytes) bytes =
      take(answer, &size, sizeof size, error) ? take_bytes(answer, size, error) : NULL;
  if (!bytes) return FALSE;
  g_autoptr(GVariant) list =
      g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(ANSWER_LIST), bytes, FALSE));
  for (gsize k = 0; k < g_variant_n_children(list); k++) {
    Variable variable = {0};
    g_autoptr(GVariantIter) sides = NULL;
    const char *name = NULL;
    guint8 kind = 0;
    g_variant_get_child(list, k, "(^&ayybaxt)", &name, &kind, &variable.prominent, &sides, &size);
    variable.name = g_utf8_make_valid(name, -1);
    variable.kind = kind;
    for (gint64 side = 0; g_variant_iter_next(sides, "x", &side);)
      npy_shape_add(&variable.shape, side);
    g_array_append_val(variables, variable);
    g_array_append_val(sizes, size);
  }
  for (guint k = 0; k < variables->len; k++)
    if (variable_at(variables, k)->kind != VARIABLE_OBJECT) return TRUE;
  return variables->len > 0
             ? fail_object(error)
             : fail(error, PREDSUB_ERROR_DATA, "the MATLAB file holds no matrix of numbers");
}

/* Adds a chosen variable to the stack. One that is `alone` and may list edges replaces the source's
 * bytes instead, to be read as a NumPy array. */
static gboolean take_variable(ByteSource *answer, const Variable *variable, guint64 size,
                              gboolean alone, Source *source, const ReadOptions *options,
                              GError **error) {
  const gint64 *sides = variable->shape.sides;
  if (variable->kind == VARIABLE_COMPLEX)
    return fail(error, PREDSUB_ERROR_DATA, "%s holds complex numbers; save real(A) or abs(A)",
                quoted(variable->name, -1).text);
  if (variable->kind == VARIABLE_OBJECT) return fail_object(error);
  g_autoptr(GBytes) bytes = take_bytes(answer, size, error);
  if (!bytes) return FALSE;
  if (alone && variable->kind == VARIABLE_DENSE && variable->shape.dimensions == 2 &&
      (sides[0] != sides[1] || sides[0] <= 2)) {
    byte_source_free(source->bytes);
    source->bytes = byte_source_of_memory(bytes);
    return TRUE;
  }
  g_auto(NpyArray) array = {0};
  return npy_of_bytes(&array, bytes, error) &&
         stack_add(&array, variable->layer,
                   variable->kind == VARIABLE_SPARSE ? &variable->shape : NULL, options, error);
}

static gboolean take_answer(ByteSource *answer, Source *source, const ReadOptions *options,
                            GError **error) {
  g_autoptr(GArray) variables = variables_new(), sizes = g_array_new(FALSE, FALSE, sizeof(guint64));
  const char *wish = options->reading->member_chosen ? NULL : options->member;
  guint count = take_list(answer, variables, sizes, error)
                    ? variables_choose(variables, wish, options, error)
                    : 0;
  options->reading->member_chosen = TRUE;
  stack_begin(options, TRUE);
  for (guint k = 0, left = count; left > 0; k++) {
    const Variable *each = variable_at(variables, k);
    guint64 size = g_array_index(sizes, guint64, k);
    if (each->chosen ? !take_variable(answer, each, size, count == 1, source, options, error)
                     : !take(answer, NULL, size, error))
      return FALSE;
    left -= each->chosen != FALSE;
  }
  return count > 0;
}

static gboolean convert(Source *source, const ReadOptions *options, GError **error) {
  int fd = source_as_file(source->bytes, error), output = -1;
  if (fd < 0) return FALSE;
  g_autofree char *helper = find_helper(),
                  *stored = g_strdup_printf("%" G_GINT64_FORMAT, byte_source_stored(source->bytes));
  GPid child = 0;
  gboolean started =
      helper && g_spawn_async_with_pipes_and_fds(
                    NULL, (const char *[]){helper, stored, NULL}, NULL,
                    G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL | G_SPAWN_CLOEXEC_PIPES,
                    NULL, NULL, fd, -1, -1, NULL, NULL, 0, &child, NULL, &output, NULL, NULL);
  close(fd);
  if (!started)
    return fail(error, PREDSUB_ERROR_FAILED,
                "the program predsub-read-mat, which reads MATLAB files, cannot be run; install "
                "PredSub again");
  g_autoptr(ByteSource) answer = file_source_take(output, &options->context, options->phase, error);
  gboolean done = answer && take_answer(answer, source, options, error);
  /* Once the helper has ended, its id may be another process's. */
  if (waitpid(child, NULL, WNOHANG) == 0 && kill(child, SIGKILL) == 0)
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR) continue;
  return done;
}

const Format MAT_FORMAT = {PREDSUB_FORMAT_MAT,   "a MATLAB file",    ".mat ",
                           .recognises = is_mat, .convert = convert, .parse = stack_parse};
