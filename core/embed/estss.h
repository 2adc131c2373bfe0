/* estSS (Chakraborty, Sengupta and Chen 2025), the method that the paper compares with. It applies
 * only to the RDPG. A set of vertices, the overlap, is chosen, and the other vertices are split
 * into parts. ASE runs on the overlap together with each part. Each result is rotated onto the
 * first by orthogonal Procrustes on the overlap. */
#pragma once

#include "embed/fit.h"

/* The overlap that makes subgraphs of `size` vertices; not positive when the parts alone are
 * larger. */
int32_t ps_estss_overlap(int32_t vertices, int32_t size, int parts);

/* estSS with the fit's subsample as the overlap. The result is turned to its principal axes, and
 * its values are the eigenvalues of X X'. */
PsStatus ps_estss(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                  PsFit *fit);
