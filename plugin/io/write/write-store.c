/* A store, which docs/store.md defines. It is written from first byte to last, so it can go to a
 * pipe. */
#include "writers.h"

#include "base/scratch.h"
#include "graph/checksums.h"
#include "sorted-lists.h"
#include "store-vertices.h"
#include "tape.h"

#include <unistd.h>

typedef struct {
  Output *output;
  const int64_t *offsets;
  uint32_t *checksums;
  int scratch; /* where a stream's weights wait for the last target; -1 if there are none */
  int64_t waiting;
} Lists;

/* Writes the targets of some rows, and works out their checksums. It is a ListSink. */
static gboolean write_rows_of(int64_t begin, int64_t end, const int32_t *targets,
                              const double *weights, gpointer data, GError **error) {
  Lists *lists = data;
  const int64_t *offsets = lists->offsets, count = offsets[end] - offsets[begin];
  for (int64_t row = begin; row < end; row++) {
    int64_t at = offsets[row] - offsets[begin];
    lists->checksums[row] = ps_list_checksum(targets + at, weights ? weights + at : NULL,
                                             offsets[row + 1] - offsets[row]);
  }
  output_bytes(lists->output, targets, (gsize)count * sizeof(int32_t));
  return lists->scratch < 0 ||
         ps_scratch_write(lists->scratch, weights, count * (int64_t)sizeof(double),
                          &lists->waiting) ||
         fail_scratch(error);
}

static gboolean copy_weights(const Lists *lists, GError **error) {
  char block[1 << 16];
  for (int64_t at = 0; at < lists->waiting && output_ok(lists->output);) {
    int64_t size = MIN((int64_t)sizeof block, lists->waiting - at);
    if (!ps_scratch_read(lists->scratch, block, size, &at)) return fail_scratch(error);
    output_bytes(lists->output, block, (gsize)size);
  }
  return TRUE;
}

static gboolean write_streamed(Lists *lists, PredsubGraph *graph, const PsContext *context,
                               int64_t *offsets, GError **error) {
  lists->offsets = offsets;
  if (graph->stream->weighted && (lists->scratch = ps_scratch_open()) < 0)
    return fail_scratch(error);
  gboolean done = stream_sort_lists(graph, context, offsets, write_rows_of, lists, error) &&
                  copy_weights(lists, error);
  if (lists->scratch >= 0) close(lists->scratch);
  return done;
}

static gboolean write_lists(StoreWriter *writer, PredsubGraph *graph, const PsContext *context,
                            GError **error) {
  g_auto(PsGraph) formed = {0};
  PsGraph held = {0};
  int64_t rows = ps_graph_rows(&graph->rows);
  gboolean streamed = graph->stream && !graph->mapping;
  auto_free uint32_t *checksums = ps_alloc(rows, sizeof(uint32_t));
  auto_free int64_t *offsets = ps_alloc(streamed ? rows + 1 : 0, sizeof(int64_t));
  if (!checksums || !offsets) return fail_memory(error);
  Lists lists = {writer->output, NULL, checksums, -1};
  if (streamed ? !write_streamed(&lists, graph, context, offsets, error)
               : !lists_of_graph(graph, context, &formed, &held, error))
    return FALSE;
  if (!streamed) lists.offsets = held.offsets;
  int64_t entries = lists.offsets[rows];
  if (!streamed && entries == 0) memset(checksums, 0, (gsize)rows * sizeof(uint32_t));
  if (!streamed && entries > 0) write_rows_of(0, rows, held.targets, held.weights, &lists, error);
  if (held.weights) output_bytes(writer->output, held.weights, (gsize)entries * sizeof(double));
  store_writer_note_entries(writer, "targets", PREDSUB_ARRAY_INT32, entries);
  if (predsub_graph_is_weighted(graph))
    store_writer_note_entries(writer, "weights", PREDSUB_ARRAY_FLOAT64, entries);
  store_writer_add_vector(writer, "offsets", STORE_INT64, lists.offsets, rows + 1);
  store_writer_add_vector(writer, "checksums", PREDSUB_ARRAY_INT32, checksums, rows);
  return TRUE;
}

static gboolean was_read_with(PredsubGraph *graph, const char *key) {
  gboolean value = FALSE;
  return graph->reading && g_variant_lookup(graph->reading, key, "b", &value) && value;
}

gboolean write_store(Output *output, PredsubResult *result, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  PsContext context = writing_context(result);
  g_auto(StoreWriter) writer = store_writer_begin(
      output, (graph->view.directed ? STORE_DIRECTED : 0) |
                  (graph->log.members ? STORE_MEMBERS : 0) |
                  (was_read_with(graph, "weights_ignored") ? STORE_WEIGHTS_IGNORED : 0) |
                  (was_read_with(graph, "names_given") ? STORE_NAMES_CHOSEN : 0));
  if (!store_write_vertices(&writer, graph, error) || !write_lists(&writer, graph, &context, error))
    return FALSE;
  for (LogArray k = 0; k < LOG_ARRAYS; k++)
    store_writer_add_array(&writer, LOG_SECTIONS[k], graph->log.arrays[k]);
  store_writer_finish(&writer);
  warn_of_losses(result, "a store", HOLDS_VERTEX_ATTRIBUTES | HOLDS_ISOLATED | HOLDS_ROWS);
  return TRUE;
}
