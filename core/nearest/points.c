#include "nearest/points.h"

#include <stdlib.h>

PsStatus ps_points_init(PsPoints *points, int32_t count, int dim) {
  int64_t width = ps_ceil_div(dim, PS_SHORT_VECTOR) * PS_SHORT_VECTOR;
  *points = (PsPoints){ps_alloc(count * width, sizeof(int16_t)), ps_alloc(count, sizeof(int32_t)),
                       count, dim, width};
  return points->values && points->halves ? PS_OK : PS_NO_MEMORY;
}

void ps_points_clear(PsPoints *points) {
  free(points->values);
  free(points->halves);
  *points = (PsPoints){0};
}

void ps_point_finish(PsPoints *points, int64_t point) {
  int16_t *x = ps_point(points, point);
  int32_t squares = 0;
  for (int64_t c = points->dim; c < points->width; c++) x[c] = 0;
  for (int c = 0; c < points->dim; c++) squares += x[c] * x[c];
  points->halves[point] = squares / 2;
}

PsStatus ps_packs_init(PsPacks *packs, const PsPoints *points, int64_t count) {
  int64_t pairs = ps_ceil_div(points->dim, 2), places = count * PS_PACK;
  *packs =
      (PsPacks){ps_alloc(places * pairs, 2 * sizeof(int16_t)), ps_alloc(places, sizeof(int32_t)),
                ps_alloc(places, sizeof(int32_t)), count, pairs};
  return packs->values && packs->points && packs->offsets ? PS_OK : PS_NO_MEMORY;
}

void ps_packs_clear(PsPacks *packs) {
  free(packs->values);
  free(packs->points);
  free(packs->offsets);
  *packs = (PsPacks){0};
}

void ps_packs_fill(PsPacks packs, const PsPoints *points, PsPointList list) {
  const size_t pair = 2 * sizeof(int16_t);
  for (int64_t pack = 0; pack < packs.count; pack++) {
    PsPacks own = ps_packs_part(packs, pack, 1);
    int64_t used = ps_min(PS_PACK, list.count - pack * PS_PACK);
    const int16_t *from[PS_PACK];
    for (int64_t k = 0; k < PS_PACK; k++) {
      int32_t point = own.points[k] = list.points[pack * PS_PACK + ps_min(k, used - 1)];
      own.offsets[k] = k < used ? points->halves[point] : 1 - PS_LEAST_SCORE;
      from[k] = ps_point(points, point);
    }
    for (int64_t c = 0; c < packs.pairs; c++)
      for (int64_t k = 0; k < PS_PACK; k++)
        memcpy(own.values + 2 * (c * PS_PACK + k), from[k] + 2 * c, pair);
    for (int64_t k = used; k < PS_PACK; k++)
      for (int64_t c = 0; c < packs.pairs; c++) memset(own.values + 2 * (c * PS_PACK + k), 0, pair);
  }
}
