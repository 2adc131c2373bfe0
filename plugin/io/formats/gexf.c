/* GEXF, Gephi's format. Times and visual properties are not read. The weights that an edge has at
 * different times add up, as the rows of a list do. */
#include "draft.h"
#include "format.h"
#include "number.h"
#include "xml.h"

#include <math.h>

/* The state for one of GEXF's two classes of attributes: those of nodes, or those of edges. */
typedef struct {
  Attributes *attributes;
  GHashTable *by_id; /* from the id of an <attribute> to its Attribute */
  int64_t row;       /* the node or edge that was opened last */
} Class;

typedef struct {
  Draft draft;
  Class nodes, edges;
  Class *open;         /* whose attributes are being declared or given */
  Attribute *declared; /* the last one declared, to which a <default> belongs */
  gboolean arcs, dynamic;
  Attribute *weights;   /* the declared attribute of edges that holds their weights, or NULL */
  gboolean own_default; /* it has a <default> */
  GString *weight;      /* what the open edge's own tag gives */
  double total;         /* of the weights that it has at different times; NaN if it has none */
  gboolean summed;      /* some edge had several */
} Gexf;

static gboolean declare_attribute(Gexf *file, const XmlTag *tag, GError **error) {
  static const char *const numbers[] = {"integer", "long",   "short",      "byte",
                                        "float",   "double", "biginteger", "bigdecimal"};
  Field id = xml_attribute(tag, "id"), title = xml_attribute(tag, "title"),
        word = xml_attribute(tag, "type");
  if (!id.text) return fail_at(error, tag->line, "an attribute has no id");
  if (!title.text) title = id;
  PredsubArrayType type = field_is(word, "boolean") ? PREDSUB_ARRAY_BOOLEAN : PREDSUB_ARRAY_TEXT;
  for (gsize k = 0; k < G_N_ELEMENTS(numbers); k++)
    if (field_is(word, numbers[k])) type = PREDSUB_ARRAY_FLOAT64;
  /* The title "id" is kept for the nodes' own ids, so an attribute of that title is renamed. */
  if (file->open == &file->nodes && field_equals(title, "id")) title = field_of("id_input");
  /* This is how Gephi declares the weight that an edge's tag may also give. */
  if (file->open == &file->edges && field_equals(id, "weight") && field_is(title, "weight"))
    title = id;
  file->declared = attributes_get(file->open->attributes, title, type, error);
  if (file->open == &file->edges &&
      (field_is(title, "weight") || (field_is(title, "value") && !file->weights)))
    file->weights = file->declared;
  if (file->declared) g_hash_table_insert(file->open->by_id, field_dup(id), file->declared);
  return file->declared != NULL;
}

static gboolean begin_element(Gexf *file, Class *class, int64_t row, const XmlTag *tag,
                              GError **error) {
  file->open = class;
  class->row = row;
  return row >= 0 && attributes_set(class->attributes, field_of("label"), PREDSUB_ARRAY_TEXT, row,
                                    xml_attribute(tag, "label"), error);
}

static gboolean read_edge(Gexf *file, const XmlTag *tag, GError **error) {
  Field type = xml_attribute(tag, "type"), weight = xml_attribute(tag, "weight");
  g_string_append_len(g_string_truncate(file->weight, 0), weight.text, (gssize)weight.length);
  file->total = NAN;
  return draft_join(&file->draft, xml_attribute(tag, "source"), xml_attribute(tag, "target"),
                    type.text ? field_is(type, "directed") : file->arcs, tag->line, error) &&
         begin_element(file, &file->edges, file->draft.edges.count - 1, tag, error);
}

/* The first value that an attribute is given is kept, so those with times go before the tag's. */
static gboolean end_edge(Gexf *file, GError **error) {
  char room[NUMBER_ROOM];
  if (!isnan(file->total) &&
      !attribute_set(file->weights, file->edges.row,
                     (Field){room, (gsize)number_format(file->total, room)}, error))
    return FALSE;
  return file->weight->len == 0 ||
         draft_set_weight(&file->draft, field_of(file->weight->str), error);
}

