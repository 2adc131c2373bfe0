#include "operations.h"

#include "name-order.h"
#include "title-words.h"

#include <string.h>

static GParamSpec *spec_of(PredsubOperation *operation, const char *name) {
  return g_object_class_find_property(G_OBJECT_GET_CLASS(operation), name);
}

const char *choice_word(PredsubOperation *operation, const char *name, int value) {
  return g_enum_get_value(G_PARAM_SPEC_ENUM(spec_of(operation, name))->enum_class, value)
      ->value_nick;
}

gboolean is_changed(PredsubOperation *operation, const char *name) {
  g_auto(GValue) value = G_VALUE_INIT;
  g_object_get_property(G_OBJECT(operation), name, &value);
  return !g_param_value_defaults(spec_of(operation, name), &value);
}

uint64_t seed_of(PredsubOperation *operation) {
  gint64 seed = 0;
  g_object_get(operation, "seed", &seed, NULL);
  return (uint64_t)seed;
}

typedef enum { TRANSFORM_NONE, TRANSFORM_RANK } Transform;

const char TRANSFORM_HELP[] =
    "Use the weights as they are, or their ranks, which tames a heavy tail";

void add_transform(PredsubOperationClass *klass, const char *help) {
  static const char *const words[] = {[TRANSFORM_NONE] = "none", [TRANSFORM_RANK] = "rank"};
  add_enum(klass, "transform", help, words, G_N_ELEMENTS(words));
}

gboolean wants_ranks(PredsubOperation *operation) {
  Transform transform = TRANSFORM_NONE;
  g_object_get(operation, "transform", &transform, NULL);
  return transform == TRANSFORM_RANK;
}

gboolean check_transform(PredsubOperation *operation, PredsubGraph *graph, GError **error) {
  return !wants_ranks(operation) || predsub_graph_is_weighted(graph) ||
         fail(error, PREDSUB_ERROR_USAGE, "--transform rank ranks weights, so it needs --weighted");
}

const char *first_changed(PredsubOperation *operation, const char *const *names) {
  while (*names && !is_changed(operation, *names)) names++;
  return *names;
}

const char *first_given(PredsubOperation *operation, const char *const *names) {
  while (*names && !predsub_operation_is_given(operation, *names)) names++;
  return *names;
}

PredsubGraph *new_graph_like(PredsubGraph *like, const int32_t *vertices, PredsubArray *names,
                             PredsubArray *edges, PredsubArray *weights, GError **error) {
  PredsubArray *sides = predsub_graph_get_sides(like);
  gint64 count = predsub_array_get_rows(names);
  if (!sides)
    return predsub_graph_new(count, edges, weights, names, predsub_graph_is_directed(like), error);
  g_autoptr(PredsubArray) own =
      vertices ? array_select(sides, "side", vertices, count, error) : predsub_array_ref(sides);
  return own ? predsub_graph_new_bipartite(own, edges, weights, names, error) : NULL;
}

PredsubGraph *copy_with_names(PredsubGraph *graph, PredsubArray *names, GError **error) {
  g_autoptr(PredsubArray) weights = NULL;
  g_autoptr(PredsubArray) edges = predsub_graph_list_edges(graph, &weights, error);
  g_autoptr(PredsubGraph) copy =
      edges ? new_graph_like(graph, NULL, names, edges, weights, error) : NULL;
  GPtrArray *attributes = predsub_graph_get_attributes(graph);
  for (guint k = 0; copy && k < attributes->len; k++)
    if (!predsub_graph_add_attribute(
            copy, attributes->pdata[k],
            g_ptr_array_find(predsub_graph_get_labels(graph), attributes->pdata[k], NULL), error))
      return NULL;
  if (copy) predsub_graph_set_title(copy, predsub_graph_get_title(graph));
  return g_steal_pointer(&copy);
}

gboolean check_has_edges(PredsubGraph *graph, GError **error) {
  return predsub_graph_get_edge_count(graph) > 0 ||
         fail(error, PREDSUB_ERROR_DATA,
              "the graph has no edges (loops do not count); give one with at least one edge");
}

/* Whether a graph is complete only because its reader left out the weights. */
static gboolean lost_its_weights(PredsubGraph *graph) {
  PsShape shape = shape_of(graph);
  GVariant *reading = predsub_graph_get_reading(graph);
  gboolean ignored = FALSE;
  gint64 n = shape.vertices, pairs = shape.kind == PS_RECTANGULAR ? shape.left * (n - shape.left)
                                     : shape.kind == PS_DIRECTED  ? n * (n - 1)
                                                                  : n * (n - 1) / 2;
  return predsub_graph_get_edge_count(graph) == pairs && reading &&
         g_variant_lookup(reading, "weights_ignored", "b", &ignored) && ignored;
}

gboolean check_weights_kept(PredsubGraph **graphs, guint count, GError **error) {
  for (guint k = 0; k < count; k++)
    if (!lost_its_weights(graphs[k])) return TRUE;
  return count < 2 ||
         fail(
             error, PREDSUB_ERROR_DATA,
             "without their weights %s graphs are complete, so they cannot differ; give --weighted",
             count == 2 ? "both" : "all the");
}

char **skip_title(char **names, PredsubGraph *graph) {
  if (!names[0] || !names[1] || predsub_graph_find_vertex(graph, names[0]) >= 0) return names;
  gboolean above_numbers = !g_ascii_isdigit(*names[0]);
  for (char **name = names + 1; above_numbers && *name; name++)
    above_numbers = name_is_number(*name, strlen(*name));
  return names + (above_numbers || is_title_of_names(names[0]));
}

PredsubArray *find_attribute(PredsubGraph *graph, const char *name) {
  GPtrArray *attributes = predsub_graph_get_attributes(graph);
  for (guint k = 0; k < attributes->len; k++)
    if (strcmp(predsub_array_get_name(attributes->pdata[k]), name) == 0)
      return attributes->pdata[k];
  return NULL;
}

gboolean copy_attributes(PredsubGraph *graph, PredsubGraph *source, const int32_t *vertices,
                         GError **error) {
  GPtrArray *attributes = predsub_graph_get_attributes(source);
  for (guint k = 0; k < attributes->len; k++) {
    const char *name = predsub_array_get_name(attributes->pdata[k]);
    PredsubArray *earlier = find_attribute(graph, name);
    g_autofree char *title = g_strconcat(name, earlier ? "_b" : "", NULL);
    g_autoptr(PredsubArray) copy = array_select_missing(
        attributes->pdata[k], title, vertices, predsub_graph_get_vertex_count(graph), error);
    if (!copy) return FALSE;
    if (strcmp(name, "name") == 0 ||
        (earlier && g_bytes_equal(predsub_array_get_bytes(earlier), predsub_array_get_bytes(copy))))
      continue;
    if (!predsub_graph_add_attribute(
            graph, copy,
            g_ptr_array_find(predsub_graph_get_labels(source), attributes->pdata[k], NULL), error))
      return FALSE;
  }
  return TRUE;
}
