/* Directions, rounded to 16-bit integers.
 *
 * Products of integers are twice as fast as those of floats, and the same on every processor. The
 * score of a point p for a query q is q.p - |p|^2 / 2, which falls as |q - p| grows. Ranking by
 * distance makes the error of rounding shrink with the distance, where it would not for q.p. */
#pragma once

#include "kernels/kernels.h"

enum { PS_POINT_LENGTH = 32000 }; /* of every point, up to rounding; scores then fit 31 bits */

typedef struct {
  int16_t *values; /* count x width */
  int32_t *halves; /* half of each point's squared length */
  int32_t count;
  int dim;
  int64_t width; /* the dimension, padded with zeros to whole vectors */
} PsPoints;

/* Leaves the points unset. Clear them, whatever the status. */
PsStatus ps_points_init(PsPoints *points, int32_t count, int dim);
void ps_points_clear(PsPoints *points);

static inline int16_t *ps_point(const PsPoints *points, int64_t point) {
  return points->values + point * points->width;
}

/* Rounds a coordinate of a vector of length 1. */
static inline int16_t ps_point_round(double value) {
  enum { SHIFT = 1 << 15 }; /* truncation rounds down only what is positive */
  return (int16_t)((int32_t)(value * PS_POINT_LENGTH + (SHIFT + 0.5)) - SHIFT);
}

/* Completes a point whose `dim` coordinates have been set. */
void ps_point_finish(PsPoints *points, int64_t point);

static inline int32_t ps_point_score(const PsPoints *points, const int16_t *query, int32_t point) {
  const int16_t *x = ps_point(points, point);
  int32_t product = 0;
#pragma GCC unroll 4
  for (int64_t c = 0; c < points->width / PS_SHORT_VECTOR * PS_SHORT_VECTOR; c++)
    product += query[c] * x[c];
  return product - points->halves[point];
}

/* The distance from a query to a point that has this score for it, rounded up safely. */
static inline int32_t ps_point_distance(const PsPoints *queries, int32_t query, int32_t score) {
  return (int32_t)sqrt(2 * ((double)queries->halves[query] - score + 1)) + 1;
}

/* The numbers of some points. */
typedef struct {
  int32_t *points;
  int32_t count;
} PsPointList;

/* Allocates `count` packs for these points, and leaves them unset. Clear them, whatever the status.
 */
PsStatus ps_packs_init(PsPacks *packs, const PsPoints *points, int64_t count);
void ps_packs_clear(PsPacks *packs);

/* Fills the packs with the listed points. Any places that are left are unused. */
void ps_packs_fill(PsPacks packs, const PsPoints *points, PsPointList list);
