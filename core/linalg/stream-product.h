/* Products with a streamed graph. Each takes one pass, and gives this peer's share of the result.
 * Each row of the result is summed by one thread, in the order of the edges. So the rounding does
 * not depend on the number of threads. */
#pragma once

#include "graph/run-file.h"
#include "graph/subsample.h"
#include "linalg/panels.h"

/* Both compute y += A x. ps_run_file_add_product reads a scratch file. ps_stream_add_product builds
 * the graph of each run again from the stream, which gives an identical result but is several times
 * slower. */
PsStatus ps_run_file_add_product(const PsContext *context, const PsRunFile *file, const char *phase,
                                 PsPanels x, PsPanels y);
PsStatus ps_stream_add_product(const PsContext *context, const PsStream *stream, const char *phase,
                               PsPanels x, PsPanels y);

/* The product with a wide matrix. It reads the scratch file, or the stream if `file` is NULL. Only
 * the first peer includes the term keep * y, so that the sum over the peers has it once. */
PsStatus ps_stream_multiply_wide(const PsContext *context, const PsStream *stream,
                                 const PsRunFile *file, const char *phase, PsWideProduct product);

/* y += A[.,S] x, for matrices of doubles with rows of `width`, a multiple of 4. */
PsStatus ps_stream_add_column_product(const PsContext *context, const PsStream *stream,
                                      const PsSubsample *s, const double *x, int width, double *y);
