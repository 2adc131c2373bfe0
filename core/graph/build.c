/* Builds adjacency lists from edge lists, in two stages. First the entries are distributed over
 * buckets of consecutive rows. Then each bucket is sorted while it is in the cache. Storing each
 * entry straight into its row would cost a cache miss for every entry. */
#include "graph/bucket.h"
#include "graph/graph.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  const PsEdges *lists;
  int count;
  int64_t edges;
  int parts; /* ranges of edges, and later of buckets, that are processed in parallel */
  int shift; /* a bucket has 2^shift rows */
  int64_t buckets;
  int64_t *cursors; /* for each part and bucket: first a count, then the next free entry */
  int64_t *starts;  /* buckets + 1 */
  PsGraph *graph;
} Builder;

/* Counts (or, with `place`, stores) the entries that one part of the edges gives each bucket. */
static inline void spread_part(const Builder *builder, int part, bool place) {
  enum { WORDS_A_LINE = 16 };
  const PsGraph graph = *builder->graph;
  uint32_t *words = (uint32_t *)graph.targets,
           heads = graph.directed ? (uint32_t)graph.vertices : 0;
  int64_t *cursor = builder->cursors + part * builder->buckets;
  int64_t begin = builder->edges * part / builder->parts,
          end = builder->edges * (part + 1) / builder->parts;
  for (int index = 0, shift = builder->shift; index < builder->count; index++) {
    const PsEdges list = builder->lists[index];
    for (int64_t edge = ps_max(begin, 0), last = ps_min(end, list.count); edge < last; edge++) {
      uint32_t from = (uint32_t)list.ends[2 * edge], to = (uint32_t)list.ends[2 * edge + 1];
      if (from == to) continue;
      to += heads;
      int64_t forward = cursor[from >> shift]++, backward = cursor[to >> shift]++;
      if (!place) continue;
      /* The hardware prefetcher cannot follow so many streams of stores. */
      __builtin_prefetch(words + forward + WORDS_A_LINE, 1);
      __builtin_prefetch(words + backward + WORDS_A_LINE, 1);
      words[forward] = ps_bucket_word(from, to, shift);
      words[backward] = ps_bucket_word(to, from, shift);
      if (graph.weights) graph.weights[forward] = graph.weights[backward] = list.weights[edge];
    }
    begin -= list.count;
    end -= list.count;
  }
}

/* A counting sort of the entries by bucket. Each part of the edges writes to its own range within
 * each bucket. */
static void spread_over_buckets(const PsContext *context, const Builder *builder) {
#pragma omp parallel for num_threads(ps_team(context, builder->parts)) schedule(static)
  for (int part = 0; part < builder->parts; part++) spread_part(builder, part, false);
  for (int64_t bucket = 0, at = 0; bucket < builder->buckets; bucket++) {
    for (int part = 0; part < builder->parts; part++) {
      int64_t count = builder->cursors[part * builder->buckets + bucket];
      builder->cursors[part * builder->buckets + bucket] = at;
      at += count;
    }
    builder->starts[bucket + 1] = at;
  }
#pragma omp parallel for num_threads(ps_team(context, builder->parts)) schedule(static)
  for (int part = 0; part < builder->parts; part++) spread_part(builder, part, true);
}

static PsBucket bucket_at(const Builder *builder, int64_t index) {
  const PsGraph *graph = builder->graph;
  int64_t at = builder->starts[index], first = index << builder->shift;
  return (PsBucket){{(uint32_t *)graph->targets + at, graph->weights ? graph->weights + at : NULL},
                    builder->starts[index + 1] - at,
                    builder->shift,
                    (int)ps_min(1 << builder->shift, ps_graph_rows(graph) - first),
                    graph->offsets + first + 1};
}

