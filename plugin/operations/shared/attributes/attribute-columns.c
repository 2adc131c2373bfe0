#include "attribute-columns.h"

#include "text-numbers.h"
#include "title-words.h"

/* More would take a gigabyte in each matrix that has a row for each. */
enum { MOST_KEYS = 1 << 22 };

void attribute_columns_clear(AttributeColumns *self) {
  g_clear_pointer(&self->numbers, g_hash_table_unref);
  g_clear_pointer(&self->keys, g_ptr_array_unref);
  g_clear_pointer(&self->dense, g_array_unref);
  g_clear_pointer(&self->owned, g_ptr_array_unref);
  g_clear_pointer(&self->spans, g_array_unref);
  ps_graph_clear(&self->lists);
}

/* The number of a key, which is added if it is new. It is -1 if no key may be added. */
static int32_t number_of(AttributeColumns *self, const char *key) {
  int32_t number = GPOINTER_TO_INT(g_hash_table_lookup(self->numbers, key)) - 1;
  if (number >= 0 || self->closed || self->keys->len > MOST_KEYS) return number;
  g_ptr_array_add(self->keys, g_strdup(key));
  g_hash_table_insert(self->numbers, self->keys->pdata[self->keys->len - 1],
                      GUINT_TO_POINTER(self->keys->len));
  return (int32_t)self->keys->len - 1;
}

static int32_t number_of_place(AttributeColumns *self, const char *title, int64_t place) {
  g_autofree char *key = g_strdup_printf("%s%" G_GINT64_FORMAT, title, (gint64)place);
  return number_of(self, key);
}

static const double *doubles_of(AttributeColumns *self, PredsubArray *column, GError **error) {
  if (predsub_array_get_element_type(column) == PREDSUB_ARRAY_FLOAT64) return array_data(column);
  gint64 count = predsub_array_get_rows(column) * MAX(1, predsub_array_get_columns(column));
  double *values = ps_alloc(count, sizeof(double));
  int width = MAX(1, predsub_array_get_columns(column));
  gboolean text = predsub_array_get_element_type(column) == PREDSUB_ARRAY_TEXT;
  for (gint64 k = 0; values && k < count; k++)
    if (text)
      text_as_number(predsub_array_get_text(column, k), TRUE, &values[k]);
    else
      values[k] = predsub_array_get_number(column, k / width, (int)(k % width));
  if (values)
    g_ptr_array_add(self->owned, values);
  else
    fail_memory(error);
  return values;
}

/* `taken` has the keys that have a column already. */
static gboolean add_numbers(AttributeColumns *self, PredsubArray *column, GHashTable *taken,
                            GError **error) {
  const double *values = doubles_of(self, column, error);
  const char *title = predsub_array_get_name(column);
  int width = predsub_array_get_columns(column);
  for (int c = 0; values && c < MAX(1, width); c++) {
    int32_t number =
        width == 0 ? number_of(self, title) : number_of_place(self, title, *title ? c + 1 : c);
    if (number < 0) continue;
    if (!g_hash_table_add(taken, GINT_TO_POINTER(number + 1)))
      return fail(error, PREDSUB_ERROR_DATA, "--attributes has two columns titled %s",
                  quoted(self->keys->pdata[number], -1).text);
    g_array_append_vals(self->dense, &(PsDenseColumn){values + c, MAX(1, width), number}, 1);
  }
  return values != NULL;
}

static gboolean add_cell(PsEdges *cells, int32_t record, int32_t number, double value,
                         GError **error) {
  return number < 0 || check_status(ps_edges_add(cells, record, number, value), error);
}

/* A cell may have several values, which are parted by |. `values` is NULL if each counts 1. */
static gboolean add_categories(AttributeColumns *self, const Records *records, PredsubArray *column,
                               const double *values, PsEdges *cells, GError **error) {
  g_autoptr(PredsubArray) texts = array_as_text(column, error);
  g_autoptr(GString) key = g_string_new(predsub_array_get_name(column));
  gsize stem = g_string_append_c(key, '=')->len;
  for (gint64 row = 0; texts && row < predsub_array_get_rows(texts); row++)
    for (const char *text = predsub_array_get_text(texts, row); *text; text += *text == '|') {
      gsize length = strcspn(text, "|");
      g_string_append_len(g_string_truncate(key, stem), text, (gssize)length);
      text += length;
      if (!is_word_for_gap(key->str + stem) &&
          !add_cell(cells, records->record_of_row ? records->record_of_row[row] : (int32_t)row,
                    number_of(self, key->str), values ? values[row] : 1, error))
        return FALSE;
    }
  return texts != NULL;
}

/* The cells of a sparse matrix. */
static gboolean add_places(AttributeColumns *self, const Records *records, PredsubArray *column,
                           const double *values, PsEdges *cells, GError **error) {
  const int32_t *places = array_data(column);
  gint64 rows = predsub_array_get_rows(column), width = 0;
  for (gint64 k = 0; k < rows; k++) {
    if (places[k] < 0 || places[k] >= MOST_KEYS)
      return fail(error, PREDSUB_ERROR_DATA,
                  "--attributes has a cell in column %d; the limit is %s columns", places[k],
                  grouped(MOST_KEYS).text);
    width = MAX(width, places[k] + 1);
  }
  auto_free int32_t *numbers = ps_alloc(width, sizeof(int32_t));
  if (!numbers) return fail_memory(error);
  for (gint64 c = 0; c < width; c++) numbers[c] = number_of_place(self, "", c);
  for (gint64 k = 0; k < rows; k++)
    if (!add_cell(cells, records->record_of_row[k], numbers[places[k]], values ? values[k] : 1,
                  error))
      return FALSE;
  return TRUE;
}

