#include "matching.h"

#include "naming.h"
#include "report.h"

#include <string.h>

/* The degree of each row. In a graph that holds only events, it is the number of events that the
 * row takes part in. NULL without memory. */
static int32_t *count_degrees(PredsubGraph *graph) {
  const PredsubEvents *events = predsub_graph_get_events(graph);
  PsGraph rows = adjacency_of(graph);
  int32_t *degrees = ps_alloc(rows.vertices, sizeof(int32_t));
  for (int32_t row = 0; degrees && row < rows.vertices; row++)
    degrees[row] = (int32_t)ps_graph_degree(&rows, row);
  for (gint64 at = 0; degrees && events && events->only && at < events->starts[events->count]; at++)
    degrees[events->members[at]]++;
  return degrees;
}

static const char *first_name(const Roster *roster, guint graph) {
  return roster->entries[roster_places(roster, graph)[0]].name;
}

/* Refuses a graph that shares no name with any other, as it was most likely named in another way.
 * A small graph may just be a period with little activity. So a graph is refused only if it has
 * more than half of an equal share of all the vertices. */
static gboolean check_overlap(const Matching *self, const char *const *titles, GError **error) {
  const Roster *roster = &self->roster;
  guint count = self->graphs->len;
  for (guint k = 0; count > 1 && k < count; k++) {
    PredsubGraph *graph = self->graphs->pdata[k];
    gint64 rows = predsub_graph_get_vertex_count(graph), unshared = 0;
    while (unshared < rows && roster->entries[roster_places(roster, k)[unshared]].holders == 1)
      unshared++;
    if (unshared < rows || rows * 2 * count <= roster->count) continue;
    const char *advice = predsub_graph_get_attributes(graph)->len > 0
                             ? "; --names takes them from another attribute"
                             : "";
    if (count == 2 && rows < roster->count)
      return fail(error, PREDSUB_ERROR_DATA,
                  "the graphs share no vertex names, and vertices are matched by name: %s has %s, "
                  "for one, and %s has %s%s",
                  titles[0], quoted(first_name(roster, 0), -1).text, titles[1],
                  quoted(first_name(roster, 1), -1).text, advice);
    return fail(error, PREDSUB_ERROR_DATA,
                "the graph %s shares no vertex name with the others, and vertices are matched by "
                "name; it has %s, for one%s",
                quoted(titles[k], -1).text, quoted(first_name(roster, k), -1).text, advice);
  }
  return TRUE;
}

static gboolean apply_rule(Matching *self, MatchRule rule, GError **error) {
  Roster *roster = &self->roster;
  PredsubGraph **graphs = (PredsubGraph **)self->graphs->pdata;
  guint count = self->graphs->len;
  if (!rule.common && rule.least_degree == 0) return TRUE;
  for (int32_t k = 0; k < roster->count; k++)
    if (roster->entries[k].holders < (int)count) roster->entries[k].holders = 0;
  for (guint k = 0; rule.least_degree > 0 && k < count; k++) {
    auto_free int32_t *degrees = count_degrees(graphs[k]);
    if (!degrees) return fail_memory(error);
    for (int32_t row = 0; row < predsub_graph_get_vertex_count(graphs[k]); row++)
      if (degrees[row] < rule.least_degree)
        roster->entries[roster_places(roster, k)[row]].holders = 0;
  }
  return roster_compact(roster, graphs, error) &&
         (roster->count > 0 ||
          fail(error, PREDSUB_ERROR_DATA, "no vertex has %s in %s; lower --min-degree",
               counted(rule.least_degree, "edge", "edges").text,
               count == 2 ? "both graphs" : "all the graphs"));
}

gboolean matching_init(Matching *self, PredsubGraph *const *graphs, const char *const *titles,
                       guint count, MatchRule rule, GError **error) {
  *self = (Matching){g_ptr_array_new_with_free_func(g_object_unref)};
  for (guint k = 0; k < count; k++) g_ptr_array_add(self->graphs, g_object_ref(graphs[k]));
  PredsubGraph **named = (PredsubGraph **)self->graphs->pdata;
  if (!check_weights_kept(named, count, error) ||
      !name_by_labels(named, titles, count, &self->attribute, error) ||
      !roster_init(&self->roster, named, titles, count, error))
    return FALSE;
  for (int32_t k = 0; k < self->roster.count; k++)
    self->shared += self->roster.entries[k].holders == (int)count;
  return check_overlap(self, titles, error) && apply_rule(self, rule, error);
}

void matching_clear(Matching *self) {
  roster_clear(&self->roster);
  g_clear_pointer(&self->graphs, g_ptr_array_unref);
}

int32_t *matching_origins(const Matching *self, guint graph) {
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(self->graphs->pdata[graph]);
  const int32_t *places = roster_places(&self->roster, graph);
  int32_t *origins = ps_alloc(self->roster.count, sizeof(int32_t));
  if (origins) memset(origins, -1, (gsize)self->roster.count * sizeof(int32_t));
  for (int32_t row = 0; origins && row < rows->vertices; row++)
    if (places[row] >= 0) origins[places[row]] = rows->vertex_of[row];
  return origins;
}

gboolean warn_of_unnamed_rows(PredsubGraph *const *graphs, guint count, PredsubResult *result) {
  const PredsubAdjacency *first = NULL;
  for (guint k = 0; k < count; k++) {
    GVariant *reading = predsub_graph_get_reading(graphs[k]);
    if (!reading || !g_variant_lookup(reading, "by_row", "b", NULL) ||
        g_variant_lookup(reading, "names_given", "b", NULL))
      continue;
    const PredsubAdjacency *own = predsub_graph_get_adjacency(graphs[k]);
    if (!first) first = own;
    if (own->vertices == first->vertices && own->left == first->left) continue;
    report_warning(result,
                   "matrices without names are matched by row, and these have %s and %s. If one "
                   "lacks a vertex that is not the last, all later rows are mismatched. Give the "
                   "rows names, or give --names id if they do correspond",
                   grouped(first->vertices).text,
                   counted(own->vertices, "vertex", "vertices").text);
    return TRUE;
  }
  return FALSE;
}
