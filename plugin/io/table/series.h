/* Columns whose titles count, as "friend1", "friend2" and "friend3" do. Such a series may list the
 * vertices that a row names. A set of columns has a bit for each, and so only the first
 * UNLISTED_COLUMNS can be in one. */
#pragma once

#include "layout.h"
#include "survey.h"

typedef struct {
  guint64 from[UNLISTED_COLUMNS]; /* the series that starts at each column, or 0 */
  guint64 all;                    /* the columns that are in any */
} Series;

/* The layout must have a header. */
Series series_find(const Layout *layout);

/* The columns that are in a series of the vertices in `source`. Sets `known` to how
 * many of their fields are such vertices. */
guint64 series_of_choices(const Series *series, const Survey *survey, int source, guint *known);

/* The code for no answer among such choices: a value that is no vertex in `source`, and that some
 * row has twice. NULL if there is none. */
const char *series_filler(const Survey *survey, guint64 choices, int source);

/* The first series of three columns or more that share their names with each other; or 0. */
guint64 series_of_members(const Layout *layout, const Survey *survey);
