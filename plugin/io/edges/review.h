/* A second look at an edge list once all of it has been read. Some mistakes show only then. */
#pragma once

#include "layout.h"

/* What the review needs to know of the top of the file. */
typedef struct {
  char *ends[2]; /* the first row's fields in the columns of the ends; NULL if there is no row */
  gint64 line;
  gint64 last_number;          /* the whole number in its last field, or 0 */
  gboolean is_header;          /* it was taken for a header on weak evidence */
  gboolean is_edge;            /* or for an edge, without --header saying so */
  gboolean two_mode;           /* from the Layout */
  const char *const *doubtful; /* likewise */
  gboolean lists;              /* a row has several targets */
} FirstRow;

FirstRow first_row_of(const Sample *sample, const Layout *layout, const ReadOptions *options);
void first_row_clear(FirstRow *first);

/* Adds notices of what was dropped and of what looks wrong. Fails if the whole graph contradicts
 * how the first row was read. The graph may be streamed. */
gboolean review_list(PredsubGraph *graph, const FirstRow *first, const ReadOptions *options,
                     GError **error);

/* The notices that apply to rows of `event vertex`. */
void review_members(PredsubGraph *graph, const Layout *layout, const ReadOptions *options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FirstRow, first_row_clear)
