#include "graph-map.h"

#include "compare/coordinates.h"
#include "report.h"

#include <math.h>

enum {
  DEFAULT_AXES = 3,
  MOST_IN_SUMMARY = 100, /* graphs whose whole matrix of distances goes into the summary */
};

typedef struct {
  const Collection *collection;
  const Design *design;
  PsGram gram;
  int axes;
  double *coordinates, *shares;
  int32_t *nearest;
} Map;

static void map_clear(Map *map) {
  ps_gram_clear(&map->gram);
  free(map->coordinates);
  free(map->shares);
  free(map->nearest);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Map, map_clear)

void graph_map_add_options(PredsubOperationClass *klass) {
  add_integer(
      klass, "coordinates", "K",
      "The coordinates that each graph gets; three suit a plot, and a classifier may want 50", 2,
      PS_MOST_GRAPHS, DEFAULT_AXES);
  add_output(klass, "out-graphs",
             "A table of the graphs, with their coordinates and their distances");
}

static void find_nearest(Map *map) {
  int order = map->gram.order;
  g_autofree double *squares =
      g_new(double, (gsize)order); /* the diagonal, where it is quick to read */
  for (int k = 0; k < order; k++) squares[k] = *ps_gram_at(map->gram, k, k);
  for (int own = 0; own < order; own++) {
    double least = INFINITY;
    for (int other = 0; other < order; other++) {
      double square = squares[own] + squares[other] - 2 * *ps_gram_at(map->gram, own, other);
      if (other == own || square >= least || least == 0) continue;
      least = fmax(0, square);
      map->nearest[own] = other;
    }
  }
}

/* Replaces the inner products with the distances. */
static void take_distances(PsGram gram) {
  g_autofree double *squares = g_new(double, (gsize)gram.order);
  for (int k = 0; k < gram.order; k++) squares[k] = *ps_gram_at(gram, k, k);
  for (int s = 0; s < gram.order; s++)
    for (int t = 0; t < gram.order; t++)
      *ps_gram_at(gram, s, t) = sqrt(MAX(0, squares[s] + squares[t] - 2 * *ps_gram_at(gram, s, t)));
}

static const Member *member_of(const Map *map, int graph) {
  return collection_member(map->collection, map->design->chosen[graph]);
}

static void summarise(const Map *map, PredsubResult *result) {
  const Design *design = map->design;
  const int32_t *group = design->cohort.design.group;
  int64_t count = map->gram.order, nearest_in_group = 0;
  GVariantBuilder graphs, rows;
  g_variant_builder_init(&graphs, G_VARIANT_TYPE("aa{sv}"));
  for (int k = 0; k < count; k++) {
    nearest_in_group += group[k] == group[map->nearest[k]];
    g_variant_builder_add_parsed(
        &graphs, "{'name': <%s>, %s: %v, 'edges': <%x>, 'nearest': <%s>, 'coordinates': %v}",
        member_of(map, k)->title, design->cohort.trend ? "trend" : "group",
        design->cohort.trend ? g_variant_new_double(design->cohort.trend[k])
                             : g_variant_new_string(design->groups->pdata[group[k]]),
        member_of(map, k)->edges, member_of(map, map->nearest[k])->title,
        variant_of_numbers(map->coordinates + (int64_t)k * map->axes,
                           MIN(map->axes, DEFAULT_AXES)));
  }
  report_numbers(result, "coordinate_shares", map->shares, map->axes);
  predsub_result_set_value(result, "graphs", g_variant_builder_end(&graphs));
  if (!design->cohort.trend) report_count(result, "nearest_in_group", nearest_in_group);
  /* A subject's graphs are nearest to each other, which says nothing of the groups. */
  if (!design->cohort.trend && !design->cohort.subject)
    report_line(result, "The nearest graph is of the same group for %s of %s.",
                grouped(nearest_in_group).text, grouped(count).text);
  if (count > MOST_IN_SUMMARY) return;
  g_variant_builder_init(&rows, G_VARIANT_TYPE("aad"));
  for (int64_t k = 0; k < count; k++)
    g_variant_builder_add_value(&rows, variant_of_numbers(ps_gram_at(map->gram, k, 0), (int)count));
  predsub_result_set_value(result, "distances", g_variant_builder_end(&rows));
}

