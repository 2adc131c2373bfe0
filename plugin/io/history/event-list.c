#include "event-list.h"

#include "base/platform.h"
#include "base/sort.h"
#include "graph-private.h"
#include "lookalikes.h"

#include <math.h>

static const PsEdges *lists_of(GArray *chunks) { return (const PsEdges *)(gpointer)chunks->data; }

/* Numbers the events in the order of their names. A row that names none is an event by itself. */
static gboolean number_events(RowNotes *notes, const ReadOptions *options, int64_t *count,
                              GError **error) {
  g_autoptr(PredsubArray) names = vertex_index_finish(&notes->events, error);
  if (!names) return FALSE;
  *count = predsub_array_get_rows(names);
  note_lookalikes(names, NULL, *count, "events", options);
  for (int64_t row = 0, end = 0; row < notes->count; row = end + 1) {
    for (end = row; end < notes->count && notes->tags[end] >= 0;) end++;
    vertex_index_rows(&notes->events, &options->context, notes->tags + row, end - row);
    if (end < notes->count) notes->tags[end] = (int32_t)(*count)++;
  }
  return TRUE;
}

static int compare_times(const void *a, const void *b, void *times) {
  int32_t i = *(const int32_t *)a, j = *(const int32_t *)b;
  double x = ((const double *)times)[i], y = ((const double *)times)[j];
  return x != y ? (x > y) - (x < y) : (i > j) - (i < j);
}

/* Sorts each run of rows that have one key by their times. */
static void sort_runs(int32_t *order, const int32_t *keys, double *times, int64_t rows) {
  for (int64_t first = 0, end = 0; first < rows; first = end) {
    gboolean sorted = TRUE;
    for (end = first + 1; end < rows && keys[order[end]] == keys[order[first]]; end++)
      sorted = sorted && times[order[end - 1]] <= times[order[end]];
    if (!sorted)
      ps_sort_with(order + first, (gsize)(end - first), sizeof(int32_t), compare_times, times);
  }
}

/* Fills the events from the rows, taken in `order`. If a column has `declared` the events, `keys`
 * has each row's event. Otherwise it has each row's source, and an event is the rows with one
 * source and one time. */
static void fill_events(PsEvents *events, const PsEdges *rows, const int32_t *order,
                        const int32_t *keys, const double *times, gboolean declared) {
  for (int64_t k = 0; k < rows->count; k++) {
    int64_t row = order[k];
    gboolean opens = k == 0 || keys[row] != keys[order[k - 1]] ||
                     (!declared && times[row] != times[order[k - 1]]);
    events->count += opens;
    events->starts[events->count] = 2 * (k + 1);
    memcpy(events->members + 2 * k, rows->ends + 2 * row, 2 * sizeof(int32_t));
    if (events->weights) events->weights[k] = rows->weights[row];
    if (times)
      events->times[events->count - 1] =
          opens ? times[row] : fmin(times[row], events->times[events->count - 1]);
  }
}

gboolean events_of_edges(PredsubGraph *graph, GArray *chunks, RowNotes *notes,
                         const ReadOptions *options, GError **error) {
  /* Under --bipartite, rows of `event vertex` are plain edges, which alone need no log. */
  if (!graph->log.arrays[LOG_TIMES] && !graph->log.arrays[LOG_EVENTS] &&
      !graph->log.arrays[LOG_LAYERS])
    row_log_clear(&graph->log);
  if (!notes->tagged && !notes->timed) return TRUE;
  if (notes->count >= G_MAXINT32) return check_status(PS_TOO_MANY_EVENTS, error);
  g_auto(PsEdges) rows = {.weighted = options->weighted};
  g_auto(PsEvents) events = {0};
  double *times = notes->timed ? notes->times : NULL;
  int64_t keys = graph->view.vertices;
  for (const PsEdges *list = lists_of(chunks); list < lists_of(chunks) + chunks->len; list++)
    if (!check_status(ps_edges_append(&rows, list, 0, list->count), error)) return FALSE;
  if (notes->tagged ? !number_events(notes, options, &keys, error)
                    : !check_status(ps_resize(&notes->tags, rows.count, sizeof(int32_t)), error))
    return FALSE;
  for (int64_t row = 0; !notes->tagged && row < rows.count; row++)
    notes->tags[row] = rows.ends[2 * row];
  auto_free int32_t *order = ps_order_by_key(notes->tags, rows.count, keys);
  if (!order || ps_events_init(&events, rows.count, 2 * rows.count, true, rows.weighted,
                               notes->timed) != PS_OK)
    return fail_memory(error);
  if (notes->tagged) options->reading->events = keys;
  if (times && !notes->tagged) sort_runs(order, notes->tags, times, rows.count);
  if (times || notes->tagged) fill_events(&events, &rows, order, notes->tags, times, notes->tagged);
  return graph_take_events(
      graph, &events,
      (PredsubEvents){.assumed_unit = clock_assumed_unit(notes->layout), .declared = notes->tagged},
      error);
}

