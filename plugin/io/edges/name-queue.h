/* Names that wait to be looked up together, so that their cache misses overlap. One at a time,
 * lookups in a large table of names would take nine tenths of the time to read a file. */
#pragma once

#include "vertex-index.h"

typedef struct NameQueue NameQueue;

/* The codes that the names have in `index` go to the ends of `edges`. It borrows all three. NULL
 * without memory. */
NameQueue *name_queue_new(const PsContext *context, VertexIndex *index, PsEdges *edges);
void name_queue_free(NameQueue *queue);

/* Sets edges->ends[end] to the code of `name`, either now or at the next flush. */
gboolean name_queue_add(NameQueue *queue, Field name, gint64 line, int64_t end, GError **error);

gboolean name_queue_flush(NameQueue *queue, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NameQueue, name_queue_free)
