/* Which periods of a series are odd, and where it changes. Several tests share the level.
 *
 * 1. A rhythm is looked for (rhythm.h). Every later test allows for it.
 * 2. The lengths of the steps give odd periods and sudden shifts (sudden.h). The odd periods are
 *    left out of the rest.
 * 3. The scan gives change points (segments.h). It is exact if the periods are independent. If they
 *    look so between its cuts, and the cuts are sharp, the search ends here.
 * 4. Otherwise the scan's cuts are dropped. Sudden shifts are found by the directions of the steps
 *    too (aligned.h).
 * 5. The stretches between those are filtered (lasting.h), and scanned again.
 * 6. If the series drifts (drift.h), or no filter serves, only the sudden shifts are changes.
 *
 * The p-value of a test is divided by its share of the level (Bonferroni). */
#pragma once

#include "series/rhythm.h"
#include "series/segments.h"

typedef struct {
  int replicates;
  double alpha;
  bool scaled;    /* all periods have the same volume, and a change in noise alone does not count */
  double seconds; /* in a period, or NaN */
  int dim;        /* of the basis */
  uint64_t seed;
  bool weighted;
} PsSeriesOptions;

/* How a series behaves between its changes. */
typedef struct {
  PsRhythm rhythm;
  bool dependent; /* neighbouring periods are alike */
  bool drifts;
  bool sudden_only; /* the scan could not be used */
  bool uneven;      /* see PsSudden */
  /* The units at which a drifting series divides best, and next best; otherwise 0. They are not
   * tested. */
  int divides[2];
} PsCourse;

typedef struct {
  PsCourse course;
  double *odd_p; /* of each unit; it is odd if that reaches the level */
  /* Their periods are those of the path, which has lost its odd ones. A cut that the scan did not
   * find has an infinite strength. */
  PsCuts cuts;
  double *excess; /* of each unit, as in PsSudden */
} PsFound;

/* Leaves in the path its cycle, the periods that are not odd, and the filter if one was used. Clear
 * the findings, whatever the status. */
PsStatus ps_series_search(const PsContext *context, PsPath *path, PsSeriesOptions options,
                          PsFound *findings);
void ps_found_clear(PsFound *findings);
