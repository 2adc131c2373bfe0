#include "stream.h"

#include "distinct.h"
#include "first-pass.h"
#include "format.h"

typedef struct {
  EdgeStream base;
  GArray *shards;
  ReadOptions options;
  VertexIndex index;
  Order order;
  Stretch all;   /* the totals of the first pass */
  Spool *merged; /* the distinct edges, if repeats had to be merged; else NULL */
} Stream;

/* A later pass over the files. */
typedef struct {
  const Stream *stream;
  const ReadOptions *options;
  VertexIndex *met; /* the index that this pass parses with */
  int32_t most[2];  /* the largest numeric name at each end, in the first pass */
  int64_t texts;    /* the number of other names, in the first pass */
  double rows;      /* read so far */
  EdgeSink sink;
  gpointer data;
} Replay;

/* Turns a batch's codes into rows of the graph, and passes it to the sink. A name outside the
 * range that the first pass saw means that the input has changed. */
static gboolean replay_batch(PsEdges *batch, gpointer data, GError **error) {
  Replay *replay = data;
  if (vertex_index_at(replay->met, 0)->most > replay->most[0] ||
      vertex_index_at(replay->met, 1)->most > replay->most[1] ||
      vertex_index_texts(replay->met) > replay->texts ||
      !vertex_index_rows(&replay->stream->index, &replay->options->context, batch->ends,
                         2 * batch->count))
    return fail_changed(error);
  replay->rows += (double)batch->count;
  return replay->sink(batch, replay->data, error);
}

/* Gives the sink every row of this peer's share, with its ends as rows of the graph. `logger` may
 * be NULL. */
static gboolean replay_rows(const Stream *stream, ReadOptions options, VertexIndex *met,
                            RowLogger *logger, EdgeSink sink, gpointer data, GError **error) {
  g_autoptr(GPtrArray) repeated_notices = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(Reading) repeated_reading = reading_new();
  options.notices = repeated_notices;
  options.reading = repeated_reading;
  Replay replay = {stream,
                   &options,
                   met,
                   {stream->index.most, vertex_index_at(&stream->index, 1)->most},
                   vertex_index_texts(&stream->index),
                   0,
                   sink,
                   data};
  if (!shards_read(stream->shards, &options, &(ShardPass){met, replay_batch, NULL, &replay, logger},
                   error))
    return FALSE;
  ps_peers_sum(&options.context.peers, &replay.rows, 1);
  return replay.rows == (double)stream->all.rows || fail_changed(error);
}

typedef struct {
  const Stream *stream;
  PredsubEdgeFunc function;
  gpointer data;
} Delivery;

/* Leaves out loops, and, where each edge is listed in both directions, the rows u v with u > v. */
static gboolean deliver_distinct(PsEdges *batch, gpointer data, GError **error) {
  const Delivery *to = data;
  gboolean mirrored = to->stream->order == ORDER_MIRRORED,
           filters = mirrored || to->stream->all.loops > 0;
  int64_t kept = filters ? 0 : batch->count;
  for (int64_t k = 0; filters && k < batch->count; k++) {
    int32_t from = batch->ends[2 * kept] = batch->ends[2 * k],
            head = batch->ends[2 * kept + 1] = batch->ends[2 * k + 1];
    if (batch->weights) batch->weights[kept] = batch->weights[k];
    kept += mirrored ? from < head : from != head;
  }
  return kept == 0 || to->function(batch->ends, batch->weights, kept, to->data, error);
}

static gboolean read_merged(const Stream *stream, const ReadOptions *options,
                            PredsubEdgeFunc function, gpointer data, GError **error) {
  g_auto(PsEdges) batch = {.weighted = options->weighted};
  for (guint k = 0, count = spool_buckets(stream->merged); k < count; k++)
    if (!check_status(ps_progress(&options->context, options->phase, (double)k / count), error) ||
        !spool_get(stream->merged, k, &batch, error) ||
        (batch.count > 0 && !function(batch.ends, batch.weights, batch.count, data, error)))
      return FALSE;
  return TRUE;
}

static gboolean stream_pass(const EdgeStream *base, const PsContext *context, const char *phase,
                            PredsubEdgeFunc function, gpointer data, GError **error) {
  const Stream *stream = (const Stream *)base;
  ReadOptions options = stream->options;
  options.context = *context;
  options.phase = phase;
  if (options.context.peers.count != stream->options.context.peers.count)
    return fail(error, PREDSUB_ERROR_USAGE, "the graph was read for another number of peers");
  if (stream->merged) return read_merged(stream, &options, function, data, error);
  /* Each pass has its own index, as several operations may be reading at once. */
  g_auto(VertexIndex) met = {0};
  return vertex_index_init(&met, options.bipartite, error) &&
         replay_rows(stream, options, &met, NULL, deliver_distinct,
                     &(Delivery){stream, function, data}, error);
}

static void stream_free(EdgeStream *base) {
  Stream *stream = (Stream *)base;
  g_clear_pointer(&stream->shards, g_array_unref);
  g_clear_pointer(&stream->merged, spool_free);
  read_options_clear(&stream->options);
  vertex_index_clear(&stream->index);
  g_free(stream);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdgeStream, stream_free)

