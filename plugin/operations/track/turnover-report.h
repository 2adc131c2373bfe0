/* The vertices that arrive in a series, and those that depart from it. */
#pragma once

#include "track.h"

#define TURNOVER_TABLE                                                                             \
  { "turnover", "Each arrival and departure of a vertex" }

typedef struct {
  PsSpan *spans; /* of the collection's vertices, by row, in the track's units */
  gint64 arrivals, departures;
  gint64 left_out; /* vertices, by --vertices common */
  char *busiest;   /* sentences on the periods that have most of them */
} Turnover;

void turnover_clear(Turnover *self);

/* Sets the spans, from the periods that have been chosen. */
gboolean turnover_find_spans(Turnover *self, const Track *track, GError **error);

/* Counts the arrivals and departures, and adds their table. */
gboolean turnover_tabulate(Turnover *self, const Track *track, PredsubResult *result,
                           GError **error);

/* Leaves the collection with the vertices that are there throughout. The periods must then be
 * chosen again, as some may have lost all their edges, and turnover_fill_spans be called. */
gboolean turnover_keep_common(Turnover *self, Track *track, GError **error);

/* Makes each span end with the series. */
void turnover_fill_spans(Turnover *self, const Track *track);

/* Adds to the summary, and says which of the changes are mostly arrivals and departures. */
gboolean turnover_report(const Turnover *self, const Track *track, PredsubResult *result,
                         GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Turnover, turnover_clear)
