/* What the estimators are asked for, and what they give back. */
#pragma once

#include "embed/embedding.h"
#include "linalg/stopping.h"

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
  bool diagonal;                /* fill in the diagonal first (see ps_operator_augment) */
  PsStopping accuracy;          /* of each ASE: the exact or the statistical rule */
  uint64_t seed;
  bool fixed_sampling; /* never use the hubs as S, even with an automatic size and passes */
} PsEmbedOptions;

/* For an embedding that is a step in another method. The caller sets the dimension, or its cap. */
static inline PsEmbedOptions ps_default_embed_options(uint64_t seed) {
  return (PsEmbedOptions){PS_METHOD_PREDSUB, .positive = PS_BY_MAGNITUDE, .passes = PS_AUTO_PASSES,
                          .accuracy = {PS_STOP_STATISTICAL, 1e-3}, .seed = seed};
}

/* The evidence that an automatic dimension was chosen from. */
typedef struct {
  int count;
  double *values; /* the leading eigenvalues */
  double *levels; /* what noise could reach in the direction of each */
  int signal;     /* the dimension that is called for, before any cap; may be 0 */
  /* If held-out edges raised the dimension, the AUC with which it ranks them. Otherwise 0. */
  double held_out_auc;
  double surcharge; /* the share by which the levels are raised; set before the search, or 0 */
} PsScree;

typedef struct {
  PsEmbedding embedding;
  PsMethod method;       /* the one that ran */
  PsSubsample subsample; /* empty under ASE */
  int32_t size;          /* the vertices in each eigenproblem */
  int passes;            /* of refinement */
  bool on_hubs;          /* the subsample is the hubs, and the eigenproblem had all their edges */
  int rough;             /* columns that the stopping rule left unconverged, as noise */
  PsScree scree;         /* empty when the dimension was given */
} PsFit;

void ps_fit_clear(PsFit *fit);

/* The pairs that the options mean at dimension `dim`. */
PsWanted ps_wanted_pairs(PsShape shape, const PsEmbedOptions *options, int dim);

/* The dimension given, or else the one that the scree calls for. */
int ps_settled_dim(const PsEmbedOptions *options, const PsScree *scree);

/* Replaces the fit's embedding with that of a spectrum of `a`, whose vectors it takes over. */
PsStatus ps_fit_take_spectrum(const PsContext *context, const PsOperator *a, PsSpectrum *spectrum,
                              PsFit *fit);
