/* Communities: a spectral start (community-start.h), and then the likelihood of the
 * degree-corrected block model (block-fit.h). It needs only products, so any operator will do. */
#pragma once

#include "analyse/apart.h"
#include "analyse/community-start.h"

enum { PS_LEADERS = 3 };

typedef struct {
  /* Of each vertex, from 0 for the largest group. PS_NO_GROUP is for those that stand apart. */
  int32_t *labels;
  double *confidence;
  PsBlocks blocks;  /* in the operator's own weights */
  int32_t *leaders; /* for each group, its PS_LEADERS strongest vertices, or -1 */
  double unit;      /* the weight that counted as one edge */
  PsApart apart;
  bool general;          /* whether the general model was fitted, and not a planted partition */
  bool capped;           /* whether the eigenvalues showed more groups than the cap */
  bool mixes_components; /* whether a group lies in more than one */
} PsCommunities;

/* The operator must have no negative entry. There are as many groups as were asked for, unless
 * fewer vertices can have one. Clear the communities, whatever the status. */
PsStatus ps_communities_find(const PsContext *context, PsOperator *a,
                             const PsCommunityOptions *options, PsCommunities *found);
void ps_communities_clear(PsCommunities *communities);

/* The leaders of PsCommunities, for any labels; NULL without memory. */
int32_t *ps_find_leaders(const PsOperator *a, const int32_t *labels, int32_t groups);
