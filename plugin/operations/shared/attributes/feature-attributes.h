/* Attributes as part of features: their components, and what a model keeps to find those of new
 * vertices. */
#pragma once

#include "attributes/components.h"
#include "vertex-attributes.h"

typedef struct {
  int count;         /* of the components; 0 without attributes */
  PsWide z;          /* the components of the graph's rows */
  GPtrArray *arrays; /* for the model */
} FeatureAttributes;

/* The number of a model's columns that come from attributes. */
int model_attribute_count(PredsubModel *model);

/* Refuses --attributes for a model that has none, and its absence for one that has. */
gboolean check_attributes_suit(PredsubOperation *operation, PredsubModel *model, GError **error);

/* Finds at most `most` components, or else those of `model`. It does nothing without attributes.
 * Clear them even after a failure. */
gboolean feature_attributes_init(FeatureAttributes *self, VertexAttributes *attributes,
                                 PredsubOperation *operation, PredsubModel *model, int most,
                                 PredsubResult *result, GError **error);
void feature_attributes_clear(FeatureAttributes *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FeatureAttributes, feature_attributes_clear)
