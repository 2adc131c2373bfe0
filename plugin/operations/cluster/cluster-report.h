/* What cluster says of a division: the text, the summary and the tables. */
#pragma once

#include "community-report.h"
#include "divide/division.h"
#include "vertex-groups.h"

/* `numbers` has the number that each group goes by. */
gboolean cluster_report(PredsubResult *result, const PsDivision *found, const int32_t *numbers,
                        const VertexGroups *labels, GError **error);

/* Adds the table "blocks", and its matrices in the summary. */
gboolean cluster_report_blocks(PredsubResult *result, const PsDivision *found,
                               const int32_t *numbers, GError **error);

/* Adds the tables "levels" and "scales", and says what decided the scale. */
gboolean cluster_report_levels(PredsubResult *result, const PsDivision *found,
                               const int32_t *numbers, GError **error);

/* Adds the column "group". */
gboolean cluster_report_column(PredsubResult *result, const PsDivision *found,
                               const int32_t *numbers, GError **error);
