/* Running replicates side by side, and counting them into p-values. */
#pragma once

#include "base/base.h"

/* Computes piece `index` of the work into `out`, on one thread. */
typedef PsStatus (*PsPiece)(const PsContext *serial, const void *job, int index, double *out);

/* Runs pieces 0 to count - 1, each of which fills its row of `width` numbers in `results`. A piece
 * must depend on its index alone. Peers take the pieces in turn, and all get every row; without
 * `results` each runs them all. */
PsStatus ps_replicates_run(const PsContext *context, const char *phase, PsPiece piece,
                           const void *job, int count, int width, double *results);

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

PsMeanDeviation ps_mean_deviation(const double *values, int count, int stride);
