#include "tables.h"

#include <string.h>

/* The distinct values of a column, in the order of their codes. They take `size` bytes. */
static PredsubArray *list_values(PredsubArray *column, const gint32 *codes, gsize size,
                                 GError **error) {
  g_autoptr(PredsubArray) room =
      predsub_array_new_blank("values", PREDSUB_ARRAY_BOOLEAN, (gint64)size, 0, error);
  if (!room) return NULL;
  char *end = data_of(room);
  gint32 count = 0;
  for (gint64 row = 0, rows = predsub_array_get_rows(column); row < rows; row++) {
    if (codes[row] < count) continue;
    end = g_stpcpy(end, predsub_array_get_text(column, row)) + 1;
    count++;
  }
  return predsub_array_new("values", PREDSUB_ARRAY_TEXT, count, 0, predsub_array_get_bytes(room),
                           error);
}

static gboolean pack_text(Packer *packer, const char *role, PredsubArray *column, GError **error) {
  gint64 rows = predsub_array_get_rows(column);
  g_autoptr(PredsubArray) coded =
      predsub_array_new_blank(predsub_array_get_name(column), PREDSUB_ARRAY_INT32, rows, 0, error);
  if (!coded) return FALSE;
  /* Maps each value to the code of the first row that has it. */
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  gint32 *codes = data_of(coded);
  gsize size = 0;
  for (gint64 row = 0; row < rows; row++) {
    const char *text = predsub_array_get_text(column, row);
    const gint32 *known = g_hash_table_lookup(seen, text);
    codes[row] = known ? *known : (gint32)g_hash_table_size(seen);
    if (known) continue;
    g_hash_table_insert(seen, (gpointer)text, &codes[row]);
    size += strlen(text) + 1;
  }
  g_autoptr(PredsubArray) values = list_values(column, codes, size, error);
  packer_add(packer, role, coded);
  packer_add(packer, "values", values);
  return values != NULL;
}

static gboolean pack_table(Packer *packer, const char *name, PredsubTable *table, GError **error) {
  g_autofree char *role = g_strconcat("table ", name, NULL);
  GPtrArray *columns = predsub_table_get_columns(table);
  for (guint k = predsub_table_get_graph(table) ? 1 : 0; k < columns->len; k++) {
    PredsubArray *column = columns->pdata[k];
    if (predsub_array_get_columns(column) > 0) continue;
    if (predsub_array_get_element_type(column) != PREDSUB_ARRAY_TEXT)
      packer_add(packer, role, column);
    else if (!pack_text(packer, role, column, error))
      return FALSE;
  }
  return TRUE;
}

gboolean tables_pack(Packer *packer, PredsubResult *result, GError **error) {
  if (!result) return TRUE;
  g_auto(GStrv) names = predsub_result_list_tables(result);
  for (char **name = names + (predsub_result_get_graph(result) ? 1 : 0); *name; name++) {
    g_autoptr(PredsubTable) table = predsub_result_get_table(result, *name, error);
    if (!table || !pack_table(packer, *name, table, error)) return FALSE;
  }
  return TRUE;
}