/* Adds a column with the name of each graph's number, or with its own name if `numbers` is NULL. It
 * adds none if there are no names. */
static gboolean add_names(const Map *map, PredsubTable *table, const char *title, GPtrArray *names,
                          const int32_t *numbers, GError **error) {
  g_auto(TextList) list = {0};
  if (names->len == 0) return TRUE;
  for (int k = 0; k < map->gram.order; k++)
    if (!text_list_add(&list, names->pdata[numbers ? numbers[k] : k], -1, error)) return FALSE;
  return table_take_column(table, text_list_finish(&list, title, error), error);
}

/* Takes over `values`. */
static gboolean add_numbers(const Map *map, PredsubTable *table, const char *title, int columns,
                            double *values, GError **error) {
  return table_take_column(
      table, array_take(title, PREDSUB_ARRAY_FLOAT64, map->gram.order, columns, values, error),
      error);
}

static double *copy_of(const double *values, int count) {
  double *copy = ps_alloc(count, sizeof(double));
  return copy ? memcpy(copy, values, (gsize)count * sizeof(double)) : NULL;
}

static gboolean tabulate(Map *map, PredsubTable *table, GError **error) {
  const Design *design = map->design;
  const PsCohort *cohort = &design->cohort;
  int count = map->gram.order;
  g_autoptr(GPtrArray) titles = g_ptr_array_new();
  g_autofree double *edges = g_new(double, (gsize)count);
  for (int k = 0; k < count; k++) {
    g_ptr_array_add(titles, member_of(map, k)->title);
    edges[k] = (double)member_of(map, k)->edges;
  }
  return add_names(map, table, "graph", titles, NULL, error) &&
         add_names(map, table, "group", design->groups, cohort->design.group, error) &&
         (!cohort->trend ||
          add_numbers(map, table, "trend", 0, copy_of(cohort->trend, count), error)) &&
         add_names(map, table, "block", design->blocks, cohort->design.block, error) &&
         add_names(map, table, "subject", design->subjects, cohort->subject, error) &&
         add_numbers(map, table, "edges", 0, copy_of(edges, count), error) &&
         add_names(map, table, "nearest", titles, map->nearest, error) &&
         add_numbers(map, table, "x", map->axes, g_steal_pointer(&map->coordinates), error) &&
         add_numbers(map, table, "distance", count, g_steal_pointer(&map->gram.values), error);
}

gboolean graph_map_report(const Collection *collection, const Design *design, PredsubResult *result,
                          GError **error) {
  PsContext context = context_of(collection->operation);
  int count = design_graphs(design);
  gboolean tabulated = is_changed(collection->operation, "out-graphs");
  g_auto(Map) map = {collection, design};
  g_object_get(collection->operation, "coordinates", &map.axes, NULL);
  int most = MAX(DEFAULT_AXES, count - 1);
  if (map.axes > most)
    report_warning(result, "%s have only %d coordinates", counted(count, "graph", "graphs").text,
                   map.axes = most);
  map.coordinates = ps_alloc((int64_t)count * map.axes, sizeof(double));
  map.shares = ps_alloc(map.axes, sizeof(double));
  map.nearest = ps_alloc_zero(count, sizeof(int32_t));
  if (!map.coordinates || !map.shares || !map.nearest) return fail_memory(error);
  if (!check_status(ps_gram_of_units(&context, collection->units, &collection->basis, &map.gram),
                    error) ||
      !check_status(ps_gram_coordinates(&context, map.gram, map.axes, map.coordinates, map.shares),
                    error))
    return FALSE;
  find_nearest(&map);
  if (tabulated || count <= MOST_IN_SUMMARY) take_distances(map.gram);
  summarise(&map, result);
  if (!tabulated) return TRUE;
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  predsub_result_add_table(result, "graphs", table);
  return tabulate(&map, table, error);
}
