/* predsub-read-mat VARIABLE square|any < FILE.mat: the helper of formats/mat.c.
 *
 * On success it writes a line with "+" and the variable's name, and then the matrix. That is in
 * Matrix Market format if it is sparse, or square and larger than 2 by 2. Otherwise it is in
 * .npy format, as it may be a list of edges.
 *
 * If VARIABLE is empty, it takes the only matrix or, under "square", the only square one. If it
 * cannot choose, it writes a line with "-" and the reason. On a damaged file it exits with a
 * failure. */
#include <glib.h>
#include <math.h>
#include <matio.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
  char *name;
  matvar_t *matrix;
} Candidate;

/* Limits the memory that a compressed file may unpack to. The ratio is that of check_expansion
 * in bytes/byte-source.c. The fixed allowance is larger, to leave room for the libraries. */
static void limit_memory(void) {
  enum { ALWAYS_ALLOWED_MIB = 1024, MOST_TIMES = 500 };
  struct stat file;
  struct rlimit limit;
  if (fstat(STDIN_FILENO, &file) != 0 || getrlimit(RLIMIT_DATA, &limit) != 0) return;
  limit.rlim_cur =
      MIN(limit.rlim_cur, MAX((rlim_t)ALWAYS_ALLOWED_MIB << 20, (rlim_t)file.st_size * MOST_TIMES));
  setrlimit(RLIMIT_DATA, &limit);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

/* Whether a version 5 file is complete. matio would read a missing end as zeros. Each variable
 * starts with its size, so the sizes must not lead past the end of the file. */
static gboolean is_whole(void) {
  enum { ORDER = 126, HEADER = 128 };
  struct stat file;
  char order = 0;
  guint32 tag[2]; /* a type and a size */
  off_t at = HEADER;
  if (fstat(STDIN_FILENO, &file) != 0 || pread(STDIN_FILENO, &order, 1, ORDER) != 1) return FALSE;
  while (pread(STDIN_FILENO, tag, sizeof tag, at) == sizeof tag)
    at += (off_t)sizeof tag + (order == 'I' ? GUINT32_FROM_LE(tag[1]) : GUINT32_FROM_BE(tag[1]));
  return at <= file.st_size;
}

static gboolean is_matrix(const matvar_t *variable) {
  return variable->rank == 2 && variable->dims[0] > 1 && variable->dims[1] > 1 &&
         !variable->isComplex && variable->class_type >= MAT_C_SPARSE &&
         variable->class_type <= MAT_C_UINT64;
}

/* Adds a variable to the candidates if it is a matrix. For a struct it adds the fields that are
 * matrices, such as SuiteSparse's Problem.A. `inside` is set for a field, as nested structs are
 * not searched. */
static void add_candidates(GArray *candidates, const char *name, matvar_t *variable,
                           gboolean inside) {
  if (!variable) return;
  if (is_matrix(variable))
    g_array_append_vals(candidates, &(Candidate){g_strdelimit(g_strdup(name), "\n", ' '), variable},
                        1);
  if (inside || variable->class_type != MAT_C_STRUCT) return;
  for (unsigned k = 0; k < Mat_VarGetNumberOfFields(variable); k++) {
    g_autofree char *path = g_strconcat(name, ".", Mat_VarGetStructFieldnames(variable)[k], NULL);
    add_candidates(candidates, path, Mat_VarGetStructFieldByIndex(variable, k, 0), TRUE);
  }
}

/* The place of the only candidate that fits, or -1. */
static int choose(GArray *candidates, const char *wish, gboolean square) {
  int chosen = -1, count = 0;
  for (guint k = 0; k < candidates->len; k++) {
    const Candidate *each = &g_array_index(candidates, Candidate, k);
    if (*wish ? strcmp(each->name, wish) != 0
              : candidates->len > 1 && square && each->matrix->dims[0] != each->matrix->dims[1])
      continue;
    chosen = (int)k;
    count++;
  }
  return count == 1 ? chosen : -1;
}

static void refuse(GArray *candidates) {
  enum { MOST_LISTED = 12 }; /* as CHOICES_IN_ERROR, of the library that this does not link */
  printf(candidates->len == 0 ? "-the MATLAB file holds no matrix of real numbers that can be read"
                              : "-the MATLAB file holds");
  for (guint k = 0; k < MIN(candidates->len, MOST_LISTED); k++) {
    const Candidate *each = &g_array_index(candidates, Candidate, k);
    printf("%s '%.60s' (%zu by %zu)", k > 0 ? "," : "", each->name, each->matrix->dims[0],
           each->matrix->dims[1]);
  }
  if (candidates->len > MOST_LISTED) printf(" and %u more", candidates->len - MOST_LISTED);
  printf(candidates->len == 0 ? "\n" : "; choose one with --member\n");
}

static double value_at(const void *data, enum matio_types type, size_t k) {
  switch (type) {
  case MAT_T_DOUBLE:
    return ((const double *)data)[k];
  case MAT_T_SINGLE:
    return ((const float *)data)[k];
  case MAT_T_INT64:
    return (double)((const int64_t *)data)[k];
  case MAT_T_UINT64:
    return (double)((const uint64_t *)data)[k];
  case MAT_T_INT32:
    return ((const int32_t *)data)[k];
  case MAT_T_UINT32:
    return ((const uint32_t *)data)[k];
  case MAT_T_INT16:
    return ((const int16_t *)data)[k];
  case MAT_T_UINT16:
    return ((const uint16_t *)data)[k];
  case MAT_T_INT8:
    return ((const int8_t *)data)[k];
  default:
    return ((const uint8_t *)data)[k];
  }
}

static void write_banner(const matvar_t *matrix, size_t entries) {
  printf("%%%%MatrixMarket matrix coordinate real general\n%zu %zu %zu\n", matrix->dims[0],
         matrix->dims[1], entries);
}

static void write_entry(size_t row, size_t column, double value) {
  printf("%zu %zu %.17g\n", row + 1, column + 1, isnan(value) ? NAN : value);
}

static gboolean write_sparse(const matvar_t *matrix) {
  const mat_sparse_t *sparse = matrix->data;
  if (sparse->njc != matrix->dims[1] + 1) return FALSE;
  size_t entries = sparse->jc[matrix->dims[1]];
  /* MATLAB stores a logical matrix's values as bytes, and labels them doubles. */
  if (entries > sparse->nir || (!matrix->isLogical && entries > sparse->ndata)) return FALSE;
  write_banner(matrix, entries);
  for (size_t column = 0; column < matrix->dims[1]; column++)
    for (size_t k = sparse->jc[column]; k < MIN(sparse->jc[column + 1], entries); k++)
      write_entry(sparse->ir[k], column,
                  matrix->isLogical ? 1 : value_at(sparse->data, matrix->data_type, k));
  return TRUE;
}

static void write_square(const matvar_t *matrix) {
  size_t order = matrix->dims[0], entries = 0;
  for (size_t k = 0; k < order * order; k++)
    entries += value_at(matrix->data, matrix->data_type, k) != 0;
  write_banner(matrix, entries);
  for (size_t k = 0; k < order * order; k++) {
    double value = value_at(matrix->data, matrix->data_type, k);
    if (value != 0) write_entry(k % order, k / order, value);
  }
}

static void write_npy(const matvar_t *matrix) {
  enum matio_types type = matrix->data_type;
  gboolean real = type == MAT_T_DOUBLE || type == MAT_T_SINGLE,
           is_signed = type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 ||
                       type == MAT_T_INT64;
  g_autofree char *header =
      g_strdup_printf("{'descr': '=%c%zu', 'fortran_order': True, 'shape': (%zu, %zu)}\n",
                      matrix->isLogical ? 'b'
                      : real            ? 'f'
                      : is_signed       ? 'i'
                                        : 'u',
                      Mat_SizeOf(type), matrix->dims[0], matrix->dims[1]);
  printf("\x93NUMPY%c%c%c%c%s", 1, 0, (int)strlen(header), 0, header);
  (void)fwrite(matrix->data, 1, matrix->nbytes, stdout);
}

static gboolean write_matrix(const Candidate *chosen) {
  const matvar_t *matrix = chosen->matrix;
  if (!matrix->data) return FALSE;
  printf("+%s\n", chosen->name);
  if (matrix->class_type == MAT_C_SPARSE) return write_sparse(matrix);
  if (matrix->nbytes / Mat_SizeOf(matrix->data_type) / matrix->dims[0] < matrix->dims[1])
    return FALSE;
  (matrix->dims[0] == matrix->dims[1] && matrix->dims[0] > 2 ? write_square : write_npy)(matrix);
  return TRUE;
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

static gboolean damaged;

static void on_message(int level, const char *message) {
  damaged |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

int main(int argc, char **argv) {
  if (argc != 3) return EXIT_FAILURE;
  limit_memory();
  Mat_LogInitFunc("predsub", (void *)on_message); /* older versions declare it without const */
  mat_t *file = open_input();
  damaged = FALSE; /* a first try at opening may have failed */
  if (!file || (Mat_GetVersion(file) == MAT_FT_MAT5 && !is_whole())) return EXIT_FAILURE;
  GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
  for (matvar_t *variable = NULL; (variable = Mat_VarReadNext(file));)
    add_candidates(candidates, variable->name ? variable->name : "", variable, FALSE);
  int chosen = choose(candidates, argv[1], strcmp(argv[2], "square") == 0);
  if (chosen < 0) refuse(candidates);
  gboolean done =
      !damaged && (chosen < 0 || write_matrix(&g_array_index(candidates, Candidate, chosen)));
  /* Nothing is freed, as the process ends. */
  _exit(fflush(stdout) == 0 && done ? EXIT_SUCCESS : EXIT_FAILURE);
}
