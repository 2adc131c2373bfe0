/* The adjacency matrix of a streamed graph, as an operator. It holds O(n) numbers. Each method
 * costs one pass over the edges, which the peers share.
 *
 * For its products it keeps the edges in a scratch file (graph/run-file.h). Where there is no room
 * for one, every pass goes back to the stream. */
#pragma once

#include "graph/stream.h"
#include "linalg/operator.h"

/* What streaming has cost this peer. */
typedef struct {
  int passes;          /* over the edges */
  int scratch_passes;  /* those passes that read the operator's scratch file */
  bool lacked_scratch; /* a scratch file was wanted, but could not be written */
} PsStreamCost;

/* The operator adds to `cost`, which it borrows, as it does the stream's source. If the caller
 * `will_multiply`, the survey's pass writes the scratch file too. NULL without memory. */
PsOperator *ps_stream_operator(PsStream stream, PsShape shape, bool will_multiply,
                               PsStreamCost *cost);
