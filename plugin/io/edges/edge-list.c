#include "edge-list.h"

#include "edge-parser.h"
#include "event-list.h"
#include "graph-private.h"
#include "lookalikes.h"
#include "parts.h"
#include "review.h"

typedef struct {
  GArray *chunks; /* of PsEdges; none ever grows, so no edge is moved */
  gint64 edges;
} Store;

/* Chunks grow with the list, up to a size that bounds the unused room in the last one. */
enum { MOST_IN_CHUNK = 1 << 21 };

static gboolean check_room(const Store *store, gboolean weighted, int64_t more, GError **error) {
  /* These estimates exceed the 8 or 16 bytes of a stored row, as the graph will be built beside the
   * rows. */
  enum { ROW_BYTES = 16, WEIGHTED_ROW_BYTES = 40 };
  return check_memory((double)(store->edges + more) * (weighted ? WEIGHTED_ROW_BYTES : ROW_BYTES),
                      "holding the edges read so far", error);
}

static gboolean add_chunk(Store *store, gboolean weighted, int64_t at_least, GError **error) {
  int64_t capacity = MAX(at_least, MIN(MOST_IN_CHUNK, 2 * store->edges));
  PsEdges chunk;
  if (!check_room(store, weighted, at_least, error) ||
      !check_status(ps_edges_init(&chunk, weighted, capacity), error))
    return FALSE;
  g_array_append_val(store->chunks, chunk);
  return TRUE;
}

/* Makes a chunk of the batch itself. */
static gboolean keep_batch(Store *store, PsEdges *batch, GError **error) {
  if (!check_room(store, batch->weighted, batch->count, error)) return FALSE;
  store->edges += batch->count;
  g_array_append_val(store->chunks, *batch);
  *batch = (PsEdges){.weighted = batch->weighted};
  return TRUE;
}

static gboolean store_batch(PsEdges *batch, gpointer data, GError **error) {
  Store *store = data;
  if (2 * batch->count > MOST_IN_CHUNK) return keep_batch(store, batch, error);
  for (int64_t done = 0; done < batch->count;) {
    PsEdges *chunk = &g_array_index(store->chunks, PsEdges, store->chunks->len - 1);
    int64_t count = MIN(batch->count - done, chunk->capacity - chunk->count);
    memcpy(chunk->ends + 2 * chunk->count, batch->ends + 2 * done,
           (gsize)count * 2 * sizeof(int32_t));
    if (chunk->weighted)
      memcpy(chunk->weights + chunk->count, batch->weights + done, (gsize)count * sizeof(double));
    chunk->count += count;
    store->edges += count;
    done += count;
    if (done < batch->count && !add_chunk(store, chunk->weighted, batch->count - done, error))
      return FALSE;
  }
  return TRUE;
}

/* All that is gathered from the rows of a list. */
typedef struct {
  Store store;
  VertexIndex index;
  RowNotes notes;
  PredsubGraph *vertices; /* if they are known beforehand; the ends are then numbers of its rows */
} Listing;

