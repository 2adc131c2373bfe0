/* Keeping the rows of one layer, or of one window of time. */
#pragma once

#include "layout.h"
#include "name-table.h"

typedef struct {
  const ReadOptions *options;
  const Layout *layout;
  Time from, to;    /* as what a row's time is compared with */
  NameTable layers; /* the first few that were met */
} RowFilter;

gboolean row_filter_init(RowFilter *filter, const Layout *layout, const ReadOptions *options,
                         GError **error);
void row_filter_clear(RowFilter *filter);

/* Sets `keep` for a row with these fields, and counts it in the options' Reading. Fields that the
 * options do not ask about may be empty. `times` has the row's time, and the end of its spell. */
gboolean row_filter_apply(RowFilter *filter, Field layer, const Field times[2],
                          const Dialect *dialect, gint64 line, gboolean *keep, GError **error);

/* Sets `keep` to whether a time lies in the window, and adds it to the ranges of the options'
 * Reading. FALSE if it cannot be compared. */
gboolean row_filter_time(RowFilter *filter, Time time, gboolean *keep);

/* Refuses a filter that kept nothing, and says what the file has. */
gboolean row_filter_finish(const RowFilter *filter, GError **error);
