/* NumPy's .npy: a matrix, a stack of them, or a table with a row for each edge. Vertices are
 * numbered from 0. */
#include "number.h"
#include "render.h"
#include "stack.h"

#include <math.h>

static gboolean is_npy(const ByteSource *bytes) {
  return byte_source_starts(bytes, NPY_MAGIC, strlen(NPY_MAGIC));
}

/* Whether its shape is that of a list of edges: a few columns, or PyTorch Geometric's two rows. */
static gboolean may_list_edges(const NpyArray *array, const ReadOptions *options) {
  /* An edge has two ends, and at most a weight, a time and a layer. A two-mode matrix may well be
   * narrow, so there only the weight is allowed for. */
  enum { WIDEST_EDGE = 5, WIDEST_TWO_MODE_EDGE = 3 };
  gint64 rows = array->shape[0], columns = array->shape[1];
  if (npy_is_text(array) || options->format == PREDSUB_FORMAT_EDGES || options->columns)
    return columns <= G_MAXINT16 || rows == 2;
  if (options->format == PREDSUB_FORMAT_MATRIX || array->kind == 'b' ||
      (rows == columns && rows > 2))
    return FALSE;
  return rows == 2 || columns <= (options->bipartite ? WIDEST_TWO_MODE_EDGE : WIDEST_EDGE);
}

/* One column of the edge table, which is a row of the array if that is transposed. Strings, and
 * integers that a double could round, are returned as text. */
static PredsubArray *column_of(const NpyArray *array, gboolean transposed, gint64 column,
                               GError **error) {
  gint64 rows = array->shape[transposed];
  auto_free double *numbers = ps_alloc(rows, sizeof(double));
  gboolean exact = !npy_is_text(array);
  for (gint64 row = 0; numbers && exact && row < rows; row++) {
    numbers[row] = npy_number(array, transposed ? npy_index(array, column, row)
                                                : npy_index(array, row, column));
    exact = array->kind == 'f' || fabs(numbers[row]) < NUMBER_EXACT_BELOW;
  }
  if (exact)
    return array_take("", PREDSUB_ARRAY_FLOAT64, rows, 0, g_steal_pointer(&numbers), error);
  g_auto(TextList) texts = {0};
  g_autoptr(GString) text = g_string_new(NULL);
  for (gint64 row = 0; row < rows; row++) {
    npy_text(array, transposed ? npy_index(array, column, row) : npy_index(array, row, column),
             text);
    if (!text_list_add(&texts, text->str, (gssize)text->len, error)) return NULL;
  }
  return text_list_finish(&texts, "", error);
}

/* Turns an array that may list edges into the text of a table. Any other becomes the stack. */
static gboolean convert(Source *source, const ReadOptions *options, GError **error) {
  g_auto(NpyArray) array = {0};
  if (options->wants_matrix) return TRUE;
  if (!npy_peek(&array, source->bytes, error)) return FALSE;
  if (array.dimensions < 2)
    return fail(error, PREDSUB_ERROR_DATA,
                "the NumPy array is not a matrix; a graph needs two dimensions");
  if (!options->reading->outer) source->first_number = 0;
  if (array.dimensions > 2 || !may_list_edges(&array, options)) {
    stack_begin(options, source->first_number == 1);
    return stack_load(source->bytes, "", options, error);
  }
  if (!npy_load(&array, source->bytes, error)) return FALSE;
  gboolean transposed = array.shape[0] == 2 && array.shape[1] > 3;
  g_autoptr(GPtrArray) columns =
      g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref);
  for (gint64 k = 0; k < array.shape[!transposed]; k++) {
    PredsubArray *column = column_of(&array, transposed, k, error);
    if (!column) return FALSE;
    g_ptr_array_add(columns, column);
  }
  byte_source_free(source->bytes);
  g_autoptr(Columns) views = columns_of(NULL);
  for (guint k = 0; k < columns->len; k++) columns_add(views, columns->pdata[k], "");
  source->bytes = render_columns(views);
  source->rendered = TRUE;
  return TRUE;
}

const Format NPY_FORMAT = {PREDSUB_FORMAT_NPY, "a NumPy array", .recognises = is_npy,
                           .convert = convert, .parse = stack_parse};
