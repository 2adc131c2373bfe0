/* Groups of points that lie close together, each with a box around it. */
#pragma once

#include "base/base.h"

typedef struct {
  int32_t begin, end; /* its run of the order */
  double norm;        /* the largest among its points */
  double extent;      /* its greatest spread, in a coordinate or in norm */
  double middle;      /* of that spread */
  int axis;           /* which coordinate; negative for the norm */
} PsBox;

typedef struct {
  int count;
  PsBox *boxes;
  int32_t *order; /* the points, box by box */
  double *low;    /* count x dim: the corners of the boxes */
  double *high;
} PsBoxes;

/* At most `most` boxes of the rows of `points`. Again and again, the box with the greatest
 * product of points and extent is halved across that extent. That parts the blocks of a block
 * model exactly, and a heavy tail by orders of magnitude. Clear the result, whatever the status. */
PsStatus ps_boxes_find(const double *points, int32_t count, int dim, int most, PsBoxes *boxes);
void ps_boxes_clear(PsBoxes *boxes);
