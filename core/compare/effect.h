/* How large a difference is: |(P1 - P2) X| over |P X|, where P is the mean of the two.
 *
 * The observed |Z|^2 is that signal plus noise. A replicate, less its part along the observed Z,
 * is a draw of the noise. Its mean is subtracted, and its scatter gives the interval. */
#pragma once

#include "compare/measures.h"

typedef struct {
  double size;      /* 0 unless the signal is two standard deviations clear of the noise */
  double low, high; /* an approximate 95 % confidence interval */
} PsEffect;

/* For a single contrast. */
PsEffect ps_effect_of(const PsMeasures *measures, const PsExchange *exchange, int replicates);
