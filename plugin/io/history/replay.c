#include "replay.h"

#include "event-list.h"
#include "graph-private.h"
#include "parts.h"
#include "row-filter.h"

#include <math.h>

/* Stores hold these numbers. */
G_STATIC_ASSERT(TIMES_SECONDS == 1 && TIMES_MILLISECONDS == 2 && TIMES_YYYYMMDD == 3 &&
                TIMES_YEARS == 4 && TIMES_SERIAL == 5 && TIMES_DAY_FIRST == 6 &&
                TIMES_MONTH_FIRST == 7 && TIMES_MICROSECONDS == 8 && TIMES_NANOSECONDS == 9 &&
                TIMES_OF_DAY == 10);

typedef struct {
  const RowLog *log;
  ReadOptions options;
  Layout layout;
  RowFilter filter;
  RowNotes notes;
  GArray *chunks;  /* of PsEdges: one for each part, or one in all */
  guint8 *layers;  /* under --layer, whether each layer is the one that it names */
  int32_t *places; /* for each end that a row can have, its new number; -1 if it is dropped */
} Replay;

static void replay_clear(Replay *replay) {
  row_filter_clear(&replay->filter);
  row_notes_clear(&replay->notes);
  g_array_unref(replay->chunks);
  free(replay->layers);
  free(replay->places);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Replay, replay_clear)

/* The layout that the list would get under these options. It only says which roles are read. */
static Layout layout_of(const RowLog *log, const ReadOptions *options) {
  Layout layout = {log->members ? PREDSUB_FORMAT_MEMBERS : PREDSUB_FORMAT_EDGES, .usual_time = NAN};
  const double *clock = log_data(log, LOG_CLOCK);
  layout.column[ROLE_TIME] = log->arrays[LOG_TIMES] ? 0 : -1;
  layout.column[ROLE_EVENT] = log->arrays[LOG_EVENTS] ? 0 : -1;
  layout.column[ROLE_LAYER] = log->arrays[LOG_LAYERS] ? 0 : -1;
  if (!log->arrays[LOG_TIMES]) return layout;
  layout.times = options->times != TIMES_AUTO ? options->times : (TimeForm)clock[CLOCK_FORM];
  layout.usual_time = clock[CLOCK_USUAL];
  layout.first_time = clock[CLOCK_FIRST];
  /* Without a column of events, an event is the rows with one source and one time. */
  layout.spare_times = !read_time_flag(options) &&
                       (g_strcmp0(options->unit, "event") != 0 || log->arrays[LOG_EVENT_NAMES]);
  return layout;
}

static gboolean choose_layers(Replay *replay, GError **error) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  gboolean found = FALSE;
  if (!(replay->layers = ps_alloc(log_count(replay->log, LOG_LAYER_NAMES), 1)))
    return fail_memory(error);
  for (gint64 k = 0; k < log_count(replay->log, LOG_LAYER_NAMES); k++) {
    const char *name = predsub_array_get_text(replay->log->arrays[LOG_LAYER_NAMES], k);
    found |= replay->layers[k] = (guint8)field_is_word(field_of(name), replay->options.layer);
    g_ptr_array_add(names, (gpointer)name);
  }
  g_autofree char *list = listed_choices(names);
  return found || fail(error, PREDSUB_ERROR_DATA, "no edge lies in --layer %s; the layers are %s",
                       quoted(replay->options.layer, -1).text, list);
}

/* The name that `numbers` gives a row. It is in quotes, so that it is never taken for a gap. */
static Field name_at(const RowLog *log, const int32_t *numbers, LogArray names, gint64 row) {
  Field name = field_of(
      numbers && numbers[row] >= 0 ? predsub_array_get_text(log->arrays[names], numbers[row]) : "");
  name.quoted = TRUE;
  return name;
}

