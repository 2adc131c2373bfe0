/* Decides how a table describes a graph. Every table is decided here, whether it is a file, a
 * streamed file, a sheet or a data frame. An "end" is one of the two vertices of an edge, and a
 * "title" is the name of a column in the header.
 *
 *     header.h    which rows at the top are not data
 *     lists.h     whether a row is one edge, or a vertex and all its neighbours
 *     grid.h      whether the table is a matrix
 *     ends.h      which columns hold the ends of the edges
 *     events.h    whether a row is a member of an event, and which column groups rows into events
 *     extras.h    which columns hold weights and times, and in what form
 *     gaps.h      which words stand for a missing end
 *
 * These use heuristics on a sample of the rows (sample.h). The evidence is the titles (titles.h)
 * and statistics of the columns (survey.h). Where it leaves two readings open, the table is
 * refused, and the error gives the flags that select each reading. */
#pragma once

#include "grid.h"
#include "header.h"

enum { UNLISTED_COLUMNS = 64 }; /* the bits of Layout.unlisted */

typedef struct {
  PredsubFormat format; /* an edge list, adjacency lists, SIF, members or a matrix */
  Grid grid;            /* for a matrix; the fields below are for the other formats */

  HeaderPlace place;
  Counts counts;
  char **header;     /* borrowed from the sample; may be NULL */
  int shift;         /* 1 if the rows start with a name that has no title, as R writes them */
  gboolean titled;   /* the header names the ends */
  int column[ROLES]; /* the column of each role, from 0; -1 if the role is not read */
  int needed;        /* the least number of fields in a row */
  int allowed;       /* the greatest number */
  guint64 unlisted;  /* a bit for each column of a list that holds no neighbours */
  gboolean joined;   /* both ends are in one field, as in "a (pp) b" */
  gboolean removals; /* a weight of -1 removes an edge that was added before */
  gboolean two_mode; /* the titles of the ends name two kinds of vertex */
  TimeForm times;
  gboolean spare_times;       /* no flag asks for the times, so they may be missing or faulty */
  double first_time;          /* if the times are numbers, the least in the sample */
  double usual_time;          /* if the times are numbers, their median; else NaN */
  const char *const *missing; /* the words that stand for no vertex; NULL if there are none */
  gboolean doubts_missing;    /* words such as NA are read as names, but could be missing ends */
} Layout;

/* Decides the layout. `wish` is a format of tables that the user has chosen, or
 * PREDSUB_FORMAT_AUTO. The chosen columns are recorded in the options' Reading, and assumptions
 * become notices. */
gboolean layout_decide(Layout *layout, Sample *sample, PredsubFormat wish,
                       const ReadOptions *options, GError **error);

/* Whether every field from the target's on is a target. */
static inline gboolean layout_has_lists(const Layout *layout) {
  return layout->format == PREDSUB_FORMAT_ADJLIST || layout->format == PREDSUB_FORMAT_SIF;
}

/* Whether the source of a row is an event, and its target a member of it. Under --bipartite such
 * rows are plain edges. */
static inline gboolean layout_has_members(const Layout *layout, const ReadOptions *options) {
  return layout->format == PREDSUB_FORMAT_MEMBERS && !options->bipartite;
}

/* Whether a column of an adjacency list holds neighbours. All do beyond `unlisted`. */
static inline gboolean layout_lists_in(const Layout *layout, int column) {
  return column >= UNLISTED_COLUMNS || !(layout->unlisted >> column & 1);
}

/* For the files listed at the top: */

/* The title of a column, or "". */
const char *layout_title(const Layout *layout, int column);

/* Whether some role has this column. A column without a role is called free. */
gboolean layout_has_column(const Layout *layout, int column);

/* The line of the first row of data. */
gint64 layout_line(const Layout *layout, const Sample *sample);
