/* Decides how a table describes a graph. Every table is decided here, whether it is a file, a
 * streamed file, a sheet or a data frame. An "end" is one of the two vertices of an edge, and a
 * "title" is the name of a column in the header.
 *
 *     header.h    which rows at the top are not data
 *     lists.h     whether a row is one edge, a vertex and all its neighbours, or a basket
 *     grid.h      whether the table is a matrix, by its cells or by its names (frame.h)
 *     ends.h      which columns hold the ends of the edges
 *     events.h    whether a row is a member of an event, and which column groups rows into events
 *     extras.h    which columns hold times (times.h) and weights (weights.h)
 *     gaps.h      which words stand for a missing end, event or layer
 *     unread.h    which vertices are passed over, for a notice
 *
 * These use heuristics on a sample of the rows (sample.h). The evidence is the titles (titles.h)
 * and statistics of the columns (survey.h). Where it leaves two readings open, the table is
 * refused, and each reading is offered (see Offer).
 *
 * Flags that are not about the ends, such as --weighted, never move them. At most they settle a
 * doubt, where the rows do not speak against the first two columns. */
#pragma once

#include "grid.h"
#include "header.h"

enum { UNLISTED_COLUMNS = 64 }; /* the bits of Layout.unlisted */

/* The columns that may stand beside that of the times: further parts of the time, in the order in
 * which they are joined to it, and the end of a spell. */
typedef enum { TIME_MONTH, TIME_DAY, TIME_CLOCK, TIME_MINUTE, TIME_END, TIME_PARTS } TimePart;

typedef struct {
  PredsubFormat format; /* an edge list, adjacency lists, SIF, members, baskets or a matrix */
  Grid grid;            /* for a matrix; the fields below are for the other formats */

  HeaderPlace place;
  Counts counts;
  char **header;          /* borrowed from the sample; may be NULL */
  int shift;              /* 1 if the rows start with a name that has no title, as R writes them */
  gboolean titled;        /* the header names the ends */
  int column[ROLES];      /* the column of each role, from 0; -1 if the role is not read */
  int beside[TIME_PARTS]; /* likewise */
  gboolean counts_rows;   /* --columns asks that an edge weigh its number of rows */
  int needed;             /* the least number of fields in a row */
  int allowed;            /* the greatest number */
  guint64 unlisted;       /* a bit for each column of a list that holds no neighbours */
  const char *filler;     /* a code in lists for no further vertex, such as 0; borrowed, or NULL */
  gboolean joined;        /* both ends are in one field, as in "a (pp) b" */
  gboolean removals;      /* a weight of -1 removes an edge that was added before */
  gboolean two_mode;      /* the titles or the loops suggest two kinds of vertex */
  TimeForm times;
  gboolean spare_times;        /* no flag asks for the times, so they may be missing or faulty */
  double first_time;           /* if the times are numbers, the least in the sample */
  double usual_time;           /* if the times are numbers, their median; else NaN */
  const char *const *missing;  /* the words that stand for no vertex; NULL if there are none */
  const char *const *unplaced; /* likewise for no event or no layer */
  const char *const *doubtful; /* such words that get a notice if they become vertices */
} Layout;

/* Decides the layout. `wish` is a format of tables that the user has chosen, or
 * PREDSUB_FORMAT_AUTO. The chosen columns are recorded in the options' Reading, and assumptions
 * become notices. */
gboolean layout_decide(Layout *layout, Sample *sample, PredsubFormat wish,
                       const ReadOptions *options, GError **error);

/* Whether every field from the target's on is a target. */
static inline gboolean layout_has_lists(const Layout *layout) {
  return layout->format == PREDSUB_FORMAT_ADJLIST || layout->format == PREDSUB_FORMAT_SIF ||
         layout->format == PREDSUB_FORMAT_BASKETS;
}

/* Whether the source of a row is an event, and its targets are members of it. A basket's source is
 * the number of its row. */
static inline gboolean layout_is_of_events(const Layout *layout) {
  return layout->format == PREDSUB_FORMAT_MEMBERS || layout->format == PREDSUB_FORMAT_BASKETS;
}

/* Whether the members of each event are to be joined. Under --bipartite their rows are plain edges.
 */
static inline gboolean layout_has_members(const Layout *layout, const ReadOptions *options) {
  return layout_is_of_events(layout) && !options->bipartite;
}

/* Whether a column of a list holds vertices. Those beyond `unlisted` are as the last in it. */
static inline gboolean layout_lists_in(const Layout *layout, int column) {
  return !(layout->unlisted >> MIN(column, UNLISTED_COLUMNS - 1) & 1);
}

/* For the files listed at the top: */

/* The title of a column, or "". */
const char *layout_title(const Layout *layout, int column);

/* Whether some role, or a part of the time, has this column. Any other column is called free. */
gboolean layout_has_column(const Layout *layout, int column);

/* A column for a message, as in "3 ('flow')". Release it with g_free. */
char *layout_column_shown(const Layout *layout, int column);

/* Whether --columns chooses an end. Otherwise it leaves the meaning of the rows open. */
gboolean columns_name_ends(const char *columns);

/* The line of the first row of data. */
gint64 layout_line(const Layout *layout, const Sample *sample);
