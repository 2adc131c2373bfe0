#include "collection-members.h"

#include "naming.h"
#include "report.h"
#include "roster.h"

#include <math.h>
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

/* Adds a member, whose vertex i is row `rows[i]` of an input, or else row i. */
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

static gboolean has_value(PredsubArray *attribute, int32_t vertex) {
  const char *text = predsub_array_get_text(attribute, vertex);
  return text ? *text != '\0' : !isnan(predsub_array_get_number(attribute, vertex, 0));
}

/* Gives each vertex the value of an attribute from the first graph that has one for it. Graphs may
 * disagree on its type, so it is text unless one graph has all the vertices. */
static gboolean merge_attribute(Collection *self, const Roster *roster, PredsubArray *first,
                                gboolean label, GError **error) {
  const char *name = predsub_array_get_name(first);
  typedef struct {
    PredsubArray *attribute;
    int32_t vertex;
  } Origin;
  auto_free Origin *origins = ps_alloc_zero(roster->count, sizeof(Origin));
  if (!origins) return fail_memory(error);
  for (guint k = 0; k < self->inputs->len; k++) {
    PredsubArray *attribute = find_attribute(self->inputs->pdata[k], name);
    const PredsubAdjacency *rows = predsub_graph_get_adjacency(self->inputs->pdata[k]);
    for (int32_t row = 0; attribute && row < rows->vertices; row++) {
      Origin *origin = &origins[roster_places(roster, k)[row]];
      if (!origin->attribute && has_value(attribute, rows->vertex_of[row]))
        *origin = (Origin){attribute, rows->vertex_of[row]};
    }
  }
  gboolean numeric = TRUE;
  for (int32_t k = 0; k < roster->count; k++)
    numeric = numeric && (!origins[k].attribute ||
                          !predsub_array_get_text(origins[k].attribute, origins[k].vertex));
  g_auto(TextList) texts = {0};
  auto_free double *numbers = ps_alloc(roster->count, sizeof(double));
  if (!numbers) return fail_memory(error);
  for (int32_t k = 0; k < roster->count; k++) {
    Origin origin = origins[k];
    const char *text =
        origin.attribute ? predsub_array_get_text(origin.attribute, origin.vertex) : "";
    numbers[k] =
        origin.attribute ? predsub_array_get_number(origin.attribute, origin.vertex, 0) : NAN;
    if (!numeric && !text_list_add(&texts, text ? text : rounded(numbers[k], 15).text, -1, error))
      return FALSE;
  }
  g_autoptr(PredsubArray) merged = numeric ? array_take(name, PREDSUB_ARRAY_FLOAT64, roster->count,
                                                        0, g_steal_pointer(&numbers), error)
                                           : text_list_finish(&texts, name, error);
  return merged && predsub_graph_add_attribute(self->graph, merged, label, error);
}

static gboolean make_graph(Collection *self, const Roster *roster, GError **error) {
  PredsubGraph *first = self->inputs->pdata[0];
  g_autoptr(PredsubArray) none = predsub_array_new_blank("edges", PREDSUB_ARRAY_INT32, 0, 2, error);
  if (!none || !(self->graph = roster_graph(roster, first, none, error))) return FALSE;
  GPtrArray *attributes = predsub_graph_get_attributes(first);
  for (guint k = 0; k < attributes->len; k++) {
    PredsubArray *attribute = attributes->pdata[k];
    if (predsub_array_get_columns(attribute) == 0 &&
        strcmp(predsub_array_get_name(attribute), "name") != 0 &&
        !merge_attribute(self, roster, attribute,
                         g_ptr_array_find(predsub_graph_get_labels(first), attribute, NULL), error))
      return FALSE;
  }
  return TRUE;
}

/* A graph that shares no name with any other was most likely named in another way. */
static gboolean check_overlap(const Collection *self, const Roster *roster, GPtrArray *titles,
                              GError **error) {
  for (guint k = 0; self->inputs->len > 1 && k < self->inputs->len; k++) {
    int32_t rows = predsub_graph_get_adjacency(self->inputs->pdata[k])->vertices, lone = 0;
    while (lone < rows && roster->entries[roster_places(roster, k)[lone]].holders == 1) lone++;
    /* A small one may be a quiet period. */
    if (lone == rows && (gint64)rows * 2 * self->inputs->len > roster->count)
      return fail(error, PREDSUB_ERROR_DATA,
                  "the graph %s shares no vertex name with the others, and vertices are matched by "
                  "name; it has %s, for one",
                  quoted(titles->pdata[k], -1).text,
                  quoted(roster->entries[roster_places(roster, k)[0]].name, -1).text);
  }
  return TRUE;
}

gboolean collection_list_members(Collection *self, PredsubResult *result, GError **error) {
  g_autoptr(GPtrArray) titles = title_inputs(self->inputs);
  PredsubGraph **graphs = (PredsubGraph **)self->inputs->pdata;
  const char *attribute = NULL;
  g_auto(Roster) roster = {0};
  if (!name_all_by_labels(graphs, (const char *const *)titles->pdata, titles->len, &attribute,
                          error) ||
      !check_weights_kept(graphs, titles->len, error) ||
      !roster_init(&roster, graphs, (const char *const *)titles->pdata, titles->len, error) ||
      !check_overlap(self, &roster, titles, error) || !make_graph(self, &roster, error))
    return FALSE;
  if (attribute) report_matching(result, attribute);
  for (guint k = 0; k < self->inputs->len; k++) {
    if (!add_members(self, k, predsub_graph_get_title(graphs[k]), titles->pdata[k], &roster, error))
      return FALSE;
    g_clear_pointer(&roster.places->pdata[k], free);
  }
  return TRUE;
}
