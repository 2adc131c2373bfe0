#include "changes.h"

gboolean track_find_changes(Track *track, GError **error) {
  Collection *collection = &track->collection;
  PsContext context = context_of(collection->operation);
  PsTimeline timeline = {collection->placed, track->chosen,
                         is_changed(collection->operation, "every")};
  PsSeriesOptions options = {collection->study.replicates,
                             collection->alpha,
                             collection->scaled,
                             track_period_seconds(track),
                             collection->basis.dim,
                             collection->study.seed,
                             predsub_graph_is_weighted(collection->inputs->pdata[0])};
  return check_status(ps_track(&context, &collection->study, timeline, options, &track->series),
                      error);
}
