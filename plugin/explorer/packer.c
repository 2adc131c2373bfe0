#include "packer.h"

#include <string.h>

static gsize aligned(gsize size) { return (size + 7) / 8 * 8; }

static gboolean is_positions(PredsubArray *array) {
  return predsub_array_get_element_type(array) == PREDSUB_ARRAY_FLOAT64 &&
         predsub_array_get_columns(array) > 0;
}

static gsize packed_size(PredsubArray *array) {
  return g_bytes_get_size(predsub_array_get_bytes(array)) / (is_positions(array) ? 2 : 1);
}

Packer packer_new(void) {
  return (Packer){json_array_new(),
                  g_ptr_array_new_with_free_func((GDestroyNotify)predsub_array_unref), 0};
}

void packer_clear(Packer *packer) {
  json_array_unref(packer->list);
  g_ptr_array_unref(packer->arrays);
}

void packer_add(Packer *packer, const char *role, PredsubArray *array) {
  static const char *const types[] = {"float64", "int32", "boolean", "text"};
  if (!array) return;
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

void packer_add_all(Packer *packer, const char *role, GPtrArray *arrays) {
  for (guint k = 0; k < arrays->len; k++) packer_add(packer, role, arrays->pdata[k]);
}

char *json_text(JsonObject *object) {
  g_autoptr(JsonNode) node = json_node_new(JSON_NODE_OBJECT);
  json_node_take_object(node, object);
  return json_to_string(node, FALSE);
}

GBytes *packer_finish(const Packer *packer, JsonObject *header, GError **error) {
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
