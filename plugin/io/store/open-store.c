#include "open-store.h"

#include "graph-private.h"
#include "replay.h"
#include "store-vertices.h"

#include <math.h>
#include <unistd.h>

static gboolean offsets_are_sound(const PsContext *context, const PsGraph *lists) {
  int64_t rows = ps_graph_rows(lists);
  const uint64_t *offsets = (const uint64_t *)lists->offsets;
  /* The top bit of `bits` gets set if some row's length is negative, or exceeds the number of
   * rows. */
  uint64_t bits = 0;
#pragma omp parallel for simd num_threads(ps_team(context, ps_threads_for(context, rows / 8)))     \
    schedule(static) reduction(|                                                                   \
                               : bits)
  for (int64_t row = 0; row < rows; row++) {
    uint64_t length = offsets[row + 1] - offsets[row];
    bits |= length | ((uint64_t)rows - length);
  }
  return offsets[0] == 0 && bits >> 63 == 0;
}

static gboolean take_lists(PredsubGraph *graph, const StoreFile *file, const ReadOptions *options,
                           gboolean streamed, GError **error) {
  PsGraph lists = {graph->view.vertices, (file->flags & STORE_DIRECTED) != 0};
  const Section *offsets = store_file_find(file, "offsets"),
                *checksums = store_file_find(file, "checksums"),
                *targets = store_file_find(file, "targets"),
                *weights = store_file_find(file, "weights");
  if (lists.directed && graph->sides) return fail_section("side", error);
  if (!section_is_vector(offsets, STORE_INT64, ps_graph_rows(&lists) + 1))
    return fail_section("offsets", error);
  if (!section_is_vector(checksums, PREDSUB_ARRAY_INT32, ps_graph_rows(&lists)))
    return fail_section("checksums", error);
  if (!store_file_check(file, offsets, error) || !store_file_check(file, checksums, error))
    return FALSE;
  lists.offsets = (int64_t *)store_file_data(file, offsets);
  if (!offsets_are_sound(&options->context, &lists)) return fail_section("offsets", error);
  if (!section_is_vector(targets, PREDSUB_ARRAY_INT32, ps_graph_entries(&lists)))
    return fail_section("targets", error);
  if (weights && !section_is_vector(weights, PREDSUB_ARRAY_FLOAT64, ps_graph_entries(&lists)))
    return fail_section("weights", error);
  lists.targets = (int32_t *)store_file_data(file, targets);
  lists.weights = weights ? (double *)store_file_data(file, weights) : NULL;
  return graph_take_mapping(graph, file->bytes, options->path, lists,
                            store_file_data(file, checksums), streamed, error);
}

static gboolean all_within(const int32_t *numbers, gint64 count, int stride, gint64 least,
                           gint64 end) {
  gboolean within = TRUE;
  for (gint64 k = 0; k < count; k++)
    within &= numbers[k * stride] >= least && numbers[k * stride] < end;
  return within;
}

/* Whether array k of the log is consistent with the other arrays and with the graph. A missing
 * array is fine unless it is needed. */
static gboolean log_fits(const RowLog *log, LogArray k, PredsubGraph *graph) {
  gint64 rows = log_count(log, LOG_ENDS), vertices = graph->view.vertices,
         events = log_count(log, LOG_EVENT_NAMES);
  gboolean needed = k == LOG_ENDS || (k == LOG_CLOCK && log->arrays[LOG_TIMES]) ||
                    (k == LOG_WEIGHTS && !log->members && predsub_graph_is_weighted(graph));
  if (!log->arrays[k]) return !needed;
  if (!array_has_shape(log->arrays[k], log_type(k),
                       k <= LOG_LAYERS  ? rows
                       : k == LOG_CLOCK ? CLOCK_FIELDS
                                        : log_count(log, k),
                       k == LOG_ENDS ? 2 : 0))
    return FALSE;
  const int32_t *numbers = log_data(log, k);
  const double *reals = log_data(log, k);
  /* If the rows join two kinds of vertex, each first end must be below `left`, and each second end
   * at or above it. The kinds are events and their members, or the sides of a two-mode graph. */
  gint64 left = log->members ? events : graph->view.left,
         all = vertices + (log->members ? events : 0);
  gboolean sided = log->members || graph->sides, finite = TRUE;
  switch (k) {
  case LOG_ENDS:
    return all <= PREDSUB_MAX_VERTICES &&
           !(log->members && (graph->sides || graph->view.directed)) &&
           (rows == 0 || (all_within(numbers, rows, 2, 0, sided ? left : all) &&
                          all_within(numbers + 1, rows, 2, left, all)));
  case LOG_WEIGHTS:
    for (gint64 row = 0; row < rows; row++) finite &= isfinite(reals[row]) != 0;
    return finite && needed;
  case LOG_EVENTS:
    return !log->members && all_within(numbers, rows, 1, -1, events);
  case LOG_LAYERS:
    return all_within(numbers, rows, 1, 0, log_count(log, LOG_LAYER_NAMES));
  case LOG_CLOCK:
    return reals[CLOCK_FORM] >= 0 && reals[CLOCK_FORM] <= TIMES_OF_DAY;
  default:
    return TRUE;
  }
}