PredsubGraph *members_graph(PredsubGraph *both, GError **error) {
  int32_t events = both->view.left, vertices = both->view.vertices - events;
  g_autoptr(PredsubArray) names =
      array_select(both->names, "name", both->view.vertex_of + events, vertices, error);
  g_autoptr(PredsubGraph) graph = names ? graph_new_named(names, NULL, error) : NULL;
  if (!graph || !both->log.arrays[LOG_ENDS]) return g_steal_pointer(&graph);
  graph->log = both->log;
  both->log = (RowLog){0};
  graph->log.members = TRUE;
  graph->log.arrays[LOG_EVENT_NAMES] =
      array_select(both->names, "name", both->view.vertex_of, events, error);
  return graph->log.arrays[LOG_EVENT_NAMES] ? g_steal_pointer(&graph) : NULL;
}

gboolean members_gather(const PsContext *context, const PsEdges *lists, int list_count,
                        int32_t count, int32_t vertices, PsEvents *events, GError **error) {
  g_auto(PsGraph) both = {0}; /* building it sorts each event's members and removes repeats */
  if (!check_status(
          ps_graph_build(context, count + vertices, false, lists, list_count, &both, NULL),
          error) ||
      !check_status(ps_events_init(events, count, both.offsets[count], false, false, false), error))
    return FALSE;
  events->count = count;
  memcpy(events->starts, both.offsets, ((gsize)count + 1) * sizeof(int64_t));
  for (int64_t at = 0; at < both.offsets[count]; at++)
    events->members[at] = both.targets[at] - count;
  return TRUE;
}

static gboolean set_times(PsEvents *events, GArray *chunks, const double *times, GError **error) {
  if (!(events->times = ps_alloc(events->count, sizeof(double)))) return fail_memory(error);
  for (int64_t event = 0; event < events->count; event++) events->times[event] = INFINITY;
  for (const PsEdges *list = lists_of(chunks); list < lists_of(chunks) + chunks->len; list++)
    for (int64_t k = 0; k < list->count; k++)
      events->times[list->ends[2 * k]] = fmin(events->times[list->ends[2 * k]], *times++);
  return TRUE;
}

gboolean events_of_members(PredsubGraph *graph, GArray *chunks, RowNotes *notes, int32_t count,
                           const ReadOptions *options, GError **error) {
  g_auto(PsEvents) events = {0};
  int32_t vertices = graph->view.vertices;
  gboolean events_only = options->unit && strcmp(options->unit, "edge") != 0;
  if (!members_gather(&options->context, lists_of(chunks), (int)chunks->len, count, vertices,
                      &events, error) ||
      (notes->timed && !set_times(&events, chunks, notes->times, error)))
    return FALSE;
  g_array_set_size(chunks, 0);
  if (count > 0 && ps_events_count_pairs(&events) == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "no event has two members; if the events are in another column, give --columns "
                "event=N,vertex=N");
  PsGraph pairs = {0};
  if (!events_only &&
      !events_form_pairs(&options->context, &events, vertices, options->weighted, &pairs, error))
    return FALSE;
  if (!events_only) graph_take_rows(graph, pairs);
  graph->weighted_apart = options->weighted;
  return graph_take_events(graph, &events,
                           (PredsubEvents){.assumed_unit = clock_assumed_unit(notes->layout),
                                           .declared = TRUE,
                                           .only = events_only},
                           error);
}
