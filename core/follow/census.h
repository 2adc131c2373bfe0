/* The groups of each period, as the sums that the model of membership needs.
 *
 * The model is a planted partition, given the degrees (Karrer and Newman 2011). A vertex's tie goes
 * to a partner with a chance that is proportional to the partner's strength, times a factor if they
 * share a group. The log of that factor is the group's affinity. Only positive weights count. */
#pragma once

#include "analyse/apart.h"
#include "follow/timelines.h"

/* Each vertex's group in each period, from 0, or PS_NO_GROUP. */
typedef struct {
  int32_t *of;
  int32_t groups;
  int periods; /* the labels that each vertex has; 1 if they hold for all periods */
} PsLabels;

static inline int32_t ps_label(PsLabels labels, int32_t vertex, int period) {
  return labels.of[(int64_t)vertex * labels.periods + (labels.periods > 1 ? period : 0)];
}

/* A row in one step: its group, and the weight of its ties in all and to that group. */
typedef struct {
  int32_t group;
  double strength, within;
} PsStepTies;

PsStepTies ps_step_ties(const PsTimelines *lines, PsLabels labels, PsRowTimeline line, int step);

/* One group in one period. The last two are counted only for labels that vary. */
typedef struct {
  double volume[2]; /* the strengths of its rows on each side */
  double within;    /* the weight among its members */
  int32_t size;
  int32_t entered; /* members that had another group in the period before */
} PsGroupCount;

typedef struct {
  PsShape shape;
  int32_t groups;
  PsGroupCount *counts; /* periods x groups */
  double *volumes;      /* of each period: the strengths of all the rows on one side */
} PsCensus;

/* Counts the ties of the periods from `first` up to `end`. O(entries + periods x groups). Clear the
 * census, whatever the status. */
PsStatus ps_take_census(const PsTimelines *lines, PsLabels labels, int first, int end,
                        PsCensus *census);
void ps_census_clear(PsCensus *census);

static inline PsGroupCount *ps_group_count(const PsCensus *census, int period, int32_t group) {
  return &census->counts[(int64_t)period * census->groups + group];
}

/* The side on which the partners of a row lie. */
static inline int ps_other_side(PsShape shape, int side) {
  return shape.kind == PS_SYMMETRIC ? 0 : !side;
}

/* A group's ties: half its strength, the weight within it, and what the strengths alone would put
 * within. */
typedef struct {
  double total, within, expected;
} PsInwardness;

/* Summed over the periods from `first` up to `end`. */
PsInwardness ps_inwardness(const PsCensus *census, int32_t group, int first, int end);

/* The affinity that fits best. Half a `unit` is added to each count, so that it is finite. */
double ps_affinity(PsInwardness ties, double unit);

/* The log-likelihood of an affinity, less that of 0. */
double ps_affinity_gain(PsInwardness ties, double affinity);
