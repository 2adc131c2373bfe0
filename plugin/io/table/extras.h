/* Which columns of an edge list hold weights and times, and in what form. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Finds the columns of weights and times that the options need. Roles that the options do not need
 * lose their columns. `chosen` has the columns that --columns gave. */
gboolean extras_choose(Layout *layout, const Survey *survey, const int chosen[ROLES],
                       const ReadOptions *options, GError **error);

/* For times.h and weights.h: */

enum { MOST_EXTRAS = 100 }; /* no more columns are searched for weights and times */

/* A table whose ends are known. */
typedef struct {
  Layout *layout;
  const Survey *survey;
  const ReadOptions *options;
  int after; /* the first column after both ends */
  int width;
  gint64 line;
  int spell[2]; /* the columns of each edge's start and end, or -1 */
} Extras;
