/* The gradient descent of t-SNE (van der Maaten and Hinton 2008): points attract each other by
 * their affinities, and all repel each other.
 *
 * The attraction acts like springs between the points. Each point's gradient is divided by the sum
 * of its spring constants, its stiffness, which is a diagonal preconditioner. So one step size
 * suits every graph, and a few hundred steps do the work of a thousand plain ones. */
#pragma once

#include "analyse/repulsion.h"
#include "graph/graph.h"

/* Over these steps, the factor on the attraction falls geometrically from `first` to `last`. A high
 * one lets whole groups find their places, and a low one spreads out their members. */
typedef struct {
  int steps;
  double first, last;
} PsStage;

/* Moves the points through the stages, which end with one of no steps. A vertex's affinities should
 * add up to about 1. */
PsStatus ps_t_sne(const PsContext *context, const char *phase, const PsGraph *affinities,
                  const PsStage *stages, PsPoint *points);