static gboolean add_to_merger(PsEdges *batch, gpointer merger, GError **error) {
  return merger_add(merger, batch, error);
}

/* Gives the merger the first pass's copy of the rows, which it takes over. */
static gboolean add_copy(const Stream *stream, const ReadOptions *options, Spool *copy,
                         Merger *merger, GError **error) {
  g_autoptr(Spool) rows = copy;
  g_auto(PsEdges) batch = {.weighted = options->weighted};
  for (guint k = 0, count = spool_buckets(rows); k < count; k++)
    if (!check_status(ps_progress(&options->context, options->phase, (double)k / count), error) ||
        !spool_get(rows, k, &batch, error) ||
        !(vertex_index_rows(&stream->index, &options->context, batch.ends, 2 * batch.count) ||
          check_status(PS_SCRATCH_LOST, error)) ||
        !merger_add(merger, &batch, error))
      return FALSE;
  return TRUE;
}

/* Sets stream->merged to the distinct edges. The rows come from `copy` if the first pass made
 * one, and otherwise from the files. */
static gboolean merge_repeats(Stream *stream, int32_t vertices, const ReadOptions *options,
                              Spool **copy, GError **error) {
  g_auto(Merger) merger = {0};
  ReadOptions whole = *options;
  whole.context.peers = (PsPeers){0}; /* every peer reads all the rows: see merger_add */
  whole.phase = "sorting out repeats";
  if (!merger_init(&merger, vertices, stream->all.rows, options, error) ||
      !(*copy ? add_copy(stream, &whole, g_steal_pointer(copy), &merger, error)
              : replay_rows(stream, whole, &stream->index, NULL, add_to_merger, &merger, error)) ||
      !(stream->merged = merger_finish(&merger, &stream->base.census, error)))
    return FALSE;
  stream->base.passes++;
  for (VertexIndex *side = &stream->index; side; side = side->right) name_table_clear(&side->texts);
  read_notice(options,
              "edges may repeat, as the rows are not numbers in one sorted order%s, so they were "
              "merged in a scratch file",
              stream->shards->len > 1 ? " or the files overlap" : "");
  return TRUE;
}

/* Gives the graph a log of its rows, which takes one more pass. It does so only if a log is wanted,
 * and the rows have times, events or layers. */
static gboolean log_rows(Stream *stream, PredsubGraph *graph, const ReadOptions *options,
                         GError **error) {
  const int *column = options->reading->column;
  if (!options->keeps_rows || options->context.peers.count > 1 ||
      !(column[ROLE_TIME] || column[ROLE_EVENT] || (column[ROLE_LAYER] && !options->layer)))
    return TRUE;
  g_auto(RowLogger) logger = {0};
  stream->base.passes++;
  return replay_rows(stream, *options, &stream->index, &logger, row_logger_add_edges, &logger,
                     error) &&
         row_logger_finish(&logger, options, &graph->log, error);
}

PredsubGraph *read_stream(const char *path, char **others, const ReadOptions *options,
                          GError **error) {
  Stream *stream = g_new0(Stream, 1);
  g_autoptr(EdgeStream) owner = &stream->base;
  g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(Stretch));
  g_autoptr(Spool) copy = NULL;
  g_auto(FirstRow) first = {0};
  *stream = (Stream){{stream_pass, stream_free, options->weighted, 1},
                     shards_list(path, others, error),
                     read_options_of(options->operation)};
  stream->options.keeps_rows = options->keeps_rows;
  if (!stream->shards || !vertex_index_init(&stream->index, options->bipartite, error) ||
      !first_pass(stream->shards, options, &stream->index, stretches, &copy, &first, error))
    return NULL;
  g_autoptr(PredsubGraph) graph = vertex_index_graph(&stream->index, error);
  if (!graph) return NULL;

  stream->order = order_of(stretches, options->directed || options->bipartite, &stream->all);
  /* Each side has its own codes, so a row with equal codes is not a loop. */
  if (options->bipartite) stream->all.loops = 0;
  gboolean mirrored = stream->order == ORDER_MIRRORED;
  gint64 repeats = mirrored ? stream->all.rising : 0;
  stream->base.census = (Census){
      stream->all.rows - stream->all.loops - repeats, {stream->all.loops, repeats}, mirrored};
  if (!log_rows(stream, graph, options, error) ||
      ((stream->order == ORDER_NONE || vertex_index_texts(&stream->index) > 0) &&
       !merge_repeats(stream, graph->view.vertices, options, &copy, error)) ||
      !graph_take_stream(graph, g_steal_pointer(&owner), options->directed, error))
    return NULL;
  /* A peer whose share was empty has opened no file, and so has found no format. */
  if (!options->reading->format) options->reading->format = format_of(PREDSUB_FORMAT_EDGES);
  if (review_list(graph, &first, options, error)) return g_steal_pointer(&graph);
  blame_file(error, path);
  return NULL;
}
