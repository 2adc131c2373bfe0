/* track: a series of graphs, its steps and its change points, and who changed when. */
#pragma once

#include "collection.h"
#include "follow/presence.h"
#include "series/series.h"

typedef struct {
  Collection collection; /* whose members are the periods */
  int32_t *chosen;       /* those that have an edge, which are the units */
  int count;
  PsSeries series;
} Track;

static inline const char *track_title(const Track *track, int unit) {
  return collection_member(&track->collection, track->chosen[unit])->title;
}

/* The change point of that rank, from 1 for the strongest. */
static inline const PsChange *track_change(const Track *track, int rank) {
  const PsChange *change = track->series.changes;
  while (change->rank != rank) change++;
  return change;
}

/* The units as graphs. The collection must have been placed. */
static inline PsPeriods track_periods(const Track *track) {
  return (PsPeriods){shape_of(track->collection.graph), track->collection.placed, track->count};
}

/* The items, which are the first of `count`, as "a, b and 3 more". The caller frees it. */
static inline char *listed_of(GPtrArray *items, gint64 count) {
  if (count > items->len)
    g_ptr_array_add(items, g_strdup_printf("%s more", grouped(count - items->len).text));
  return listed(items, items->len);
}

/* The table "scores": each vertex's score at each change point. */
gboolean track_report_scores(const Track *track, PredsubResult *result, GError **error);

/* The table "vertices": each vertex's position in each period. */
gboolean track_report_paths(const Track *track, PredsubResult *result, GError **error);
