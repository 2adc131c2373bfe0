#pragma once

#include "predsub-graph.h"

G_BEGIN_DECLS

/**
 * PredsubModel:
 *
 * A fitted embedding, together with its graph. It holds all that is needed to place new vertices,
 * score links and generate similar graphs. It never changes. docs/models.md lists its arrays.
 */
#define PREDSUB_TYPE_MODEL (predsub_model_get_type())
PREDSUB_API G_DECLARE_FINAL_TYPE(PredsubModel, predsub_model, PREDSUB, MODEL, GObject)

/**
 * predsub_model_new:
 * @graph: the graph that was embedded
 * @arrays: (element-type PredsubArray): the arrays that docs/models.md lists. "x", "eigenvalues"
 *   and "anchor" are always needed, and "y" for a directed graph.
 * @error: where to report arrays that are missing or do not fit
 *
 * Makes a model, after checking that the arrays fit the graph. The model takes a reference to the
 * graph and to each array.
 *
 * Returns: (transfer full): a new model, or %NULL on failure
 */
PREDSUB_API PredsubModel *predsub_model_new(PredsubGraph *graph, GPtrArray *arrays, GError **error);

/**
 * predsub_model_get_graph:
 * @self: a model
 *
 * Gets the graph that was embedded.
 *
 * Returns: (transfer none): the graph, which the model owns
 */
PREDSUB_API PredsubGraph *predsub_model_get_graph(PredsubModel *self);

/**
 * predsub_model_find_array:
 * @self: a model
 * @name: the name of an array, such as "x" or "eigenvalues"
 *
 * Finds one of the model's arrays by its name.
 *
 * Returns: (transfer none) (nullable): the array, which the model owns; or %NULL if there is none
 */
PREDSUB_API PredsubArray *predsub_model_find_array(PredsubModel *self, const char *name);

G_END_DECLS
