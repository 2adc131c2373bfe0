/* All the change points that the scan finds.
 *
 * If a stretch has a significant cut, each side of it is searched in turn. This is circular binary
 * segmentation (Olshen et al. 2004). A stretch's p-value is multiplied by the length of the series
 * over its own. It is then raised to at least the p-value of the cut that made the stretch
 * (Meinshausen 2008). So the chance of reporting any false change is at most the level. */
#pragma once

#include "series/scan.h"

typedef struct {
  double p_value; /* of there being no change */
  int count;
  PsCut *cuts; /* in the order of time; room for one in each period */
} PsCuts;

/* Stretch k, from 0 to the number of cuts, has the periods from this up to that of k + 1. */
static inline int ps_stretch_start(const PsPath *path, const PsCuts *cuts, int k) {
  return k == 0 ? 0 : k <= cuts->count ? cuts->cuts[k - 1].period : path->calendar.count;
}

/* Searches the periods from `first` up to `end`. Appends their cuts, and lowers the p-value. The
 * scan has only `share` of the level, so its p-values are divided by that. */
PsStatus ps_segment(const PsContext *context, const PsPath *path, int first, int end,
                    PsScanOptions options, double share, PsCuts *cuts);

/* A p-value of 1 stands for no test, so it does not reach even the level 1. */
static inline bool ps_is_significant(double p, double alpha) { return p <= alpha && p < 1; }
