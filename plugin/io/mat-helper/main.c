/* predsub-read-mat SIZE < FILE.mat: the helper of formats/mat.c. It writes what answer.h describes.
 * SIZE is that of the user's file, which may be FILE.mat compressed. */
#include "answer.h"
#include "check.h"
#include "data.h"
#include "hdf5-file.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
  GVariantBuilder list;
  GArray *data; /* of the variables in the list that have any */
} Answer;

static gboolean damaged;

/* Limits the memory that a compressed file may unpack to. The ratio is that of check_expansion
 * in bytes/byte-source.c. The fixed allowance is larger, to leave room for the libraries. */
static void limit_memory(rlim_t stored) {
  enum { ALWAYS_ALLOWED_MIB = 1024, MOST_TIMES = 500 };
  struct rlimit limit;
  if (getrlimit(RLIMIT_DATA, &limit) != 0) return;
  limit.rlim_cur = MIN(limit.rlim_cur, MAX((rlim_t)ALWAYS_ALLOWED_MIB << 20, stored * MOST_TIMES));
  setrlimit(RLIMIT_DATA, &limit);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

/* Lists a variable of numbers if two of its sides exceed 1, and any object. */
static void add_variable(Answer *answer, const char *name, const matvar_t *variable,
                         gboolean prominent) {
  gboolean numeric = variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64;
  GVariantBuilder sides;
  int long_sides = 0;
  for (int k = 0; numeric && k < variable->rank; k++) {
    if (variable->dims[k] == 0) return;
    long_sides += variable->dims[k] > 1;
  }
  if (numeric && long_sides < 2) return;
  Data data = {0};
  gboolean real = numeric && !variable->isComplex;
  if (real && !data_plan(&data, variable)) {
    damaged = TRUE;
    return;
  }
  g_variant_builder_init(&sides, G_VARIANT_TYPE("ax"));
  for (int k = 0; numeric && k < variable->rank; k++)
    g_variant_builder_add(&sides, "x", (gint64)variable->dims[k]);
  VariableKind kind = !numeric      ? VARIABLE_OBJECT
                      : !real       ? VARIABLE_COMPLEX
                      : data.listed ? VARIABLE_SPARSE
                                    : VARIABLE_DENSE;
  g_variant_builder_add(&answer->list, "(^ayybaxt)", name, kind, prominent, &sides,
                        (guint64)(real ? data_size(&data) : 0));
  if (real) g_array_append_val(answer->data, data);
}

/* Lists a variable, or all that a cell array or a struct holds, under their names in MATLAB.
 * `depth` counts the structs around it; a cell array or an array of structs counts as two. */
static void add_all(Answer *answer, const char *name, matvar_t *variable, int depth) {
  if (!variable) return;
  enum matio_classes class = variable->class_type;
  if (class != MAT_C_CELL && class != MAT_C_STRUCT) {
    /* matio gives an empty element, and an object of version 7.3, the same class. */
    if (class != MAT_C_CHAR && class != MAT_C_FUNCTION && (class != MAT_C_EMPTY || depth == 0))
      add_variable(answer, name, variable, depth <= 1);
    return;
  }
  size_t fields = class == MAT_C_STRUCT ? Mat_VarGetNumberOfFields(variable) : 1,
         count = variable->data && fields > 0 ? variable->nbytes / sizeof(matvar_t *) / fields : 0;
  for (size_t k = 0; k < count * fields; k++) {
    const char *field =
        class == MAT_C_STRUCT ? Mat_VarGetStructFieldnames(variable)[k % fields] : NULL;
    g_autofree char *path = !field ? g_strdup_printf("%s{%zu}", name, k + 1)
                            : count == 1
                                ? g_strdup_printf("%s.%s", name, field)
                                : g_strdup_printf("%s(%zu).%s", name, k / fields + 1, field);
    add_all(answer, path, ((matvar_t **)variable->data)[k], depth + (field && count == 1 ? 1 : 2));
  }
}

/* Opens standard input with matio. Version 7.3 is read by HDF5, which cannot open a file that
 * has no name, such as an unlinked scratch file. Such a file is first copied to a named one. */
static mat_t *open_input(void) {
  mat_t *file = Mat_Open("/dev/stdin", MAT_ACC_RDONLY);
  struct stat status;
  if ((file && Mat_GetVersion(file) != MAT_FT_MAT73) || fstat(STDIN_FILENO, &status) != 0 ||
      status.st_nlink > 0)
    return file;
  g_autofree char *path = NULL;
  int copy = g_file_open_tmp("predsub-XXXXXX", &path, NULL);
  if (copy < 0) return NULL;
  off_t done = 0;
  char block[1 << 16];
  for (ssize_t count = 0; (count = pread(STDIN_FILENO, block, sizeof block, done)) > 0 &&
                          write(copy, block, (size_t)count) == count;)
    done += count;
  close(copy);
  file = done == status.st_size ? Mat_Open(path, MAT_ACC_RDONLY) : NULL;
  unlink(path);
  return file;
}

static void on_message(int level, const char *message) {
  damaged |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

int main(int argc, char **argv) {
  if (argc != 2) return EXIT_FAILURE;
  limit_memory(g_ascii_strtoull(argv[1], NULL, 10));
  Mat_LogInitFunc("predsub", (void *)on_message); /* older versions declare it without const */
  mat_t *file = open_input();
  damaged = FALSE; /* a first try at opening may have failed */
  if (!file) return EXIT_FAILURE;
  gboolean hdf5 = Mat_GetVersion(file) == MAT_FT_MAT73;
  gint64 unread = hdf5 ? hdf5_prepare() : mat_check(STDIN_FILENO);
  if (unread < 0 && !hdf5) return EXIT_FAILURE;
  Answer answer = {.data = g_array_new(FALSE, FALSE, sizeof(Data))};
  g_variant_builder_init(&answer.list, G_VARIANT_TYPE(ANSWER_LIST));
  for (matvar_t *variable = NULL; unread != 0 && (variable = Mat_VarReadNext(file)); unread--)
    /* matio does not find the names of objects. */
    add_all(&answer, variable->name && variable->class_type != MAT_C_OPAQUE ? variable->name : "",
            variable, 0);
  /* matio takes a variable that it cannot read for the end of the file. */
  if (damaged || unread > 0) _exit(EXIT_FAILURE);
  GVariant *list = g_variant_builder_end(&answer.list);
  guint64 size = g_variant_get_size(list);
  (void)fwrite(&size, sizeof size, 1, stdout);
  if (size > 0) (void)fwrite(g_variant_get_data(list), 1, size, stdout);
  for (guint k = 0; k < answer.data->len && !ferror(stdout); k++)
    data_write(&g_array_index(answer.data, Data, k));
  /* Nothing is freed, as the process ends. */
  _exit(fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}
