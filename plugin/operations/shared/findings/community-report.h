/* Communities in a result, whether cluster found them or a test did. */
#pragma once

#include "analyse/communities.h"
#include "table-draft.h"
#include "vertex-groups.h"

/* The names of a group's leading members, which the graph owns. */
GPtrArray *community_leaders(PredsubGraph *graph, const int32_t *leaders, int32_t group);

/* The columns that every table "communities" starts with. */
#define COMMUNITY_COLUMNS COUNT_COLUMN("group"), COUNT_COLUMN("size"), TEXT_COLUMN("leaders")

/* Fills a cell with those names, joined by "|". */
void table_draft_leaders(TableDraft *table, GPtrArray *leaders);

/* Adds a column with each vertex's group, from 1, or 0 for none. `labels` are the core's. */
gboolean community_report_column(PredsubResult *result, const char *name, const int32_t *labels,
                                 GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsCommunities, ps_communities_clear)