static gboolean take_log(PredsubGraph *graph, const StoreFile *file, GError **error) {
  RowLog *log = &graph->log;
  log->members = (file->flags & STORE_MEMBERS) != 0;
  for (LogArray k = 0; k < LOG_ARRAYS; k++) {
    const Section *section = store_file_find(file, LOG_SECTIONS[k]);
    if (section && !(log->arrays[k] = store_file_array(file, section, "rows", FALSE, error)))
      return FALSE;
  }
  for (LogArray k = 0; k < LOG_ARRAYS; k++)
    if (!log_fits(log, k, graph)) return fail_section(LOG_SECTIONS[k], error);
  return TRUE;
}

static gboolean has_rows_of(const StoreFile *file, LogArray array) {
  return store_file_find(file, LOG_SECTIONS[array]) != NULL;
}

/* A store holds the graph as `convert` read it. A reading flag is accepted if it agrees with how
 * that was done, but it cannot change the graph. */
static gboolean check_flags(const StoreFile *file, const ReadOptions *options, GError **error) {
  const char *lacking = options->weighted && !store_file_find(file, "weights") ? "weighted"
                        : options->directed && !(file->flags & STORE_DIRECTED) ? "directed"
                        : options->bipartite && !store_file_find(file, "side") ? "bipartite"
                                                                               : NULL;
  if (lacking)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the stored graph is not %s; convert its source again with --%s", lacking, lacking);
  if (read_time_flag(options) && !has_rows_of(file, LOG_TIMES))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--%s needs times, and the store has none; convert an edge list with --columns "
                "time=N",
                read_time_flag(options));
  if (options->layer && !has_rows_of(file, LOG_LAYERS))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--layer needs layers, and the store has none; convert an edge list with --columns "
                "layer=N");
  /* These flags only get a notice, and not an error, because they may be meant for another input of
   * the same run. */
  const char *late = options->columns         ? "columns"
                     : options->numeric_names ? "numeric-names"
                     : options->missing       ? "missing"
                     : options->names && g_strcmp0(options->names, options->reading->names) != 0
                         ? "names"
                         : NULL;
  if (late) read_notice(options, "--%s does not change a store; give it to convert", late);
  return TRUE;
}

/* Whether the graph must be rebuilt from the stored log of the edge list's rows. */
static gboolean needs_replay(const StoreFile *file, const ReadOptions *options) {
  return read_time_flag(options) || options->layer ||
         (read_all_layers(options) && has_rows_of(file, LOG_LAYERS)) ||
         (options->unit && (has_rows_of(file, LOG_TIMES) || has_rows_of(file, LOG_EVENT_NAMES)));
}

static const char *kind_of(PredsubGraph *graph) {
  static const char *const kinds[][2] = {{NULL, "weighted"},
                                         {"directed", "directed and weighted"},
                                         {"two-mode", "two-mode and weighted"}};
  return kinds[graph->sides ? 2 : graph->view.directed][predsub_graph_is_weighted(graph)];
}

PredsubGraph *open_store(Source *source, const ReadOptions *options, GError **error) {
  g_auto(StoreFile) file = {0};
  int fd = source_as_file(source->bytes, error);
  if (fd < 0) return NULL;
  gboolean opened = store_file_open(&file, fd, &options->context, error);
  close(fd);
  g_autoptr(PredsubGraph) graph = opened ? store_vertices(&file, options->reading, error) : NULL;
  if (!graph || !check_flags(&file, options, error)) return NULL;
  gboolean replayed = needs_replay(&file, options),
           logged = replayed || (options->keeps_rows && has_rows_of(&file, LOG_ENDS));
  if (!take_lists(graph, &file, options, options->stream && !replayed, error) ||
      (logged && !take_log(graph, &file, error)))
    return NULL;
  options->reading->kind = kind_of(graph);
  options->reading->weights_ignored = (file.flags & STORE_WEIGHTS_IGNORED) != 0;
  if (replayed && options->stream)
    read_notice(options, "the chosen rows of a store are held in memory, even with --stream");
  if (replayed) return replay_log(graph, options, error);
  return options->defers_check || options->stream ||
                 check_status(ps_stored_check(&options->context, stored_of(graph)), error)
             ? g_steal_pointer(&graph)
             : NULL;
}