static gboolean add_edge(Replay *replay, const int32_t *ends, double weight, GError **error) {
  guint part = replay->notes.parts ? (guint)replay->notes.last_part : 0;
  if (replay->notes.parts) replay->notes.count = 0;
  if (part >= replay->chunks->len) g_array_set_size(replay->chunks, part + 1);
  PsEdges *chunk = &g_array_index(replay->chunks, PsEdges, part);
  chunk->weighted = replay->log->arrays[LOG_WEIGHTS] != NULL;
  replay->places[ends[0]] = replay->places[ends[1]] = 0;
  return ps_edges_add(chunk, ends[0], ends[1], weight) == PS_OK || fail_memory(error);
}

static gboolean take_rows(Replay *replay, GError **error) {
  enum { ROWS_BETWEEN_POLLS = 1 << 20 };
  const RowLog *log = replay->log;
  const ReadOptions *options = &replay->options;
  RowTally *tally = &options->reading->tally;
  const int32_t *ends = log_data(log, LOG_ENDS), *events = log_data(log, LOG_EVENTS),
                *layers = log_data(log, LOG_LAYERS);
  const double *weights = log_data(log, LOG_WEIGHTS), *times = log_data(log, LOG_TIMES);
  tally->rows = log_count(log, LOG_ENDS);
  for (gint64 row = 0; row < tally->rows; row++, ends += 2) {
    if (row % ROWS_BETWEEN_POLLS == 0 && !read_go_on(options, error)) return FALSE;
    gboolean keep = !replay->layers || replay->layers[layers[row]];
    Time time = {times ? times[row] : NAN, isnan(replay->layout.usual_time)};
    if (keep && times && !replay->layout.spare_times &&
        (isnan(time.value) || (options->window && !row_filter_time(&replay->filter, time, &keep))))
      return fail(error, PREDSUB_ERROR_DATA,
                  "row %s of the stored list has no time like the others; mend the list, and "
                  "convert it again",
                  grouped(row + 1).text);
    if (!keep) continue;
    tally->kept++;
    if ((options->layer || options->window) && ends[0] == ends[1]) {
      tally->loops++;
      continue;
    }
    RowFields fields = {name_at(log, layers, LOG_LAYER_NAMES, row), field_of(""),
                        name_at(log, events, LOG_EVENT_NAMES, row), &time};
    if (!row_notes_add(&replay->notes, fields, row + 1, error) ||
        !add_edge(replay, ends, weights ? weights[row] : 1, error))
      return FALSE;
  }
  if (tally->loops > 0)
    read_notice(options, "dropped %s", counted(tally->loops, "loop", "loops").text);
  row_notes_finish(&replay->notes, options);
  return row_filter_finish(&replay->filter, error);
}

/* Numbers the ends from `first` to `end` that are kept, from `*count` on, and lists them in `kept`
 * as counted from `first`. Returns how many they are. */
static int32_t keep_ends(Replay *replay, int32_t first, int32_t end, int32_t *count,
                         int32_t *kept) {
  int32_t before = *count;
  for (int32_t k = first; k < end; k++) {
    if (replay->places[k] < 0) continue;
    kept[*count - before] = k - first;
    replay->places[k] = (*count)++;
  }
  return *count - before;
}

/* The graph, without edges, of some ascending rows of `whole`. They become its vertices. */
static PredsubGraph *select_vertices(PredsubGraph *whole, int32_t *rows, int32_t count,
                                     GError **error) {
  for (int32_t k = 0; k < count; k++) rows[k] = whole->view.vertex_of[rows[k]];
  g_autoptr(PredsubArray) names = array_select(whole->names, "name", rows, count, error),
                          sides = NULL;
  if (!names || (whole->sides && !(sides = array_select(whole->sides, "side", rows, count, error))))
    return NULL;
  g_autoptr(PredsubGraph) graph = graph_new_named(names, sides, error);
  for (guint k = 0; graph && k < whole->vertex_attributes->len; k++) {
    PredsubArray *all = whole->vertex_attributes->pdata[k];
    g_autoptr(PredsubArray) some =
        array_select(all, predsub_array_get_name(all), rows, count, error);
    if (!some || !predsub_graph_add_attribute(graph, some,
                                              g_ptr_array_find(whole->labels, all, NULL), error))
      return NULL;
  }
  return g_steal_pointer(&graph);
}

