/* The groups that test, compare and track describe a difference by: those of --ties-by or the
 * labels, or else the communities of the pooled graphs. */
#pragma once

#include "compare/tie-groups.h"
#include "vertex-groups.h"

typedef struct {
  PsTieGroups core;
  VertexGroups labels;
  PredsubGraph *graph;
  gboolean asked; /* for communities, by name */
} TieGroups;

void tie_groups_add_option(PredsubOperationClass *klass);

/* `graph` has the matched vertices, and is borrowed. `inputs` are the graphs with the weights.
 * Clear the groups in any case. */
gboolean tie_groups_init(TieGroups *self, PredsubOperation *operation, PredsubGraph *graph,
                         PredsubGraph *const *inputs, guint count, GError **error);
void tie_groups_clear(TieGroups *self);

/* What the groups are called together; NULL if there are none. */
const char *tie_groups_title(const TieGroups *self);

/* The name of one, for the summary or for a sentence. Free it. */
char *tie_groups_name(const TieGroups *self, int group, gboolean spoken);

/* Sets "ties_by". For communities it also says who is in them, in the array "community". With
 * `per_vertex`, the result's table is of the vertices. */
gboolean tie_groups_report(const TieGroups *self, PredsubResult *result, gboolean per_vertex,
                           GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TieGroups, tie_groups_clear)
