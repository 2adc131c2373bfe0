/* When the whole network changed: the search, and its report. */
#pragma once

#include "../track.h"
#include "findings.h"

#define PERIODS_TABLE                                                                              \
  { "periods", "Each period, with its step from the one before" }
#define CHANGE_POINTS_TABLE                                                                        \
  { "changes", "Each change point, with its p-value and effect size" }
#define ODD_TABLE                                                                                  \
  { "odd", "Each odd period, in which the series leaves and comes back" }
#define CHANGE_TABLES PERIODS_TABLE, CHANGE_POINTS_TABLE, ODD_TABLE

/* Sets `track->series`. The collection must have been placed. */
gboolean track_find_changes(Track *track, GError **error);

/* The summary, and the tables of periods, of changes, of odd periods and of ties. */
gboolean track_report(const Track *track, PredsubResult *result, GError **error);

/* A part of that report: the lines, keys and tables of the changes and of the odd periods. */
gboolean track_report_events(const Track *track, PredsubResult *result, GError **error);

/* The length of a period, from --every or from titles that are dates; otherwise NaN. */
double track_period_seconds(const Track *track);
