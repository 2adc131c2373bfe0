#include "community-report.h"

#include "report.h"

GPtrArray *community_leaders(PredsubGraph *graph, const int32_t *leaders, int32_t group) {
  const int32_t *rows = leaders + (int64_t)group * PS_LEADERS;
  GPtrArray *names = g_ptr_array_new();
  for (int k = 0; k < PS_LEADERS && rows[k] >= 0; k++)
    g_ptr_array_add(names, (gpointer)name_of_row(graph, rows[k]));
  return names;
}

void table_draft_leaders(TableDraft *table, GPtrArray *leaders) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint k = 0; k < leaders->len; k++)
    g_string_append_printf(text, "%s%s", k > 0 ? "|" : "", (const char *)leaders->pdata[k]);
  table_draft_text(table, text->str);
}

gboolean community_report_column(PredsubResult *result, const char *name, const int32_t *labels,
                                 GError **error) {
  gint64 vertices = predsub_graph_get_vertex_count(predsub_result_get_graph(result));
  int32_t *groups = ps_alloc(vertices, sizeof(int32_t));
  for (gint64 row = 0; groups && row < vertices; row++) groups[row] = labels[row] + 1;
  return report_column(result, name, PREDSUB_ARRAY_INT32, 0, groups, error);
}
