/* Random graph models, as the embedding whose estimate is exactly their P. */
#pragma once

#include "embed/embedding.h"

/* The paper's simulation (section 5.1): P = rho Pi (B + epsilon) Pi', where the rows of Pi are
 * Dirichlet(1/2) and B is `between` off its diagonal and Uniform(0, 1) on it. B depends on the seed
 * and `dim` alone, so one seed gives one model at every size. */
PsStatus ps_model_mixed(int32_t vertices, int dim, double rho, double between, double epsilon,
                        uint64_t seed, PsEmbedding *model);

/* The block model in which vertex i lies in block `labels[i]` (from 1), for a symmetric `blocks` x
 * `blocks` matrix of probabilities. */
PsStatus ps_model_blocks(int32_t vertices, const int32_t *labels, int blocks,
                         const double *probabilities, PsEmbedding *model);

/* The same for a directed graph. Entry (r, s) is the probability of an arc from block r to block s,
 * and the matrix need not be symmetric. */
PsStatus ps_model_directed_blocks(int32_t vertices, const int32_t *labels, int blocks,
                                  const double *probabilities, PsEmbedding *model);

/* Makes a block model degree-corrected: P[i,j] becomes t_i t_j P[i,j]. The factors t are
 * log-normal, and `spread` is the standard deviation of their logarithms. Their mean in each block
 * is 1. Out and in factors are independent. The labels must ascend. */
PsStatus ps_model_spread_degrees(PsEmbedding *model, const int32_t *labels, double spread,
                                 uint64_t seed);
