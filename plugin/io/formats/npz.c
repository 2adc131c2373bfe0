/* A sparse matrix from scipy.sparse.save_npz: a zip of arrays. Vertices are numbered from 0. Any
 * other .npz is an archive like the rest. */
#include "cells.h"
#include "format.h"
#include "graph-private.h"
#include "npy-array.h"

#include <math.h>

typedef struct {
  Container *archive;
  const char *prefix; /* of the arrays' names */
  NpyArray data;
  NpyArray first, second; /* by the layout: indptr and indices, row and col, or offsets alone */
  Cells cells;
} Npz;

/* The prefix of the matrix's arrays, or NULL if the archive has no sparse matrix. scipy uses
 * none. Collections of benchmark graphs use one, as they keep attributes in the same file. */
static const char *find_prefix(const Container *archive, gboolean attributes) {
  static const char *const prefixes[][3] = {{"", "adj_", "adj_matrix."},
                                            {"", "attr_", "attr_matrix."}};
  for (gsize k = 0; k < G_N_ELEMENTS(prefixes[0]); k++) {
    const char *prefix = prefixes[attributes][k];
    g_autofree char *shape = g_strconcat(prefix, "shape.npy", NULL),
                    *data = g_strconcat(prefix, "data.npy", NULL);
    if (container_has(archive, shape) && container_has(archive, data)) return prefix;
  }
  return NULL;
}

static gboolean holds(const Container *archive) { return find_prefix(archive, FALSE) != NULL; }

static gboolean load(const Npz *file, const char *name, gboolean text, NpyArray *array,
                     GError **error) {
  g_autofree char *member = g_strconcat(file->prefix, name, ".npy", NULL);
  g_autoptr(ByteSource) source = container_read(file->archive, member, error);
  g_autoptr(GBytes) bytes = source ? byte_source_read_all(source, error) : NULL;
  return bytes && npy_of_bytes(array, bytes, error) &&
         (npy_is_text(array) == text ||
          fail(error, PREDSUB_ERROR_DATA, "the array %s is of the wrong type", member));
}

static gboolean fail_damaged(GError **error) {
  return fail(error, PREDSUB_ERROR_DATA, "the arrays of the sparse matrix do not fit together");
}

static gboolean add(Npz *file, double row, double column, gint64 entry, GError **error) {
  return row >= 0 && row < (double)file->cells.rows && column >= 0 &&
                 column < (double)file->cells.columns && entry < npy_count(&file->data)
             ? cells_add(&file->cells, (int64_t)row, (int64_t)column,
                         npy_number(&file->data, entry), error)
             : fail_damaged(error);
}

/* Adds an entry of a compressed matrix: a block of cells if the data has three dimensions, and
 * otherwise one. `row` and `column` count blocks. */
static gboolean add_block(Npz *file, double row, double column, gint64 entry, GError **error) {
  if (file->data.dimensions < 3) return add(file, row, column, entry, error);
  if (entry >= file->data.shape[0] || npy_count(&file->data) == 0) return fail_damaged(error);
  NpyMatrix block = npy_matrix(&file->data, FALSE, entry);
  for (gint64 i = 0; i < block.rows; i++)
    for (gint64 j = 0; j < block.columns; j++)
      if (!add(file, row * (double)block.rows + (double)i,
               column * (double)block.columns + (double)j,
               block.start + i * block.row_step + j * block.column_step, error))
        return FALSE;
  return TRUE;
}

/* Reads compressed sparse rows (CSR) or rows of blocks (BSR), or compressed sparse columns (CSC) if
 * `by_columns`. */
