/* A graph whose edges are not held, but shown again, in batches, to each step that needs them. */
#pragma once

#include "graph/stored.h"

typedef struct {
  /* Shows `visit` this peer's share of the distinct edges, each once, and no loops. `phase` names
   * the pass in progress reports. */
  PsStatus (*pass)(void *source, const char *phase, PsVisit visit, void *state);
  void *source;
  int32_t vertices;
  bool directed;
  bool weighted;
  int64_t edges;    /* of all peers; for a filtered stream, an estimate */
  PsStored *stored; /* the same edges as adjacency lists, if they come from a store; else NULL */
} PsStream;

/* What makes one stream a part of another. */
typedef struct {
  PsStream whole;
  PsVertexSet members; /* if there are any: keep the edges among them, and renumber their ends */
  double share;        /* otherwise: keep the edges that ps_edge_is_sampled picks */
  uint64_t seed;
} PsStreamFilter;

/* The stream of the edges that pass a filter, which it borrows. `vertices` and `edges` are what it
 * will have. */
PsStream ps_stream_filtered(PsStreamFilter *filter, int32_t vertices, int64_t edges);

/* Builds the graph in memory, in one pass. Every peer gets all of it. */
PsStatus ps_stream_load(const PsContext *context, const PsStream *stream, const char *phase,
                        PsGraph *graph);

/* The most edges of a stream that are held at once. It is O(n), as building a graph of them costs
 * O(n) anyway. */
int64_t ps_stream_run_length(const PsStream *stream);

/* Cuts this peer's edges in runs of that length, in one pass, and shows `visit` the graph of each.
 * The adjacency matrices of all peers' runs add up to that of the stream. */
typedef PsStatus (*PsVisitRun)(const PsGraph *run, void *state);
PsStatus ps_stream_visit_runs(const PsContext *context, const PsStream *stream, const char *phase,
                              PsVisitRun visit, void *state);
