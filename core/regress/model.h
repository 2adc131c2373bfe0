/* The linear model of a study of whole graphs. This goes beyond the paper.
 *
 * Every number that is measured on a subject's graph follows
 *
 *     y = its block's mean + covariates a + predictors b + noise,
 *
 * and the null hypothesis is b = 0. The predictors are a trend, or the indicators of groups. A
 * subject with several graphs counts once, with their mean. */
#pragma once

#include "units/exchange.h"

/* What is known of each graph. */
typedef struct {
  PsDesign design;        /* with a trend, all graphs are in one group */
  const double *trend;    /* NULL if groups are compared */
  const int32_t *subject; /* numbered from 0; NULL if each graph has its own */
  int covariates;
  const double *covariate; /* a row for each, with a number for each graph */
} PsCohort;

/* Whether the cohort has nothing but groups and blocks. */
static inline bool ps_cohort_is_plain(const PsCohort *cohort) {
  return !cohort->trend && !cohort->subject && cohort->covariates == 0;
}

/* Whether it is plain, and the groups of each block are equally large. */
PsStatus ps_cohort_is_balanced(const PsCohort *cohort, bool *balanced);

/* Subjects are numbered block by block. Matrices have a column for each subject. */
typedef struct {
  int32_t *subject; /* of each graph, or -1 if it is left out */
  double *share;    /* of each subject: 1 over the number of its graphs */
  int subjects;
  int blocks;
  int32_t *starts; /* the first subject of each block, and then `subjects` */
  int groups;      /* 0 for a trend */
  int32_t *group;
  int covariates; /* those that the blocks and the earlier ones do not explain */
  double *covariate;

  /* What the blocks and covariates leave of the predictors, as orthonormal rows. There are none if
   * they leave nothing. */
  int predictors;
  double *predictor;
  /* If the predictors take only a few values, the same before the covariates were taken out.
   * Otherwise NULL. */
  double *labels;
  double *expected; /* the predictor that the covariates lead one to expect, within blocks */
  /* For a single predictor, the length of that remainder before it was scaled to 1. A step of the
   * predictor is from one group to the other, or one standard deviation of the trend. */
  double step;
  double deviation; /* of the trend */
  double
      explained; /* the share of the predictors' variance within blocks that covariates explain */
  int freedom;   /* the degrees of freedom that are left for the noise */

  /* The inner product of a row with y is an adjusted mean, by ordinary least squares. There is one
   * for each group. A trend has two, half a step below and above its mean. */
  int levels;
  double *level;
  /* Levels can be compared only if they have the same number here: their groups share a block, or
   * are linked by others that do. */
  int family[PS_MOST_GROUPS];
} PsLinearModel;

/* Takes the graphs of the two groups in `pair`, or all if it is NULL. Clear the model, whatever the
 * status. */
PsStatus ps_linear_model_init(PsLinearModel *model, const PsCohort *cohort, const int *pair);
void ps_linear_model_clear(PsLinearModel *model);

static inline bool ps_linear_model_can_test(const PsLinearModel *model) {
  return model->predictors > 0 && model->freedom > 0;
}
