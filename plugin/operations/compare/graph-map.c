#include "graph-map.h"

#include "report.h"

#include <math.h>

enum {
  AXES = 3,              /* coordinates for each graph */
  MOST_IN_SUMMARY = 100, /* graphs whose whole matrix of distances goes into the summary */
};

static int nearest_to(PsGram gram, int own) {
  int nearest = own == 0;
  for (int other = 0; other < gram.order; other++)
    if (other != own &&
        ps_gram_square_distance(gram, own, other) < ps_gram_square_distance(gram, own, nearest))
      nearest = other;
  return nearest;
}

static double *list_distances(PsGram gram) {
  int64_t order = gram.order;
  double *distances = ps_alloc(order * order, sizeof(double));
  for (int64_t k = 0; distances && k < order * order; k++)
    distances[k] = sqrt(ps_gram_square_distance(gram, k / order, k % order));
  return distances;
}

typedef struct {
  const char *name, *group, *block, *nearest;
  double edges;
} Row;

static Row row_of(const Collection *collection, const Design *design, int k) {
  const Member *member = collection_member(collection, design->chosen[k]);
  return (Row){
      member->title, design->groups->pdata[design->design.group[k]],
      design->design.block ? design->blocks->pdata[design->design.block[k]] : NULL,
      collection_member(collection, design->chosen[nearest_to(collection->gram, k)])->title,
      (double)member->edges};
}

static void summarise(const Collection *collection, const Design *design, const double *coordinates,
                      const double *distances, PredsubResult *result) {
  int64_t count = collection->gram.order, nearest_in_group = 0;
  GVariantBuilder graphs, rows;
  g_variant_builder_init(&graphs, G_VARIANT_TYPE("aa{sv}"));
  for (int k = 0; k < count; k++) {
    Row row = row_of(collection, design, k);
    nearest_in_group +=
        design->design.group[k] == design->design.group[nearest_to(collection->gram, k)];
    g_variant_builder_add_parsed(
        &graphs, "{'name': <%s>, 'group': <%s>, 'edges': <%x>, 'nearest': <%s>, 'coordinates': %v}",
        row.name, row.group, (gint64)row.edges, row.nearest,
        variant_of_numbers(coordinates + (int64_t)k * AXES, AXES));
  }
  predsub_result_set_value(result, "graphs", g_variant_builder_end(&graphs));
  report_count(result, "nearest_in_group", nearest_in_group);
  report_line(result, "The nearest graph is of the same group for %s of %s.",
              grouped(nearest_in_group).text, grouped(count).text);
  if (count > MOST_IN_SUMMARY) return;
  g_variant_builder_init(&rows, G_VARIANT_TYPE("aad"));
  for (int64_t k = 0; k < count; k++)
    g_variant_builder_add_value(&rows, variant_of_numbers(distances + k * count, (int)count));
  predsub_result_set_value(result, "distances", g_variant_builder_end(&rows));
}

static gboolean tabulate(const Collection *collection, const Design *design, PredsubTable *table,
                         GError **error) {
  int count = collection->gram.order;
  g_auto(TextList) names = {0}, groups = {0}, blocks = {0}, nearest = {0};
  auto_free double *edges = ps_alloc(count, sizeof(double));
  if (!edges) return fail_memory(error);
  for (int k = 0; k < count; k++) {
    Row row = row_of(collection, design, k);
    edges[k] = row.edges;
    if (!text_list_add(&names, row.name, -1, error) ||
        !text_list_add(&groups, row.group, -1, error) ||
        (row.block && !text_list_add(&blocks, row.block, -1, error)) ||
        !text_list_add(&nearest, row.nearest, -1, error))
      return FALSE;
  }
  return table_take_column(table, text_list_finish(&names, "graph", error), error) &&
         table_take_column(table, text_list_finish(&groups, "group", error), error) &&
         (blocks.count == 0 ||
          table_take_column(table, text_list_finish(&blocks, "block", error), error)) &&
         table_take_column(
             table,
             array_take("edges", PREDSUB_ARRAY_FLOAT64, count, 0, g_steal_pointer(&edges), error),
             error) &&
         table_take_column(table, text_list_finish(&nearest, "nearest", error), error);
}

gboolean graph_map_report(const Collection *collection, const Design *design, PredsubResult *result,
                          GError **error) {
  int count = collection->gram.order;
  double shares[AXES];
  auto_free double *coordinates = ps_alloc((int64_t)count * AXES, sizeof(double));
  auto_free double *distances = list_distances(collection->gram);
  if (!coordinates || !distances) return fail_memory(error);
  if (!check_status(ps_gram_coordinates(collection->gram, AXES, coordinates, shares), error))
    return FALSE;
  report_numbers(result, "coordinate_shares", shares, AXES);
  summarise(collection, design, coordinates, distances, result);
  if (!is_changed(collection->operation, "out-graphs")) return TRUE;
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  predsub_result_add_table(result, "graphs", table);
  return tabulate(collection, design, table, error) &&
         table_take_column(table,
                           array_take("x", PREDSUB_ARRAY_FLOAT64, count, AXES,
                                      g_steal_pointer(&coordinates), error),
                           error) &&
         table_take_column(table,
                           array_take("distance", PREDSUB_ARRAY_FLOAT64, count, count,
                                      g_steal_pointer(&distances), error),
                           error);
}
