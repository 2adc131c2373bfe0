#include "roster.h"

#include "name-order.h"

static RosterEntry entry_of(PredsubGraph *graph, int32_t row) {
  return (RosterEntry){name_of_row(graph, row), is_right_row(graph, row), 1};
}

/* Orders two entries as a graph does its rows: by side, and then by name. */
static int compare_entries(RosterEntry a, RosterEntry b) {
  return a.right != b.right ? a.right - b.right : name_compare(a.name, b.name);
}

static gboolean check_kind(PredsubGraph *a, PredsubGraph *b, GError **error) {
  const char *kind = !predsub_graph_get_sides(a) != !predsub_graph_get_sides(b)     ? "bipartite"
                     : predsub_graph_is_directed(a) != predsub_graph_is_directed(b) ? "directed"
                     : predsub_graph_is_weighted(a) != predsub_graph_is_weighted(b) ? "weighted"
                                                                                    : NULL;
  return !kind || fail(error, PREDSUB_ERROR_USAGE, "one graph is %s and the other is not", kind);
}

/* Merges a graph's vertices into the roster. Both are sorted, so one pass does it. */
static gboolean merge(Roster *roster, PredsubGraph *graph, const char *title, GError **error) {
  int32_t rows = predsub_graph_get_adjacency(graph)->vertices, old = 0;
  gint64 count = 0;
  auto_free RosterEntry *merged = ps_alloc((int64_t)roster->count + rows, sizeof(RosterEntry));
  if (!merged) return fail_memory(error);
  for (int32_t row = 0; row < rows; row++) {
    RosterEntry own = entry_of(graph, row);
    if (!*own.name || (row > 0 && compare_entries(merged[count - 1], own) == 0))
      return fail(error, PREDSUB_ERROR_DATA,
                  "vertices are matched by name, and in graph %s the name %s is empty or repeated",
                  title, quoted(own.name, -1).text);
    int order = 1;
    while (old < roster->count && (order = compare_entries(roster->entries[old], own)) < 0)
      merged[count++] = roster->entries[old++];
    if (order == 0) own.holders += roster->entries[old++].holders;
    merged[count++] = own;
  }
  while (old < roster->count) merged[count++] = roster->entries[old++];
  if (count > PREDSUB_MAX_VERTICES)
    return fail(error, PREDSUB_ERROR_DATA,
                "together the graphs have more vertices than the limit of %s",
                grouped(PREDSUB_MAX_VERTICES).text);
  free(roster->entries);
  roster->entries = g_steal_pointer(&merged);
  roster->count = (int32_t)count;
  return TRUE;
}

/* The entry of each of a graph's rows. If the graph has as many rows as the roster, no names need
 * comparing. NULL without memory. */
static int32_t *find_places(const Roster *roster, PredsubGraph *graph) {
  int32_t rows = predsub_graph_get_adjacency(graph)->vertices,
          *places = ps_alloc(rows, sizeof(int32_t));
  for (int32_t row = 0, at = 0; places && row < rows; row++) {
    while (rows < roster->count && compare_entries(roster->entries[at], entry_of(graph, row)) < 0)
      at++;
    places[row] = at++;
  }
  return places;
}

gboolean roster_init(Roster *roster, PredsubGraph **graphs, const char *const *titles, guint count,
                     GError **error) {
  *roster = (Roster){.places = g_ptr_array_new_with_free_func(free)};
  for (guint k = 0; k < count; k++)
    if (!check_kind(graphs[0], graphs[k], error) || !merge(roster, graphs[k], titles[k], error))
      return FALSE;
  for (guint k = 0; k < count; k++) {
    g_ptr_array_add(roster->places, find_places(roster, graphs[k]));
    if (!roster_places(roster, k)) return fail_memory(error);
  }
  return TRUE;
}

void roster_clear(Roster *roster) {
  free(roster->entries);
  g_clear_pointer(&roster->places, g_ptr_array_unref);
}

gboolean roster_compact(Roster *roster, PredsubGraph **graphs, GError **error) {
  auto_free int32_t *moved = ps_alloc(roster->count, sizeof(int32_t));
  if (!moved) return fail_memory(error);
  int32_t kept = 0;
  for (int32_t k = 0; k < roster->count; k++) {
    moved[k] = roster->entries[k].holders > 0 ? kept : -1;
    if (moved[k] >= 0) roster->entries[kept++] = roster->entries[k];
  }
  roster->count = kept;
  for (guint k = 0; k < roster->places->len; k++)
    for (int32_t row = 0; row < predsub_graph_get_adjacency(graphs[k])->vertices; row++)
      roster_places(roster, k)[row] = moved[roster_places(roster, k)[row]];
  return TRUE;
}

int32_t roster_count_left(const Roster *roster) {
  int32_t left = 0;
  while (left < roster->count && !roster->entries[left].right) left++;
  return left;
}

PredsubGraph *roster_graph(const Roster *roster, PredsubGraph *like, PredsubArray *edges,
                           GError **error) {
  g_auto(TextList) list = {0};
  for (int32_t k = 0; k < roster->count; k++)
    if (!text_list_add(&list, roster->entries[k].name, -1, error)) return NULL;
  g_autoptr(PredsubArray) names = text_list_finish(&list, "name", error);
  if (!names) return NULL;
  if (!predsub_graph_get_sides(like))
    return predsub_graph_new(roster->count, edges, NULL, names, predsub_graph_is_directed(like),
                             error);
  g_autoptr(PredsubArray) sides = array_of_sides(roster->count, roster_count_left(roster), error);
  return sides ? predsub_graph_new_bipartite(sides, edges, NULL, names, error) : NULL;
}
