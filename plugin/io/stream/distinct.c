#include "distinct.h"

#include "base/random.h"
#include "mirroring.h"

/* Sizes in rows. Larger ones take more memory, and make fewer and longer reads and writes. */
enum {
  LEAST_BUCKET = 1 << 21, /* the size that a bucket aims at, unless there are many vertices */
  SPREAD_BATCH = 1 << 13, /* held for each bucket before they are written */
  MERGED_BATCH = 1 << 18, /* in each batch of the result */
};

gboolean merger_init(Merger *merger, int32_t vertices, gint64 rows, const ReadOptions *options,
                     GError **error) {
  /* Building a bucket's graph costs O(vertices) however few rows it has, so buckets grow with the
   * number of vertices. */
  gint64 buckets =
      1 + rows / ps_peers_count(&options->context.peers) / MAX(LEAST_BUCKET, 2L * vertices);
  *merger = (Merger){options, vertices, (guint)buckets, g_new0(PsEdges, (gsize)buckets),
                     spool_new(options->weighted, error)};
  for (guint k = 0; k < merger->buckets; k++) merger->waiting[k].weighted = options->weighted;
  return merger->spread != NULL;
}

void merger_clear(Merger *merger) {
  for (guint k = 0; k < merger->buckets; k++) ps_edges_clear(&merger->waiting[k]);
  g_free(merger->waiting);
  g_clear_pointer(&merger->spread, spool_free);
}

gboolean merger_add(Merger *merger, const PsEdges *batch, GError **error) {
  const PsPeers *peers = &merger->options->context.peers;
  guint64 all = (guint64)merger->buckets * (guint64)ps_peers_count(peers),
          first = (guint64)merger->buckets * (guint64)peers->index;
  for (int64_t k = 0; k < batch->count; k++) {
    int32_t from = batch->ends[2 * k], to = batch->ends[2 * k + 1];
    /* Scales 32 bits of the hash to [0, all). For a bucket of an earlier peer the subtraction wraps
     * around, so one test rejects the buckets of all other peers. */
    guint64 bucket = ((ps_mix(ps_edge_key(from, to)) >> 32) * all >> 32) - first;
    if (bucket >= merger->buckets) continue;
    PsEdges *waiting = &merger->waiting[bucket];
    if (ps_edges_add(waiting, from, to, batch->weights ? batch->weights[k] : 1) != PS_OK)
      return fail_memory(error);
    if (waiting->count == SPREAD_BATCH && !spool_put(merger->spread, (guint)bucket, waiting, error))
      return FALSE;
  }
  return TRUE;
}

/* Appends each edge of a graph once, in batches that each get a new bucket of `merged`. A
 * directed graph is held with its targets shifted by the number of vertices, which is undone
 * here. */
static gboolean put_graph(Spool *merged, const PsGraph *graph, GError **error) {
  g_auto(PsEdges) batch = {.weighted = graph->weights != NULL};
  int32_t shift = graph->directed ? graph->vertices : 0;
  for (int32_t row = 0; row < graph->vertices; row++)
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
      if (graph->targets[entry] < row) continue;
      if (ps_edges_add(&batch, row, graph->targets[entry] - shift, ps_graph_weight(graph, entry)) !=
          PS_OK)
        return fail_memory(error);
      if (batch.count == MERGED_BATCH && !spool_put(merged, spool_buckets(merged), &batch, error))
        return FALSE;
    }
  return spool_put(merged, spool_buckets(merged), &batch, error);
}

/* Builds the graph of each bucket, which merges its repeats, and returns the edges of them all.
 *
 * A weighted list may give its edges in both directions (see mirroring.h). If census->mirrored
 * is set, the weights of such edges are halved. If not, they are only counted, in `mirrored`. */
static Spool *merge(const Merger *merger, Census *census, int64_t *mirrored, GError **error) {
  const ReadOptions *options = merger->options;
  const PsContext *context = &options->context;
  g_autoptr(Spool) merged = spool_new(options->weighted, error);
  g_auto(PsEdges) rows = {.weighted = options->weighted};
  enum { EDGES, LOOPS, REPEATS, MIRRORED, COUNTS };
  double sums[COUNTS] = {0};
  for (guint k = 0; merged && k < merger->buckets; k++) {
    g_auto(PsGraph) graph = {0};
    PsDropped dropped = {0};
    int64_t equal = 0;
    if (!spool_get(merger->spread, k, &rows, error)) return NULL;
    PsStatus status = ps_progress(context, "merging repeats", (double)k / merger->buckets);
    if (status == PS_OK)
      status =
          ps_graph_build(context, merger->vertices, options->directed, &rows, 1, &graph, &dropped);
    if (status == PS_OK && options->weighted && !options->directed && !options->bipartite &&
        dropped.repeats > 0)
      status = census->mirrored ? mirroring_undo(context, &graph, &rows, 1)
                                : mirroring_count(context, merger->vertices, &rows, 1, &equal);
    check_status(status, error);
    if (status != PS_OK || !put_graph(merged, &graph, error)) return NULL;
    sums[EDGES] += (double)ps_graph_entries(&graph) / 2;
    sums[LOOPS] += (double)dropped.loops;
    sums[REPEATS] += (double)dropped.repeats;
    sums[MIRRORED] += (double)equal;
  }
  if (merged) ps_peers_sum(&context->peers, sums, G_N_ELEMENTS(sums));
  *census = (Census){
      (int64_t)sums[EDGES], {(int64_t)sums[LOOPS], (int64_t)sums[REPEATS]}, census->mirrored};
  *mirrored = (int64_t)sums[MIRRORED];
  return g_steal_pointer(&merged);
}

Spool *merger_finish(Merger *merger, Census *census, GError **error) {
  for (guint k = 0; k < merger->buckets; k++)
    if (!spool_put(merger->spread, k, &merger->waiting[k], error)) return NULL;
  int64_t mirrored = 0;
  *census = (Census){0};
  Spool *merged = merge(merger, census, &mirrored, error);
  if (!merged || !mirroring_is_possible(census->edges, census->dropped.repeats) ||
      !mirroring_holds(census->edges, mirrored))
    return merged;
  /* Most edges are listed both ways, so their weights were doubled. Merge again to halve them. */
  spool_free(merged);
  census->mirrored = TRUE;
  return merge(merger, census, &mirrored, error);
}
