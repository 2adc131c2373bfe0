#include "vertices.h"

#include "array-private.h"
#include "graph-private.h"

PredsubArray *described_find(GPtrArray *attributes, const char *name) {
  PredsubArray *found = array_list_find(attributes, name);
  for (guint k = 0; !found && k < attributes->len; k++)
    if (g_ascii_strcasecmp(predsub_array_get_name(attributes->pdata[k]), name) == 0)
      found = attributes->pdata[k];
  return found;
}

char *described_list(GPtrArray *attributes) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint k = 0; k < attributes->len; k++)
    g_ptr_array_add(names, (gpointer)predsub_array_get_name(attributes->pdata[k]));
  return listed_choices(names);
}

/* Sets right[vertex] from an attribute with exactly two values. The value that sorts first as
 * text is the left side. Returns FALSE if the attribute is NULL, if it does not have two values,
 * or if an edge lies within one side. */
static gboolean split_by(const Described *described, PredsubArray *attribute, guint8 *right) {
  g_autoptr(PredsubArray) texts =
      attribute && described->vertices > 0 ? array_as_text(attribute, NULL) : NULL;
  const char *least = texts ? predsub_array_get_text(texts, 0) : NULL, *other = NULL;
  for (int64_t vertex = 0; texts && vertex < described->vertices; vertex++)
    if (strcmp(predsub_array_get_text(texts, vertex), least) < 0)
      least = predsub_array_get_text(texts, vertex);
  for (int64_t vertex = 0; texts && vertex < described->vertices; vertex++) {
    const char *value = predsub_array_get_text(texts, vertex);
    right[vertex] = strcmp(value, least) != 0;
    if (right[vertex] && other && strcmp(value, other) != 0) return FALSE;
    if (right[vertex]) other = value;
  }
  const int32_t *ends = array_data(described->edges);
  for (gint64 k = 0; other && k < predsub_array_get_rows(described->edges); k++)
    if (right[ends[2 * k]] == right[ends[2 * k + 1]]) return FALSE;
  return other != NULL;
}

/* Finds the sides if the file states them: by the size of its first mode, or in a vertex
 * attribute such as NetworkX's "bipartite" or igraph's "type". */
static gboolean find_stated_sides(const Described *described, guint8 *right) {
  static const char *const titles[] = {"bipartite", "type", "side", "mode"};
  for (int64_t vertex = 0; described->left > 0 && vertex < described->vertices; vertex++)
    right[vertex] = vertex >= described->left;
  gboolean found = described->left > 0;
  for (gsize k = 0; !found && k < G_N_ELEMENTS(titles); k++)
    found = split_by(described, described_find(described->vertex_attributes, titles[k]), right);
  return found;
}

/* For a file that states no sides: each edge's second end goes on the right, and all other
 * vertices on the left. Fails if a vertex is both a first and a second end. */
static gboolean split_by_ends(const Described *described, guint8 *right, GError **error) {
  const int32_t *ends = array_data(described->edges);
  gint64 count = predsub_array_get_rows(described->edges);
  memset(right, 0, (gsize)described->vertices);
  for (gint64 k = 0; k < count; k++) right[ends[2 * k + 1]] = 1;
  for (gint64 k = 0; k < count; k++)
    if (right[ends[2 * k]])
      return fail(error, PREDSUB_ERROR_DATA,
                  "--bipartite finds no two sides that every edge joins; give the vertices an "
                  "attribute 'bipartite' or 'type' with two values");
  return TRUE;
}

static gboolean find_sides(const Described *described, const ReadOptions *options,
                           PredsubArray **sides, GError **error) {
  auto_free guint8 *right = ps_alloc(described->vertices, 1);
  if (!right) return fail_memory(error);
  gboolean stated = find_stated_sides(described, right);
  if (stated && !options->bipartite)
    read_notice(options, "the graph is two-mode, and was read as one set of vertices; --bipartite "
                         "keeps the sides apart");
  if (!options->bipartite) return TRUE;
  if (!stated && !split_by_ends(described, right, error)) return FALSE;
  *sides = array_take("side", PREDSUB_ARRAY_BOOLEAN, described->vertices, 0,
                      g_steal_pointer(&right), error);
  return TRUE;
}

/* A name that is empty, or that two vertices of one side share; or NULL. The rows of each side
 * are sorted by name, so equal names are adjacent. */
static const char *first_unfit(PredsubGraph *graph) {
  const char *before = "";
  for (int32_t row = 0; row < graph->view.vertices; row++) {
    const char *name = predsub_array_get_text(graph->names, graph->view.vertex_of[row]);
    if (!*name || (row != graph->view.left && strcmp(name, before) == 0)) return name;
    before = name;
  }
  return NULL;
}

/* A graph without edges whose vertices are named by `attribute`, or NULL. If a name is empty or
 * repeated, `why` gets the reason and `error` is not set, so that the caller may try another. */
static PredsubGraph *named_by(const Described *described, PredsubArray *attribute,
                              PredsubArray *sides, char **why, GError **error) {
  g_autoptr(PredsubArray) names = array_as_text(attribute, error);
  g_autoptr(PredsubGraph) graph = names ? graph_new_named(names, sides, error) : NULL;
  const char *unfit = graph && !described->any_names ? first_unfit(graph) : NULL;
  if (!unfit) return g_steal_pointer(&graph);
  *why = g_strdup_printf("the attribute %s cannot name the vertices, as %s%s",
                         quoted(predsub_array_get_name(attribute), -1).text,
                         *unfit ? "two are called " : "some have none",
                         *unfit ? quoted(unfit, -1).text : "");
  return NULL;
}

static PredsubGraph *numbered(const Described *described, PredsubArray *sides, GError **error) {
  g_autoptr(PredsubArray) numbers =
      graph_number_names(described->vertices, described->first_number, error);
  return numbers ? graph_new_named(numbers, sides, error) : NULL;
}

static PredsubGraph *named_as_asked(const Described *described, PredsubArray *sides,
                                    const ReadOptions *options, GError **error) {
  PredsubArray *attribute = described_find(described->vertex_attributes, options->names);
  if (!attribute && strcmp(options->names, "id") == 0) return numbered(described, sides, error);
  g_autofree char *why = NULL, *others = described_list(described->vertex_attributes);
  PredsubGraph *graph = attribute ? named_by(described, attribute, sides, &why, error) : NULL;
  if (why) fail(error, PREDSUB_ERROR_DATA, "%s", why);
  if (!attribute)
    fail(error, PREDSUB_ERROR_DATA, "--names asks for %s, and the vertices have %s",
         quoted(options->names, -1).text, *others ? others : "no attributes");
  if (graph) reading_set(&options->reading->names, predsub_array_get_name(attribute));
  return graph;
}

PredsubGraph *described_vertices(const Described *described, const ReadOptions *options,
                                 GError **error) {
  g_autoptr(PredsubArray) sides = NULL;
  if (!find_sides(described, options, &sides, error)) return NULL;
  if (options->names) return named_as_asked(described, sides, options, error);
  for (const char *const *place = described->name_attributes; *place; place++) {
    PredsubArray *attribute = array_list_find(described->vertex_attributes, *place);
    if (!attribute) continue;
    g_autofree char *why = NULL;
    PredsubGraph *graph = named_by(described, attribute, sides, &why, error);
    if (graph && !described->matrix) reading_set(&options->reading->names, *place);
    if (!why) return graph;
    read_notice(options, "%s", why);
  }
  return numbered(described, sides, error);
}
