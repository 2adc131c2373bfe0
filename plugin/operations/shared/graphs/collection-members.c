#include "collection-members.h"

#include "matching.h"
#include "report.h"

#include <string.h>

gsize length_without_extension(const char *name, gsize length) {
  enum { LONGEST = 9 };
  gsize start = length;
  while (start > 0 && g_ascii_isalnum(name[start - 1])) start--;
  return start > 1 && name[start - 1] == '.' && start < length && length - start <= LONGEST &&
                 g_ascii_isalpha(name[start])
             ? start - 1
             : 0;
}

/* The names of the files without their folders and extensions, unless two would be the same. */
static GPtrArray *title_inputs(GPtrArray *inputs) {
  GPtrArray *titles = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint k = 0; k < inputs->len; k++) {
    const char *path = predsub_graph_get_title(inputs->pdata[k]);
    char *title = path ? g_path_get_basename(path) : g_strdup_printf("%u", k + 1);
    for (gsize length = 0; (length = length_without_extension(title, strlen(title))) > 0;)
      title[length] = '\0';
    g_ptr_array_add(titles, title);
    g_hash_table_add(seen, title);
  }
  gboolean distinct = g_hash_table_size(seen) == inputs->len;
  for (guint k = 0; !distinct && k < inputs->len; k++) {
    if (!predsub_graph_get_title(inputs->pdata[k])) continue;
    g_free(titles->pdata[k]);
    titles->pdata[k] = g_strdup(predsub_graph_get_title(inputs->pdata[k]));
  }
  return titles;
}

/* Adds a member. Its vertex i is row `rows[i]` of an input, or row i if `rows` is NULL. `places`
 * maps the rows of that input to the shared ones, of which there are `vertices`. A member that has
 * all the shared vertices needs no map. */
static gboolean add_member(Collection *self, Member member, const int32_t *rows,
                           const int32_t *places, int32_t vertices, GError **error) {
  const PsGraph *graph = &member.placed.graph;
  int32_t *place =
      graph->vertices < vertices ? ps_alloc(ps_graph_rows(graph), sizeof(int32_t)) : NULL;
  for (int64_t row = 0; place && row < ps_graph_rows(graph); row++) {
    int64_t own = row % graph->vertices;
    place[row] = places[rows ? rows[own] : own] + (row < graph->vertices ? 0 : vertices);
  }
  member.edges = ps_graph_entries(graph) / 2;
  member.placed.place = place;
  member.placed.gain = 1;
  g_ptr_array_add(self->owned, place);
  g_array_append_val(self->members, member);
  return place || graph->vertices == vertices || fail_memory(error);
}

/* Adds an input as one member, or as one for each part if it was split into layers or periods. */
static gboolean add_members(Collection *self, guint input, const char *path, const char *title,
                            const Roster *roster, GError **error) {
  PredsubGraph *graph = self->inputs->pdata[input];
  const int32_t *places = roster_places(roster, input);
  const PredsubPart *part = NULL;
  if (!predsub_graph_get_part(graph, 0))
    return add_member(self, (Member){g_strdup(title), path, .placed.graph = adjacency_of(graph)},
                      NULL, places, roster->count, error);
  for (guint k = 0; (part = predsub_graph_get_part(graph, k)); k++) {
    Member member = {self->inputs->len > 1 ? g_strdup_printf("%s:%s", title, part->title)
                                           : g_strdup(part->title),
                     .placed.graph = {part->vertices, predsub_graph_is_directed(graph),
                                      (int64_t *)part->offsets, (int32_t *)part->targets,
                                      (double *)part->weights}};
    if (!add_member(self, member, part->rows, places, roster->count, error)) return FALSE;
  }
  return TRUE;
}

static gboolean make_graph(Collection *self, const Roster *roster, GError **error) {
  PredsubGraph **graphs = (PredsubGraph **)self->inputs->pdata;
  g_autoptr(PredsubArray) none = predsub_array_new_blank("edges", PREDSUB_ARRAY_INT32, 0, 2, error);
  self->graph = none ? roster_graph(roster, graphs[0], none, error) : NULL;
  return self->graph && roster_merge_attributes(roster, graphs, self->graph, error);
}

gboolean collection_list_members(Collection *self, PredsubResult *result, GError **error) {
  g_autoptr(GPtrArray) titles = title_inputs(self->inputs);
  g_auto(Matching) matching = {0};
  if (!matching_init(&matching, (PredsubGraph **)self->inputs->pdata,
                     (const char *const *)titles->pdata, titles->len, (MatchRule){0}, error))
    return FALSE;
  g_ptr_array_unref(self->inputs);
  self->inputs = g_ptr_array_ref(matching.graphs);
  if (!make_graph(self, &matching.roster, error)) return FALSE;
  if (matching.attribute) report_matching(result, matching.attribute);
  for (guint k = 0; k < self->inputs->len; k++) {
    if (!add_members(self, k, predsub_graph_get_title(self->inputs->pdata[k]), titles->pdata[k],
                     &matching.roster, error))
      return FALSE;
    g_clear_pointer(&matching.roster.places->pdata[k], free);
  }
  return TRUE;
}
