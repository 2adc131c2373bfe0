#include "spool.h"

#include "base/scratch.h"
#include "tape.h"

#include <unistd.h>

typedef struct {
  gint64 offset, count;
} Extent;

struct Spool {
  int fd;
  gint64 size;
  gboolean weighted;
  GPtrArray *buckets; /* of arrays of Extent */
};

Spool *spool_new(gboolean weighted, GError **error) {
  int fd = ps_scratch_open();
  if (fd < 0) {
    fail_scratch(error);
    return NULL;
  }
  Spool spool = {fd, 0, weighted, g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
  return g_memdup2(&spool, sizeof spool);
}

void spool_free(Spool *spool) {
  close(spool->fd);
  g_ptr_array_unref(spool->buckets);
  g_free(spool);
}

static gboolean transfer(int fd, gboolean writing, void *bytes, gint64 size, gint64 *offset,
                         GError **error) {
  return (writing ? ps_scratch_write(fd, bytes, size, offset)
                  : ps_scratch_read(fd, bytes, size, offset)) ||
         fail_scratch(error);
}

/* Writes or reads `count` edges from index `first` on. The file has their ends, and then their
 * weights. Each takes 8 bytes for an edge: two 32-bit ends, or one double. */
static gboolean transfer_edges(const Spool *spool, gboolean writing, const PsEdges *edges,
                               gint64 first, gint64 count, gint64 *offset, GError **error) {
  return transfer(spool->fd, writing, edges->ends + 2 * first, 8 * count, offset, error) &&
         (!spool->weighted ||
          transfer(spool->fd, writing, edges->weights + first, 8 * count, offset, error));
}

gboolean spool_put(Spool *spool, guint bucket, PsEdges *batch, GError **error) {
  Extent extent = {spool->size, batch->count};
  while (spool->buckets->len <= bucket)
    g_ptr_array_add(spool->buckets, g_array_new(FALSE, FALSE, sizeof(Extent)));
  if (extent.count == 0) return TRUE;
  g_array_append_val(spool->buckets->pdata[bucket], extent);
  batch->count = 0;
  return transfer_edges(spool, TRUE, batch, 0, extent.count, &spool->size, error);
}

guint spool_buckets(const Spool *spool) { return spool->buckets->len; }

gboolean spool_get(const Spool *spool, guint bucket, PsEdges *edges, GError **error) {
  GArray *extents = spool->buckets->pdata[bucket];
  edges->count = 0;
  for (guint k = 0; k < extents->len; k++) {
    Extent extent = g_array_index(extents, Extent, k);
    if (!check_status(ps_edges_reserve(edges, extent.count), error) ||
        !transfer_edges(spool, FALSE, edges, edges->count, extent.count, &extent.offset, error))
      return FALSE;
    edges->count += extent.count;
  }
  return TRUE;
}