static gboolean add_listed(AttributeColumns *self, const Records *records, PsEdges *cells,
                           GError **error) {
  GPtrArray *columns = predsub_table_get_columns(records->table);
  PredsubArray *column = columns->pdata[records->first_column];
  const double *values = NULL;
  if (records->first_column + 1 < columns->len &&
      !(values = doubles_of(self, columns->pdata[records->first_column + 1], error)))
    return FALSE;
  gboolean numbered = predsub_array_get_element_type(column) == PREDSUB_ARRAY_INT32 &&
                      g_str_equal(predsub_array_get_name(column), "column");
  return (numbered ? add_places : add_categories)(self, records, column, values, cells, error);
}

/* A model says which of its columns are numbers. A few new rows might suggest otherwise. */
static gboolean choose_type(const AttributeColumns *self, PredsubArray *column, gboolean *numbers,
                            GError **error) {
  const char *title = predsub_array_get_name(column);
  gboolean text = predsub_array_get_element_type(column) == PREDSUB_ARRAY_TEXT;
  if (!self->closed || predsub_array_get_columns(column) > 0) {
    *numbers = !text || !first_non_number(column, FALSE);
    return TRUE;
  }
  *numbers = g_hash_table_contains(self->numbers, title);
  const char *word = *numbers && text ? first_non_number(column, TRUE) : NULL;
  return !word || fail(error, PREDSUB_ERROR_DATA,
                       "the model's attribute %s is a number, and --attributes has %s there",
                       quoted(title, -1).text, quoted(word, -1).text);
}

static gboolean add_columns(AttributeColumns *self, const Records *records, const char *left_out,
                            PsEdges *cells, GError **error) {
  GPtrArray *columns = predsub_table_get_columns(records->table);
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  for (guint k = records->first_column; k < columns->len; k++) {
    PredsubArray *column = columns->pdata[k];
    KeySpan span = {predsub_array_get_name(column), self->keys->len};
    if (column == records->key || column == records->sides || g_strcmp0(span.title, left_out) == 0)
      continue;
    gboolean numbers = FALSE;
    if (!choose_type(self, column, &numbers, error) ||
        !(!numbers ? add_categories(self, records, column, NULL, cells, error)
                   : add_numbers(self, column, taken, error)))
      return FALSE;
    span.end = self->keys->len;
    if (predsub_array_get_columns(column) == 0) g_array_append_val(self->spans, span);
  }
  return TRUE;
}

/* Sorts the cells into a list for each record. Cells in the same place are added up. */
static gboolean make_lists(AttributeColumns *self, const PsEdges *cells, int32_t records,
                           GError **error) {
  PsGraph *lists = &self->lists;
  auto_free int64_t *ends = ps_alloc_zero(records + 1L, sizeof(int64_t)),
                    *places = ps_alloc_zero(self->keys->len, sizeof(int64_t)); /* each plus 1 */
  if (!ends || !places) return fail_memory(error);
  if (!check_status(ps_graph_init(lists, records, false, true, cells->count), error)) return FALSE;
  for (int64_t k = 0; k < cells->count; k++) ends[cells->ends[2 * k] + 1]++;
  for (int32_t record = 0; record < records; record++) ends[record + 1] += ends[record];
  for (int64_t k = 0; k < cells->count; k++) {
    int64_t place = ends[cells->ends[2 * k]]++;
    lists->targets[place] = cells->ends[2 * k + 1];
    lists->weights[place] = cells->weights[k];
  }
  for (int64_t record = 0, from = 0, kept = 0; record < records; lists->offsets[++record] = kept)
    for (; from < ends[record]; from++) {
      int32_t column = lists->targets[from];
      double value = lists->weights[from];
      if (places[column] > lists->offsets[record]) {
        lists->weights[places[column] - 1] += value;
        continue;
      }
      lists->targets[kept] = column;
      lists->weights[kept] = value;
      places[column] = ++kept;
    }
  return TRUE;
}

gboolean attribute_columns_init(AttributeColumns *self, const Records *records,
                                const int32_t *record_of, int32_t vertices, PredsubArray *keys,
                                const char *left_out, GError **error) {
  *self = (AttributeColumns){.keys = g_ptr_array_new_with_free_func(g_free),
                             .numbers = g_hash_table_new(g_str_hash, g_str_equal),
                             .dense = g_array_new(FALSE, FALSE, sizeof(PsDenseColumn)),
                             .owned = g_ptr_array_new_with_free_func(free),
                             .spans = g_array_new(FALSE, FALSE, sizeof(KeySpan))};
  for (gint64 k = 0; keys && k < predsub_array_get_rows(keys); k++)
    number_of(self, predsub_array_get_text(keys, k));
  self->closed = keys != NULL;
  g_auto(PsEdges) cells = {.weighted = true};
  if (!(records->record_of_row ? add_listed(self, records, &cells, error)
                               : add_columns(self, records, left_out, &cells, error)))
    return FALSE;
  if (self->keys->len > MOST_KEYS)
    return fail(error, PREDSUB_ERROR_DATA,
                "--attributes has more columns and categories than the limit of %s; leave out its "
                "columns of ids",
                grouped(MOST_KEYS).text);
  if (cells.count > 0 && !make_lists(self, &cells, records->count, error)) return FALSE;
  self->raw = (PsRawAttributes){(int32_t)self->keys->len,
                                vertices,
                                record_of,
                                (const PsDenseColumn *)(void *)self->dense->data,
                                (int32_t)self->dense->len,
                                ps_graph_sparse(&self->lists)};
  return TRUE;
}
