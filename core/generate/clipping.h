/* How far a model's probabilities stray outside [0, 1]. */
#pragma once

#include "embed/embedding.h"

/* Pairs whose probability lies outside [0, 1], and the edges to expect after clipping. They are
 * counted in small graphs, and estimated from a million random pairs in large ones. */
typedef struct {
  double pairs;
  double below;
  double above;
  double edges;
  bool exact;
} PsClipping;

PsClipping ps_model_clipping(const PsEmbedding *model);
