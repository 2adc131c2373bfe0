/* What a test is asked for, and what it finds. */
#pragma once

#include "compare/changed-ties.h"
#include "compare/effect.h"
#include "compare/tie-groups.h"
#include "compare/triangles.h"
#include "embed/fit.h"
#include "generate/clipping.h"

typedef enum {
  PS_TEST_ANCHORED,
  PS_TEST_PREDSUB,
  PS_TEST_PURESUB,
  PS_TEST_ASE,
  PS_TEST_ESTSS
} PsTestMethod;
typedef enum { PS_NULL_SWAP, PS_NULL_BOOTSTRAP } PsNull;
typedef enum { PS_NORM_FROBENIUS, PS_NORM_TWO_TO_INFINITY } PsNorm;

/* A regression (regress/test.h) may have these components after those of the anchored test. */
enum { PS_MANY_EDGES = PS_COMPONENTS, PS_FEW_EDGES, PS_ALL_COMPONENTS };

/* The anchored test takes only the swap null, and the bootstrap only unweighted graphs. */
typedef struct {
  PsTestMethod method;
  PsNull null;
  PsNorm norm;
  int replicates;
  /* Its method is the test's own estimator, or PredSub for the anchored test and PureSub. */
  PsEmbedOptions embed;
  PsTieGroups *groups; /* to count ties between; may be NULL */
} PsTestOptions;

typedef struct {
  double statistic;
  double p_value;
  double *null_sample; /* a statistic for each replicate */
  double *scores;      /* for each vertex, how much it changed */
  double *adjusted;    /* and its p-value, adjusted for the family of all vertices */
  int dim;
  PsFit plan; /* the size and dimension, as chosen on the pooled graph */

  /* The anchored test: */
  int component_count;
  double components[PS_ALL_COMPONENTS];
  double component_p_values[PS_ALL_COMPONENTS];
  PsEffect effect;
  double least_p; /* the least p-value that this number of units could give */

  PsTieChange *ties;     /* for each pair of groups of vertices; NULL without groups */
  PsTriangles triangles; /* where edges are the units */

  /* The bootstrap: */
  PsClipping clipping;
  double swap_ratio; /* the mean of a few swap replicates over that of the bootstrap's */
  bool lacks_variance;
} PsVerdict;

PsStatus ps_verdict_init(PsVerdict *verdict, int32_t vertices, int replicates);
void ps_verdict_clear(PsVerdict *verdict);

/* Sets the p-value from the statistic and the null sample, and the adjusted p-values from the
 * scores and every `stride`-th of `maxima`, the largest score in each replicate (Westfall and Young
 * 1993). */
PsStatus ps_verdict_count(PsVerdict *verdict, int32_t vertices, int replicates,
                          const double *maxima, int stride);
