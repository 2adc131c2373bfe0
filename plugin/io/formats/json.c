/* Node-link JSON: a list of nodes and one of links, as NetworkX, D3, Cytoscape, vis.js, graphology
 * and the JSON Graph Format write it. A bare list of links will do too. */
#include "json-element.h"
#include "json-ends.h"
#include "json-records.h"
#include "opening.h"
#include "titles.h"

/* In place of the flag of a draft's edge, until the direction of the whole graph is known. */
enum { AS_THE_GRAPH = 2 };

typedef struct {
  const ReadOptions *options;
  Draft draft;
  TextList ends;     /* two for each link. They are resolved last, as the nodes may come later. */
  char *end_keys[2]; /* if the links have none of the usual ones */
  gboolean any_list; /* a list that may hold links was found */
  gboolean own_ids, directed;
} Json;

/* Adds a node. Its id is `key` if the nodes are the members of an object. Otherwise it is the
 * node's own id or, failing that, its position in the list. */
static gboolean add_node(Json *file, JsonWalk *walk, const char *key, JsonNode *node,
                         GError **error) {
  Element element = element_of(node);
  JsonNode *own = element.objects[0]   ? element_id(element)
                  : element.objects[1] ? json_array_get_element(json_node_get_array(node), 0)
                                       : node,
           *value = element_member((Element){{element.objects[1]}}, "value");
  int64_t place = file->draft.ids.list.count;
  g_autofree char *id = key   ? g_strdup(key)
                        : own ? json_text(own)
                              : g_strdup_printf("%" G_GINT64_FORMAT, place);
  file->own_ids |= key || own;
  if (name_table_find(&file->draft.ids, field_of(id)) >= 0) {
    g_autofree char *problem = g_strdup_printf("two nodes have the id %s", quoted(id, -1).text);
    return json_walk_fail(walk, problem, error);
  }
  /* This is kept though it is a list, as links may refer to the node by it. */
  g_autofree char *tuple = value && JSON_NODE_HOLDS_ARRAY(value) ? json_text(value) : NULL;
  Attributes *attributes = &file->draft.vertex_attributes;
  return draft_declare(&file->draft, field_of(id), 1, error) >= 0 &&
         (!tuple || attributes_set(attributes, field_of("value"), PREDSUB_ARRAY_TEXT, place,
                                   field_of(tuple), error)) &&
         element_set_attributes(element, attributes, place, (JsonNode *[]){own, NULL}, error);
}

/* Finds the ends by such keys as would title them in a table: Source and Target, node1 and node2.
 */
static gboolean find_titled_ends(Json *file, Element link, JsonNode *ends[2]) {
  for (int k = 0; k < 2 && !file->end_keys[0]; k++) {
    g_autoptr(GList) keys = link.objects[k] ? json_object_get_members(link.objects[k]) : NULL;
    g_autoptr(GPtrArray) titles = g_ptr_array_new();
    for (GList *key = keys; key; key = key->next) g_ptr_array_add(titles, key->data);
    g_ptr_array_add(titles, NULL);
    int column[ROLES];
    if (!titles_roles((char **)titles->pdata, column)) continue;
    file->end_keys[0] = g_strdup(titles->pdata[column[ROLE_SOURCE]]);
    file->end_keys[1] = g_strdup(titles->pdata[column[ROLE_TARGET]]);
  }
  return file->end_keys[0] && (ends[0] = element_member(link, file->end_keys[0])) &&
         (ends[1] = element_member(link, file->end_keys[1]));
}

/* Whether a link is an arc. graphology and the JSON Graph Format let each say so. */
static int direction_of(Element link) {
  for (int says_undirected = 0; says_undirected < 2; says_undirected++) {
    JsonNode *flag = element_member(link, says_undirected ? "undirected" : "directed");
    if (flag && json_node_get_value_type(flag) == G_TYPE_BOOLEAN)
      return json_node_get_boolean(flag) != says_undirected;
  }
  return AS_THE_GRAPH;
}

static gboolean add_link(Json *file, JsonWalk *walk, JsonNode *link, GError **error) {
  Element element = element_of(link);
  JsonNode *ends[2];
  if (!link_ends(link, ends) && !find_titled_ends(file, element, ends))
    return json_walk_fail(walk, "a link needs a \"source\" and a \"target\", or to be a pair",
                          error);
  for (int k = 0; k < 2; k++) {
    g_autofree char *text = json_text(ends[k]);
    if (!text_list_add(&file->ends, text, -1, error)) return FALSE;
  }
  return draft_add_edge(&file->draft, 0, 0, direction_of((Element){{element.objects[0]}}), error) &&
         element_set_attributes(element, &file->draft.edge_attributes, file->draft.edges.count - 1,
                                ends, error);
}

