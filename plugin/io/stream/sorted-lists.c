#include "sorted-lists.h"

#include "base/sort.h"
#include "shards.h"
#include "spool.h"

enum {
  LEAST_BUCKET = 1 << 21, /* entries in a bucket, or the number of rows if that is more */
  BATCH = 1 << 13,        /* entries that wait for each bucket before they are written */
  GROUP = 256,            /* rows that share an entry in the table of buckets */
};

typedef struct {
  int64_t rows;
  int32_t heads; /* what to add to an arc's head for its row */
  gboolean weighted;
  int64_t *offsets;
  GArray *starts;   /* of int32_t: the first row of each bucket, and then the number of rows */
  guint *bucket_of; /* for each group of rows, the bucket of its first row */
  PsEdges *waiting; /* for each bucket; the ends of an entry are its row and its target */
  Spool *spool;
} Sorter;

static guint bucket_count(const Sorter *sorter) { return sorter->starts->len - 1; }

static int32_t first_row(const Sorter *sorter, guint bucket) {
  return g_array_index(sorter->starts, int32_t, bucket);
}

static void sorter_clear(Sorter *sorter) {
  for (guint k = 0; sorter->waiting && k < bucket_count(sorter); k++)
    ps_edges_clear(&sorter->waiting[k]);
  free(sorter->waiting);
  free(sorter->bucket_of);
  g_array_unref(sorter->starts);
  g_clear_pointer(&sorter->spool, spool_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sorter, sorter_clear)

static gboolean count_batch(const gint32 *ends, const double *weights, gint64 count, gpointer data,
                            GError **error) {
  enum { AHEAD = 24 };
  const Sorter *sorter = data;
  int64_t *of_tails = sorter->offsets + 1, *of_heads = of_tails + sorter->heads;
  for (gint64 k = 0; k < count; k++) {
    __builtin_prefetch(of_heads + ends[2 * MIN(k + AHEAD, count - 1) + 1]);
    of_tails[ends[2 * k]]++;
    of_heads[ends[2 * k + 1]]++;
  }
  return TRUE;
}

/* Turns the counts into offsets, and cuts the rows in buckets. */
static gboolean plan_buckets(Sorter *sorter, GError **error) {
  int64_t *offsets = sorter->offsets, most = MAX(LEAST_BUCKET, sorter->rows);
  if (!(sorter->bucket_of = ps_alloc(sorter->rows / GROUP + 1, sizeof(guint))))
    return fail_memory(error);
  for (int32_t row = 0, start = 0; row < sorter->rows; row++) {
    offsets[row + 1] += offsets[row];
    if (row == 0 || offsets[row + 1] - offsets[start] > most) {
      start = row;
      g_array_append_val(sorter->starts, start);
    }
    if (row % GROUP == 0) sorter->bucket_of[row / GROUP] = sorter->starts->len - 1;
  }
  g_array_append_vals(sorter->starts, &(int32_t){(int32_t)sorter->rows}, 1);
  if (!(sorter->waiting = ps_alloc(bucket_count(sorter), sizeof(PsEdges))))
    return fail_memory(error);
  for (guint k = 0; k < bucket_count(sorter); k++)
    sorter->waiting[k] = (PsEdges){.weighted = sorter->weighted};
  return (sorter->spool = spool_new(sorter->weighted, error)) != NULL;
}

static inline gboolean spread_entry(const Sorter *sorter, int32_t row, int32_t target,
                                    double weight, GError **error) {
  guint bucket = sorter->bucket_of[row / GROUP];
  while (first_row(sorter, bucket + 1) <= row) bucket++;
  PsEdges *waiting = &sorter->waiting[bucket];
  if (ps_edges_add(waiting, row, target, weight) != PS_OK) return fail_memory(error);
  return waiting->count < BATCH || spool_put(sorter->spool, bucket, waiting, error);
}

static gboolean spread_batch(const gint32 *ends, const double *weights, gint64 count, gpointer data,
                             GError **error) {
  const Sorter *sorter = data;
  for (gint64 k = 0; k < count; k++) {
    int32_t from = ends[2 * k], to = ends[2 * k + 1] + sorter->heads;
    double weight = weights ? weights[k] : 1;
    if (!spread_entry(sorter, from, to, weight, error) ||
        !spread_entry(sorter, to, from, weight, error))
      return FALSE;
  }
  return TRUE;
}

/* Puts a bucket's entries in their rows, in `order` or else as they came. `next` is room for a
 * number for each row. Sets `sorted` to whether every list ascends. Fails if the entries are not
 * those that were counted. */
static gboolean place(const Sorter *sorter, guint bucket, const PsEdges *entries,
                      const int32_t *order, int64_t *next, PsGraph *lists, gboolean *sorted,
                      GError **error) {
  int32_t begin = first_row(sorter, bucket), end = first_row(sorter, bucket + 1);
  const int64_t *offsets = sorter->offsets;
  int64_t base = offsets[begin];
  if (entries->count != offsets[end] - base) return fail_changed(error);
  memcpy(next, offsets + begin, (gsize)(end - begin) * sizeof(int64_t));
  for (int64_t k = 0; k < entries->count; k++) {
    int64_t entry = order ? order[k] : k, row = entries->ends[2 * entry], at = next[row - begin]++;
    if (at == offsets[row + 1]) return fail_changed(error);
    lists->targets[at - base] = entries->ends[2 * entry + 1];
    if (lists->weights) lists->weights[at - base] = entries->weights[entry];
  }
  *sorted = TRUE;
  for (int32_t row = begin; row < end && *sorted; row++)
    for (int64_t at = offsets[row] - base + 1; at < offsets[row + 1] - base; at++)
      *sorted &= lists->targets[at - 1] < lists->targets[at];
  return TRUE;
}

/* Builds a bucket's lists. If the edge list was sorted, placing the entries in their order already
 * gives sorted rows. Otherwise they are sorted by target, and placed again. */
static gboolean arrange(const Sorter *sorter, guint bucket, const PsEdges *entries, PsGraph *lists,
                        GError **error) {
  gboolean sorted = FALSE;
  if (!place(sorter, bucket, entries, NULL, lists->offsets, lists, &sorted, error)) return FALSE;
  if (sorted) return TRUE;
  for (int64_t k = 0; k < entries->count; k++) lists->targets[k] = entries->ends[2 * k + 1];
  auto_free int32_t *order = ps_order_by_key(lists->targets, entries->count, sorter->rows);
  if (!order) return fail_memory(error);
  return place(sorter, bucket, entries, order, lists->offsets, lists, &sorted, error) &&
         (sorted || fail_changed(error));
}

gboolean stream_sort_lists(PredsubGraph *graph, const PsContext *context, int64_t *offsets,
                           ListSink sink, gpointer data, GError **error) {
  const EdgeStream *stream = graph->stream;
  g_auto(Sorter) sorter = {ps_graph_rows(&graph->rows),
                           graph->view.directed ? graph->view.vertices : 0, stream->weighted,
                           offsets, g_array_new(FALSE, FALSE, sizeof(int32_t))};
  memset(offsets, 0, (gsize)(sorter.rows + 1) * sizeof(int64_t));
  if (!stream->pass(stream, context, "counting degrees", count_batch, &sorter, error) ||
      !plan_buckets(&sorter, error) ||
      !stream->pass(stream, context, "sorting the edges", spread_batch, &sorter, error))
    return FALSE;
  for (guint k = 0; k < bucket_count(&sorter); k++) {
    if (!spool_put(sorter.spool, k, &sorter.waiting[k], error)) return FALSE;
    ps_edges_clear(&sorter.waiting[k]);
  }
  g_auto(PsEdges) entries = {.weighted = sorter.weighted};
  g_auto(PsGraph) room = {0};
  if (!check_status(ps_graph_init(&room, graph->view.vertices, graph->view.directed,
                                  sorter.weighted, MAX(LEAST_BUCKET, sorter.rows)),
                    error))
    return FALSE;
  for (guint k = 0; k < bucket_count(&sorter); k++)
    if (!check_status(ps_progress(context, "writing", (double)k / bucket_count(&sorter)), error) ||
        !spool_get(sorter.spool, k, &entries, error) ||
        ((entries.count > MAX(LEAST_BUCKET, sorter.rows)) && !fail_changed(error)) ||
        !arrange(&sorter, k, &entries, &room, error) ||
        !sink(first_row(&sorter, k), first_row(&sorter, k + 1), room.targets, room.weights, data,
              error))
      return FALSE;
  return TRUE;
}
