/* A first guess at the communities: k-means on eigenvectors of the regularised Laplacian. The
 * eigenvalues also say how many groups there are, and which model suits them. */
#pragma once

#include "analyse/block-fit.h"

typedef struct {
  int groups; /* or 0, to choose it */
  int most;   /* the cap on a number that is chosen */
  uint64_t seed;
  bool planted; /* take the planted partition, whatever the eigenvalues say */
  bool
      only_general; /* give one group unless they call for the general model with negative values */
} PsCommunityOptions;

/* Sets the fit's labels, its number of groups and its model. Vertices that it already labels
 * PS_NO_GROUP stay so, and must have no edge to the others. `*capped` says whether more eigenvalues
 * stood clear of noise than the cap on the groups.
 *
 * A directed graph gets one group unless it calls for the general model. */
PsStatus ps_community_start(const PsContext *context, const PsCommunityOptions *options,
                            PsBlockFit *fit, bool *capped);
