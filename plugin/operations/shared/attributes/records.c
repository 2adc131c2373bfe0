#include "records.h"

#include "name-order.h"
#include "report.h"
#include "title-words.h"

void records_clear(Records *records) {
  g_clear_object(&records->table);
  g_clear_pointer(&records->names, predsub_array_unref);
  free(records->record_of_row);
}

static PredsubArray *column_at(const Records *records, guint k) {
  return predsub_table_get_columns(records->table)->pdata[k];
}

static gboolean is_titled(const Records *records, guint k, const char *title) {
  return g_str_equal(predsub_array_get_name(column_at(records, k)), title);
}

static gboolean has_vertex(PredsubGraph *graph, int64_t number) {
  g_autofree char *name = g_strdup_printf("%" G_GINT64_FORMAT, (gint64)number);
  return predsub_graph_find_vertex(graph, name) >= 0;
}

/* The rows of a matrix are numbered from 0, unless the graph's vertices show that they are from 1.
 * If it has neither the first number nor the last, a Matrix Market file keeps its own numbers. */
static gboolean number_records(Records *records, PredsubOperation *operation, PredsubGraph *graph,
                               PredsubResult *result, GError **error) {
  g_autofree char *path = NULL;
  g_object_get(operation, "attributes", &path, NULL);
  int first = !has_vertex(graph, 0) &&
              (has_vertex(graph, records->count) || (path && strstr(path, ".mtx")));
  if (first > 0)
    report_warning(
        result,
        "the graph has no vertex 0, so the first row of --attributes was given to vertex 1");
  g_auto(TextList) names = {0};
  for (int32_t k = 0; k < records->count; k++)
    if (!text_list_add_number(&names, first + k, error)) return FALSE;
  return (records->names = text_list_finish(&names, "name", error)) != NULL;
}

/* For the cells of a sparse matrix. */
static gboolean take_row_numbers(Records *records, GError **error) {
  gint64 rows = predsub_table_get_rows(records->table);
  const int32_t *numbers = array_data(column_at(records, 0));
  if (!(records->record_of_row = ps_alloc(rows, sizeof(int32_t)))) return fail_memory(error);
  for (gint64 k = 0; k < rows; k++) {
    if (numbers[k] < 0 || numbers[k] == G_MAXINT32)
      return fail(error, PREDSUB_ERROR_DATA, "--attributes has a cell in row %d", numbers[k]);
    records->count = MAX(records->count, (records->record_of_row[k] = numbers[k]) + 1);
  }
  return check_memory(100.0 * records->count, "so many rows of attributes", error);
}

static gint64 count_matches(PredsubArray *column, PredsubGraph *graph) {
  g_autoptr(PredsubArray) names =
      predsub_array_get_columns(column) == 0 ? array_as_text(column, NULL) : NULL;
  gint64 matches = 0;
  for (gint64 k = 0; names && k < predsub_array_get_rows(names); k++)
    matches += predsub_graph_find_vertex(graph, predsub_array_get_text(names, k)) >= 0;
  return matches;
}

/* Whether the first column has no title. pandas and R put the rows' names or numbers there. */
static gboolean has_index(const Records *records) {
  return is_titled(records, 0, "") || is_titled(records, 0, "Unnamed: 0");
}

/* The column of names is the first, unless that is only an index, or matches no vertex. Another
 * then takes its place if it is titled as names are, or if it is text that matches more. */
static guint choose_key(const Records *records, PredsubGraph *graph) {
  guint key = 0, count = predsub_table_get_columns(records->table)->len;
  if (count < 2 + (guint)has_index(records)) return 0;
  gint64 best = count_matches(column_at(records, 0), graph);
  gboolean open = has_index(records) || best == 0;
  for (guint k = 1; k < count; k++) {
    const char *title = predsub_array_get_name(column_at(records, k));
    gboolean text = predsub_array_get_element_type(column_at(records, k)) == PREDSUB_ARRAY_TEXT,
             titled = is_title_of_key(title) || (open && k == 1 && is_title_of_names(title));
    if (titled ? is_title_of_key(predsub_array_get_name(column_at(records, key))) : !open || !text)
      continue;
    gint64 score = count_matches(column_at(records, k), graph) * (titled ? 2 : 1);
    if (score > best) key = k;
    best = MAX(best, score);
  }
  return key;
}

/* Whether the columns after the names could be an attribute's name and its value, or only its name.
 */
static gboolean may_list_cells(const Records *records) {
  guint first = records->first_column,
        count = predsub_table_get_columns(records->table)->len - first;
  for (guint k = first; k < first + count; k++)
    if (column_at(records, k) == records->key) return FALSE;
  return predsub_array_get_columns(column_at(records, first)) == 0 &&
         (count == 1 ||
          (count == 2 && predsub_array_get_columns(column_at(records, first + 1)) == 0 &&
           predsub_array_get_element_type(column_at(records, first + 1)) != PREDSUB_ARRAY_TEXT));
}

