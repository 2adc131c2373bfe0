/* A series of graphs: its rhythm, drift, odd periods and change points (search.h), and the figures
 * of each. Periods are counted as the study's units are. */
#pragma once

#include "series/search.h"

typedef struct {
  PsCut cut;
  int rank;       /* 1 for the strongest */
  int first, end; /* the periods of the stretches before and after the change */
  /* The periods that the verdict compares. The anchored test compares the stretches. If they drift
   * or are too short, the verdict is on the step alone (local-verdict.h). */
  int first_compared, last_compared;
  PsVerdict verdict;
} PsChange;

typedef struct {
  int period;
  /* It is the first or the last period, has fewer edges than the one next to it, and may lie partly
   * outside the data. The verdict then has only its p-value. */
  bool partial;
  PsVerdict verdict;
} PsOddPeriod;

typedef struct {
  double p_value; /* of there being no change at all */
  PsCourse course;
  double *steps; /* each period's distance from the one before */
  int count;
  PsChange *changes; /* in the order of time */
  int odd_count;
  PsOddPeriod *odd; /* in the order of time */
} PsSeries;

typedef struct {
  const PsPlacedGraph *graphs; /* the study's units */
  const int32_t *place;        /* of each in time, counting the periods that have no edges */
  bool open_ends;              /* the first and the last may lie partly outside the data */
} PsTimeline;

/* Clear the series, whatever the status. */
PsStatus ps_track(const PsContext *context, const PsStudy *study, PsTimeline timeline,
                  PsSeriesOptions options, PsSeries *series);
void ps_series_clear(PsSeries *series);
