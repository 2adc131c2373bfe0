/* Test, compare and track say which groups of vertices gained or lost ties, which are the edges
 * between or within groups. The groups come from --ties-by or from the labels. Otherwise they are
 * the communities of the pooled graphs. */
#pragma once

#include "compare/tie-groups.h"
#include "vertex-groups.h"

typedef struct {
  PsTieGroups core;
  VertexGroups labels;
  PredsubGraph *graph;
  gboolean asked; /* whether "--ties-by community" was given */
} TieGroups;

void tie_groups_add_option(PredsubOperationClass *klass);

/* `graph` has the matched vertices, and is borrowed. `inputs` are the graphs with the weights.
 * Clear the groups even after a failure. */
gboolean tie_groups_init(TieGroups *self, PredsubOperation *operation, PredsubGraph *graph,
                         PredsubGraph *const *inputs, guint count, GError **error);
void tie_groups_clear(TieGroups *self);

/* What the groups are called together; NULL if there are none. */
const char *tie_groups_title(const TieGroups *self);

/* The name of a group, for the summary or, with `in_sentence`, for the text. The caller frees
 * it. */
char *tie_groups_name(const TieGroups *self, int group, gboolean in_sentence);

#define POOLED_COMMUNITIES_TABLE                                                                   \
  { "communities", "The pooled graph's communities, where ties are counted between those" }

/* Sets "ties_by", and adds the table "communities". If the groups are communities, it also gives
 * each vertex's, under the name "community". That is a column if they were asked for and the
 * result's table is `per_vertex`, and otherwise a separate array. */
gboolean tie_groups_report(const TieGroups *self, PredsubResult *result, gboolean per_vertex,
                           GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TieGroups, tie_groups_clear)
