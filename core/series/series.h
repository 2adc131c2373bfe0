/* A series of graphs: its change points (scan.h), with an allowance for edges that last
 * (lasting.h). The anchored test then compares the stretches on either side of each change. */
#pragma once

#include "compare/anchored.h"
#include "series/scan.h"

typedef enum {
  PS_LASTING_NOT_SEEN,    /* not detected; the check runs only if a change was found */
  PS_LASTING_ALLOWED_FOR, /* detected, and removed by a filter */
  PS_LASTING_OUTLASTS,    /* edges outlast the filter, and changes were still found */
  PS_LASTING_UNMEASURED,  /* no filter could be fitted, so the p-values are too small */
} PsLasting;

typedef struct {
  PsCut cut;
  int rank;       /* 1 for the strongest */
  int first, end; /* the periods of the stretches before and after the change */
  PsVerdict verdict;
} PsChange;

typedef struct {
  double p_value; /* of there being no change at all */
  PsLasting lasting;
  int count;
  PsChange *changes; /* in the order of time */
} PsSeries;

/* `gram` is that of the study's units. Clear the series, whatever the status. */
PsStatus ps_track(const PsContext *context, const PsStudy *study, PsGram gram,
                  PsScanOptions options, PsSeries *series);
void ps_series_clear(PsSeries *series);
