/* When the whole network changed: the search, and its report. */
#pragma once

#include "../track.h"
#include "findings.h"

#define CHANGE_TABLES                                                                              \
  {"periods", "Each period, with its step from the one before"}, {                                 \
    "changes", "Each change point, with its p-value and effect size"                               \
  }

/* Sets `track->series`. The collection must have been placed. */
gboolean track_find_changes(Track *track, GError **error);

/* The summary, and the tables of periods, of changes and of ties. */
gboolean track_report(const Track *track, PredsubResult *result, GError **error);