/* Makes one record of all the rows that have a name, if the table lists cells. That is so if it has
 * the right columns, and either their titles say so or names recur often. */
static gboolean group_rows(Records *records, PredsubResult *result, GError **error) {
  const double often = 1.2; /* rows for each name */
  int32_t rows = records->count, distinct = 0;
  auto_free int32_t *order = names_sort(records->names), *groups = ps_alloc(rows, sizeof(int32_t));
  if (!order || !groups) return fail_memory(error);
  const char *last = NULL, *repeated = NULL;
  for (int32_t k = 0; k < rows; k++) {
    int32_t row = order[k];
    const char *name = predsub_array_get_text(records->names, row);
    if (!last || strcmp(name, last) != 0)
      order[distinct++] = row;
    else if (*name)
      repeated = name;
    groups[row] = distinct - 1;
    last = name;
  }
  gboolean cells = may_list_cells(records),
           stated = cells && is_titled(records, records->first_column, "column");
  if (records->sides || (!repeated && !stated)) return TRUE;
  if (!stated && !(cells && rows >= often * distinct))
    return fail(error, PREDSUB_ERROR_DATA, "--attributes has two rows for %s; give each vertex one",
                quoted(repeated, -1).text);
  if (!stated)
    report_warning(
        result,
        "--attributes has several rows for a vertex, so each value of %s was taken for an "
        "attribute",
        quoted(predsub_array_get_name(column_at(records, records->first_column)), -1).text);
  g_autoptr(PredsubArray) all = records->names;
  records->record_of_row = g_steal_pointer(&groups);
  records->count = distinct;
  return (records->names = array_select(all, "name", order, distinct, error)) != NULL;
}

static gboolean name_records(Records *records, PredsubOperation *operation, PredsubGraph *graph,
                             PredsubResult *result, GError **error) {
  guint columns = predsub_table_get_columns(records->table)->len;
  gint64 rows = predsub_table_get_rows(records->table);
  if (columns == 0 || rows == 0) return fail(error, PREDSUB_ERROR_DATA, "--attributes has no rows");
  if (columns == 3 && is_titled(records, 0, "row") && is_titled(records, 1, "column") &&
      array_has_shape(column_at(records, 0), PREDSUB_ARRAY_INT32, rows, 0)) {
    records->first_column = 1;
    return (may_list_cells(records) ||
            fail(error, PREDSUB_ERROR_DATA, "the cells of --attributes must be numbers")) &&
           take_row_numbers(records, error) &&
           number_records(records, operation, graph, result, error);
  }
  if (rows > G_MAXINT32) return fail(error, PREDSUB_ERROR_DATA, "--attributes has too many rows");
  records->count = (int32_t)rows;
  if (predsub_array_get_columns(column_at(records, 0)) > 0)
    return number_records(records, operation, graph, result, error);
  guint key = choose_key(records, graph);
  records->key = column_at(records, key);
  records->first_column = (guint)has_index(records);
  records->first_column += records->first_column == key;
  if (columns < 2)
    return fail(error, PREDSUB_ERROR_DATA,
                "--attributes needs a column of names and at least one other");
  if (predsub_graph_get_sides(graph)) records->sides = table_find_column(records->table, "side");
  if (!records->sides)
    records->side =
        side_of_title(predsub_array_get_name(records->key), predsub_graph_get_reading(graph));
  return (records->names = array_as_text(column_at(records, key), error)) &&
         group_rows(records, result, error);
}

gboolean records_read(Records *records, PredsubOperation *operation, PredsubGraph *graph,
                      PredsubResult *result, GError **error) {
  *records =
      (Records){predsub_operation_read_attributes(operation, graph, result, error), .side = -1};
  return records->table && name_records(records, operation, graph, result, error);
}

/* Finds each record's row on one side, or -1. Records are often in the graph's own order, so the
 * row after the last one found is tried first. */
static void find_rows(const Records *records, PredsubGraph *graph, gboolean right, int32_t *rows) {
  int32_t next = 0, vertices = predsub_graph_get_adjacency(graph)->vertices;
  for (int32_t k = 0; k < records->count; k++) {
    const char *name = predsub_array_get_text(records->names, k);
    if (records->sides
            ? g_strcmp0(predsub_array_get_text(records->sides, k), side_word(!right)) == 0
            : records->side == !right)
      rows[k] = -1;
    else if (next < vertices && is_right_row(graph, next) == right &&
             g_str_equal(name_of_row(graph, next), name))
      rows[k] = next;
    else
      rows[k] = find_row(graph, name, right);
    if (rows[k] >= 0) next = rows[k] + 1;
  }
}

/* Each record's row in the graph, or -1. If a name could be on either side of a two-mode graph, all
 * records are for the left, and `ambiguous` is set. */
