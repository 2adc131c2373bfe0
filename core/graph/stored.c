#include "graph/stored.h"

#include "graph/checksums.h"

#include <sys/mman.h>
#include <unistd.h>

/* Rows are processed in pieces of about PIECE_ENTRIES entries, so that a piece is still in the
 * cache when it is used after its check. A round is the group of pieces that a pass keeps in memory
 * at once. */
enum { PIECE_ENTRIES = 96 << 10, ROUND_PIECES = 64, ROW_COST = 8 /* in entries */ };

typedef struct {
  const PsStored *stored;
  const PsVertexSet *only;
  bool checks;
  PsVisitRows visit; /* may be NULL */
  void *state;
  int64_t pieces; /* of the whole graph */
  _Atomic int64_t surplus;
  _Atomic uint32_t balance;
} Walk;

static Walk walk_of(const PsStored *stored) {
  int64_t work = ps_graph_entries(&stored->graph) + ROW_COST * ps_graph_rows(&stored->graph);
  return (Walk){stored, .checks = !stored->whole, .pieces = 1 + work / PIECE_ENTRIES};
}

static int64_t first_row(const Walk *walk, int64_t piece) {
  const PsGraph *graph = &walk->stored->graph;
  return ps_split_evenly(graph->offsets, ps_graph_rows(graph), ROW_COST, piece, walk->pieces);
}

static PsStatus status_of(PsInspection found) {
  return found.damaged ? PS_DAMAGED : found.malformed ? PS_MALFORMED : PS_OK;
}

static bool wants_row(const PsGraph *graph, const PsVertexSet *only, int64_t row) {
  return !only ||
         ps_vertex_set_has(only, (int32_t)(row < graph->vertices ? row : row - graph->vertices));
}

static PsStatus take_piece(Walk *walk, int64_t piece) {
  PsInspection found = {0};
  const PsStored *stored = walk->stored;
  int64_t begin = first_row(walk, piece), end = first_row(walk, piece + 1);
  if (walk->checks && !walk->only)
    ps_lists_inspect(&stored->graph, stored->shape, stored->checksums, begin, end, &found);
  for (int64_t row = begin; walk->checks && walk->only && row < end; row++)
    if (wants_row(&stored->graph, walk->only, row))
      ps_lists_inspect(&stored->graph, stored->shape, stored->checksums, row, row + 1, &found);
  PS_TRY(status_of(found));
  walk->surplus += found.surplus;
  walk->balance += found.balance;
  return walk->visit && begin < end ? walk->visit(&stored->graph, begin, end, walk->state) : PS_OK;
}

static PsStatus take_round(const PsContext *context, Walk *walk, int64_t begin, int64_t end) {
  /* With one thread or one piece, no parallel region is started here, so that the visitor can start
   * its own. */
  if (context->threads == 1 || end - begin == 1) {
    for (int64_t piece = begin; piece < end; piece++) PS_TRY(take_piece(walk, piece));
    return PS_OK;
  }
  atomic_int outcome = PS_OK;
#pragma omp parallel for num_threads(context->threads) schedule(dynamic)
  for (int64_t piece = begin; piece < end; piece++) {
    PsStatus status = outcome == PS_OK ? take_piece(walk, piece) : PS_OK;
    if (status != PS_OK) outcome = status;
  }
  return (PsStatus)outcome;
}

/* Unmaps the pages of a range. They stay in the page cache while the system has room. */
static void let_go(const void *from, const void *to) {
  uintptr_t start = (uintptr_t)from / (uintptr_t)getpagesize() * (uintptr_t)getpagesize();
  if (from != to) (void)madvise((void *)start, (uintptr_t)to - start, MADV_DONTNEED);
}

/* Processes this peer's share of the pieces. If there is a visitor, the pages of each round are
 * released after it. */
static PsStatus take_share(const PsContext *context, Walk *walk, const char *phase) {
  const PsGraph *graph = &walk->stored->graph;
  int64_t peers = ps_peers_count(&context->peers),
          first = walk->pieces * context->peers.index / peers,
          last = walk->pieces * (context->peers.index + 1) / peers,
          round = ps_max(ROUND_PIECES, 8 * (int64_t)context->threads);
  for (int64_t piece = first; piece < last; piece += round) {
    int64_t end = ps_min(last, piece + round), from = graph->offsets[first_row(walk, piece)],
            to = graph->offsets[first_row(walk, end)];
    PS_TRY(ps_progress(context, phase, (double)(piece - first) / (double)(last - first)));
    PS_TRY(take_round(context, walk, piece, end));
    if (walk->visit) let_go(graph->targets + from, graph->targets + to);
    if (walk->visit && graph->weights) let_go(graph->weights + from, graph->weights + to);
  }
  return PS_OK;
}

