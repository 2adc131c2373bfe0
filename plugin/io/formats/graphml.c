/* GraphML. Nested graphs are flattened, with each group a vertex of its own, and a hyperedge joins
 * all pairs of its ends. yEd's labels are read; its drawing is not. */
#include "draft.h"
#include "format.h"
#include "xml.h"

typedef enum {
  OWNER_GRAPH,
  OWNER_NODE,
  OWNER_EDGE,
  OWNER_KINDS,
  OWNER_NONE = OWNER_KINDS
} OwnerKind;

typedef struct {
  char *title; /* NULL for a key that holds no plain values */
  PredsubArrayType type;
  gboolean declared_for[OWNER_KINDS];
} Key;

/* What holds for an open element, and for those inside it unless they say otherwise. */
typedef struct {
  OwnerKind owner; /* whose attribute a <data> would be */
  int64_t row;
  gboolean arcs;     /* edges are directed by default */
  gboolean skipped;  /* it lies in a graph that is not read */
  gboolean in_data;  /* it is a <data>, or lies in one */
  gboolean is_label; /* it is a label of yEd's */
  const Key *key;    /* of a <key> or a <data> */
} Scope;

typedef struct {
  const ReadOptions *options;
  Draft draft;
  GHashTable *keys;
  GPtrArray *graphs;              /* the ids of the top-level graphs */
  Scope scopes[MOST_NESTING + 2]; /* an element at depth d has scopes[d + 1] */
  GArray *endpoints;              /* of the open hyperedge */
  gint64 hyperedges, groups;
  gboolean drawn_labels;
} Graphml;

static void free_key(gpointer key) {
  g_free(((Key *)key)->title);
  g_free(key);
}

static Attributes *attributes_of(Graphml *file, OwnerKind owner) {
  return owner == OWNER_GRAPH  ? &file->draft.graph_attributes
         : owner == OWNER_NODE ? &file->draft.vertex_attributes
                               : &file->draft.edge_attributes;
}

static gboolean open_key(Graphml *file, const XmlTag *tag, Scope *scope, GError **error) {
  static const char *const owners[] = {
      [OWNER_GRAPH] = "graph", [OWNER_NODE] = "node", [OWNER_EDGE] = "edge"};
  Field id = xml_attribute(tag, "id"), name = xml_attribute(tag, "attr.name"),
        type = xml_attribute(tag, "attr.type"), owner = xml_attribute(tag, "for");
  if (!id.text) return fail_at(error, tag->line, "a key has no id");
  Key *key = g_new0(Key, 1);
  if (name.text || type.text || field_is(id, "weight"))
    key->title = field_dup(name.text ? name : id);
  key->type = field_is(type, "boolean") ? PREDSUB_ARRAY_BOOLEAN
              : field_is(type, "int") || field_is(type, "integer") || field_is(type, "long") ||
                      field_is(type, "float") || field_is(type, "double")
                  ? PREDSUB_ARRAY_FLOAT64
                  : PREDSUB_ARRAY_TEXT;
  g_hash_table_insert(file->keys, field_dup(id), key);
  scope->key = key;
  for (OwnerKind kind = 0; key->title && kind < OWNER_KINDS; kind++) {
    key->declared_for[kind] =
        !owner.text || field_is(owner, "all") || field_is(owner, owners[kind]);
    if (key->declared_for[kind] &&
        !attributes_get(attributes_of(file, kind), field_of(key->title), key->type, error))
      return FALSE;
  }
  return TRUE;
}

static void open_graph(Graphml *file, const XmlTag *tag, Scope *scope) {
  Field direction = xml_attribute(tag, "edgedefault");
  if (direction.text) scope->arcs = field_is(direction, "directed");
  if (tag->depth == 1)
    scope->skipped = !offer_layer(file->graphs, xml_attribute(tag, "id"), file->options);
  file->groups += tag->depth > 1;
  scope->owner = tag->depth == 1 ? OWNER_GRAPH : OWNER_NONE;
  scope->row = 0;
}

static gboolean open_edge(Graphml *file, const XmlTag *tag, Scope *scope, GError **error) {
  Field directed = xml_attribute(tag, "directed");
  scope->owner = OWNER_EDGE;
  scope->row = file->draft.edges.count;
  return draft_join(&file->draft, xml_attribute(tag, "source"), xml_attribute(tag, "target"),
                    directed.text ? field_is(directed, "true") || field_is(directed, "1")
                                  : scope->arcs,
                    tag->line, error) &&
         attributes_set(&file->draft.edge_attributes, field_of("id"), PREDSUB_ARRAY_TEXT,
                        scope->row, xml_attribute(tag, "id"), error);
}

/* Joins a new end of a hyperedge to each of its earlier ends. */
static gboolean open_endpoint(Graphml *file, const XmlTag *tag, GError **error) {
  enum { MOST_ENDS = 1000 }; /* half a million pairs */
  Field id = xml_attribute(tag, "node");
  if (!id.text) return fail_at(error, tag->line, "an endpoint has no node");
  if (file->endpoints->len == MOST_ENDS)
    return fail_at(error, tag->line, "a hyperedge has more ends than the limit of %d", MOST_ENDS);
  int32_t vertex = draft_mention(&file->draft, id, tag->line, error);
  for (guint k = 0; vertex >= 0 && k < file->endpoints->len; k++)
    if (!draft_add_edge(&file->draft, g_array_index(file->endpoints, int32_t, k), vertex, FALSE,
                        error))
      return FALSE;
  g_array_append_val(file->endpoints, vertex);
  return vertex >= 0;
}

