/* What is said of communities: their sizes, leading members and labels, and the block matrix. */
#pragma once

#include "analyse/communities.h"
#include "vertex-groups.h"

/* Sets the keys of the summary, and adds the text. `chosen` says that the number of groups was
 * chosen from the data. The result must have its graph. */
gboolean community_report(PredsubResult *result, const PsCommunities *found, gboolean chosen,
                          const VertexGroups *labels, GError **error);

/* Adds a column with each vertex's group, counted from 1, or 0 for none. */
gboolean community_report_column(PredsubResult *result, const char *name, const int32_t *labels,
                                 GError **error);

/* The names of a group's leading members. The caller frees the list, and the graph owns the
 * names. */
GPtrArray *community_leaders(PredsubGraph *graph, const PsCommunities *found, int group);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsCommunities, ps_communities_clear)
