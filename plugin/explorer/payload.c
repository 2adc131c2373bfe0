#include "payload.h"

#include <stdint.h>
#include <string.h>

typedef struct {
  JsonArray *list;
  GPtrArray *arrays; /* beside the list */
  gsize size;
} Packer;

static gsize aligned(gsize size) { return (size + 7) / 8 * 8; }

static gboolean is_positions(PredsubArray *array) {
  return predsub_array_get_element_type(array) == PREDSUB_ARRAY_FLOAT64 &&
         predsub_array_get_columns(array) > 0;
}

static gsize packed_size(PredsubArray *array) {
  return g_bytes_get_size(predsub_array_get_bytes(array)) / (is_positions(array) ? 2 : 1);
}

static Packer new_packer(void) {
  return (Packer){json_array_new(),
                  g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref), 0};
}

static void packer_clear(Packer *packer) {
  json_array_unref(packer->list);
  g_ptr_array_unref(packer->arrays);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Packer, packer_clear)

static void pack(Packer *packer, const char *role, PredsubArray *array) {
  static const char *const types[] = {"float64", "int32", "boolean", "text"};
  JsonObject *entry = json_object_new();
  json_object_set_string_member(entry, "name", predsub_array_get_name(array));
  json_object_set_string_member(entry, "role", role);
  json_object_set_string_member(entry, "type",
                                is_positions(array) ? "float32"
                                                    : types[predsub_array_get_element_type(array)]);
  json_object_set_int_member(entry, "offset", (gint64)packer->size);
  json_object_set_int_member(entry, "size", (gint64)packed_size(array));
  json_array_add_object_element(packer->list, entry);
  g_ptr_array_add(packer->arrays, predsub_array_ref(array));
  packer->size += aligned(packed_size(array));
}

static void pack_all(Packer *packer, const char *role, GPtrArray *arrays) {
  for (guint k = 0; k < arrays->len; k++) pack(packer, role, arrays->pdata[k]);
}

static void *data_of(PredsubArray *array) {
  return (void *)(uintptr_t)predsub_array_get_address(array);
}

/* Takes over the header. */
static GBytes *finish(const Packer *packer, JsonObject *header, GError **error) {
  json_object_set_array_member(header, "arrays", json_array_ref(packer->list));
  g_autofree char *json = json_text(header);
  guint32 length = (guint32)strlen(json);
  gsize at = aligned(sizeof length + length);
  g_autoptr(PredsubArray) whole = predsub_array_new_blank("payload", PREDSUB_ARRAY_BOOLEAN,
                                                          (gint64)(at + packer->size), 0, error);
  if (!whole) return NULL;
  char *out = memset(data_of(whole), 0, at + packer->size);
  memcpy(out, &length, sizeof length);
  memcpy(out + sizeof length, json, length); // NOLINT(bugprone-not-null-terminated-result)
  for (guint k = 0; k < packer->arrays->len; k++) {
    PredsubArray *array = packer->arrays->pdata[k];
    const double *reals = data_of(array);
    gsize size = packed_size(array);
    if (!is_positions(array) && size > 0) memcpy(out + at, reals, size);
    for (gsize i = 0, count = is_positions(array) ? size / sizeof(float) : 0; i < count; i++)
      ((float *)(out + at))[i] = (float)reals[i];
    at += aligned(size);
  }
  return g_bytes_ref(predsub_array_get_bytes(whole));
}

static void add_word(JsonArray *words, const char *word, gboolean basename) {
  g_autofree char *shown =
      basename ? g_filename_display_basename(word) : g_filename_display_name(word);
  json_array_add_string_element(words, shown);
}

