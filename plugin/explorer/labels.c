#include "labels.h"

#include <string.h>

enum { MOST_VERTICES = 100000, MOST_EDGES = 1000000, MOST_CLASSES = 64 };

static gboolean is_partly_known(PredsubArray *column) {
  if (predsub_array_get_element_type(column) != PREDSUB_ARRAY_TEXT) return FALSE;
  g_autoptr(GHashTable) classes = g_hash_table_new(g_str_hash, g_str_equal);
  gint64 rows = predsub_array_get_rows(column), known = 0;
  for (gint64 row = 0; row < rows; row++) {
    const char *label = predsub_array_get_text(column, row);
    if (!*label || strcmp(label, "NA") == 0) continue;
    g_hash_table_add(classes, (gpointer)label);
    if (g_hash_table_size(classes) > MOST_CLASSES) return FALSE;
    known++;
  }
  gint64 count = g_hash_table_size(classes);
  return known < rows && count >= 2 && count <= known / 2;
}

const char *labels_to_predict(PredsubGraph *graph) {
  if (predsub_graph_get_vertex_count(graph) > MOST_VERTICES ||
      predsub_graph_get_edge_count(graph) > MOST_EDGES)
    return NULL;
  GPtrArray *columns = predsub_graph_get_attributes(graph);
  const char *found = NULL;
  for (guint k = 0; k < columns->len; k++) {
    const char *name = predsub_array_get_name(columns->pdata[k]);
    if (strcmp(name, "predicted") == 0) return NULL;
    if (!found && is_partly_known(columns->pdata[k])) found = name;
  }
  return found;
}
