#include "track.h"

#include "changes/changes.h"
#include "findings.h"
#include "following.h"
#include "kept-edges.h"
#include "name-order.h"
#include "report.h"
#include "turnover-report.h"

DEFINE_OPERATION(PredsubTrack, predsub_track)

/* The values of the option "vertices". */
typedef enum { VERTICES_UNION, VERTICES_COMMON } VertexSet;

static void track_clear(Track *track) {
  ps_series_clear(&track->series);
  g_free(track->chosen);
  collection_clear(&track->collection);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Track, track_clear)

/* Chooses the periods that have edges. */
static gboolean choose_periods(Track *track, GError **error) {
  const Collection *collection = &track->collection;
  gboolean cut = is_changed(collection->operation, "every"),
           split = predsub_graph_get_part(collection->inputs->pdata[0], 0) != NULL;
  int32_t periods = (int32_t)collection->members->len;
  if (cut && !split && periods > 0 && collection_member(collection, 0)->edges > 0)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--every cuts a list as it is read; give the file or the table, and not a graph");
  track->chosen = g_renew(int32_t, track->chosen, (gsize)periods);
  track->count = 0;
  for (int32_t k = 0; k < periods; k++)
    if (collection_member(collection, k)->edges > 0) track->chosen[track->count++] = k;
  if (track->count < 2)
    return fail(error, PREDSUB_ERROR_DATA,
                "a series needs at least two periods with edges, and this has %d; %s", track->count,
                cut && periods == 1 ? "give a shorter --every, or --every 1 if the times number "
                                      "the periods, or say with --times what they count"
                : cut               ? "give a longer --every"
                      : "name a file for each, or cut a list with times by --every, or choose a "
                        "column of layers with --columns layer=N");
  return TRUE;
}

static void warn_of_empty_periods(const Track *track, PredsubResult *result) {
  const Collection *collection = &track->collection;
  int32_t periods = (int32_t)collection->members->len, empty = 0;
  while (empty < track->count && track->chosen[empty] == empty) empty++;
  if (track->count < periods)
    report_warning(result, "%s no edges, such as %s; the test leaves those out",
                   counted(periods - track->count, "period has", "periods have").text,
                   quoted(collection_member(collection, empty)->title, -1).text);
}

/* Chooses the periods, and the vertices that --vertices asks for. */
static gboolean choose(Track *track, Turnover *turnover, PredsubResult *result, GError **error) {
  VertexSet vertices = VERTICES_UNION;
  g_object_get(track->collection.operation, "vertices", &vertices, NULL);
  if (!choose_periods(track, error) || !turnover_find_spans(turnover, track, error) ||
      !turnover_tabulate(turnover, track, result, error))
    return FALSE;
  if (vertices == VERTICES_COMMON) {
    if (!turnover_keep_common(turnover, track, error) || !choose_periods(track, error))
      return FALSE;
    turnover_fill_spans(turnover, track);
  }
  warn_of_empty_periods(track, result);
  return TRUE;
}

/* Warns if the periods are numbered but out of order, as when a shell puts week10 before week2. */
static void check_order(const Track *track, PredsubResult *result) {
  g_autofree const char **titles = g_new(const char *, (gsize)track->count);
  g_autofree double *numbers = g_new(double, (gsize)track->count);
  for (int k = 0; k < track->count; k++) titles[k] = track_title(track, k);
  if (!titles_are_numbered(titles, (guint)track->count, numbers)) return;
  int wrong = 1;
  while (wrong < track->count && numbers[wrong - 1] <= numbers[wrong]) wrong++;
  if (wrong < track->count)
    report_warning(result, "the periods are taken in the order given, which has %s before %s",
                   quoted(track_title(track, wrong - 1), -1).text,
                   quoted(track_title(track, wrong), -1).text);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_auto(Track) track = {0};
  g_auto(Turnover) turnover = {0};
  g_auto(SerialBlas) guard = {0};
  Collection *collection = &track.collection;
  if (!collection_init(collection, self, result, error) ||
      !choose(&track, &turnover, result, error))
    return FALSE;
  /* Without weights, a period with few edges is noisy. If it were scaled up before the fit, its
   * noise would shape the basis, and a run of such periods would look like a change. */
  collection->scales_last = !predsub_graph_is_weighted(collection->inputs->pdata[0]);
  if (!serial_blas_begin(&guard, self, error) ||
      !collection_place(collection, track.chosen, track.count, error))
    return FALSE;
  check_order(&track, result);
  return track_find_changes(&track, error) && track_report(&track, result, error) &&
         tie_groups_report(&collection->groups, result, FALSE, error) &&
         track_report_scores(&track, result, error) &&
         turnover_report(&turnover, &track, result, error) &&
         track_follow(&track, turnover.spans, result, error) &&
         kept_edges_report(collection, NULL, (int)collection->members->len, result, error) &&
         (!is_changed(self, "out-vertices") || track_report_paths(&track, result, error));
}

static void predsub_track_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      CHANGE_TABLES,
      {"scores", "Each vertex's score and adjusted p-value at each change point"},
      TIES_TABLE,
      POOLED_COMMUNITIES_TABLE,
      {"vertices", "Each vertex's position in each period", "out-vertices"},
      KEPT_EDGES_TABLE,
      MOVES_TABLE,
      MEMBERSHIP_TABLES,
      TURNOVER_TABLE,
      {NULL}};
  klass->name = "track";
  klass->summary = "Find when a series of graphs changes, and where";
  klass->example = "contacts.csv --every week --out weeks.csv";
  klass->output = PREDSUB_OUTPUT_ROWS;
  klass->compute = compute;
  klass->tables = tables;
  klass->view = "series";
  collection_add_input(klass, "A file for each period, in order; or one file with layers or times");
  predsub_operation_class_add_option(
      klass,
      g_param_spec_string(
          "every", "PERIOD",
          "Cut a list with times by minute, hour, day, week, month, quarter or year, by a multiple "
          "such as '2 weeks', or by a number in the times' own unit",
          NULL, G_PARAM_READWRITE),
      PREDSUB_OPTION_READING);
  static const char *const vertex_sets[] = {
      [VERTICES_UNION] = "union", [VERTICES_COMMON] = "common"};
  add_enum(klass, "vertices",
           "Take a vertex as isolated before it arrives and after it departs, or leave it out",
           vertex_sets, G_N_ELEMENTS(vertex_sets));
  collection_add_options(klass);
  following_add_options(klass);
  kept_edges_add_option(klass);
  add_output(klass, "out-vertices", "A table of each vertex's position in each period");
}
