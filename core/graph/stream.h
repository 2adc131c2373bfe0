/* A graph whose edges are not kept in memory. They are read again, in batches, for each step that
 * needs them. */
#pragma once

#include "graph/stored.h"

typedef struct {
  /* Calls `visit` on batches of this peer's share of the edges. Each distinct edge comes once, and
   * there are no loops. `phase` names the pass in progress reports. */
  PsStatus (*pass)(void *source, const char *phase, PsVisit visit, void *state);
  void *source;
  int32_t vertices;
  bool directed;
  bool weighted;
  int64_t edges;    /* of all peers; for a filtered stream, an estimate */
  PsStored *stored; /* the same edges as adjacency lists, if they come from a store; else NULL */
} PsStream;

/* A filter on the edges of a stream. */
typedef struct {
  PsStream whole;
  PsVertexSet members; /* if there are any: keep the edges among them, and renumber their ends */
  double share;        /* otherwise: keep the edges that ps_edge_is_sampled picks */
  uint64_t seed;
} PsStreamFilter;

/* The stream of the edges that pass `filter`, which is borrowed. `vertices` and `edges` are the
 * counts for the new stream. */
PsStream ps_stream_filtered(PsStreamFilter *filter, int32_t vertices, int64_t edges);

/* Builds the graph in memory, in one pass. Every peer gets all of it. */
PsStatus ps_stream_load(const PsContext *context, const PsStream *stream, const char *phase,
                        PsGraph *graph);

/* The most edges of a stream that are held in memory at once. It grows as O(n), because building a
 * graph of these edges takes O(n) time and memory however few they are. */
int64_t ps_stream_run_length(const PsStream *stream);

/* Makes one pass, and cuts this peer's edges into runs: batches of that many edges. It builds the
 * graph of each run, and calls `visit` on it. The adjacency matrices of all peers' runs add up to
 * that of the stream. */
typedef PsStatus (*PsVisitRun)(const PsGraph *run, void *state);
PsStatus ps_stream_visit_runs(const PsContext *context, const PsStream *stream, const char *phase,
                              PsVisitRun visit, void *state);
