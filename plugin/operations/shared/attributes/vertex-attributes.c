#include "vertex-attributes.h"

#include "attribute-columns.h"
#include "report.h"

enum { TITLES_IN_TEXT = 5, MANY_VALUES = 20 };

void attributes_add_option(PredsubOperationClass *klass, const char *help) {
  g_autofree char *whole =
      g_strconcat(help,
                  ": a table whose first column names the vertices, or a matrix (.npz, .npy, "
                  ".mtx) whose row k is for the vertex named k",
                  NULL);
  add_table_file(klass, "attributes", whole);
}

void vertex_attributes_clear(VertexAttributes *self) {
  g_clear_object(&self->graph);
  records_clear(&self->records);
  free(self->record_of);
  g_clear_pointer(&self->keys, predsub_array_unref);
  g_clear_pointer(&self->codes, predsub_array_unref);
  ps_attributes_clear(&self->encoded);
}

gboolean vertex_attributes_read(VertexAttributes *self, PredsubOperation *operation,
                                PredsubGraph *graph, PredsubGraph *known, PredsubResult *result,
                                GError **error) {
  *self = (VertexAttributes){0};
  if (!predsub_operation_is_given(operation, "attributes")) {
    self->graph = g_object_ref(graph);
    return TRUE;
  }
  if (predsub_graph_is_streamed(graph))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--attributes needs the graph in memory, so it cannot go with --stream");
  return records_read(&self->records, operation, graph, result, error) &&
         (self->graph = records_extend_graph(&self->records, graph, known, result, error)) &&
         (self->record_of = records_match(&self->records, self->graph, error));
}

static void warn_of_unused(const AttributeColumns *columns, const PsColumnCode *codes,
                           PredsubResult *result) {
  g_autoptr(GPtrArray) unused = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < columns->spans->len; k++) {
    KeySpan span = g_array_index(columns->spans, KeySpan, k);
    guint used = 0;
    for (guint c = span.first; c < span.end; c++) used += codes[c].role != PS_LEFT_OUT;
    if (used == 0) g_ptr_array_add(unused, g_strdup(quoted(span.title, -1).text));
    if (used > 0 && span.end - span.first > MAX(MANY_VALUES, 2 * used))
      report_warning(result,
                     "took the attribute %s for categories, though most of its values occur only "
                     "once; give amounts as plain "
                     "numbers, and join the words of a text by |",
                     quoted(span.title, -1).text);
  }
  g_autofree char *titles = listed(unused, TITLES_IN_TEXT);
  if (unused->len > 0)
    report_warning(
        result, "left out %s, as all vertices have one value there, or none share one: %s",
        counted(unused->len, "column of --attributes", "columns of --attributes").text, titles);
}

void vertex_attributes_report(const VertexAttributes *self, PredsubResult *result) {
  if (!self->codes) return;
  const PsColumnCode *codes = array_data(self->codes);
  int64_t columns = predsub_array_get_rows(self->codes), measures = 0, described = 0;
  for (int64_t c = 0; c < columns; c++) measures += codes[c].role >= PS_MEASURE;
  for (int64_t row = 0; row < predsub_graph_get_vertex_count(self->graph); row++)
    described += self->record_of[row] >= 0;
  report_count(result, "attributes", columns);
  report_count(result, "described", described);
  report_line(result, "Used the attributes of %s: %s, and %s.",
              counted(described, "vertex", "vertices").text,
              counted(measures, "measure", "measures").text,
              counted(columns - measures, "category or count", "categories or counts").text);
}

/* Keeps only the columns that are used, so that a model does not hold every id. */
static gboolean keep_codes(VertexAttributes *self, const AttributeColumns *columns,
                           const PsColumnCode *codes, GError **error) {
  g_auto(TextList) keys = {0};
  auto_free PsColumnCode *kept = ps_alloc(columns->raw.columns, sizeof(PsColumnCode));
  for (int32_t c = 0; kept && c < columns->raw.columns; c++) {
    if (codes[c].role == PS_LEFT_OUT) continue;
    kept[keys.count] = codes[c];
    if (!text_list_add(&keys, columns->keys->pdata[c], -1, error)) return FALSE;
  }
  return (self->codes = array_take("attribute_code", PREDSUB_ARRAY_FLOAT64, keys.count,
                                   PS_CODE_NUMBERS, g_steal_pointer(&kept), error)) &&
         (self->keys = text_list_finish(&keys, "attribute_key", error));
}

