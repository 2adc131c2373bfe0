#include "edge-list.h"

#include "edge-parser.h"
#include "graph-private.h"
#include "lookalikes.h"
#include "name-order.h"

typedef struct {
  GArray *chunks; /* of PsEdges, each filled before the next is made, so none is ever moved */
  gint64 edges;
} Store;

static gboolean add_chunk(Store *store, gboolean weighted, int64_t at_least, GError **error) {
  enum { MOST_IN_CHUNK = 1 << 21 };
  int64_t capacity = MAX(at_least, MIN(MOST_IN_CHUNK, 2 * store->edges));
  if (!check_memory((double)(store->edges + at_least) * (weighted ? 40 : 16),
                    "holding the edges read so far", error))
    return FALSE;
  PsEdges chunk = {ps_alloc(capacity, 2 * sizeof(int32_t)),
                   weighted ? ps_alloc(capacity, sizeof(double)) : NULL, 0, capacity, weighted};
  g_array_append_val(store->chunks, chunk);
  return (chunk.ends && (!weighted || chunk.weights)) || fail_memory(error);
}

static gboolean store_batch(PsEdges *batch, gpointer data, GError **error) {
  Store *store = data;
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

/* What only the whole graph gives away: rows that were taken for edges and look like none. */
static void note_strays(PredsubGraph *graph, const Sample *sample, const Layout *layout,
                        const VertexIndex *index, gint64 rows, const ReadOptions *options) {
  enum { ENOUGH = 10, FEW = 4 };
  int64_t vertices = predsub_graph_get_vertex_count(graph), texts = index->texts.list.count;
  if (rows < ENOUGH || layout->first_row >= sample->rows->len) return;
  const char *last = predsub_array_get_text(graph->names, vertices - 1);
  if (texts <= FEW && index->numbers >= ENOUGH && !name_is_number(last, strlen(last)))
    read_notice(options, "all names are plain numbers but %s, such as %s; is that row an edge?",
                grouped(texts).text, quoted(last, -1).text);
  if (vertices == 2 * rows)
    read_notice(options,
                "no two edges share a vertex; if the ends are other columns, give --columns");
  if (layout->first_row > 0 || options->header != HEADER_AUTO) return;

  const char *from = sample_field(sample, 0, layout->column[ROLE_SOURCE]),
             *to = sample_field(sample, 0, layout->column[ROLE_TARGET]);
  gint64 a = predsub_graph_find_vertex(graph, from), b = predsub_graph_find_vertex(graph, to);
  gboolean alone = a >= 0 && b >= 0 && ps_graph_degree(&graph->rows, a) == 1 &&
                   ps_graph_degree(&graph->rows, b) == 1 && !g_ascii_isdigit(*from);
  gboolean counts = g_ascii_strtoll(sample_field(sample, 0, sample_row(sample, 0)->count - 1), NULL,
                                    10) == rows - 1 &&
                    llabs(g_ascii_strtoll(from, NULL, 10) - vertices) <= 2;
  if (alone || counts)
    read_notice(options,
                "read %s and %s in line %" G_GINT64_FORMAT
                " as an edge; if that line is a header, give --header yes",
                quoted(from, -1).text, quoted(to, -1).text, sample_row(sample, 0)->line);
}

typedef struct {
  Store store;
  Layout layout;
  VertexIndex index;
  PredsubArray *names;
} Listing;

static void listing_clear(Listing *listing) {
  g_clear_pointer(&listing->store.chunks, g_array_unref);
  g_clear_pointer(&listing->names, predsub_array_unref);
  vertex_index_clear(&listing->index);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Listing, listing_clear)

static PsEdges *chunk_of(const Listing *listing, guint k) {
  return &g_array_index(listing->store.chunks, PsEdges, k);
}

/* Reads all rows, with their ends as indices of the names. */
static gboolean read_listing(Listing *listing, Input *input, Sample *sample,
                             const ReadOptions *options, GError **error) {
  Store *store = &listing->store;
  store->chunks = g_array_new(FALSE, FALSE, sizeof(PsEdges));
  g_array_set_clear_func(store->chunks, (GDestroyNotify)ps_edges_clear);
  if (!layout_find(&listing->layout, sample, options, error) ||
      !vertex_index_init(&listing->index, error) ||
      !add_chunk(store, options->weighted, 1024, error) ||
      !edges_parse(input, sample, &listing->layout, options, &listing->index, store_batch, store,
                   error) ||
      !(listing->names = vertex_index_finish(&listing->index, error)))
    return FALSE;
  for (guint k = 0; k < store->chunks->len; k++)
    vertex_index_rows(&listing->index, &options->context, chunk_of(listing, k)->ends,
                      2 * chunk_of(listing, k)->count);
  return TRUE;
}

static void suggest_streaming(GError **error) {
  if (!error || !g_error_matches(*error, PREDSUB_ERROR, PREDSUB_ERROR_MEMORY)) return;
  g_autoptr(GError) plain = g_steal_pointer(error);
  fail(error, PREDSUB_ERROR_MEMORY, "%s; embed --stream does not hold the edges", plain->message);
}

PredsubGraph *read_edge_list(Input *input, Sample *sample, const ReadOptions *options,
                             GError **error) {
  g_auto(Listing) listing = {0};
  g_autoptr(PredsubGraph) graph = read_listing(&listing, input, sample, options, error)
                                      ? graph_new_named(listing.names, error)
                                      : NULL;
  if (!graph || !graph_set_rows(graph, &options->context, options->directed, chunk_of(&listing, 0),
                                (int)listing.store.chunks->len, error)) {
    suggest_streaming(error);
    return NULL;
  }
  note_strays(graph, sample, &listing.layout, &listing.index, listing.store.edges, options);
  note_lookalikes(graph, options);
  return g_steal_pointer(&graph);
}

PredsubArray *read_pairs(Input *input, Sample *sample, const ReadOptions *options, GError **error) {
  g_auto(Listing) listing = {0};
  g_auto(TextList) pairs = {0};
  if (!read_listing(&listing, input, sample, options, error)) return NULL;
  for (guint k = 0; k < listing.store.chunks->len; k++)
    for (int64_t end = 0; end < 2 * chunk_of(&listing, k)->count; end++)
      if (!text_list_add(&pairs,
                         predsub_array_get_text(listing.names, chunk_of(&listing, k)->ends[end]),
                         -1, error))
        return NULL;
  return text_list_finish(&pairs, "pairs", error);
}
