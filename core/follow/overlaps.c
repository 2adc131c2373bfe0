#include "follow/overlaps.h"

#include "base/sort.h"

#include <stdlib.h>

/* `order` lists the vertices by their first group. `latest` holds, for each second group, 1 more
 * than the index of its latest overlap. */
static int32_t count_shared(int32_t vertices, PsLabels first, PsLabels second, const int32_t *order,
                            int32_t *latest, PsOverlap *overlaps) {
  int32_t count = 0;
  for (int32_t k = 0; k < vertices && first.of[order[k]] != PS_NO_GROUP; k++) {
    int32_t a = first.of[order[k]], b = second.of[order[k]];
    if (b == PS_NO_GROUP) continue;
    if (latest[b] == 0 || overlaps[latest[b] - 1].groups[0] != a) {
      overlaps[count] = (PsOverlap){{a, b}};
      latest[b] = ++count;
    }
    overlaps[latest[b] - 1].shared++;
  }
  return count;
}

PsOverlap *ps_list_overlaps(int32_t vertices, PsLabels first, PsLabels second, int32_t *count) {
  int32_t *order = ps_order_by_key(first.of, vertices, first.groups),
          *room = ps_alloc_zero(first.groups + 2L * second.groups, sizeof(int32_t));
  PsOverlap *overlaps = order && room ? ps_alloc(vertices, sizeof(PsOverlap)) : NULL;
  *count = 0;
  if (overlaps) {
    int32_t *sizes[2] = {room, room + first.groups};
    *count = count_shared(vertices, first, second, order, sizes[1] + second.groups, overlaps);
    for (int side = 0; side < 2; side++) {
      for (int32_t k = 0; k < *count; k++)
        sizes[side][overlaps[k].groups[side]] += overlaps[k].shared;
      for (int32_t k = 0; k < *count; k++)
        overlaps[k].sizes[side] = sizes[side][overlaps[k].groups[side]];
    }
  }
  free(order);
  free(room);
  return overlaps;
}

PsStatus ps_divisions_apart(int32_t vertices, PsLabels first, PsLabels second, double *nats) {
  int32_t count = 0;
  PsOverlap *overlaps = ps_list_overlaps(vertices, first, second, &count);
  if (!overlaps) return PS_NO_MEMORY;
  *nats = 0;
  for (const PsOverlap *each = overlaps; each < overlaps + count; each++)
    *nats += each->shared * log((double)each->sizes[0] * each->sizes[1] / pow(each->shared, 2));
  free(overlaps);
  return PS_OK;
}
