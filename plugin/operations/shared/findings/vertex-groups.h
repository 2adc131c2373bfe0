/* Groups of vertices, from a column of labels. */
#pragma once

#include "operations.h"
#include "units/ties.h"

typedef struct {
  const char *title; /* of the column; NULL if there are no groups */
  GPtrArray *names;
  PsVertexGroups groups; /* for the rows of the graph */
} VertexGroups;

/* Takes the column that the option names, or else the first of the graph's labels whose values
 * recur. Clear the groups even after a failure. */
gboolean vertex_groups_init(VertexGroups *self, PredsubOperation *operation, const char *option,
                            PredsubGraph *graph, GError **error);
void vertex_groups_clear(VertexGroups *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VertexGroups, vertex_groups_clear)
