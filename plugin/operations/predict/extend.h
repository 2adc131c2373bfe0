/* A model that also has the vertices that `predict` placed. */
#pragma once

#include "operations.h"

/* Gives the result such a model. The result must have its graph and its positions. Vertex k of that
 * graph is new_vertices[k] of `edges`. The model gets their edges too, but they are no anchors:
 * other vertices are placed just as before. */
gboolean extend_model(PredsubModel *model, PredsubGraph *edges, const int32_t *new_vertices,
                      PredsubResult *result, GError **error);
