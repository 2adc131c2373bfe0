/* What cluster says of its groups: their sizes, leading members and labels, and the block matrix.
 */
#pragma once

#include "community-report.h"

/* Fills in the summary, the text and the further tables. The result must have its graph. `chosen`
 * says that the number of groups was chosen from the data. */
gboolean cluster_report(PredsubResult *result, const PsCommunities *found, gboolean chosen,
                        const VertexGroups *labels, GError **error);
