#include "json-element.h"

#include "number.h"

#include <math.h>

static JsonObject *object_of(JsonNode *node) {
  return node && JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
}

static guint length_of(JsonNode *node) {
  return JSON_NODE_HOLDS_ARRAY(node) ? json_array_get_length(json_node_get_array(node)) : 0;
}

Element element_of(JsonNode *node) {
  static const char *const inner[] = {"data", "attributes", "metadata"};
  Element element = {{object_of(node)}};
  for (gsize k = 0; element.objects[0] && !element.objects[1] && k < G_N_ELEMENTS(inner); k++)
    element.objects[1] = object_of(json_object_get_member(element.objects[0], inner[k]));
  if (length_of(node) > 1)
    element.objects[1] =
        object_of(json_array_get_element(json_node_get_array(node), length_of(node) - 1));
  return element;
}

JsonNode *element_member(Element element, const char *key) {
  for (int k = 0; k < 2; k++) {
    JsonNode *member = element.objects[k] ? json_object_get_member(element.objects[k], key) : NULL;
    if (member && !JSON_NODE_HOLDS_NULL(member)) return member;
  }
  return NULL;
}

/* graphology's "key" goes before an "id" among the attributes. */
JsonNode *element_id(Element element) {
  JsonNode *id = NULL;
  for (int k = 0; k < 4 && !id; k++)
    id = element_member((Element){{element.objects[k / 2]}}, k % 2 ? "key" : "id");
  return id;
}

gboolean link_ends(JsonNode *link, JsonNode *ends[2]) {
  static const char *const keys[][2] = {{"source", "target"}, {"from", "to"}, {"src", "dst"}};
  Element element = element_of(link);
  ends[0] = ends[1] = NULL;
  for (guint end = 0; end < 2; end++)
    if (length_of(link) == 2 || (length_of(link) == 3 && element.objects[1]))
      ends[end] = json_array_get_element(json_node_get_array(link), end);
  if (ends[0]) return !JSON_NODE_HOLDS_NULL(ends[0]) && !JSON_NODE_HOLDS_NULL(ends[1]);
  /* Keys that belong together go first, as a link from and to may also cite its source. */
  for (gsize k = 0; k < G_N_ELEMENTS(keys); k++) {
    JsonNode *pair[2] = {element_member(element, keys[k][0]), element_member(element, keys[k][1])};
    for (int end = 0; end < 2; end++)
      if (!ends[end] || (pair[0] && pair[1])) ends[end] = pair[end];
    if (pair[0] && pair[1]) break;
  }
  return ends[0] && ends[1];
}

gboolean is_listed_node(JsonNode *item) {
  JsonNode *ends[2];
  Element element = element_of(item);
  return !link_ends(item, ends) && !ends[1] && element.objects[1] && element_id(element);
}

char *json_text(JsonNode *value) {
  static const char *const keys[] = {"id", "name", "index"};
  char number[NUMBER_ROOM];
  /* D3's force layout replaces each end of a link with the node's whole object. */
  for (gsize k = 0; k < G_N_ELEMENTS(keys); k++) {
    JsonNode *id = element_member((Element){{object_of(value)}}, keys[k]);
    if (id) return json_text(id);
  }
  if (json_node_get_value_type(value) == G_TYPE_STRING) return json_node_dup_string(value);
  if (json_node_get_value_type(value) != G_TYPE_DOUBLE || !isfinite(json_node_get_double(value)))
    return json_to_string(value, FALSE);
  number_format(json_node_get_double(value), number);
  return g_strdup(number);
}

gboolean json_set_attribute(Attributes *attributes, const char *key, int64_t row, JsonNode *value,
                            GError **error) {
  if (!JSON_NODE_HOLDS_VALUE(value)) return TRUE;
  GType type = json_node_get_value_type(value);
  g_autofree char *text = json_text(value);
  return attributes_set(attributes, field_of(key),
                        type == G_TYPE_STRING    ? PREDSUB_ARRAY_TEXT
                        : type == G_TYPE_BOOLEAN ? PREDSUB_ARRAY_BOOLEAN
                                                 : PREDSUB_ARRAY_FLOAT64,
                        row, field_of(text), error);
}

gboolean element_set_attributes(Element element, Attributes *attributes, int64_t row,
                                JsonNode *const used[2], GError **error) {
  for (int k = 1; k >= 0; k--) {
    JsonObjectIter members;
    const char *key = NULL;
    JsonNode *value = NULL;
    if (element.objects[k]) json_object_iter_init_ordered(&members, element.objects[k]);
    while (element.objects[k] && json_object_iter_next_ordered(&members, &key, &value))
      if (value != used[0] && value != used[1] &&
          !json_set_attribute(attributes, key, row, value, error))
        return FALSE;
  }
  return TRUE;
}