static int32_t *locate(const Records *records, PredsubGraph *graph, gboolean *ambiguous,
                       GError **error) {
  auto_free int32_t *rows = ps_alloc(2L * records->count, sizeof(int32_t));
  if (!rows) {
    fail_memory(error);
    return NULL;
  }
  int32_t *rights = rows + records->count;
  *ambiguous = FALSE;
  find_rows(records, graph, FALSE, rows);
  if (!predsub_graph_get_sides(graph)) return g_steal_pointer(&rows);
  find_rows(records, graph, TRUE, rights);
  for (int32_t k = 0; k < records->count; k++)
    *ambiguous = *ambiguous || (rows[k] >= 0 && rights[k] >= 0);
  for (int32_t k = 0; !*ambiguous && k < records->count; k++) rows[k] = MAX(rows[k], rights[k]);
  return g_steal_pointer(&rows);
}

int32_t *records_match(const Records *records, PredsubGraph *graph, GError **error) {
  gboolean ambiguous = FALSE;
  gint64 vertices = predsub_graph_get_vertex_count(graph);
  auto_free int32_t *rows = locate(records, graph, &ambiguous, error);
  auto_free int32_t *record_of = rows ? ps_alloc(vertices, sizeof(int32_t)) : NULL;
  if (rows && !record_of) fail_memory(error);
  if (!record_of) return NULL;
  memset(record_of, -1, (gsize)vertices * sizeof(int32_t));
  for (int32_t k = 0; k < records->count; k++) {
    if (rows[k] < 0) continue;
    if (record_of[rows[k]] >= 0) {
      fail(error, PREDSUB_ERROR_DATA, "--attributes has two rows for %s; give each vertex one",
           quoted(name_of_row(graph, rows[k]), -1).text);
      return NULL;
    }
    record_of[rows[k]] = k;
  }
  return g_steal_pointer(&record_of);
}

static PredsubGraph *add_vertices(PredsubGraph *graph, PredsubArray *names, const int32_t *added,
                                  int32_t count, GError **error) {
  gint64 old = predsub_graph_get_vertex_count(graph);
  auto_free int32_t *vertices = ps_alloc(old + count, sizeof(int32_t));
  if (!vertices) fail_memory(error);
  for (int32_t k = 0; vertices && k < old + count; k++) vertices[k] = k < old ? k : -1;
  g_auto(TextList) list = {0};
  if (!vertices ||
      !text_list_add_rows(&list, predsub_graph_get_names(graph), vertices, old, error) ||
      !text_list_add_rows(&list, names, added, count, error))
    return NULL;
  g_autoptr(PredsubArray) all = text_list_finish(&list, "name", error), weights = NULL;
  g_autoptr(PredsubArray) edges = all ? predsub_graph_list_edges(graph, &weights, error) : NULL;
  g_autoptr(PredsubGraph) larger =
      edges ? new_graph_like(graph, NULL, all, edges, weights, error) : NULL;
  return larger && copy_attributes(larger, graph, vertices, error) ? g_steal_pointer(&larger)
                                                                   : NULL;
}

PredsubGraph *records_extend_graph(const Records *records, PredsubGraph *graph, PredsubGraph *known,
                                   PredsubResult *result, GError **error) {
  gboolean ambiguous = FALSE;
  auto_free int32_t *rows = locate(records, graph, &ambiguous, error);
  if (!rows) return NULL;
  int32_t matched = 0, count = 0; /* the unmatched records take the place of the rows */
  for (int32_t k = 0; k < records->count; k++) {
    const char *name = predsub_array_get_text(records->names, k);
    matched += rows[k] >= 0;
    if (rows[k] < 0 && *name && !(known && predsub_graph_find_vertex(known, name) >= 0))
      rows[count++] = k;
  }
  if (matched == 0) {
    fail(error, PREDSUB_ERROR_DATA,
         "--attributes describes none of the graph's vertices, such as %s; its first row is for "
         "%s. Give a "
         "table whose first column has the names",
         quoted(predsub_graph_get_vertex_count(graph) > 0 ? name_of_row(graph, 0) : "", -1).text,
         quoted(predsub_array_get_text(records->names, 0), -1).text);
    return NULL;
  }
  if (ambiguous)
    report_warning(result,
                   "the two sides share names, so --attributes was taken to describe the left; a "
                   "column 'side' can say left or right for each row");
  gboolean sided = predsub_graph_get_sides(graph) != NULL; /* the side of a new vertex is unknown */
  if (count > 0)
    report_warning(result, "%s of --attributes, such as %s, %s no vertex of the graph, and %s",
                   counted(count, "row", "rows").text,
                   quoted(predsub_array_get_text(records->names, rows[0]), -1).text,
                   count == 1 ? "names" : "name",
                   sided ? "so went unused" : "so became vertices without edges");
  return count > 0 && !sided ? add_vertices(graph, records->names, rows, count, error)
                             : predsub_graph_with_title(graph, predsub_graph_get_title(graph));
}
