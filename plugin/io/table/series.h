/* Columns whose titles count, as "friend1", "friend2" and "friend3" do. Such a series may list the
 * vertices that a row names. A set of columns has a bit for each, and so only the first
 * UNLISTED_COLUMNS can be in one. */
#pragma once

#include "layout.h"
#include "survey.h"

/* The columns after `source` that are in a series of the vertices in `source`. Sets `known` to how
 * many of their fields are such vertices. */
guint64 series_of_choices(const Layout *layout, const Survey *survey, int source, guint *known);

/* The code for no answer among such choices: a value that is no vertex in `source`, and that some
 * row has twice. NULL if there is none. */
const char *series_filler(const Survey *survey, guint64 choices, int source);

/* The first series of three columns or more that share their names with each other; or 0. */
guint64 series_of_members(const Layout *layout, const Survey *survey);
