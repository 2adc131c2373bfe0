/* The table and the summary of similar. */
#pragma once

#include "fitted.h"
#include "nearest/similar.h"

typedef struct {
  PredsubGraph *graph;
  Kind kind; /* of the positions */
  int dim;
  int top;
  int32_t count;
  int32_t *sources;         /* rows of the graph; those on the left side come first */
  PsLink *links;            /* `top` for each source */
  PsSimilarReport sides[2]; /* the second is for the right side of a two-mode graph */
} Nearest;

gboolean similar_report(PredsubOperation *self, const Nearest *nearest, PredsubResult *result,
                        GError **error);
