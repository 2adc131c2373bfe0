#include "name-index.h"

#include <string.h>

/* A hash table with linear probing. A name of up to eight bytes is its own key, so finding it needs
 * no string comparison. The key of a longer name is a hash with 0xff as its top byte. That byte
 * never occurs in UTF-8, so the two kinds of key cannot collide. */
typedef struct {
  uint64_t key;
  int32_t row; /* counted from 1; 0 in an empty slot */
} Slot;

typedef struct {
  PredsubGraph *graph;
  const PredsubAdjacency *view;
  Slot *slots;
  uint64_t mask;
} Index;

static const uint64_t HASHED = (uint64_t)0xff << 56;

static uint64_t key_of(const char *name) {
  uint64_t key = 0;
  unsigned length = 0;
  for (; name[length] && length < sizeof key; length++)
    key |= (uint64_t)(guchar)name[length] << 8 * length;
  if (!name[length]) return key;
  for (name += length; *name; name++) key = (key ^ key >> 29 ^ (guchar)*name) * PS_GOLDEN;
  return ps_mix(key) | HASHED;
}

static uint64_t first_slot(const Index *index, uint64_t key) { return ps_mix(key) & index->mask; }

/* The row in [first, end) that has this name, or -1. */
static int32_t find(const Index *index, uint64_t key, const char *name, int32_t first,
                    int32_t end) {
  for (uint64_t at = first_slot(index, key);; at = (at + 1) & index->mask) {
    int32_t row = index->slots[at].row - 1;
    if (row < 0 || (index->slots[at].key == key && row >= first && row < end &&
                    (key < HASHED || strcmp(name_of_row(index->graph, row), name) == 0)))
      return row;
  }
}

/* A batch of names prefetches all its slots before it reads any, so that the cache misses
 * overlap. */
enum { BATCH = 64 };

static void find_batch(const Index *index, PredsubArray *names, int64_t first,
                       int32_t *const ends[2]) {
  const char *texts[BATCH];
  uint64_t keys[BATCH];
  int64_t count = ps_min(BATCH, predsub_array_get_rows(names) - first);
  int32_t all = index->view->vertices,
          left = predsub_graph_get_sides(index->graph) ? index->view->left : 0;
  for (int64_t k = 0; k < count; k++) {
    keys[k] = key_of(texts[k] = predsub_array_get_text(names, first + k));
    __builtin_prefetch(index->slots + first_slot(index, keys[k]));
  }
  for (int64_t k = 0; k < count; k++)
    ends[k % 2][(first + k) / 2] = k % 2 ? find(index, keys[k], texts[k], left, all)
                                         : find(index, keys[k], texts[k], 0, left > 0 ? left : all);
}

gboolean find_pair_rows(const PsContext *context, PredsubGraph *graph, PredsubArray *names,
                        int32_t *const ends[2], GError **error) {
  Index index = {graph, predsub_graph_get_adjacency(graph), NULL, 1};
  /* The number of slots is a power of two, and at most half of them are filled. */
  while (index.mask < 2 * (uint64_t)index.view->vertices) index.mask = 2 * index.mask + 1;
  auto_free Slot *slots = index.slots = ps_alloc_zero((int64_t)index.mask + 1, sizeof(Slot));
  if (!slots) return fail_memory(error);
  for (int32_t row = 0; row < index.view->vertices; row++) {
    uint64_t key = key_of(name_of_row(graph, row)), at = first_slot(&index, key);
    while (slots[at].row > 0) at = (at + 1) & index.mask;
    slots[at] = (Slot){key, row + 1};
  }
  int64_t count = predsub_array_get_rows(names);
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, count)))             \
    schedule(static)
  for (int64_t first = 0; first < count; first += BATCH) find_batch(&index, names, first, ends);
  return TRUE;
}
