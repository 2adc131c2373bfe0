/* The labels and the attributes of vertices, for an operation that reads them as it runs. */
#include "predsub-reader.h"

#include "attributes.h"
#include "cell-table.h"
#include "labels.h"
#include "npy-array.h"
#include "number.h"
#include "source.h"
#include "title-words.h"

/* A reader's default options, under which the operation shows progress and can be cancelled. */
static ReadOptions options_for(PredsubOperation *operation) {
  g_autoptr(PredsubReader) reader = predsub_reader_new();
  ReadOptions options = read_options_of(PREDSUB_OPERATION(reader));
  options.operation = operation;
  options.context = context_of(operation);
  return options;
}

static void pass_notices(const ReadOptions *options, PredsubResult *result) {
  for (guint k = 0; k < options->notices->len; k++)
    predsub_result_add_warning(result, options->notices->pdata[k]);
}

gboolean predsub_operation_read_labels(PredsubOperation *self, PredsubGraph *graph,
                                       PredsubResult *result, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self) && PREDSUB_IS_GRAPH(graph), FALSE);
  g_return_val_if_fail(PREDSUB_IS_RESULT(result), FALSE);
  g_auto(ReadOptions) options = options_for(self);
  options.few_labels = TRUE;
  if (!read_labels(graph, &options, error)) return FALSE;
  pass_notices(&options, result);
  return TRUE;
}

/* The elements are not copied if they are floats or doubles in the machine's own layout. */
static PredsubArray *matrix_of(const NpyArray *array, GError **error) {
  gint64 rows = array->shape[0], columns = array->shape[1];
  const char *start = (const char *)g_bytes_get_data(array->bytes, NULL) + array->offset;
  if (array->kind == 'f' && array->size >= (gint64)sizeof(float) && !array->swapped &&
      !array->by_columns && (uintptr_t)start % sizeof(double) == 0) {
    g_autoptr(GBytes) bytes =
        g_bytes_new_from_bytes(array->bytes, array->offset, (gsize)(rows * columns * array->size));
    return array->size == sizeof(float)
               ? predsub_array_new_from_floats("", rows, (int)columns, bytes, error)
               : predsub_array_new("", PREDSUB_ARRAY_FLOAT64, rows, (int)columns, bytes, error);
  }
  double *numbers = ps_alloc(rows * columns, sizeof(double));
  for (gint64 row = 0; numbers && row < rows; row++)
    for (gint64 c = 0; c < columns; c++)
      numbers[row * columns + c] = npy_number(array, npy_index(array, row, c));
  return array_take("", PREDSUB_ARRAY_FLOAT64, rows, (int)columns, numbers, error);
}

static PredsubTable *read_dense(Source *source, GError **error) {
  g_auto(NpyArray) array = {0};
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  if (!npy_load(&array, source->bytes, error)) return NULL;
  if (npy_is_text(&array) || npy_count(&array) == 0 ||
      MAX(array.shape[0], array.shape[1]) > G_MAXINT32) {
    fail(error, PREDSUB_ERROR_DATA,
         "the NumPy array must hold numbers, with a row for each vertex");
    return NULL;
  }
  return table_take_column(table, matrix_of(&array, error), error) ? g_steal_pointer(&table) : NULL;
}

static PredsubTable *read_sparse(Source *source, const ReadOptions *options, GError **error) {
  g_auto(Described) described;
  described_init(&described);
  return source->format->parse(source, options, &described, error)
             ? g_steal_pointer(&described.cells)
             : NULL;
}

/* A column becomes doubles if nearly all its cells are numbers or gaps. A few words among numbers
 * are usually gaps too, such as "n.d.". */
static PredsubArray *with_type(PredsubArray *cells, const Dialect *dialect,
                               const ReadOptions *options, GError **error) {
  enum { NUMBERS_A_WORD = 20 };
  gint64 numbers = 0, words = 0;
  const char *word = NULL;
  Dialect own = *dialect;
  for (gint64 row = 0; row < MIN(LINES_LOOKED_AT, predsub_array_get_rows(cells)); row++)
    number_learn_marks(predsub_array_get_text(cells, row), &own);
  for (gint64 row = 0; row < predsub_array_get_rows(cells); row++) {
    const char *text = predsub_array_get_text(cells, row);
    double number = 0;
    if (text[0] == '0' && g_ascii_isdigit(text[1]))
      return predsub_array_ref(cells); /* a code, as 02 */
    if (number_parse(field_of(text), &own, &number))
      numbers++;
    else if (!is_word_for_gap(text) && words++ == 0)
      word = text;
  }
  if (numbers == 0 || words * NUMBERS_A_WORD > numbers) return predsub_array_ref(cells);
  if (word)
    read_notice(options, "the attribute %s holds numbers, so %s, such as %s, taken for gaps",
                quoted(predsub_array_get_name(cells), -1).text,
                counted(words, "other cell was", "other cells were").text, quoted(word, -1).text);
  return array_from_text(cells, PREDSUB_ARRAY_FLOAT64, &own, error);
}

