/* Batches of edges in a scratch file, grouped into numbered buckets. The file has no name, so it
 * disappears when the process ends. */
#pragma once

#include "support.h"

typedef struct Spool Spool;

Spool *spool_new(gboolean weighted, GError **error);
void spool_free(Spool *spool);

/* Appends a batch to those of `bucket`, and empties it. */
gboolean spool_put(Spool *spool, guint bucket, PsEdges *batch, GError **error);

/* The number of buckets. Passing it to spool_put starts a new one. */
guint spool_buckets(const Spool *spool);

/* Replaces `edges` with all that were put in a bucket. Threads may do so at once. */
gboolean spool_get(const Spool *spool, guint bucket, PsEdges *edges, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Spool, spool_free)
