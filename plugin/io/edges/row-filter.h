/* Keeping the rows of one layer, or of one window of time. */
#pragma once

#include "layout.h"
#include "name-table.h"

/* An end of the window, as what a row's time is compared with. */
typedef struct {
  double value;
  gboolean dated; /* it is a moment; otherwise a number, in the column's own unit */
} Bound;

typedef struct {
  const ReadOptions *options;
  const Layout *layout;
  Bound from, to;
  NameTable layers; /* the first few that were met */
} RowFilter;

gboolean row_filter_init(RowFilter *filter, const Layout *layout, const ReadOptions *options,
                         GError **error);
void row_filter_clear(RowFilter *filter);

/* Sets `keep` for a row with these fields, and counts it in the options' Reading. Fields that the
 * options do not ask about may be empty. */
gboolean row_filter_apply(RowFilter *filter, Field layer, Field time, const Dialect *dialect,
                          gint64 line, gboolean *keep, GError **error);

/* Refuses a filter that kept nothing, and says what the file has. */
gboolean row_filter_finish(const RowFilter *filter, GError **error);
