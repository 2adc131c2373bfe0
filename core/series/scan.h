/* The scan for a change point in a stretch of a series.
 *
 * Each run of consecutive periods gets a statistic: an unbiased estimate of the squared distance
 * between its mean and the mean of the other periods, divided by its standard deviation. The
 * largest statistic is compared with its values under random shuffles of the periods. With a
 * rhythm, a shuffle keeps each period in its phase.
 *
 * That costs time quadratic in the length. So a long stretch is scanned in two ways at once: in
 * blocks of periods for long runs, and in pieces of fixed length for short ones. The statistic is
 * the largest of all, and the cost is linear. */
#pragma once

#include "series/centring.h"

typedef struct {
  int period; /* the first after the change */
  double adjusted;
  double strength; /* the statistic, capped just below that of the cut which made its stretch */
} PsCut;

typedef struct {
  int replicates;
  double alpha;
  PsCentring centring;
  uint64_t seed;
} PsScanOptions;

/* Finds the best cut of the periods from `first` up to `end`, with its own p-value. There must be
 * PS_SHORTEST_PART of them. The cut is at `first` if no run stands out at all. */
PsStatus ps_scan(const PsContext *context, const PsPath *path, int first, int end,
                 PsScanOptions options, PsCut *cut);

/* The least p-value that a series of this length could give. */
double ps_scan_least_p(int periods);
