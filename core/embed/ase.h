/* Adjacency spectral embedding, and the choice of its dimension. */
#pragma once

#include "embed/fit.h"

/* X = U |L|^(1/2) from the eigenpairs that the options name; sets the fit's embedding, scree and
 * loose count. With `spare` > 0 at least so many further pairs are kept, for a refinement to use.
 */
PsStatus ps_ase(const PsContext *context, const PsGraph *graph, const PsEmbedOptions *options,
                int spare, PsFit *fit);

/* The pairs that the options mean at dimension `dim`. */
PsWanted ps_ase_wanted(const PsGraph *graph, const PsEmbedOptions *options, int dim);

/* The dimension given, or else the one that the fit's scree calls for. */
int ps_ase_dim(const PsEmbedOptions *options, const PsFit *fit);

/* Replaces the scree with that of a spectrum of the graph. */
PsStatus ps_ase_survey(const PsGraph *graph, const PsSpectrum *spectrum, PsScree *scree);
