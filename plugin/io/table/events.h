/* Events in a table: rows of `event vertex`, or a column that ties edges together. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Whether the titles, or --columns, speak of an event and a vertex and of no other end. */
gboolean members_detect(const Layout *layout, const ReadOptions *options);

/* Makes the column of the events the source, and that of their members the target. `chosen` has the
 * columns that --columns names. */
gboolean members_assign(Layout *layout, const Survey *survey, const int chosen[ROLES],
                        const ReadOptions *options, GError **error);

/* Drops a column that is titled as events and holds kinds of edge, such as "like" and "reply",
 * unless it was `chosen`. */
void events_review(Layout *layout, const Survey *survey, gboolean chosen,
                   const ReadOptions *options);