static gboolean encode_anew(VertexAttributes *self, const PsContext *context,
                            const AttributeColumns *columns, PredsubResult *result,
                            GError **error) {
  auto_free PsColumnCode *codes = ps_alloc(columns->raw.columns, sizeof(PsColumnCode));
  PsStatus status = codes ? ps_codes_fit(context, &columns->raw, codes) : PS_NO_MEMORY;
  if (status == PS_NO_EDGES)
    return fail(error, PREDSUB_ERROR_DATA,
                "--attributes has no column that tells vertices apart: in each, all have one "
                "value, or none share one");
  if (status == PS_OK) status = ps_attributes_encode(context, &columns->raw, codes, &self->encoded);
  if (status != PS_OK) return check_status(status, error);
  warn_of_unused(columns, codes, result);
  return keep_codes(self, columns, codes, error);
}

/* A column of numbers that the table lacks would pass for zeros. Categories and the columns of a
 * sparse matrix may well be absent, but not all of them. */
static gboolean check_columns(const AttributeColumns *columns, const PsColumnCode *codes,
                              gboolean cells, GError **error) {
  auto_free bool *present = ps_alloc_zero(columns->raw.columns, sizeof(bool));
  if (!present) return fail_memory(error);
  const PsSparse *lists = &columns->raw.sparse;
  int64_t entries = lists->offsets ? ps_graph_entries(&columns->lists) : 0;
  for (int32_t k = 0; k < columns->raw.dense_count; k++)
    present[columns->raw.dense[k].column] = true;
  for (int64_t k = 0; k < entries; k++) present[lists->targets[k]] = true;
  for (int32_t c = 0; c < columns->raw.columns; c++) {
    const char *key = columns->keys->pdata[c];
    gboolean needed = entries + columns->raw.dense_count == 0 ||
                      (cells ? codes[c].role >= PS_MEASURE : !strchr(key, '='));
    if (needed && !present[c])
      return fail(error, PREDSUB_ERROR_DATA,
                  "--attributes lacks the model's column %s; give the same columns as the model "
                  "was fitted with",
                  quoted(key, -1).text);
  }
  return TRUE;
}

static gboolean encode_likewise(VertexAttributes *self, const PsContext *context,
                                const AttributeColumns *columns, PredsubModel *model,
                                GError **error) {
  self->keys = predsub_array_ref(predsub_model_find_array(model, "attribute_key"));
  self->codes = predsub_array_ref(predsub_model_find_array(model, "attribute_code"));
  const PsColumnCode *codes = array_data(self->codes);
  return check_columns(columns, codes, self->records.record_of_row != NULL, error) &&
         check_status(ps_attributes_encode(context, &columns->raw, codes, &self->encoded), error);
}

gboolean vertex_attributes_encode(VertexAttributes *self, PredsubOperation *operation,
                                  PredsubModel *model, const char *left_out, PredsubResult *result,
                                  GError **error) {
  PsContext context = context_of(operation);
  g_auto(AttributeColumns) columns = {0};
  if (left_out && !self->records.record_of_row && table_find_column(self->records.table, left_out))
    report_warning(result, "left the column %s out of --attributes, as it holds the labels",
                   quoted(left_out, -1).text);
  if (!attribute_columns_init(
          &columns, &self->records, self->record_of, shape_of(self->graph).vertices,
          model ? predsub_model_find_array(model, "attribute_key") : NULL, left_out, error) ||
      !(model ? encode_likewise(self, &context, &columns, model, error)
              : encode_anew(self, &context, &columns, result, error)))
    return FALSE;
  records_clear(&self->records);
  self->records = (Records){0};
  return TRUE;
}
