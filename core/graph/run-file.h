/* A scratch file that holds a streamed graph as adjacency lists, one run after another. A run is
 * the graph of a consecutive batch of the edges (see stream.h). A product with this file costs
 * about as much as one in memory, while parsing the text again would cost several times that. The
 * file is read back in pieces that fit the cache. */
#pragma once

#include "graph/stream.h"

typedef struct PsRunFile PsRunFile;

/* An empty file for this peer's share of the stream. NULL if none can be had, or if it would take
 * more than half of the free disk. */
PsRunFile *ps_run_file_new(const PsContext *context, const PsStream *stream);

/* Presents a store as a run file, without copying it. This peer's share of the rows is the only
 * run. NULL without memory. */
PsRunFile *ps_run_file_of_stored(PsStored *stored);

void ps_run_file_free(PsRunFile *file);

/* False if the run could not be stored, which makes the file useless. */
bool ps_run_file_add(PsRunFile *file, const PsGraph *run);

/* Some consecutive rows of one run. `lists` numbers these rows from 0, but its first offset need
 * not be 0. */
typedef struct {
  int64_t first_row;
  int64_t rows;
  PsSparse lists;
} PsRunPiece;

typedef PsStatus (*PsVisitPiece)(const PsRunPiece *piece, void *state);

/* Calls `visit` on every piece, one run after another. The pieces of one run have no row in common,
 * and are visited in parallel on the context's threads. */
PsStatus ps_run_file_visit(const PsContext *context, const PsRunFile *file, const char *phase,
                           PsVisitPiece visit, void *state);

/* Calls `visit` on batches of all the edges, like PsStream's `pass`. If `only` is given, an edge
 * may be skipped unless both its ends are in that set. */
PsStatus ps_run_file_visit_edges(const PsContext *context, const PsRunFile *file,
                                 const PsVertexSet *only, const char *phase, PsVisit visit,
                                 void *state);
