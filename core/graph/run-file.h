/* The runs of a streamed graph (see stream.h), kept in a scratch file as adjacency lists. A product
 * then costs about what it does in memory, where parsing the text again would cost several times
 * that. The file is read back in pieces that fit the cache. */
#pragma once

#include "graph/stream.h"

typedef struct PsRunFile PsRunFile;

/* An empty file for this peer's share of the stream. NULL if none can be had, or if it would take
 * more than half of the free disk. */
PsRunFile *ps_run_file_new(const PsContext *context, const PsStream *stream);

/* A store is such a file already, with this peer's share of its rows as one run. NULL without
 * memory. */
PsRunFile *ps_run_file_of_stored(PsStored *stored);

void ps_run_file_free(PsRunFile *file);

/* False if the run could not be stored, which makes the file useless. */
bool ps_run_file_add(PsRunFile *file, const PsGraph *run);

/* Some neighbouring rows of one run. In `lists` they are numbered from 0, but their entries
 * need not be. */
typedef struct {
  int64_t first_row;
  int64_t rows;
  PsSparse lists;
} PsRunPiece;

typedef PsStatus (*PsVisitPiece)(const PsRunPiece *piece, void *state);

/* Shows `visit` every piece, run after run. The pieces of one run have different rows, and go to
 * all the context's threads at once. */
PsStatus ps_run_file_visit(const PsContext *context, const PsRunFile *file, const char *phase,
                           PsVisitPiece visit, void *state);

/* Shows `visit` every edge, as a stream's pass does. With `only`, edges may be left out unless both
 * their ends are in it. */
PsStatus ps_run_file_visit_edges(const PsContext *context, const PsRunFile *file,
                                 const PsVertexSet *only, const char *phase, PsVisit visit,
                                 void *state);
