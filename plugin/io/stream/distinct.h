/* Merging the repeats of a list that is too long for memory. Rows are spread over buckets on disk
 * by a hash of their pair, so all copies of an edge meet in a bucket that is small enough to build.
 */
#pragma once

#include "graph-private.h"
#include "read-options.h"
#include "spool.h"

typedef struct {
  const ReadOptions *options;
  int32_t vertices;
  guint buckets;    /* of this peer */
  PsEdges *waiting; /* for each of them */
  Spool *spread;
} Merger;

/* Prepares for about `rows` rows, of which each peer keeps a share. */
gboolean merger_init(Merger *merger, int32_t vertices, gint64 rows, const ReadOptions *options,
                     GError **error);
void merger_clear(Merger *merger);

/* Every peer must see every row. */
gboolean merger_add(Merger *merger, const PsEdges *batch, GError **error);

/* This peer's distinct edges. `census` is set for all peers together. */
Spool *merger_finish(Merger *merger, Census *census, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Merger, merger_clear)
