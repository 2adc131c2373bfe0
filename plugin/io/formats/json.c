/* Node-link JSON: a list of nodes and one of links, as NetworkX, D3, Cytoscape, vis.js, graphology
 * and the JSON Graph Format write it. A bare list of links will do too. */
#include "draft.h"
#include "format.h"
#include "json-walk.h"
#include "number.h"

#include <math.h>

typedef struct {
  const ReadOptions *options;
  Draft draft;
  /* The two ends of each link, as text. They are resolved last, as links may come before the nodes,
   * and may refer to them by id, by name or by position. */
  TextList ends;
  TextList node_names; /* for each listed node; empty if it has no name */
  gboolean any_list;   /* a list that may hold links was found */
  gboolean directed;
} Json;

/* A node or a link. Some programs keep its fields in an inner object, such as "data". objects[0]
 * is that object and objects[1] is the element itself. Either may be NULL. */
typedef struct {
  JsonObject *objects[2];
} Element;

static JsonObject *object_in(JsonObject *object, const char *key) {
  JsonNode *member = json_object_get_member(object, key);
  return member && JSON_NODE_HOLDS_OBJECT(member) ? json_node_get_object(member) : NULL;
}

static Element element_of(JsonObject *object) {
  JsonObject *inner = object_in(object, "data");
  if (!inner) inner = object_in(object, "attributes");
  return (Element){{inner ? inner : object_in(object, "metadata"), object}};
}

/* The value of the first of `keys` that the element has and that is not null; or NULL. The list
 * of keys ends with NULL. */
static JsonNode *find_member(Element element, const char *const *keys) {
  for (; *keys; keys++)
    for (int k = 1; k >= 0; k--) {
      JsonNode *member =
          element.objects[k] ? json_object_get_member(element.objects[k], *keys) : NULL;
      if (member && !JSON_NODE_HOLDS_NULL(member)) return member;
    }
  return NULL;
}

static const char *const IDS[] = {"id", "key", NULL}, *const NAMES[] = {"name", "label", NULL},
                         *const SOURCES[] = {"source", "from", "src", NULL},
                         *const TARGETS[] = {"target", "to", "dst", NULL};

static char *text_of(JsonNode *node) {
  char number[NUMBER_ROOM];
  /* D3's force layout replaces each end of a link with the node's whole object. */
  JsonNode *id = JSON_NODE_HOLDS_OBJECT(node)
                     ? find_member((Element){{json_node_get_object(node)}},
                                   (const char *const[]){"id", "name", "index", NULL})
                     : NULL;
  if (id) return text_of(id);
  if (json_node_get_value_type(node) == G_TYPE_STRING) return json_node_dup_string(node);
  if (json_node_get_value_type(node) != G_TYPE_DOUBLE || !isfinite(json_node_get_double(node)))
    return json_to_string(node, FALSE);
  number_format(json_node_get_double(node), number);
  return g_strdup(number);
}

static gboolean set_attribute(Attributes *attributes, const char *key, int64_t row, JsonNode *value,
                              GError **error) {
  if (!JSON_NODE_HOLDS_VALUE(value)) return TRUE;
  GType type = json_node_get_value_type(value);
  g_autofree char *text = text_of(value);
  return attributes_set(attributes, field_of(key),
                        type == G_TYPE_STRING    ? PREDSUB_ARRAY_TEXT
                        : type == G_TYPE_BOOLEAN ? PREDSUB_ARRAY_BOOLEAN
                                                 : PREDSUB_ARRAY_FLOAT64,
                        row, field_of(text), error);
}

/* Makes attributes of the element's scalar values, except for `used`: its id, or its two ends. */
static gboolean set_attributes(Attributes *attributes, int64_t row, Element element,
                               JsonNode *const used[2], GError **error) {
  for (int k = 0; k < 2; k++) {
    JsonObjectIter members;
    const char *key = NULL;
    JsonNode *value = NULL;
    if (element.objects[k]) json_object_iter_init_ordered(&members, element.objects[k]);
    while (element.objects[k] && json_object_iter_next_ordered(&members, &key, &value))
      if (value != used[0] && value != used[1] &&
          !set_attribute(attributes, key, row, value, error))
        return FALSE;
  }
  return TRUE;
}