/* Gives the graph its edges. `events` lists the `count` events that are kept, if the rows are
 * `event vertex`. */
static gboolean set_edges(Replay *replay, PredsubGraph *graph, const int32_t *events, int32_t count,
                          GError **error) {
  const ReadOptions *options = &replay->options;
  RowNotes *notes = &replay->notes;
  GArray *chunks = replay->chunks;
  gboolean members = replay->log->members;
  if (members) options->reading->events = count;
  if (notes->parts) return parts_build(graph, chunks, notes, members ? count : -1, options, error);
  if (!row_notes_give_log(notes, chunks, graph, options, error)) return FALSE;
  if (!members)
    return graph_set_rows(graph, &options->context, options->directed, (void *)chunks->data,
                          (int)chunks->len, error) &&
           events_of_edges(graph, chunks, notes, options, error);
  graph->log.members = notes->logger != NULL;
  return (!notes->logger ||
          (graph->log.arrays[LOG_EVENT_NAMES] =
               array_select(replay->log->arrays[LOG_EVENT_NAMES], "name", events, count, error))) &&
         events_of_members(graph, chunks, notes, count, options, error);
}

PredsubGraph *replay_log(PredsubGraph *whole, const ReadOptions *options, GError **error) {
  static const Sample no_sample;
  const RowLog *log = &whole->log;
  g_auto(Replay) replay = {log, *options, layout_of(log, options),
                           .chunks = g_array_new(FALSE, TRUE, sizeof(PsEdges))};
  g_array_set_clear_func(replay.chunks, (GDestroyNotify)ps_edges_clear);
  replay.options.directed = whole->view.directed;
  replay.options.bipartite = whole->sides != NULL;
  replay.options.weighted = log->arrays[LOG_WEIGHTS] != NULL;
  int32_t events = log->members ? (int32_t)log_count(log, LOG_EVENT_NAMES) : 0,
          ends = events + whole->view.vertices, count = 0;
  auto_free int32_t *kept = ps_alloc(ends, sizeof(int32_t));
  if (!kept || !(replay.places = ps_alloc(ends, sizeof(int32_t)))) {
    fail_memory(error);
    return NULL;
  }
  /* A layer or a window has only the vertices that have an edge in it. */
  memset(replay.places, options->layer || options->window ? -1 : 0, (gsize)ends * sizeof(int32_t));
  if ((options->layer && !choose_layers(&replay, error)) ||
      !row_filter_init(&replay.filter, &replay.layout, &replay.options, error) ||
      !row_notes_init(&replay.notes, &no_sample, &replay.layout, &replay.options, error) ||
      !take_rows(&replay, error))
    return NULL;
  if (replay.chunks->len == 0 && !replay.notes.parts) {
    PsEdges none = {.weighted = replay.options.weighted};
    g_array_append_val(replay.chunks, none);
  }
  replay.options.weighted = predsub_graph_is_weighted(whole); /* members' pairs may be counted */

  int32_t kept_events = keep_ends(&replay, 0, events, &count, kept),
          vertices = keep_ends(&replay, events, ends, &count, kept + kept_events);
  for (guint k = 0; k < replay.chunks->len; k++) {
    PsEdges *chunk = &g_array_index(replay.chunks, PsEdges, k);
    for (int64_t at = 0; at < 2 * chunk->count; at++)
      chunk->ends[at] = replay.places[chunk->ends[at]];
  }
  g_autoptr(PredsubGraph) graph = select_vertices(whole, kept + kept_events, vertices, error);
  return graph && set_edges(&replay, graph, kept, kept_events, error) ? g_steal_pointer(&graph)
                                                                      : NULL;
}
