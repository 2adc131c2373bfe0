/* Packing a payload: a 32-bit length, that much JSON, and then arrays at multiples of 8 bytes,
 * which the JSON's "arrays" lists. Matrices of real numbers become 32-bit floats. */
#pragma once

#include "edges.h"

typedef struct {
  JsonArray *list;
  GPtrArray *arrays; /* beside the list */
  gsize size;
} Packer;

Packer packer_new(void);
void packer_clear(Packer *packer);

/* `role` tells the page what the array is for. A NULL array is left out. */
void packer_add(Packer *packer, const char *role, PredsubArray *array);
void packer_add_all(Packer *packer, const char *role, GPtrArray *arrays);

/* These two take over the object. */
GBytes *packer_finish(const Packer *packer, JsonObject *header, GError **error);
char *json_text(JsonObject *object);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Packer, packer_clear)
