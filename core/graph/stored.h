/* Adjacency lists in a memory-mapped file. The offsets were checked when the file was opened. The
 * lists were not, because that would read the whole file. So each list must be checked before it is
 * used. */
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

/* Checks every list, and that the lists form a symmetric matrix. Does nothing if they have been
 * checked already. Returns PS_DAMAGED or PS_MALFORMED for a bad store. With one thread it starts no
 * parallel region. */
PsStatus ps_stored_check(const PsContext *context, PsStored *stored);

/* Checks the lists of `size` vertices, and reads no others. */
PsStatus ps_stored_check_vertices(const PsContext *context, const PsStored *stored,
                                  const int32_t *members, int32_t size);

/* Calls `visit` on this peer's share of the rows, a range at a time, in parallel on the context's
 * threads. Each list is checked before its visit, and its pages are released afterwards. If `only`
 * is given, just the lists of those vertices are checked, and `visit` must read no others. */
typedef PsStatus (*PsVisitRows)(const PsGraph *graph, int64_t begin, int64_t end, void *state);
PsStatus ps_stored_visit(const PsContext *context, PsStored *stored, const PsVertexSet *only,
                         const char *phase, PsVisitRows visit, void *state);

/* Calls `visit` on batches of this peer's share of the edges, in order, like PsStream's `pass`. If
 * `only` is given, just the lists of those vertices are read, and an edge may be skipped unless
 * both its ends are in that set. With `touching`, every edge that has at least one end in the set
 * is visited. */
PsStatus ps_stored_visit_edges(const PsContext *context, PsStored *stored, const PsVertexSet *only,
                               bool touching, const char *phase, PsVisit visit, void *state);