/* The command up to the operation's own options, which the form adds. */
static JsonArray *command_words(const Command *command, gboolean anonymous) {
  JsonArray *words = json_array_new();
  add_word(words, "predsub", FALSE);
  add_word(words, member(command->description, "name"), FALSE);
  for (guint k = 0; k < command->paths->len; k++)
    add_word(words, command->paths->pdata[k], anonymous);
  for (guint k = 0; k < command->flags->len; k++) {
    const Flag *flag = command_flag(command, k);
    for (guint j = 0; flag->owner == FLAG_READER && j < flag->values->len; j++) {
      gboolean is_switch = has_type(flag->option, "boolean"),
               on = strcmp(flag->values->pdata[j], "true") == 0;
      g_autofree char *name =
          g_strconcat("--", member(flag->option, "name"), is_switch && !on ? "=false" : "", NULL);
      add_word(words, name, FALSE);
      if (!is_switch)
        add_word(words, flag->values->pdata[j],
                 anonymous && strcmp(member(flag->option, "placeholder"), "FILE") == 0);
    }
  }
  return words;
}

static PredsubArray *degrees_of(PredsubGraph *graph, GError **error) {
  const PredsubAdjacency *a = predsub_graph_get_adjacency(graph);
  PredsubArray *array =
      predsub_array_new_blank("degree", PREDSUB_ARRAY_INT32, a->vertices, 0, error);
  gint32 *degrees = array ? data_of(array) : NULL;
  for (gint64 row = 0, in = a->vertices; degrees && row < a->vertices; row++, in++)
    degrees[a->vertex_of[row]] = (gint32)(a->offsets[row + 1] - a->offsets[row] +
                                          (a->directed ? a->offsets[in + 1] - a->offsets[in] : 0));
  return array;
}

GBytes *payload_result(const Session *session, gboolean anonymous, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(session->result);
  g_autoptr(PredsubArray) degrees = degrees_of(graph, error);
  if (!degrees) return NULL;
  g_auto(Packer) packer = new_packer();
  pack(&packer, "names", predsub_graph_get_names(graph));
  pack(&packer, "column", degrees);
  pack_all(&packer, "column", predsub_result_get_columns(session->result));
  pack_all(&packer, "attribute", predsub_graph_get_attributes(graph));

  JsonObject *header = json_object_new();
  json_object_set_object_member(header, "summary",
                                take_json(predsub_result_to_json(session->result)));
  json_object_set_object_member(header, "operation",
                                take_json(predsub_operation_describe(session->operation)));
  json_object_set_array_member(header, "command", command_words(session->command, anonymous));
  json_object_set_string_member(header, "text", predsub_result_get_text(session->result));
  json_object_set_boolean_member(header, "directed", predsub_graph_is_directed(graph));
  return finish(&packer, header, error);
}

/* The input's edges with their ends as the vertices shown, or -1 where one is not. `origins` has
 * the input's vertex for each of those; it is NULL if they are the same. */
static PredsubArray *edges_among(PredsubGraph *input, PredsubArray *origins, GError **error) {
  g_autoptr(PredsubArray) edges = predsub_graph_list_edges(input, NULL, error);
  if (!edges || !origins) return g_steal_pointer(&edges);
  gint64 vertices = predsub_graph_get_vertex_count(input);
  g_autoptr(PredsubArray) places =
      predsub_array_new_blank("places", PREDSUB_ARRAY_INT32, vertices, 0, error);
  if (!places) return NULL;
  gint32 *place = data_of(places), *ends = data_of(edges);
  const gint32 *origin = data_of(origins);
  memset(place, -1, (gsize)vertices * sizeof(gint32));
  for (gint32 shown = 0; shown < predsub_array_get_rows(origins); shown++)
    if (origin[shown] >= 0) place[origin[shown]] = shown;
  for (gint64 k = 0, count = 2 * predsub_array_get_rows(edges); k < count; k++)
    ends[k] = place[ends[k]];
  return g_steal_pointer(&edges);
}

GBytes *payload_edges(const Session *session, GError **error) {
  g_auto(Packer) packer = new_packer();
  for (guint k = 0; session_graph(session, k); k++) {
    g_autoptr(PredsubArray) edges = edges_among(
        session_graph(session, k),
        predsub_result_find_array(session->result, k == 0 ? "vertex_a" : "vertex_b"), error);
    if (!edges) return NULL;
    pack(&packer, "edges", edges);
  }
  return finish(&packer, json_object_new(), error);
}
