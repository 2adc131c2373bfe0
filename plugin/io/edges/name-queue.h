/* Names that wait to be looked up together. One at a time, lookups in a large table of names would
 * be nine tenths of reading a file. */
#pragma once

#include "vertex-index.h"

typedef struct NameQueue NameQueue;

/* The codes that the names have in `index` go to the ends of `edges`. It borrows all three. NULL
 * without memory. */
NameQueue *name_queue_new(const PsContext *context, VertexIndex *index, PsEdges *edges);
void name_queue_free(NameQueue *queue);

/* Has edges->ends[end] set to the code of `name`, now or by the next flush. */
gboolean name_queue_add(NameQueue *queue, Field name, gint64 line, int64_t end, GError **error);

gboolean name_queue_flush(NameQueue *queue, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NameQueue, name_queue_free)
