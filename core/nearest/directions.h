/* The directions of some vertices' positions, prepared for a search by cosine.
 *
 * Each vertex has a rounded point. Vertices with equal points, such as the leaves of one hub, form
 * a group. The first of a group is its leader, and only leaders are searched. */
#pragma once

#include "nearest/points.h"

typedef struct {
  const double *parts[2]; /* two matrices side by side; the second may be NULL */
  int dim;                /* of each */
  const int32_t *row_of;  /* each vertex's row in them; NULL if that is its number */
  int32_t first, end;     /* the vertices that take part */
} PsPositions;

/* Here vertices are numbered from `positions.first`. */
typedef struct {
  PsPositions positions;
  double *lengths;
  PsPoints points;
  int32_t *leader_of; /* -1 for a vertex at the origin, which has no direction */
  int32_t *next;      /* the next vertex of the group, or -1 */
  PsPointList leaders;
  int32_t linked; /* the vertices that the leaders and `next` lead to */
  int32_t at_origin;
} PsDirections;

/* Of the vertices that have the very position of their leader, only the first `top` are linked by
 * `next`. The others cannot be among anyone's `top` nearest. Clear the directions, whatever the
 * status. */
PsStatus ps_directions_init(const PsContext *context, PsPositions positions, int top,
                            PsDirections *directions);
void ps_directions_clear(PsDirections *directions);

/* Starts to load a vertex's position, which its cosines will need. */
void ps_directions_prefetch(const PsDirections *directions, int32_t vertex);

/* The exact cosine. That of equal positions is 1. */
double ps_directions_cosine(const PsDirections *directions, int32_t a, int32_t b);

/* The least score, for the source's point, of any vertex whose cosine is `value` or more. */
int32_t ps_directions_least_score(const PsDirections *directions, int32_t source, double value);
