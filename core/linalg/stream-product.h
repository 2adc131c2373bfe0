/* Products with a streamed graph, at one pass each. They give this peer's share of the result. Each
 * of its rows is summed by one thread, in the order of the edges, so threads do not show in the
 * rounding. */
#pragma once

#include "graph/run-file.h"
#include "graph/subsample.h"
#include "linalg/panels.h"

/* y += A x. The first reads a scratch file. The second builds each run again, which gives the same
 * bytes several times more slowly. */
PsStatus ps_run_file_add_product(const PsContext *context, const PsRunFile *file, const char *phase,
                                 PsPanels x, PsPanels y);
PsStatus ps_stream_add_product(const PsContext *context, const PsStream *stream, const char *phase,
                               PsPanels x, PsPanels y);

/* The product with a wide matrix, from the scratch file unless that is NULL. What is kept of y
 * counts to the first peer's share. */
PsStatus ps_stream_multiply_wide(const PsContext *context, const PsStream *stream,
                                 const PsRunFile *file, const char *phase, PsWideProduct product);

/* y += A[.,S] x, for matrices of doubles with rows of `width`, a multiple of 4. */
PsStatus ps_stream_add_column_product(const PsContext *context, const PsStream *stream,
                                      const PsSubsample *s, const double *x, int width, double *y);
