#include "data.h"

#include <stdio.h>

enum { ENTRY = 3 * sizeof(double) };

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

/* The values of a logical matrix are labelled doubles. MATLAB stores them as bytes all the same,
 * and Octave does not. matio gives the bytes in both cases. */
static double sparse_value(const Data *data, size_t k) {
  const matvar_t *matrix = data->variable;
  const mat_sparse_t *sparse = matrix->data;
  gboolean wide = matrix->isLogical && matrix->data_type == MAT_T_UINT8 &&
                  sparse->ndata / sizeof(double) >= data->entries && sparse->ndata > sparse->nir;
  double value = value_at(sparse->data, wide ? MAT_T_UINT64 : matrix->data_type, k);
  return matrix->isLogical ? value != 0 : value;
}

static gboolean plan_sparse(Data *data) {
  const mat_sparse_t *sparse = data->variable->data;
  size_t columns = data->variable->dims[1];
  if (data->variable->rank != 2 || !sparse->jc || sparse->njc != columns + 1 || sparse->jc[0] != 0)
    return FALSE;
  for (size_t column = 0; column < columns; column++)
    if (sparse->jc[column] > sparse->jc[column + 1]) return FALSE;
  data->listed = TRUE;
  data->entries = sparse->jc[columns];
  return data->entries <= MIN(sparse->nir, sparse->ndata);
}

gboolean data_plan(Data *data, const matvar_t *variable) {
  *data = (Data){variable};
  if (!variable->data) return FALSE;
  if (variable->class_type == MAT_C_SPARSE) return plan_sparse(data);
  size_t order = variable->dims[0], bytes = Mat_SizeOf(variable->data_type);
  for (int k = 0; k < variable->rank; k++)
    if (!g_size_checked_mul(&bytes, bytes, variable->dims[k])) return FALSE;
  if (bytes == 0 || bytes != variable->nbytes) return FALSE;
  /* A square matrix is seldom a list of edges, and often nearly all zeros. */
  if (variable->rank > 2 || variable->dims[1] != order || order <= 2) return TRUE;
  for (size_t k = 0; k < order * order; k++)
    data->entries += value_at(variable->data, variable->data_type, k) != 0;
  data->listed = data->entries < bytes / ENTRY;
  return TRUE;
}

/* NumPy's letter for the type of a variable's values. */
static char kind_of(const matvar_t *variable) {
  enum matio_types type = variable->data_type;
  if (variable->isLogical) return 'b';
  if (type == MAT_T_DOUBLE || type == MAT_T_SINGLE) return 'f';
  return type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64
             ? 'i'
             : 'u';
}

/* What comes before the values in a .npy file. */
static GString *header_of(const Data *data) {
  const matvar_t *variable = data->variable;
  GString *text = g_string_new(NULL);
  if (data->listed)
    g_string_printf(text, "{'descr': '=f8', 'fortran_order': False, 'shape': (%zu, 3",
                    data->entries);
  else
    g_string_printf(text, "{'descr': '=%c%zu', 'fortran_order': True, 'shape': (",
                    kind_of(variable), Mat_SizeOf(variable->data_type));
  for (int k = 0; !data->listed && k < variable->rank; k++)
    g_string_append_printf(text, "%zu,", variable->dims[k]);
  g_string_append(text, ")}\n");
  const char start[] = {
      '\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, (char)text->len, (char)(text->len >> 8)};
  return g_string_prepend_len(text, start, sizeof start);
}

size_t data_size(const Data *data) {
  g_autoptr(GString) header = header_of(data);
  return header->len + (data->listed ? data->entries * ENTRY : data->variable->nbytes);
}

static void write_entry(size_t row, size_t column, double value) {
  (void)fwrite((double[]){(double)row, (double)column, value}, ENTRY, 1, stdout);
}

void data_write(const Data *data) {
  const matvar_t *matrix = data->variable;
  g_autoptr(GString) header = header_of(data);
  (void)fwrite(header->str, 1, header->len, stdout);
  if (!data->listed) {
    (void)fwrite(matrix->data, 1, matrix->nbytes, stdout);
  } else if (matrix->class_type == MAT_C_SPARSE) {
    const mat_sparse_t *sparse = matrix->data;
    for (size_t column = 0; column < matrix->dims[1]; column++)
      for (size_t k = sparse->jc[column]; k < sparse->jc[column + 1]; k++)
        write_entry(sparse->ir[k], column, sparse_value(data, k));
  } else {
    for (size_t k = 0, order = matrix->dims[0]; k < order * order; k++) {
      double value = value_at(matrix->data, matrix->data_type, k);
      if (value != 0) write_entry(k % order, k / order, value);
    }
  }
}
