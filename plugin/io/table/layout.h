/* What a table means. Every table comes here, be it a file, a streamed file, a sheet or a data
 * frame, and nothing else decides it.
 *
 *     header.h    which rows at the top are not data
 *     lists.h     whether a row is one edge, or a vertex and all its neighbours
 *     grid.h      whether the table is a matrix
 *     ends.h      which columns hold the ends of the edges
 *     events.h    whether a row is a member of an event, and which column ties rows together
 *     extras.h    which columns hold weights and times, and in what form
 *     gaps.h      which words stand for a missing end
 *
 * They go by titles (titles.h) and by what the columns hold (survey.h). Clear evidence decides.
 * Where two readings remain, the table is refused, and the error names both with their flags. */
#pragma once

#include "grid.h"
#include "header.h"

typedef struct {
  PredsubFormat format; /* an edge list, adjacency lists, SIF, members or a matrix */
  Grid grid;            /* of a matrix; the rest is for the others */

  HeaderPlace place;
  Counts counts;
  char **header;     /* borrowed from the sample; may be NULL */
  int shift;         /* 1 if the rows start with a name that has no title, as R writes them */
  gboolean titled;   /* the header names the ends */
  int column[ROLES]; /* those that are read; -1 for the other roles */
  int needed;        /* the fields that a row must have */
  int allowed;       /* the fields that it may have */
  guint64 unlisted;  /* a bit for each column of a list that holds no neighbours */
  gboolean joined;   /* both ends are in one field, as in "a (pp) b" */
  gboolean removals; /* a weight of -1 removes an edge that was added before */
  gboolean two_mode; /* the titles of the ends name two kinds of vertex */
  TimeForm times;
  gboolean spare_times;       /* no flag asks for them, so they may be missing or faulty */
  double first_time;          /* if the times are numbers, the least in the sample */
  double usual_time;          /* if the times are numbers, their median; else NaN */
  const char *const *missing; /* the words that stand for no vertex; NULL if there are none */
  gboolean doubts_missing;    /* the usual words were taken for names, for want of evidence */
} Layout;

/* Decides the layout, within what `wish` allows: a format of tables, or PREDSUB_FORMAT_AUTO. The
 * outcome goes to the options' Reading, and assumptions become notices. */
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

static inline gboolean layout_lists_in(const Layout *layout, int column) {
  return column >= 64 || !(layout->unlisted >> column & 1);
}

/* For the parts: */

/* The title of a column, or "". */
const char *layout_title(const Layout *layout, int column);

gboolean layout_has_column(const Layout *layout, int column);

/* The line of the first row of data. */
gint64 layout_line(const Layout *layout, const Sample *sample);