/* Adds a node. Its id is `key` if the nodes are the members of an object. Otherwise it is the
 * node's own id or, failing that, its position in the list. */
static gboolean add_node(Json *file, JsonWalk *walk, const char *key, JsonNode *node,
                         GError **error) {
  Element element =
      JSON_NODE_HOLDS_OBJECT(node) ? element_of(json_node_get_object(node)) : (Element){0};
  JsonNode *own = JSON_NODE_HOLDS_OBJECT(node) ? find_member(element, IDS) : node,
           *name = find_member(element, NAMES);
  int64_t place = file->draft.ids.list.count;
  g_autofree char *id = key   ? g_strdup(key)
                        : own ? text_of(own)
                              : g_strdup_printf("%" G_GINT64_FORMAT, place),
                  *label = name ? text_of(name) : g_strdup("");
  int32_t vertex = draft_mention(&file->draft, field_of(id), 1, error);
  if (vertex >= 0 && vertex < place) {
    g_autofree char *problem = g_strdup_printf("two nodes have the id %s", quoted(id, -1).text);
    return json_walk_fail(walk, problem, error);
  }
  return vertex >= 0 && text_list_add(&file->node_names, label, -1, error) &&
         set_attributes(&file->draft.vertex_attributes, vertex, element, (JsonNode *[]){own, NULL},
                        error);
}

static gboolean add_link(Json *file, JsonWalk *walk, JsonNode *link, GError **error) {
  JsonArray *pair = JSON_NODE_HOLDS_ARRAY(link) ? json_node_get_array(link) : NULL;
  Element element =
      JSON_NODE_HOLDS_OBJECT(link) ? element_of(json_node_get_object(link)) : (Element){0};
  JsonNode *ends[2] = {find_member(element, SOURCES), find_member(element, TARGETS)};
  for (guint k = 0; k < 2; k++) {
    if (pair && json_array_get_length(pair) == 2) ends[k] = json_array_get_element(pair, k);
    if (!ends[k] || JSON_NODE_HOLDS_NULL(ends[k]))
      return json_walk_fail(walk, "a link needs a \"source\" and a \"target\", or to be a pair",
                            error);
    g_autofree char *text = text_of(ends[k]);
    if (!text_list_add(&file->ends, text, -1, error)) return FALSE;
  }
  return set_attributes(&file->draft.edge_attributes, file->ends.count / 2 - 1, element, ends,
                        error);
}

static gboolean visit_node(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  JsonNode *node = read_go_on(((Json *)data)->options, error) ? json_walk_take(walk, error) : NULL;
  return node && add_node(data, walk, key, node, error);
}

static gboolean visit_link(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  JsonNode *link = read_go_on(((Json *)data)->options, error) ? json_walk_take(walk, error) : NULL;
  return link && add_link(data, walk, link, error);
}

/* Cytoscape may mix nodes and links in one list. */
static gboolean visit_either(JsonWalk *walk, const char *key, gpointer data, GError **error) {
  JsonNode *item = read_go_on(((Json *)data)->options, error) ? json_walk_take(walk, error) : NULL;
  if (!item) return FALSE;
  Element element =
      JSON_NODE_HOLDS_OBJECT(item) ? element_of(json_node_get_object(item)) : (Element){0};
  gboolean node = element.objects[0] && find_member(element, IDS) && !find_member(element, TARGETS);
  return node ? add_node(data, walk, NULL, item, error) : add_link(data, walk, item, error);
}