/* Turns one part of the buckets into rows. */
static PsStatus sort_part(const Builder *builder, int part) {
  int64_t rows = 1 << builder->shift, largest = 0,
          begin = ps_split_evenly(builder->starts, builder->buckets, rows, part, builder->parts),
          end = ps_split_evenly(builder->starts, builder->buckets, rows, part + 1, builder->parts);
  for (int64_t k = begin; k < end; k++) largest = ps_max(largest, bucket_at(builder, k).count);
  PsWords spare = {ps_alloc(largest, sizeof(uint32_t)),
                   ps_alloc(builder->graph->weights ? largest : 0, sizeof(double))};
  PsStatus status = spare.words && spare.weights ? PS_OK : PS_NO_MEMORY;
  for (int64_t k = begin; status == PS_OK && k < end; k++)
    ps_bucket_arrange(bucket_at(builder, k), spare, !builder->graph->unsorted);
  free(spare.words);
  free(spare.weights);
  return status;
}

/* Closes the gaps that merging repeats has left between buckets. Converts the row ends, which are
 * relative to their bucket, into the graph's offsets. */
static void join_buckets(const Builder *builder) {
  PsGraph *graph = builder->graph;
  for (int64_t k = 0, at = 0; k < builder->buckets; k++) {
    PsBucket bucket = bucket_at(builder, k);
    size_t count = (size_t)bucket.ends[bucket.rows - 1];
    if (at != builder->starts[k]) {
      memmove(graph->targets + at, bucket.entries.words, count * sizeof(int32_t));
      if (bucket.entries.weights)
        memmove(graph->weights + at, bucket.entries.weights, count * sizeof(double));
    }
    for (int row = 0; row < bucket.rows; row++) bucket.ends[row] += at;
    at += (int64_t)count;
  }
}

static PsStatus fill(const PsContext *context, const Builder *builder) {
  PS_TRY(ps_progress(context, "building the graph", -1));
  spread_over_buckets(context, builder);
  int worst = PS_OK;
#pragma omp parallel for num_threads(ps_team(context, builder->parts)) schedule(static)            \
    reduction(max                                                                                  \
              : worst)
  for (int part = 0; part < builder->parts; part++)
    worst = (int)ps_max(worst, sort_part(builder, part));
  if (worst == PS_OK) join_buckets(builder);
  return (PsStatus)worst;
}

static PsStatus build(const PsContext *context, int32_t vertices, bool directed,
                      const PsEdges *lists, int count, bool unsorted, PsGraph *graph,
                      PsDropped *dropped) {
  Builder builder = {.lists = lists, .count = count, .graph = graph};
  for (int index = 0; index < count; index++) builder.edges += lists[index].count;
  PS_TRY(
      ps_graph_init(graph, vertices, directed, count > 0 && lists[0].weighted, 2 * builder.edges));
  graph->unsorted = unsorted;
  builder.shift = ps_bucket_shift(ps_graph_rows(graph), 2 * builder.edges);
  builder.buckets = ps_ceil_div(ps_graph_rows(graph), 1 << builder.shift);
  /* Each further part needs 8 bytes of cursors for each bucket. The number of parts is limited so
   * that these take at most 2 bytes for each edge. */
  builder.parts = (int)ps_min(ps_threads_for(context, builder.edges),
                              1 + builder.edges / (4 * builder.buckets + 1));
  builder.cursors = ps_alloc_zero(builder.parts * builder.buckets, sizeof(int64_t));
  builder.starts = ps_alloc_zero(builder.buckets + 1, sizeof(int64_t));
  PsStatus status = builder.cursors && builder.starts ? fill(context, &builder) : PS_NO_MEMORY;
  if (status == PS_OK && dropped) {
    int64_t placed = builder.starts[builder.buckets] / 2;
    *dropped = (PsDropped){builder.edges - placed, placed - ps_graph_entries(graph) / 2};
  }
  free(builder.cursors);
  free(builder.starts);
  if (status != PS_OK) ps_graph_clear(graph);
  return status;
}

PsStatus ps_graph_build(const PsContext *context, int32_t vertices, bool directed,
                        const PsEdges *lists, int count, PsGraph *graph, PsDropped *dropped) {
  return build(context, vertices, directed, lists, count, false, graph, dropped);
}

PsStatus ps_graph_build_unsorted(const PsContext *context, int32_t vertices, bool directed,
                                 const PsEdges *lists, int count, PsGraph *graph) {
  return build(context, vertices, directed, lists, count, true, graph, NULL);
}