static gboolean has_time(const XmlTag *tag) {
  static const char *const keys[] = {"start", "end", "startopen", "endopen", "timestamp"};
  for (gsize k = 0; k < G_N_ELEMENTS(keys); k++)
    if (xml_attribute(tag, keys[k]).text) return TRUE;
  return FALSE;
}

static gboolean read_value(Gexf *file, const XmlTag *tag, GError **error) {
  Field id = xml_attribute(tag, "for"), value = xml_attribute(tag, "value");
  if (!id.text) id = xml_attribute(tag, "id"); /* before version 1.1 */
  g_autofree char *name = id.text ? field_dup(id) : g_strdup("");
  Attribute *attribute = g_hash_table_lookup(file->open->by_id, name);
  double weight = 0;
  if (!attribute || !value.text) return TRUE;
  if (attribute != file->weights || !has_time(tag) || !number_parse(value, &(Dialect){0}, &weight))
    return attribute_set(attribute, file->open->row, value, error);
  file->summed |= !isnan(file->total);
  file->total = isnan(file->total) ? weight : file->total + weight;
  return isfinite(file->total) || fail_at(error, tag->line, "an edge's weights add up to infinity");
}

static gboolean on_open(gpointer data, const XmlTag *tag, GError **error) {
  Gexf *file = data;
  if (tag->depth == 0 && !xml_is(tag, "gexf"))
    return fail(error, PREDSUB_ERROR_DATA, "this is XML, but not GEXF");
  if (xml_is(tag, "edge")) return read_edge(file, tag, error);
  if (xml_is(tag, "node"))
    return begin_element(file, &file->nodes,
                         draft_declare(&file->draft, xml_attribute(tag, "id"), tag->line, error),
                         tag, error);
  if (xml_is(tag, "attvalue")) return read_value(file, tag, error);
  if (xml_is(tag, "attribute")) return declare_attribute(file, tag, error);
  if (xml_is(tag, "attributes"))
    file->open = field_is(xml_attribute(tag, "class"), "edge") ? &file->edges : &file->nodes;
  if (xml_is(tag, "graph")) {
    file->arcs = field_is(xml_attribute(tag, "defaultedgetype"), "directed");
    file->dynamic = field_is(xml_attribute(tag, "mode"), "dynamic");
  }
  return TRUE;
}

static gboolean on_close(gpointer data, const XmlTag *tag, GError **error) {
  Gexf *file = data;
  if (xml_is(tag, "default") && file->declared) {
    attribute_set_default(file->declared, field_trimmed(tag->text));
    file->own_default |= file->declared == file->weights;
  }
  return !xml_is(tag, "edge") || end_edge(file, error);
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  g_autoptr(GHashTable) of_nodes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                        of_edges = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GString) weight = g_string_new(NULL);
  Gexf file = {.nodes = {&file.draft.vertex_attributes, of_nodes},
               .edges = {&file.draft.edge_attributes, of_edges},
               .open = &file.nodes,
               .weight = weight};
  gboolean done = xml_parse(&source->input, (XmlHandler){on_open, on_close}, &file, error) &&
                  draft_check_declared(&file.draft, error);
  /* In GEXF an edge weighs 1 unless it says otherwise. */
  Attribute *weights =
      done && name_table_find(&file.draft.edge_attributes.titles, field_of("weight")) >= 0
          ? attributes_get(&file.draft.edge_attributes, field_of("weight"), PREDSUB_ARRAY_FLOAT64,
                           NULL)
          : NULL;
  if (weights && !(file.own_default && weights == file.weights))
    attribute_set_default(weights, field_of("1"));
  done = done && draft_finish(&file.draft, PREDSUB_ARRAY_TEXT, described, error);
  draft_clear(&file.draft);
  if (file.dynamic || file.summed)
    read_notice(options, "the graph is dynamic; all its edges were read, whatever their times%s",
                file.summed ? ", and an edge's weights at different times were added up" : "");
  return done;
}

const Format GEXF_FORMAT = {PREDSUB_FORMAT_GEXF, "GEXF", ".gexf ",
                            .pattern = "\\A\\s*+<.*?(?<=<|:)gexf[\\s>]", .parse = parse};
