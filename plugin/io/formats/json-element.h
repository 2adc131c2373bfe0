/* A node, a link or a record of a JSON file, once it is parsed. */
#pragma once

#include "attributes.h"
#include "json-walk.h"

/* Some programs keep the fields in an inner object, such as "data". objects[0] is the element
 * itself and objects[1] is that object. Either may be NULL. */
typedef struct {
  JsonObject *objects[2];
} Element;

/* NetworkX's [id, {…}] and [source, target, {…}] have such an inner object too. */
Element element_of(JsonNode *node);

/* The member of that key, unless it is missing or null. */
JsonNode *element_member(Element element, const char *key);

/* A node's id, or NULL. */
JsonNode *element_id(Element element);

/* Finds the ends of a link that is a pair, or has one of the usual keys for each. */
gboolean link_ends(JsonNode *link, JsonNode *ends[2]);

/* Whether an item in a list of Cytoscape's, which may mix nodes and links, is a node. */
gboolean is_listed_node(JsonNode *item);

/* A value as a name. */
char *json_text(JsonNode *value);

/* Does nothing for a value that is null, a list or an object. */
gboolean json_set_attribute(Attributes *attributes, const char *key, int64_t row, JsonNode *value,
                            GError **error);

/* Makes attributes of the element's values, except for `used`: its id, or its two ends. */
gboolean element_set_attributes(Element element, Attributes *attributes, int64_t row,
                                JsonNode *const used[2], GError **error);
