/* The communities of a graph in memory, at every scale. docs/communities.md describes the method.
 */
#pragma once

#include "analyse/communities.h"
#include "divide/sums.h"

enum { PS_MOST_BLOCKS = 64 }; /* that the spectral search starts with, when the user gave no cap */

typedef struct {
  int32_t groups;         /* or 0, to choose it */
  int32_t most;           /* a cap on a number that is chosen; 0 for none */
  double resolution;      /* or 0, to choose it */
  const int32_t *earlier; /* labels to start from, below the number of vertices, or PS_NO_GROUP */
  uint64_t seed;
} PsDivisionOptions;

/* What decided the scale. */
typedef enum {
  PS_BY_COUNT,      /* the number of groups was given */
  PS_BY_RESOLUTION, /* that was given */
  PS_BY_PLATEAU,    /* the division lasts over a range of resolutions */
  PS_BY_MODEL,      /* a block model fits */
  PS_BY_EARLIER,    /* no scale stands out, so it is that of the earlier groups */
  PS_BY_DEFAULT,    /* no scale stands out */
  PS_BY_NOISE,      /* nothing divides the components */
} PsBasis;

typedef struct {
  PsGrouping grouping; /* from 0 for the largest group, or PS_NO_GROUP */
  double resolution;   /* NaN if the block model decided */
  double stability;    /* from 0 to 1; NaN if it was not measured */
} PsLevel;

typedef struct {
  PsLevel *levels; /* nested, from coarse to fine */
  int level_count, chosen;
  PsBasis basis;
  /* Of the chosen level: */
  double *confidence;
  PsGroupSums sums; /* in the graph's own weights */
  double *inward;   /* the share of each group's positive weight that stays within it */
  int32_t *leaders; /* as in PsCommunities */
  double modularity;
  double unit;        /* the weight that counted as one edge */
  double mean_weight; /* without its sign */
  PsApart apart;
  bool general; /* whether the groups are blocks of the general model, and not communities */
  bool capped;
  int32_t hubs; /* vertices that are tied to most others, and were placed afterwards */
} PsDivision;

/* Clear the division, whatever the status. */
PsStatus ps_division_find(const PsContext *context, const PsGraph *graph, PsShape shape,
                          const PsDivisionOptions *options, PsDivision *division);

/* The division that the block model found on an operator. It takes over their arrays. */
PsStatus ps_division_of_blocks(PsCommunities *found, const PsOperator *a, PsBasis basis,
                               PsDivision *division);

void ps_division_clear(PsDivision *division);

static inline PsGrouping ps_division_groups(const PsDivision *division) {
  return division->levels[division->chosen].grouping;
}
