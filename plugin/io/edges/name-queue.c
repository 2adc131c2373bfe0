#include "name-queue.h"

enum {
  /* a table up to this size is taken to fit the cache, and needs no queue */
  CACHED_NAMES = 1 << 14,
  MOST_WAITING = 1 << 13, /* enough to share among threads, while their text stays in the cache */
  TEXT_BYTES = 32 * MOST_WAITING, /* names that average over 32 bytes cause an earlier flush */
  SHARE = 1 << 10,                /* names that a thread takes at a time */
};

struct NameQueue {
  const PsContext *context;
  VertexIndex *index;
  PsEdges *edges;
  int count;
  gsize used; /* of `text` */
  Field names[MOST_WAITING];
  gint64 lines[MOST_WAITING];
  int64_t ends[MOST_WAITING];
  int32_t entries[MOST_WAITING];
  char text[TEXT_BYTES]; /* copies, as a field lasts only until the next row */
};

NameQueue *name_queue_new(const PsContext *context, VertexIndex *index, PsEdges *edges) {
  NameQueue *queue = malloc(sizeof *queue);
  if (!queue) return NULL;
  queue->context = context; /* the arrays stay untouched, and cost nothing until they are used */
  queue->index = index;
  queue->edges = edges;
  queue->count = 0;
  queue->used = 0;
  return queue;
}

void name_queue_free(NameQueue *queue) { free(queue); }

static gboolean record_now(NameQueue *queue, Field name, gint64 line, int64_t end, GError **error) {
  return (queue->edges->ends[end] = vertex_index_add(queue->index, name, line, error)) >= 0;
}

gboolean name_queue_add(NameQueue *queue, Field name, gint64 line, int64_t end, GError **error) {
  if (queue->index->texts.list.count <= CACHED_NAMES || vertex_index_is_number(name))
    return record_now(queue, name, line, end, error);
  if ((queue->count == MOST_WAITING || queue->used + name.length > TEXT_BYTES) &&
      !name_queue_flush(queue, error))
    return FALSE;
  if (name.length > TEXT_BYTES) return record_now(queue, name, line, end, error);
  queue->names[queue->count] =
      (Field){memcpy(queue->text + queue->used, name.text, name.length), name.length};
  queue->lines[queue->count] = line;
  queue->ends[queue->count++] = end;
  queue->used += name.length;
  return TRUE;
}

gboolean name_queue_flush(NameQueue *queue, GError **error) {
  int count = queue->count;
  if (count == 0) return TRUE;
  queue->count = 0;
  queue->used = 0;
/* Threads look up the known names. New ones are then added by one thread, in order. */
#pragma omp parallel for num_threads(ps_team(queue->context, count / SHARE)) schedule(static)
  for (int first = 0; first < count; first += SHARE)
    name_table_find_many(&queue->index->texts, queue->names + first, MIN(SHARE, count - first),
                         queue->entries + first);
  for (int k = 0; k < count; k++)
    if (queue->entries[k] >= 0)
      queue->edges->ends[queue->ends[k]] = INDEX_NUMBERS + queue->entries[k];
    else if (!record_now(queue, queue->names[k], queue->lines[k], queue->ends[k], error))
      return FALSE;
  return TRUE;
}
