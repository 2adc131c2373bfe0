/* The repulsion between all pairs of points in t-SNE, by the tree method of Barnes and Hut (1986).
 *
 * A far cell of the tree acts as one point at its centre of mass. A group of close points shares
 * one list of such cells (Barnes 1990), so the sums run in vectors. It takes O(n log n) time. */
#pragma once

#include "base/base.h"

typedef struct {
  float x, y;
} PsPoint;

typedef struct PsRepulsion PsRepulsion;

/* NULL without memory. */
PsRepulsion *ps_repulsion_new(int32_t count);
void ps_repulsion_free(PsRepulsion *tree);

/* With w = 1 / (1 + |p - q|^2), sets the force on each point p to the sum of w^2 (p - q) over the
 * other points q. Returns the sum of w over all ordered pairs. The points must be finite. */
double ps_repulsion_sum(const PsContext *context, PsRepulsion *tree, const PsPoint *points,
                        PsPoint *forces);
