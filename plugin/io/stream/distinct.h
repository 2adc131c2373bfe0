/* Merging the repeated edges of a list that is too long for memory. Rows are spread over buckets
 * on disk by a hash of their unordered pair. So all copies of an edge are in one bucket, which
 * is small enough to build as a graph in memory. Each peer (an MPI rank) keeps a share of the
 * buckets. */
#pragma once

#include "graph-private.h"
#include "read-options.h"
#include "spool.h"

typedef struct {
  const ReadOptions *options;
  int32_t vertices;
  guint buckets;    /* of this peer */
  PsEdges *waiting; /* for each bucket, the rows that are not yet written */
  Spool *spread;    /* the rows that are written, by bucket */
} Merger;

/* Prepares for about `rows` rows, of which each peer keeps a share. */
gboolean merger_init(Merger *merger, int32_t vertices, gint64 rows, const ReadOptions *options,
                     GError **error);
void merger_clear(Merger *merger);

/* Adds the rows that belong to this peer's buckets and ignores the others, so every peer must be
 * given every row. */
gboolean merger_add(Merger *merger, const PsEdges *batch, GError **error);

/* This peer's distinct edges. `census` is set for all peers together. */
Spool *merger_finish(Merger *merger, Census *census, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Merger, merger_clear)
