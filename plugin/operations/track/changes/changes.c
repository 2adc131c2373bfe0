#include "changes.h"

gboolean track_find_changes(Track *track, GError **error) {
  Collection *collection = &track->collection;
  PsContext context = context_of(collection->operation);
  PsScanOptions scan = {collection->study.replicates, collection->alpha, collection->scaled,
                        collection->study.seed};
  return check_status(
             ps_gram_of_units(&context, collection->units, &collection->basis, &collection->gram),
             error) &&
         check_status(
             ps_track(&context, &collection->study, collection->gram, scan, &track->series), error);
}
