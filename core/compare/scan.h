/* The change points of a series, from the inner products of its periods.
 *
 * For every run of periods, an unbiased estimate of the squared distance between its mean and that
 * of the rest is divided by its standard deviation. The largest of these is held against shuffles
 * of the periods. If it stands out, the series is cut at one end of that run, and each part is
 * searched in turn: circular binary segmentation (Olshen et al. 2004).
 *
 * A part's p-value is multiplied by the length of the series over its own, and is no less than that
 * of the cut which made it (Meinshausen 2008). So the chance of any false change is the level. */
#pragma once

#include "compare/gram.h"

typedef struct {
  int period; /* the first after the change */
  double adjusted;
  double strength; /* the statistic, and less than that of the cut which made its part */
} PsCut;

typedef struct {
  int replicates;
  double alpha;
  /* Weigh each period by the inverse of its distance from the mean, so that a change in noise alone
   * is none. */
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
