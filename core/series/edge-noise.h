/* What single edges add to the squared steps of a series. An entry w in row i and column j adds
 * g_i^2 w^2 |X_j|^2, where g has the gains of the basis X. */
#pragma once

#include "units/basis.h"
#include "units/graph-units.h"

typedef struct {
  /* The sum over a period's entries. That is about the noise of its position if its edges are
   * independent. It follows the period's volume and its weights. */
  double noise;
  double largest; /* the sum over the few largest entries of the period less the one before */
  /* The part of that which the noise of the two periods does not allow for. Where edges last, one
   * heavy edge could otherwise pass for a shift. */
  double heaviest;
  double changed;  /* the pairs of vertices in which the two differ */
  double kept;     /* the share of the edges of the sparser of the two that the other has too */
  double step;     /* the sum over all entries of the period less the one before */
  double thinning; /* the part of that which a loss of edges at random may explain; at first 0 */
} PsEdgeNoise;

/* Sets an element of `edges` for each graph. Its squares are divided by `scale`. */
PsStatus ps_edge_noise_find(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                            const PsPlacedGraph *graphs, double scale, PsEdgeNoise *edges);