/* Checks that the matrix is symmetric, from the sums of a walk that has checked every list of this
 * peer's share. */
static PsStatus check_symmetry(const PsContext *context, const Walk *walk, PsStored *stored) {
  double sums[] = {(double)walk->surplus, walk->balance};
  ps_peers_sum(&context->peers, sums, 2);
  if (sums[0] != 0 || (uint32_t)(uint64_t)sums[1] != 0) return PS_MALFORMED;
  if (ps_peers_count(&context->peers) == 1) stored->whole = true;
  return PS_OK;
}

PsStatus ps_stored_check(const PsContext *context, PsStored *stored) {
  Walk walk = walk_of(stored);
  if (!walk.checks) return PS_OK;
  PsContext alone = *context;
  alone.peers = (PsPeers){0};
  PS_TRY(take_share(&alone, &walk, "checking the store"));
  return check_symmetry(&alone, &walk, stored);
}

PsStatus ps_stored_check_vertices(const PsContext *context, const PsStored *stored,
                                  const int32_t *members, int32_t size) {
  const PsGraph *graph = &stored->graph;
  int64_t rows = stored->whole ? 0 : (int64_t)size * ps_graph_sides(graph);
  int damaged = 0, malformed = 0;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, 64 * rows)))         \
    schedule(dynamic, 256) reduction(|                                                             \
                                     : damaged, malformed)
  for (int64_t k = 0; k < rows; k++) {
    int64_t row = ps_member_row(graph->vertices, members, size, k);
    PsInspection found = {0};
    ps_lists_inspect(graph, stored->shape, stored->checksums, row, row + 1, &found);
    damaged |= found.damaged;
    malformed |= found.malformed;
  }
  return status_of((PsInspection){damaged, malformed});
}

PsStatus ps_stored_visit(const PsContext *context, PsStored *stored, const PsVertexSet *only,
                         const char *phase, PsVisitRows visit, void *state) {
  Walk walk = walk_of(stored);
  /* The symmetry check sums over all peers, so either all of them must check or none. With several
   * peers, all always do. */
  walk.checks = walk.checks || context->peers.count > 1;
  walk.only = only;
  walk.visit = visit;
  walk.state = state;
  PS_TRY(take_share(context, &walk, phase));
  return walk.checks && !only ? check_symmetry(context, &walk, stored) : PS_OK;
}

/* A pass that turns lists back into edges. */
typedef struct {
  const PsVertexSet *only;
  bool touching;
  PsEdges batch;
  PsVisit visit;
  void *state;
} Listing;

/* Each edge is in the lists of both its ends. It is listed once, from the first of those rows that
 * is read. */
static PsStatus list_rows(const PsGraph *graph, int64_t begin, int64_t end, void *state) {
  Listing *job = state;
  int32_t heads = graph->directed ? graph->vertices : 0;
  job->batch.count = 0;
  PS_TRY(ps_edges_reserve(&job->batch, graph->offsets[end] - graph->offsets[begin] + 1));
  PsEdges batch = job->batch;
  for (int64_t row = begin; row < end; row++) {
    if (!wants_row(graph, job->only, row)) continue;
    int64_t first = graph->offsets[row],
            above =
                first + ps_lower_bound(graph->targets + first, ps_graph_length(graph, row), row);
    for (int64_t entry = first; job->touching && entry < above; entry++) {
      batch.ends[2 * batch.count] = graph->targets[entry];
      batch.ends[2 * batch.count + 1] = (int32_t)row - heads;
      if (batch.weights) batch.weights[batch.count] = ps_graph_weight(graph, entry);
      batch.count += !wants_row(graph, job->only, graph->targets[entry]);
    }
    for (int64_t entry = above; entry < graph->offsets[row + 1]; entry++, batch.count++) {
      batch.ends[2 * batch.count] = (int32_t)row;
      batch.ends[2 * batch.count + 1] = graph->targets[entry] - heads;
      if (batch.weights) batch.weights[batch.count] = ps_graph_weight(graph, entry);
    }
  }
  return batch.count > 0 ? job->visit(&batch, job->state) : PS_OK;
}

PsStatus ps_stored_visit_edges(const PsContext *context, PsStored *stored, const PsVertexSet *only,
                               bool touching, const char *phase, PsVisit visit, void *state) {
  PsContext serial = *context;
  serial.threads = 1;
  Listing job = {only, touching, {.weighted = stored->graph.weights != NULL}, visit, state};
  PsStatus status = ps_stored_visit(&serial, stored, only, phase, list_rows, &job);
  ps_edges_clear(&job.batch);
  return status;
}
