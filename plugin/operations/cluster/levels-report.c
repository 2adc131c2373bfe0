#include "cluster-report.h"

#include "report.h"

#include <math.h>

/* Each vertex's number at a level, or NULL without memory. The chosen level has its own numbers. */
static int32_t *numbers_at(PredsubGraph *graph, const PsDivision *found, int level,
                           const int32_t *numbers) {
  gint64 vertices = predsub_graph_get_vertex_count(graph);
  const int32_t *labels = found->levels[level].grouping.labels;
  int32_t *column = ps_alloc(vertices, sizeof(int32_t));
  for (gint64 row = 0; column && row < vertices; row++)
    column[row] = labels[row] == PS_NO_GROUP ? 0
                  : level == found->chosen   ? numbers[labels[row]]
                                             : labels[row] + 1;
  return column;
}

gboolean cluster_report_column(PredsubResult *result, const PsDivision *found,
                               const int32_t *numbers, GError **error) {
  return report_column(result, "group", PREDSUB_ARRAY_INT32, 0,
                       numbers_at(predsub_result_get_graph(result), found, found->chosen, numbers),
                       error);
}

static gboolean report_levels(PredsubResult *result, const PsDivision *found,
                              const int32_t *numbers, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  gint64 vertices = predsub_graph_get_vertex_count(graph);
  g_autoptr(PredsubTable) table = predsub_table_new(graph);
  if (!table_take_column(table, array_renamed(predsub_graph_get_names(graph), "name", error),
                         error) ||
      (predsub_graph_get_sides(graph) &&
       !table_take_column(table, column_of_sides(graph, error), error)))
    return FALSE;
  for (int level = 0; level < found->level_count; level++) {
    g_autofree char *title = g_strdup_printf("level%d", level + 1);
    void *column =
        order_by_vertex(graph, numbers_at(graph, found, level, numbers), vertices, sizeof(int32_t));
    if (!table_take_column(
            table, array_take(title, PREDSUB_ARRAY_INT32, vertices, 0, column, error), error))
      return FALSE;
  }
  predsub_result_add_table(result, "levels", table);
  return TRUE;
}

static gboolean report_scales(PredsubResult *result, const PsDivision *found, GError **error) {
  g_autoptr(TableDraft) table =
      table_draft_new(COLUMNS(COUNT_COLUMN("level"), COUNT_COLUMN("groups"),
                              REAL_COLUMN("resolution"), REAL_COLUMN("stability")));
  GVariantBuilder list;
  g_variant_builder_init(&list, G_VARIANT_TYPE("aa{sv}"));
  for (int k = 0; k < found->level_count; k++) {
    const PsLevel *level = &found->levels[k];
    const double row[] = {k + 1, level->grouping.groups, level->resolution, level->stability};
    for (gsize c = 0; c < G_N_ELEMENTS(row); c++) table_draft_number(table, row[c]);
    GVariantDict entry;
    g_variant_dict_init(&entry, NULL);
    g_variant_dict_insert(&entry, "level", "x", (gint64)k + 1);
    g_variant_dict_insert(&entry, "groups", "x", (gint64)level->grouping.groups);
    if (!isnan(level->resolution))
      g_variant_dict_insert(&entry, "resolution", "d", level->resolution);
    if (!isnan(level->stability)) g_variant_dict_insert(&entry, "stability", "d", level->stability);
    g_variant_builder_add_value(&list, g_variant_dict_end(&entry));
  }
  predsub_result_set_value(result, "levels", g_variant_builder_end(&list));
  return table_draft_report(table, result, "scales", error);
}

static void describe_scale(PredsubResult *result, const PsDivision *found) {
  const PsLevel *chosen = &found->levels[found->chosen];
  if (found->basis == PS_BY_DEFAULT || found->basis == PS_BY_EARLIER)
    report_line(
        result,
        "The data show no one scale, so this is one of many fair divisions; its stability is %s.",
        rounded(chosen->stability, 2).text);
  if (found->level_count == 1) return;
  g_autoptr(GString) counts = g_string_new(NULL);
  for (int k = 0; k < found->level_count; k++)
    g_string_append_printf(counts, "%s%s",
                           k == 0                       ? ""
                           : k + 1 < found->level_count ? ", "
                                                        : " and ",
                           grouped(found->levels[k].grouping.groups).text);
  report_line(result,
              "This is level %d of the table 'levels', whose nested divisions have %s groups.",
              found->chosen + 1, counts->str);
}

gboolean cluster_report_levels(PredsubResult *result, const PsDivision *found,
                               const int32_t *numbers, GError **error) {
  static const char *const bases[] = {
      [PS_BY_COUNT] = "groups", [PS_BY_RESOLUTION] = "resolution", [PS_BY_PLATEAU] = "plateau",
      [PS_BY_MODEL] = "model",  [PS_BY_EARLIER] = "earlier",       [PS_BY_DEFAULT] = "none",
      [PS_BY_NOISE] = "noise"};
  const PsLevel *chosen = &found->levels[found->chosen];
  report_word(result, "scale", bases[found->basis]);
  report_count(result, "level", found->chosen + 1);
  if (!isnan(chosen->resolution)) report_number(result, "resolution", chosen->resolution);
  if (!isnan(chosen->stability)) report_number(result, "stability", chosen->stability);
  describe_scale(result, found);
  return report_levels(result, found, numbers, error) && report_scales(result, found, error);
}