static gboolean read_compressed(Npz *file, gboolean by_columns, GError **error) {
  gint64 height = file->data.dimensions == 3 ? MAX(file->data.shape[1], 1) : 1;
  const NpyArray *starts = &file->first, *places = &file->second;
  if (!load(file, "indptr", FALSE, &file->first, error) ||
      !load(file, "indices", FALSE, &file->second, error))
    return FALSE;
  if (npy_count(starts) != (by_columns ? file->cells.columns : file->cells.rows) / height + 1)
    return fail_damaged(error);
  for (gint64 line = 0, entry = 0; line + 1 < npy_count(starts); line++) {
    double end = npy_number(starts, line + 1);
    if (npy_number(starts, line) != (double)entry ||
        !(end >= (double)entry && end <= (double)npy_count(places)))
      return fail_damaged(error);
    for (; entry < (gint64)end; entry++) {
      double place = npy_number(places, entry);
      if (!add_block(file, by_columns ? place : (double)line, by_columns ? (double)line : place,
                     entry, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean read_coordinates(Npz *file, GError **error) {
  if (!load(file, "row", FALSE, &file->first, error) ||
      !load(file, "col", FALSE, &file->second, error))
    return FALSE;
  if (npy_count(&file->first) != npy_count(&file->data) ||
      npy_count(&file->second) != npy_count(&file->data))
    return fail_damaged(error);
  for (gint64 entry = 0; entry < npy_count(&file->data); entry++)
    if (!add(file, npy_number(&file->first, entry), npy_number(&file->second, entry), entry, error))
      return FALSE;
  return TRUE;
}

/* Row k of the data is the diagonal offsets[k] above the main one, with each entry under its
 * column. */
static gboolean read_diagonals(Npz *file, GError **error) {
  if (!load(file, "offsets", FALSE, &file->first, error)) return FALSE;
  if (npy_count(&file->first) != file->data.shape[0] || file->data.dimensions > 2)
    return fail_damaged(error);
  for (gint64 k = 0; k < file->data.shape[0]; k++)
    for (gint64 column = 0; column < MIN(file->data.shape[1], file->cells.columns); column++) {
      double row = (double)column - npy_number(&file->first, k);
      if (row >= 0 && row < (double)file->cells.rows &&
          !add(file, row, (double)column, npy_index(&file->data, k, column), error))
        return FALSE;
    }
  return TRUE;
}

static gboolean read_matrix(Npz *file, GError **error) {
  g_auto(NpyArray) shape = {0}, format = {0};
  g_autoptr(GString) layout = g_string_new("csr");
  gboolean stated = !*file->prefix && container_has(file->archive, "format.npy");
  if (!load(file, "shape", FALSE, &shape, error) ||
      !load(file, "data", FALSE, &file->data, error) ||
      (stated && !load(file, "format", TRUE, &format, error)))
    return FALSE;
  if (npy_count(&shape) > 2)
    return fail(error, PREDSUB_ERROR_DATA,
                "the sparse array has more than two dimensions; save it again after .todense()");
  if (npy_count(&shape) != 2 || (stated && npy_count(&format) != 1) ||
      isnan(npy_number(&shape, 0) + npy_number(&shape, 1)))
    return fail_damaged(error);
  if (!graph_check_size(npy_number(&shape, 0), error) ||
      !graph_check_size(npy_number(&shape, 1), error))
    return FALSE;
  file->cells.rows = (int64_t)npy_number(&shape, 0);
  file->cells.columns = (int64_t)npy_number(&shape, 1);
  if (stated) npy_text(&format, 0, layout);
  if (g_strv_contains((const char *const[]){"csr", "csc", "bsr", NULL}, layout->str))
    return read_compressed(file, layout->str[2] == 'c', error);
  if (strcmp(layout->str, "coo") == 0) return read_coordinates(file, error);
  if (strcmp(layout->str, "dia") == 0) return read_diagonals(file, error);
  return fail(error, PREDSUB_ERROR_DATA,
              "the sparse matrix is stored as %s; save it again after .tocsr()",
              quoted(layout->str, -1).text);
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  Npz file = {source->container, find_prefix(source->container, options->wants_matrix),
              .cells.entries.weighted = true};
  if (!file.prefix)
    return fail(error, PREDSUB_ERROR_DATA, "it holds a graph, and no sparse matrix of attributes");
  described->first_number = 0;
  gboolean done =
      read_matrix(&file, error) && cells_describe(&file.cells, options, described, error);
  npy_clear(&file.data);
  npy_clear(&file.first);
  npy_clear(&file.second);
  cells_clear(&file.cells);
  return done;
}

const Format NPZ_FORMAT = {PREDSUB_FORMAT_NPZ, "a sparse matrix of scipy's", ".npz ",
                           .holds = holds, .parse = parse};
