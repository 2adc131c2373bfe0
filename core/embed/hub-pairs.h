/* Eigenpairs from the block of the hubs (hubs/block.h), which goes beyond the paper.
 *
 * The hubs should be the rows whose strength exceeds a fixed share of the least wanted eigenvalue.
 * That eigenvalue is not known beforehand, so it is guessed. If the solution shows that the guess
 * was too high, the problem is solved again with more hubs. */
#pragma once

#include "embed/ase.h"
#include "hubs/extend.h"

typedef struct {
  PsHubs hubs;
  PsSpectrum on_hubs;    /* of the block */
  PsExtension extension; /* orthonormalised, and ready to be exported */
  bool connected;        /* the hubs are known to lie in one component */
} PsHubPairs;

/* As ps_ase_pairs, for a plan with the rule of fit and no spare pairs. Clear the pairs, whatever
 * the status.
 *
 * If the block cannot be used, it succeeds, and leaves the pairs and the scree empty. That happens
 * if degrees are too even, if the operator cannot list its entries, or if single precision is not
 * enough. */
PsStatus ps_hub_pairs_find(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                           PsAsePlan plan, PsHubPairs *pairs, PsScree *scree);
void ps_hub_pairs_clear(PsHubPairs *pairs);

static inline bool ps_hub_pairs_found(const PsHubPairs *pairs) { return pairs->extension.factors; }

/* Fills the spectrum with the pairs of the whole matrix. It uses up the extension. */
PsStatus ps_hub_pairs_export(const PsContext *context, PsHubPairs *pairs, PsSpectrum *spectrum);

/* Sets the fit's embedding, subsample and count of rough columns. It uses up the extension. */
PsStatus ps_fit_take_hub_pairs(const PsContext *context, const PsOperator *a, PsHubPairs *pairs,
                               PsFit *fit);
