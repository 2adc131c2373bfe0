/* Finding the nodes that the links of a JSON file refer to. No rule says how they do. It may be by
 * id, by position, or by any attribute, such as the name. */
#pragma once

#include "draft.h"

/* Sets the ends of the draft's edges from `ends`, which has two texts for each. An end that is no
 * node becomes a new vertex. Without `own_ids`, the ids of the nodes are only their positions. */
gboolean json_join_ends(Draft *draft, const TextList *ends, gboolean own_ids,
                        const ReadOptions *options, GError **error);
