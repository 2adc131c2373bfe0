/* Groups of points that lie close together, each with a box around it. */
#pragma once

#include "base/base.h"

typedef struct {
  int32_t begin, end; /* its points are order[begin] up to order[end - 1] */
  double norm;        /* the largest norm of its points */
  double extent;      /* the widest range of a coordinate, or of `dim` times the norm */
  double middle;      /* the midpoint of that range */
  int axis;           /* which coordinate; negative for the norm */
} PsBox;

typedef struct {
  int count;
  PsBox *boxes;
  int32_t *order; /* the points, box by box */
  double *low;    /* count x dim: the corners of the boxes */
  double *high;
} PsBoxes;

/* Groups the rows of `points` into at most `most` boxes. It repeatedly takes the box with the
 * greatest product of point count and extent, and splits it at the middle of that extent. This
 * separates the blocks of a block model exactly, and groups heavy-tailed norms by order of
 * magnitude. Clear the result, whatever the status. */
PsStatus ps_boxes_find(const double *points, int32_t count, int dim, int most, PsBoxes *boxes);
void ps_boxes_clear(PsBoxes *boxes);