/* If `scope` is yEd's label of a node, takes `text` as the attribute "label". yEd puts the text
 * before the child elements that say where it is drawn, so this is called when a child opens as
 * well as when the label closes. */
static gboolean take_drawn_label(Graphml *file, const Scope *scope, Field text, GError **error) {
  text = field_trimmed(text);
  if (!scope->is_label || scope->owner != OWNER_NODE || text.length == 0) return TRUE;
  file->drawn_labels = TRUE;
  return attributes_set(&file->draft.vertex_attributes, field_of("label"), PREDSUB_ARRAY_TEXT,
                        scope->row, text, error);
}

static gboolean on_open(gpointer data, const XmlTag *tag, GError **error) {
  Graphml *file = data;
  const Scope *parent = &file->scopes[tag->depth];
  Scope *scope = &file->scopes[tag->depth + 1];
  *scope = *parent;
  scope->is_label = parent->in_data && (xml_is(tag, "NodeLabel") || xml_is(tag, "Label.Text"));
  if (tag->depth == 0 && !xml_is(tag, "graphml"))
    return fail(error, PREDSUB_ERROR_DATA, "this is XML, but not GraphML");
  if (scope->skipped) return TRUE;
  if (parent->in_data) return take_drawn_label(file, parent, tag->text, error);
  if (xml_is(tag, "data")) {
    Field id = xml_attribute(tag, "key");
    g_autofree char *name = id.text ? field_dup(id) : g_strdup("");
    static const Key weight = {"weight", PREDSUB_ARRAY_FLOAT64}; /* some writers declare no keys */
    scope->key = g_hash_table_lookup(file->keys, name);
    if (!scope->key && field_is(id, "weight")) scope->key = &weight;
    scope->in_data = TRUE;
  } else if (xml_is(tag, "edge")) {
    return open_edge(file, tag, scope, error);
  } else if (xml_is(tag, "node")) {
    Field id = xml_attribute(tag, "id");
    scope->owner = OWNER_NODE;
    return id.text ? (scope->row = draft_mention(&file->draft, id, tag->line, error)) >= 0
                   : fail_at(error, tag->line, "a node has no id");
  } else if (xml_is(tag, "key") && tag->depth == 1) {
    return open_key(file, tag, scope, error);
  } else if (xml_is(tag, "graph")) {
    open_graph(file, tag, scope);
  } else if (xml_is(tag, "hyperedge") || xml_is(tag, "port")) {
    scope->owner = OWNER_NONE;
    file->hyperedges += xml_is(tag, "hyperedge");
    g_array_set_size(file->endpoints, 0);
  }
  return !xml_is(tag, "endpoint") || open_endpoint(file, tag, error);
}

static gboolean on_close(gpointer data, const XmlTag *tag, GError **error) {
  Graphml *file = data;
  const Scope *scope = &file->scopes[tag->depth + 1];
  const Key *key = scope->key;
  if (scope->skipped || scope->is_label)
    return scope->skipped || take_drawn_label(file, scope, tag->text, error);
  if (!key || !key->title || file->scopes[tag->depth].in_data) return TRUE;
  Field value = key->type == PREDSUB_ARRAY_TEXT ? tag->text : field_trimmed(tag->text);
  /* Some writers declare a key for nodes, and use it on edges too. */
  if (xml_is(tag, "data"))
    return scope->owner == OWNER_NONE ||
           attributes_set(attributes_of(file, scope->owner), field_of(key->title), key->type,
                          scope->row, value, error);
  for (OwnerKind kind = 0; xml_is(tag, "default") && kind < OWNER_KINDS; kind++) {
    if (!key->declared_for[kind]) continue;
    Attribute *attribute =
        attributes_get(attributes_of(file, kind), field_of(key->title), key->type, error);
    if (!attribute) return FALSE;
    attribute_set_default(attribute, value);
  }
  return TRUE;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  static const char *const plain_names[] = {"name", "id", NULL}, *const drawn_names[] = {
                                                                     "name", "label", "id", NULL};
  g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_key);
  g_autoptr(GPtrArray) graphs = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GArray) endpoints = g_array_new(FALSE, FALSE, sizeof(int32_t));
  Graphml file = {options, .keys = keys, .graphs = graphs, .scopes = {{OWNER_NONE}},
                  .endpoints = endpoints};
  gboolean done = xml_parse(&source->input, (XmlHandler){on_open, on_close}, &file, error) &&
                  choose_layer(graphs, "graphs", options, &(guint){0}, error) &&
                  draft_finish(&file.draft, PREDSUB_ARRAY_TEXT, described, error);
  draft_clear(&file.draft);
  described->name_attributes = file.drawn_labels ? drawn_names : plain_names;
  if (file.groups > 0)
    read_notice(options, "flattened %s; a group is a vertex beside its members",
                counted(file.groups, "nested graph", "nested graphs").text);
  if (file.hyperedges > 0)
    read_notice(options, "joined all pairs of the ends of %s",
                counted(file.hyperedges, "hyperedge", "hyperedges").text);
  return done;
}

const Format GRAPHML_FORMAT = {
    PREDSUB_FORMAT_GRAPHML, "GraphML",
    ".graphml .graphmlz ",  .pattern = "\\A\\s*+<.*?(?<=<|:)graphml[\\s>]",
    .parse = parse,         .has_layers = TRUE};