static void listing_clear(Listing *listing) {
  g_clear_pointer(&listing->store.chunks, g_array_unref);
  vertex_index_clear(&listing->index);
  row_notes_clear(&listing->notes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Listing, listing_clear)

static PsEdges *chunk_of(const Listing *listing, guint k) {
  return &g_array_index(listing->store.chunks, PsEdges, k);
}

/* The sink for a list that is split into layers or periods. Chunk k holds the edges of part k. */
static gboolean store_in_parts(PsEdges *batch, gpointer data, GError **error) {
  Listing *listing = data;
  Store *store = &listing->store;
  g_array_set_size(store->chunks, (guint)listing->notes.parts->len);
  store->edges += batch->count;
  /* Two 32-bit ends. A weight adds its double, and as much again as an estimate for the graph. */
  enum { ENDS_BYTES = 8, WEIGHT_BYTES = 16 };
  if (!check_memory((double)store->edges * (ENDS_BYTES + (batch->weighted ? WEIGHT_BYTES : 0)),
                    "holding the parts", error))
    return FALSE;
  for (int64_t k = 0; k < batch->count; k++) {
    PsEdges *part = chunk_of(listing, (guint)listing->notes.tags[k]);
    part->weighted = batch->weighted;
    if (ps_edges_add(part, batch->ends[2 * k], batch->ends[2 * k + 1],
                     batch->weighted ? batch->weights[k] : 1) != PS_OK)
      return fail_memory(error);
  }
  listing->notes.count = 0;
  return TRUE;
}

/* Reads all rows into `listing`, and returns a graph that has the vertices but no edges yet. The
 * stored ends are row numbers of that graph's adjacency matrix. */
static PredsubGraph *read_listing(Listing *listing, Input *input, const Sample *sample,
                                  const Layout *layout, const ReadOptions *options,
                                  GError **error) {
  Store *store = &listing->store;
  RowNotes *notes = &listing->notes;
  enum { FIRST_CHUNK = 1024 }; /* edges; small, as there may be thousands of small files */
  store->chunks = g_array_new(FALSE, TRUE, sizeof(PsEdges));
  g_array_set_clear_func(store->chunks, (GDestroyNotify)ps_edges_clear);
  if (!vertex_index_init(&listing->index, options->bipartite && !listing->vertices, error) ||
      !row_notes_init(notes, sample, layout, options, error) ||
      (!notes->parts &&
       !add_chunk(store, options->weighted || layout->removals, FIRST_CHUNK, error)) ||
      !edges_parse(input, sample, layout, options, &listing->index,
                   row_notes_wanted(notes) ? notes : NULL,
                   notes->parts ? store_in_parts : store_batch,
                   notes->parts ? (gpointer)listing : store, error))
    return NULL;
  row_notes_finish(notes, options);
  PredsubGraph *graph = listing->vertices ? g_object_ref(listing->vertices)
                                          : vertex_index_graph(&listing->index, error);
  for (guint k = 0; graph && !listing->vertices && k < store->chunks->len; k++)
    vertex_index_rows(&listing->index, &options->context, chunk_of(listing, k)->ends,
                      2 * chunk_of(listing, k)->count);
  if (graph && !row_notes_give_log(notes, store->chunks, graph, options, error))
    g_clear_object(&graph);
  return graph;
}

/* Replaces rows that add (+1) and remove (-1) edges with the edges that are left at the end. */
static gboolean apply_removals(Listing *listing, int32_t vertices, const ReadOptions *options,
                               GError **error) {
  Store *store = &listing->store;
  g_auto(PsGraph) sums = {0};
  if (!check_status(ps_graph_build(&options->context, vertices, options->directed,
                                   chunk_of(listing, 0), (int)store->chunks->len, &sums, NULL),
                    error))
    return FALSE;
  g_array_set_size(store->chunks, 0);
  if (!add_chunk(store, options->weighted, ps_graph_entries(&sums) / 2 + 1, error)) return FALSE;
  /* A directed graph is held as [0 B; B^T 0], so its targets are offset by `vertices`. */
  for (int32_t row = 0; row < vertices; row++)
    for (int64_t entry = sums.offsets[row]; entry < sums.offsets[row + 1]; entry++)
      if (sums.targets[entry] > row && sums.weights[entry] > 0)
        (void)ps_edges_add(chunk_of(listing, 0), row, sums.targets[entry] % vertices,
                           1); /* there is room */
  read_notice(options, "the rows add and remove edges; read those that are left at the end");
  return TRUE;
}

static void suggest_streaming(GError **error) {
  if (!error || !g_error_matches(*error, PREDSUB_ERROR, PREDSUB_ERROR_MEMORY)) return;
  g_autoptr(GError) plain = g_steal_pointer(error);
  fail(error, PREDSUB_ERROR_MEMORY, "%s; embed --stream does not hold the edges", plain->message);
}

static gboolean set_edges(PredsubGraph *graph, Listing *listing, const Layout *layout,
                          const ReadOptions *options, GError **error) {
  GArray *chunks = listing->store.chunks;
  if (listing->notes.parts) return parts_build(graph, chunks, &listing->notes, -1, options, error);
  return (!layout->removals || apply_removals(listing, graph->view.vertices, options, error)) &&
         graph_set_rows(graph, &options->context, options->directed, chunk_of(listing, 0),
                        (int)chunks->len, error) &&
         events_of_edges(graph, chunks, &listing->notes, options, error);
}

/* The rows are first read as a two-mode list, with the events on the left. */
static PredsubGraph *read_members(Input *input, const Sample *sample, const Layout *layout,
                                  const ReadOptions *options, GError **error) {
  ReadOptions two_mode = *options;
  two_mode.bipartite = TRUE;
  two_mode.weighted = FALSE;
  g_auto(Listing) listing = {0};
  g_autoptr(PredsubGraph) both = read_listing(&listing, input, sample, layout, &two_mode, error);
  g_autoptr(PredsubGraph) graph = both ? members_graph(both, error) : NULL;
  if (!graph) return NULL;
  GArray *chunks = listing.store.chunks;
  options->reading->events = both->view.left;
  gboolean done =
      listing.notes.parts
          ? parts_build(graph, chunks, &listing.notes, both->view.left, options, error)
          : events_of_members(graph, chunks, &listing.notes, both->view.left, options, error);
  if (!done) return NULL;
  review_members(graph, layout, options);
  note_lookalikes(both->names, both->view.vertex_of, both->view.left, "events", options);
  return g_steal_pointer(&graph);
}

PredsubGraph *read_edge_list(Input *input, const Sample *sample, const Layout *layout,
                             const ReadOptions *options, GError **error) {
  if (layout_has_members(layout, options))
    return read_members(input, sample, layout, options, error);
  g_auto(Listing) listing = {0};
  g_auto(FirstRow) first = first_row_of(sample, layout, options);
  g_autoptr(PredsubGraph) graph = read_listing(&listing, input, sample, layout, options, error);
  if (!graph || !set_edges(graph, &listing, layout, options, error)) {
    if (!options->split && !options->unit) suggest_streaming(error);
    return NULL;
  }
  return review_list(graph, &first, options, error) ? g_steal_pointer(&graph) : NULL;
}

gboolean read_edges_of(PredsubGraph *vertices, const Sample *sample, const Layout *layout,
                       const ReadOptions *options, GError **error) {
  if (vertices->view.vertices > INDEX_NUMBERS)
    return fail(error, PREDSUB_ERROR_DATA, "times and events are read for at most %s",
                counted(INDEX_NUMBERS, "vertex", "vertices").text);
  g_auto(Listing) listing = {.vertices = vertices};
  g_autoptr(PredsubGraph) graph = read_listing(&listing, NULL, sample, layout, options, error);
  return graph && set_edges(graph, &listing, layout, options, error);
}

PredsubArray *read_pairs(Input *input, const Sample *sample, const Layout *layout,
                         const ReadOptions *options, GError **error) {
  g_auto(Listing) listing = {0};
  g_auto(TextList) pairs = {0};
  g_autoptr(PredsubGraph) vertices = read_listing(&listing, input, sample, layout, options, error);
  if (!vertices) return NULL;
  int64_t ends = 0;
  for (guint k = 0; k < listing.store.chunks->len; k++) ends += 2 * chunk_of(&listing, k)->count;
  text_list_expect(&pairs, vertices->names, ends);
  for (guint k = 0; k < listing.store.chunks->len; k++)
    if (!text_list_add_rows(&pairs, vertices->names, chunk_of(&listing, k)->ends,
                            2 * chunk_of(&listing, k)->count, error))
      return NULL;
  return text_list_finish(&pairs, "pairs", error);
}
