#include "following.h"

#include "report.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsTimelines, ps_timelines_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsMembership, ps_membership_clear)

/* A series is large beyond so many edges in all its periods, or vertices times periods. Below
 * that, following takes seconds and a few hundred megabytes. Communities take longer, unless the
 * vertices are so few that most edges recur. */
enum {
  MOST_EDGES = 16 * 1000 * 1000,
  MOST_CELLS = 10 * 1000 * 1000,
  MOST_EDGES_TO_DIVIDE = 5 * 1000 * 1000,
  FEW_VERTICES = 1000,
};

void following_add_options(PredsubOperationClass *klass) {
  add_flag(klass, "moves", "Date the moves of the vertices even in a large series");
  add_flag(klass, "membership", "Follow the communities even in a large series");
  add_flag(klass, "changes-only", "Save time: do neither of those, unless its flag is given");
}

static void report_skipped(gboolean moves, gboolean membership, PredsubResult *result) {
  if (!moves)
    report_warning(result, "the series is large, so the moves of its vertices were not dated; "
                           "--moves asks for them");
  if (!membership)
    report_warning(result, "the series is large, so its communities were not followed; "
                           "--membership asks for them");
}

static gboolean follow_vertices(const Track *track, const PsTimelines *lines, PredsubResult *result,
                                GError **error) {
  PsContext context = context_of(track->collection.operation);
  PsMoves found;
  gboolean done =
      check_status(ps_find_moves(&context, lines, &track->collection.basis, &found), error) &&
      report_moves(track, &found, result, error);
  free(found.moves);
  return done;
}

static gboolean follow_groups(const Track *track, const PsTimelines *lines, const PsSpan *spans,
                              PredsubResult *result, GError **error) {
  PsContext context = context_of(track->collection.operation);
  g_auto(PsMembership) found = {0};
  return check_status(
             ps_follow_groups(&context, lines, spans, track->collection.study.seed, &found),
             error) &&
         report_membership(track, spans, &found, result, error);
}

gboolean track_follow(const Track *track, const PsSpan *spans, PredsubResult *result,
                      GError **error) {
  /* Estimates of the memory, for the timelines and for what membership adds. */
  enum { EDGE_BYTES = 16, CELL_BYTES = 24, POOLED_EDGE_BYTES = 64, TABLE_ROW_BYTES = 32 };
  PredsubOperation *operation = track->collection.operation;
  PsContext context = context_of(operation);
  PsPeriods periods = track_periods(track);
  double edges = 0, cells = (double)periods.shape.vertices * periods.count;
  for (int k = 0; k < track->count; k++)
    edges += (double)collection_member(&track->collection, track->chosen[k])->edges;
  gboolean wanted = !is_changed(operation, "changes-only"),
           unasked = wanted && edges <= MOST_EDGES && cells <= MOST_CELLS,
           moves = unasked || is_changed(operation, "moves"),
           membership = (unasked && (edges <= MOST_EDGES_TO_DIVIDE ||
                                     periods.shape.vertices <= FEW_VERTICES)) ||
                        is_changed(operation, "membership");
  if (wanted) report_skipped(moves, membership, result);
  if (!moves && !membership) return TRUE;
  g_auto(PsTimelines) lines = {0};
  return check_memory(edges * (EDGE_BYTES + (membership ? POOLED_EDGE_BYTES : 0)) +
                          cells * (CELL_BYTES + (membership ? TABLE_ROW_BYTES : 0)),
                      "following each vertex through the series", error) &&
         check_status(ps_timelines_init(&context, periods, &lines), error) &&
         (!moves || follow_vertices(track, &lines, result, error)) &&
         (!membership || follow_groups(track, &lines, spans, result, error));
}