static gboolean is_among(const char *key, const char *first, const char *second) {
  return strcmp(key, first) == 0 || strcmp(key, second) == 0;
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
                      : start == '{' && is_among(key, "graph", "elements") ? visit_member
                                                                           : NULL;
    return visit ? json_walk_enter(walk, visit, file, error) : json_walk_skip(walk, error);
  }
  JsonNode *value = json_walk_take(walk, error);
  if (!value || !is_among(key, "directed", "multigraph"))
    return value && set_attribute(&file->draft.graph_attributes, key, 0, value, error);
  if (strcmp(key, "directed") == 0 && json_node_get_value_type(value) == G_TYPE_BOOLEAN)
    file->directed = json_node_get_boolean(value);
  return TRUE;
}

/* How the links refer to the nodes. WAYS is the number of ways. */
typedef enum { BY_ID, BY_NAME, BY_PLACE, WAYS } Way;

static int32_t find_node(const Json *file, const NameTable *names, Way way, Field end) {
  gint64 place = 0;
  if (way != BY_PLACE) return name_table_find(way == BY_ID ? &file->draft.ids : names, end);
  return number_whole(end, &place) && place < file->node_names.count ? (int32_t)place : -1;
}

/* The first way that finds a node for every end, or WAYS if none does. Names count only if they
 * are distinct. */
static Way find_way(const Json *file, const NameTable *names) {
  for (Way way = 0; way < WAYS; way++) {
    const char *end = file->ends.text;
    int64_t found = 0;
    for (; found < file->ends.count && find_node(file, names, way, field_of(end)) >= 0; found++)
      end += strlen(end) + 1;
    if (found == file->ends.count &&
        (way != BY_NAME || names->list.count == file->node_names.count))
      return way;
  }
  return WAYS;
}

/* Turns the ends into edges. If no way finds them all, they are taken for ids, and the unknown
 * ones become new vertices. */
static gboolean join_ends(Json *file, GError **error) {
  g_auto(NameTable) names = {0};
  const char *text = file->node_names.text;
  for (int64_t k = 0; k < file->node_names.count; k++, text += strlen(text) + 1)
    if (name_table_add(&names, field_of(text), 1, error) < 0) return FALSE;
  Way way = find_way(file, &names);
  int32_t ends[2] = {0, 0};
  text = file->ends.text;
  for (int64_t k = 0; k < file->ends.count; k++, text += strlen(text) + 1) {
    ends[k % 2] = way == WAYS ? draft_mention(&file->draft, field_of(text), 1, error)
                              : find_node(file, &names, way, field_of(text));
    if (ends[k % 2] < 0 ||
        (k % 2 == 1 && !draft_add_edge(&file->draft, ends[0], ends[1], file->directed, error)))
      return FALSE;
  }
  int64_t unlisted = file->draft.ids.list.count - file->node_names.count;
  if (unlisted > 0 && file->node_names.count > 0)
    read_notice(file->options, "added %s that links mention and the nodes do not list, such as %s",
                counted(unlisted, "vertex", "vertices").text,
                quoted(name_table_text(&file->draft.ids, file->node_names.count), -1).text);
  return TRUE;
}

static gboolean read_all(Json *file, const char *text, GError **error) {
  g_auto(JsonWalk) walk = json_walk_begin(text);
  file->any_list = json_walk_peek(&walk) == '[';
  if (!json_walk_enter(&walk, file->any_list ? visit_either : visit_member, file, error))
    return FALSE;
  if (json_walk_peek(&walk))
    return json_walk_fail(
        &walk, "more follows the JSON value; put one value a line into a list, as with jq -s",
        error);
  return file->any_list ? join_ends(file, error)
                        : fail(error, PREDSUB_ERROR_DATA,
                               "this is JSON without a list of \"links\" or \"edges\"; save the "
                               "graph as node-link JSON, as NetworkX's node_link_data does");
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
  text_list_clear(&file.node_names);
  return done;
}

const Format JSON_FORMAT = {PREDSUB_FORMAT_JSON, "node-link JSON", ".cyjs ",
                            .pattern = "\\A\\s*+(?:\\{\\s*+\"|\\[\\s*+[\\[{])", .parse = parse};
