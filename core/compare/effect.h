/* The effect size: |(P1 - P2) X| / |P X|, where P is the mean of P1 and P2.
 *
 * The observed |Z|^2 is the squared numerator, up to a known factor, plus noise. Each replicate
 * gives a draw of that noise, once the part that it shares with the observed Z is removed. The mean
 * of these draws is subtracted from |Z|^2, and their variance gives the confidence interval. */
#pragma once

#include "compare/measures.h"

typedef struct {
  double size;      /* 0 unless the signal is two standard deviations clear of the noise */
  double low, high; /* an approximate 95 % confidence interval */
} PsEffect;

/* What Z is made of. */
typedef struct {
  double signal; /* if two samples differed by their mean, Z would be this times the sum of all
                    units */
  double noise;  /* the variance of that sum, over the variance of Z */
} PsEffectScale;

PsEffectScale ps_effect_scale(const PsExchange *exchange);

/* For a single contrast. */
PsEffect ps_effect_of(const PsMeasures *measures, PsEffectScale scale, int replicates);
