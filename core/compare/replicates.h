/* Counting a statistic's replicates into p-values. */
#pragma once

#include "base/base.h"

/* The values of a statistic in ascending order. */
typedef struct {
  double *values;
  int count;
} PsRanks;

/* Sorts every `stride`-th number of `values`. Free `ranks->values`. */
PsStatus ps_ranks_init(PsRanks *ranks, const double *values, int count, int stride);

/* How many are at least `value`. Values within rounding error of it count as ties. */
int ps_ranks_at_least(const PsRanks *ranks, double value);

/* (1 + #{T* >= T}) / (B + 1), for the ranks of the B replicates: valid for any B, and never 0. */
static inline double ps_ranks_p_value(const PsRanks *ranks, double observed) {
  return (1.0 + ps_ranks_at_least(ranks, observed)) / (ranks->count + 1);
}

typedef struct {
  double mean;
  double deviation;
} PsMeanDeviation;

/* The mean and standard deviation of every `stride`-th number. */
PsMeanDeviation ps_mean_deviation(const double *values, int count, int stride);
