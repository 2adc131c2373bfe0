/* A check on an estimate: does it explain the graph's short cycles?
 *
 * A random walk of two or three steps starts along a random edge. Consider the walks whose ends the
 * estimate takes for an unlikely pair. If edges are independent given the estimate, those ends are
 * joined about as often as it says. In many real graphs they are joined far more often. Short paths
 * then find missing edges that the estimate cannot. */
#pragma once

#include "embed/embedding.h"

typedef struct {
  int steps;       /* two for triangles, and three for squares */
  double observed; /* the share of those walks whose ends are joined */
  double expected; /* by the estimate */
  bool excessive;  /* the difference is large, and beyond chance */
} PsClosure;

/* Tries triangles where the graph can have them, and squares unless those are excessive. With
 * weights, an edge or an estimate counts by its magnitude, up to the mean one. The time does not
 * grow with the graph, except to find that mean. */
PsClosure ps_closure_check(const PsGraph *graph, PsShape shape, const PsEmbedding *estimate,
                           uint64_t seed);
