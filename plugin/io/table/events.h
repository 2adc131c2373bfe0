/* Events in a table. Either each row is `event vertex`, or a column groups the edges into
 * events. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Whether the rows are `event vertex`. They are if --columns names a vertex, or if the titles name
 * an event and a member but no source and target. */
gboolean members_detect(const Layout *layout, const ReadOptions *options);

/* Refuses --directed, which the members of events cannot be. */
gboolean members_check_direction(const ReadOptions *options, GError **error);

/* Makes the column of the events the source, and that of their members the target. `chosen` has the
 * columns that --columns names. */
gboolean members_assign(Layout *layout, const Survey *survey, const int chosen[ROLES],
                        const ReadOptions *options, GError **error);

/* Stops reading a column that is titled as events but is empty or holds kinds of edge, such as
 * "like" and "reply". `chosen` says that --columns named it, and then it is always read. */
void events_review(Layout *layout, const Survey *survey, gboolean chosen,
                   const ReadOptions *options);
