/* Adjacency lists that lie in a mapped file. Their offsets were checked when the file was opened.
 * The lists were not, as that would read them all: each must be checked before it is used. */
#pragma once

#include "graph/graph.h"
#include "graph/vertex-set.h"

#include <stdatomic.h>

typedef struct {
  PsGraph graph; /* its arrays point into the mapping, and cannot be written */
  PsShape shape;
  const uint32_t *checksums; /* of each row */
  const char *name;          /* of the file, for messages */
  atomic_bool whole;         /* all lists have been checked */
} PsStored;

/* Checks all lists, unless that has been done, and that they form a symmetric matrix. The status is
 * PS_DAMAGED or PS_MALFORMED if they fail. On one thread it starts no parallel region. */
PsStatus ps_stored_check(const PsContext *context, PsStored *stored);

/* Checks the lists of `size` vertices, and reads no others. */
PsStatus ps_stored_check_vertices(const PsContext *context, const PsStored *stored,
                                  const int32_t *members, int32_t size);

/* Shows `visit` this peer's share of the rows, some at a time, on all the context's threads. Each
 * list is checked first, and leaves the process's memory afterwards. With `only`, just the lists of
 * those vertices are checked, and `visit` must read no others. */
typedef PsStatus (*PsVisitRows)(const PsGraph *graph, int64_t begin, int64_t end, void *state);
PsStatus ps_stored_visit(const PsContext *context, PsStored *stored, const PsVertexSet *only,
                         const char *phase, PsVisitRows visit, void *state);

/* Shows `visit` this peer's share of the edges, in order, as a stream's pass does. With `only`,
 * edges may be left out unless both their ends are in it. With `touching` too, one end is enough.
 * Only the lists of those vertices are then read. */
PsStatus ps_stored_visit_edges(const PsContext *context, PsStored *stored, const PsVertexSet *only,
                               bool touching, const char *phase, PsVisit visit, void *state);
