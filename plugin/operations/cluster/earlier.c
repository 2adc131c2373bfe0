#include "earlier.h"

#include "report.h"

void earlier_add_option(PredsubOperationClass *klass) {
  predsub_operation_class_add_option(
      klass,
      g_param_spec_boxed(
          "from", "TABLE_FILE",
          "An earlier result of cluster to start from. Its groups keep their numbers", G_TYPE_STRV,
          G_PARAM_READWRITE),
      PREDSUB_OPTION_TABLE);
}

void earlier_clear(Earlier *earlier) {
  free(earlier->labels);
  g_clear_pointer(&earlier->numbers, g_array_unref);
}

enum { NAME, GROUP, SIDE, TITLES };

static const char *cell_of(char **row, int column) {
  return column >= 0 && (guint)column < g_strv_length(row) ? row[column] : "";
}

/* A table of two columns may have any titles. */
static gboolean find_columns(char **header, int columns[TITLES], GError **error) {
  static const char *const titles[TITLES] = {"name", "group", "side"};
  for (int k = 0; k < TITLES; k++) {
    columns[k] = -1;
    for (int column = 0; header && header[column] && columns[k] < 0; column++)
      if (g_ascii_strcasecmp(header[column], titles[k]) == 0) columns[k] = column;
  }
  if (columns[NAME] < 0 && columns[GROUP] != 0) columns[NAME] = 0;
  if (columns[GROUP] < 0 && columns[NAME] == 0 && header && g_strv_length(header) == 2)
    columns[GROUP] = 1;
  return (columns[NAME] >= 0 && columns[GROUP] >= 0) ||
         fail(error, PREDSUB_ERROR_DATA,
              "--from needs a table with the columns 'name' and 'group', as cluster --out writes "
              "it");
}

static char *key_of(const char *side, const char *name) {
  return g_strconcat(side, "\t", name, NULL);
}

/* Maps each vertex of the table to its group's number. An empty cell is group 0. */
static gboolean read_numbers(GPtrArray *rows, const int columns[TITLES], GHashTable *numbers,
                             GError **error) {
  enum { LARGEST = 1 << 30 }; /* leaves room for new numbers */
  for (guint row = 1; row < rows->len; row++) {
    const char *name = cell_of(rows->pdata[row], columns[NAME]),
               *group = cell_of(rows->pdata[row], columns[GROUP]);
    char *end = NULL;
    double number = g_ascii_strtod(group, &end);
    if (*end || !(number >= 0 && number <= LARGEST) || number != (int)number)
      return fail(
          error, PREDSUB_ERROR_DATA,
          "in --from, the group of %s is %s; groups are whole numbers from 1, and 0 is none",
          quoted(name, -1).text, quoted(group, -1).text);
    if (!g_hash_table_insert(numbers, key_of(cell_of(rows->pdata[row], columns[SIDE]), name),
                             GINT_TO_POINTER((int)number)))
      return fail(error, PREDSUB_ERROR_DATA, "in --from, %s has more than one row",
                  quoted(name, -1).text);
  }
  return TRUE;
}

/* The label of a number, which is given one if it has none. `labels` holds each label plus 1. */
static int32_t label_of(Earlier *earlier, GHashTable *labels, int32_t number) {
  if (number == 0) return PS_NO_GROUP;
  if (!g_hash_table_contains(labels, GINT_TO_POINTER(number)))
    g_hash_table_insert(labels, GINT_TO_POINTER(number),
                        GUINT_TO_POINTER(g_array_append_val(earlier->numbers, number)->len));
  return GPOINTER_TO_INT(g_hash_table_lookup(labels, GINT_TO_POINTER(number))) - 1;
}

gboolean earlier_read(Earlier *earlier, PredsubOperation *operation, PredsubGraph *graph,
                      GError **error) {
  *earlier = (Earlier){0};
  if (!predsub_operation_is_given(operation, "from")) return TRUE;
  g_autoptr(PredsubTable) table = predsub_operation_get_table(operation, "from", error);
  g_autoptr(GPtrArray) rows = table ? table_list_rows(table) : NULL;
  g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                        labels = g_hash_table_new(NULL, NULL);
  int columns[TITLES];
  if (!rows || !find_columns(rows->len > 0 ? rows->pdata[0] : NULL, columns, error)) return FALSE;
  PsShape shape = shape_of(graph);
  if (shape.kind != PS_RECTANGULAR) columns[SIDE] = -1;
  if (!read_numbers(rows, columns, numbers, error)) return FALSE;
  earlier->numbers = g_array_new(FALSE, FALSE, sizeof(int32_t));
  if (!(earlier->labels = ps_alloc(shape.vertices, sizeof(int32_t)))) return fail_memory(error);
  for (int32_t row = 0; row < shape.vertices; row++) {
    g_autofree char *key =
        key_of(columns[SIDE] < 0 ? "" : side_word(row >= shape.left), name_of_row(graph, row));
    earlier->labels[row] =
        label_of(earlier, labels, GPOINTER_TO_INT(g_hash_table_lookup(numbers, key)));
  }
  earlier->present = (int32_t)earlier->numbers->len;
  for (guint row = 1; row < rows->len; row++)
    label_of(earlier, labels,
             (int32_t)g_ascii_strtod(cell_of(rows->pdata[row], columns[GROUP]), NULL));
  return earlier->present > 0 || fail(error, PREDSUB_ERROR_DATA,
                                      "--from has a group for none of the graph's vertices, such "
                                      "as %s; they are matched by name",
                                      quoted(name_of_row(graph, 0), -1).text);
}
