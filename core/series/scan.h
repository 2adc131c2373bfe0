/* The change points of a series, from the inner products of its periods.
 *
 * Each run of consecutive periods gets a statistic: an unbiased estimate of the squared distance
 * between its mean and the mean of the other periods, divided by its standard deviation. The
 * largest statistic is compared with its values under random permutations of the periods. If it is
 * significant, the series is cut at one end of that run, and each part is searched in turn. This is
 * circular binary segmentation (Olshen et al. 2004).
 *
 * A part's p-value is multiplied by the length of the series over the length of the part. It is
 * then raised to at least the p-value of the cut that made the part (Meinshausen 2008). So the
 * chance of reporting any false change is at most the level. */
#pragma once

#include "compare/gram.h"

typedef struct {
  int period; /* the first after the change */
  double adjusted;
  double strength; /* the statistic, capped just below that of the cut which made its part */
} PsCut;

typedef struct {
  int replicates;
  double alpha;
  /* Scale each period by the inverse of its distance from the mean, so that a change in the amount
   * of noise alone is not reported. */
  bool even_noise;
  uint64_t seed;
} PsScanOptions;

typedef struct {
  double p_value; /* of the whole series having no change */
  int count;
  PsCut *cuts; /* in the order of time */
} PsCuts;

/* Free `cuts->cuts`, whatever the status. */
PsStatus ps_scan(const PsContext *context, PsGram gram, PsScanOptions options, PsCuts *cuts);

/* The least p-value that a series of this length could give. */
double ps_scan_least_p(int periods);

/* The periods from `first` up to `end` as a new matrix, whose diagonal is zero and whose rows add
 * up to zero (U-centring: Szekely and Rizzo 2014). That removes what a period's own noise adds to
 * its distances. There must be at least 4. Clear the matrix, whatever the status. */
PsStatus ps_centre_part(PsGram gram, int first, int end, bool even_noise, PsGram *part);
