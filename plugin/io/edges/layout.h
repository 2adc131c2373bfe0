/* Which rows and columns of a delimited file make the edge list. */
#pragma once

#include "header.h"

typedef struct {
  int column[ROLES]; /* -1 where there is none */
  int needed;        /* the fields that a row must have */
  int allowed;       /* the fields that it may have */
  guint first_row;   /* of the sample: the first edge */
  char **header;     /* borrowed from the sample; may be NULL */
  gboolean titled;   /* and it names the ends */
} Layout;

/* Finds the layout, or refuses where it is in doubt. Assumptions become notices. */
gboolean layout_find(Layout *layout, Sample *sample, const ReadOptions *options, GError **error);