/* A column of names, spelt as the graph's are. */
static PredsubArray *as_names(PredsubArray *cells, PredsubGraph *graph, GError **error) {
  if (!graph_was_read_with(graph, "numeric_names")) return predsub_array_ref(cells);
  g_auto(TextList) names = {0};
  for (gint64 row = 0; row < predsub_array_get_rows(cells); row++) {
    char room[NUMBER_ROOM];
    Field name = number_as_name(field_of(predsub_array_get_text(cells, row)), room);
    if (!text_list_add(&names, name.text, (gssize)name.length, error)) return NULL;
  }
  return text_list_finish(&names, predsub_array_get_name(cells), error);
}

/* Gives titles and types to a table of text. Columns that may hold the names stay text. */
static PredsubTable *interpret(PredsubTable *raw, const Dialect *dialect, PredsubGraph *graph,
                               const ReadOptions *options, GError **error) {
  GPtrArray *columns = predsub_table_get_columns(raw);
  gboolean titled = columns->len > 0 && predsub_table_get_rows(raw) > 0 &&
                    table_starts_with_header(columns, 0, graph);
  gint64 count = predsub_table_get_rows(raw) - titled;
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  auto_free int32_t *rows = ps_alloc(count, sizeof(int32_t));
  if (!rows) fail_memory(error);
  for (int32_t k = 0; rows && k < count; k++) rows[k] = k + titled;
  for (guint k = 0; rows && k < columns->len; k++) {
    g_autofree char *title = titled ? g_strdup(predsub_array_get_text(columns->pdata[k], 0))
                                    : g_strdup_printf("column%u", k + 1);
    gboolean names = k == 0 || is_title_of_key(title);
    g_autoptr(PredsubArray) cells = array_select(columns->pdata[k], title, rows, count, error);
    if (!cells || !read_go_on(options, error) ||
        !table_take_column(table,
                           names ? as_names(cells, graph, error)
                                 : with_type(cells, dialect, options, error),
                           error))
      return NULL;
  }
  return rows ? g_steal_pointer(&table) : NULL;
}

static PredsubTable *read_file(const char *path, PredsubGraph *graph, const ReadOptions *options,
                               GError **error) {
  g_auto(Source) source = {0};
  g_auto(CellTable) cells = {0};
  if (!source_open_attributes(&source, path, options, error)) return NULL;
  if (source.format)
    return source.format->id == PREDSUB_FORMAT_NPY ? read_dense(&source, error)
                                                   : read_sparse(&source, options, error);
  return cell_table_take(&cells, &source, options, error) && cell_table_check_width(&cells, error)
             ? interpret(cells.table, &cells.dialect, graph, options, error)
             : NULL;
}

PredsubTable *predsub_operation_read_attributes(PredsubOperation *self, PredsubGraph *graph,
                                                PredsubResult *result, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self) && PREDSUB_IS_GRAPH(graph), NULL);
  g_return_val_if_fail(PREDSUB_IS_RESULT(result), NULL);
  g_return_val_if_fail(predsub_operation_is_given(self, "attributes"), NULL);
  g_auto(ReadOptions) options = options_for(self);
  g_autofree char *path = NULL;
  g_object_get(self, "attributes", &path, NULL);
  options.wants_vertices = options.wants_matrix = TRUE;
  options.phase = "reading attributes";
  g_autoptr(PredsubTable) given =
      path ? NULL : predsub_operation_get_table(self, "attributes", error);
  if (given) note_unread(given, &options);
  PredsubTable *table = path     ? read_file(path, graph, &options, error)
                        : !given ? NULL
                        : table_is_raw(given)
                            ? interpret(given, &(Dialect){0}, graph, &options, error)
                            : g_object_ref(given);
  if (!table && path) blame_file(error, path);
  pass_notices(&options, result);
  return table;
}