static gboolean visit_node(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  JsonNode *node = read_go_on(((Json *)data)->options, error) ? json_walk_take(walk, error) : NULL;
  return node && add_node(data, walk, key, node, error);
}

static gboolean visit_link(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  JsonNode *link = read_go_on(((Json *)data)->options, error) ? json_walk_take(walk, error) : NULL;
  return link && add_link(data, walk, link, error);
}

static gboolean visit_either(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  JsonNode *item = read_go_on(((Json *)data)->options, error) ? json_walk_take(walk, error) : NULL;
  return item && (is_listed_node(item) ? add_node(data, walk, NULL, item, error)
                                       : add_link(data, walk, item, error));
}

/* graphology's options give the graph's type. In a mixed graph, the edges that are no arcs say so.
 */
static gboolean visit_option(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  JsonNode *value = json_walk_take(walk, error);
  if (!value) return FALSE;
  g_autofree char *type = g_strcmp0(key, "type") == 0 ? json_text(value) : g_strdup("");
  if (g_strv_contains((const char *const[]){"directed", "mixed", "undirected", NULL}, type))
    ((Json *)data)->directed = *type != 'u';
  return TRUE;
}

static gboolean is_among(const char *key, const char *first, const char *second) {
  return g_ascii_strcasecmp(key, first) == 0 || g_ascii_strcasecmp(key, second) == 0;
}

static gboolean visit_member(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  Json *file = data;
  char start = json_walk_peek(walk);
  if (start == '[' || start == '{') {
    gboolean links = is_among(key, "links", "edges"),
             mixed = start == '[' && strcmp(key, "elements") == 0;
    file->any_list |= links || mixed;
    JsonVisit visit = links                                                ? visit_link
                      : mixed                                              ? visit_either
                      : is_among(key, "nodes", "vertices")                 ? visit_node
                      : strcmp(key, "options") == 0                        ? visit_option
                      : start == '{' && is_among(key, "graph", "elements") ? visit_member
                                                                           : NULL;
    return visit ? json_walk_enter(walk, visit, file, error) : json_walk_skip(walk, error);
  }
  JsonNode *value = json_walk_take(walk, error);
  if (!value || !is_among(key, "directed", "multigraph"))
    return value && json_set_attribute(&file->draft.graph_attributes, key, 0, value, error);
  if (strcmp(key, "directed") == 0 && json_node_get_value_type(value) == G_TYPE_BOOLEAN)
    file->directed = json_node_get_boolean(value);
  return TRUE;
}

static gboolean read_all(Json *file, const char *text, GError **error) {
  g_auto(JsonWalk) walk = json_walk_begin(text);
  file->any_list = json_walk_peek(&walk) == '[';
  if (!json_walk_enter(&walk, file->any_list ? visit_either : visit_member, file, error))
    return FALSE;
  if (json_walk_peek(&walk)) return json_walk_fail(&walk, "more follows the JSON value", error);
  if (!file->any_list)
    return fail(error, PREDSUB_ERROR_DATA,
                "this is JSON without a list of \"links\" or \"edges\"; save a graph as NetworkX's "
                "node_link_data does, or a table as pandas' to_json(orient='records') does");
  for (int64_t k = 0; k < file->draft.edges.count; k++)
    if (file->draft.edges.weights[k] == AS_THE_GRAPH) file->draft.edges.weights[k] = file->directed;
  return json_join_ends(&file->draft, &file->ends, file->own_ids, file->options, error);
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  static const char *const names[] = {"name", "id", NULL};
  auto_free char *text = input_slurp(&source->input, &(gsize){0}, error);
  Json file = {options, .directed = options->directed};
  described->name_attributes = names;
  gboolean done = text && read_all(&file, text, error) &&
                  draft_finish(&file.draft, PREDSUB_ARRAY_TEXT, described, error);
  draft_clear(&file.draft);
  text_list_clear(&file.ends);
  for (int k = 0; k < 2; k++) g_free(file.end_keys[k]);
  return done;
}

static Likeness resembles(const Source *source) {
  return named_and_opens(source, ".json .cyjs", "\\A\\s*+(?:\\{|\\[\\s*+(?:\\]|\\z))");
}

/* What Python prints is recognised too, so that the error can name it: a dictionary, a collection
 * of tuples, or a tuple on each line. */
#define PRINTED                                                                                    \
  "\\A\\s*+(?:\\{\\s*+(?:u?'[^']*+'|\\w++)\\s*+:|[\\[{]\\([^\\n]*?\\)[,:]\\s*+[({\\[\\d]|\\([^()"  \
  "\\n,]++,[^()\\n]++\\)\\r?\\n\\()"

const Format JSON_FORMAT = {
    PREDSUB_FORMAT_JSON,    "node-link JSON", ".cyjs ", .pattern = JSON_OPENING "|" PRINTED,
    .resembles = resembles, .parse = parse};
