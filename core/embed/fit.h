/* What the estimators are asked for, and what they give back. */
#pragma once

#include "embed/embedding.h"
#include "graph/subsample.h"
#include "linalg/eigensolver.h"

typedef enum { PS_METHOD_PREDSUB, PS_METHOD_ASE, PS_METHOD_ESTSS } PsMethod;

enum { PS_AUTO_DIM = 0, PS_AUTO_SIZE = 0, PS_AUTO_PASSES = -1 };

/* The caller sees to it that dim <= size <= n, and that positive <= dim. */
typedef struct {
  PsMethod method;
  int dim;      /* or PS_AUTO_DIM */
  int most_dim; /* the cap on an automatic dimension */
  int positive; /* or PS_BY_MAGNITUDE; ignored with an automatic dimension */
  int32_t size; /* or PS_AUTO_SIZE */
  PsSampling sampling;
  const PsSubsample *subsample; /* if not NULL, S itself (for estSS, the overlap) */
  int passes;                   /* of refinement, or PS_AUTO_PASSES */
  int parts;                    /* of estSS */
  bool diagonal;                /* augment it first */
  PsAccuracy accuracy;
  uint64_t seed;
} PsEmbedOptions;

/* The eigenvalues that an automatic dimension was chosen from, each with its noise level. */
typedef struct {
  int count;
  double *values;
  double *levels;
  int signal; /* the dimension that they call for, before any cap; may be 0 */
} PsScree;

typedef struct {
  PsEmbedding embedding;
  PsMethod method;       /* the one that ran */
  PsSubsample subsample; /* empty under ASE */
  int32_t size;          /* the vertices in each eigenproblem */
  int passes;
  int loose;     /* columns that the statistical rule or the refinement left rough */
  PsScree scree; /* empty when the dimension was given */
} PsFit;

void ps_fit_clear(PsFit *fit);
