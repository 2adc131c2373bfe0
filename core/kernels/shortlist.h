/* The arguments of the kernel `keep_nearest`, which scores points of 16-bit integers against
 * queries, and keeps each query's best. A score is the inner product less the point's offset. */
#pragma once

#include "base/base.h"
#include "base/random.h"

enum {
  PS_PACK = 8,                  /* points in a pack */
  PS_PLACES_STEP = 4,           /* a shortlist's memory is for a multiple of this many places */
  PS_LEAST_SCORE = -1560000000, /* real scores are above this, by less than 2^31 - 2^20 */
};

/* Points in packs. A pack has the first two coordinates of each of its points, then the next two of
 * each, and so on. An unused point has a score below PS_LEAST_SCORE. */
typedef struct {
  int16_t *values;
  int32_t *points; /* their numbers */
  int32_t *offsets;
  int64_t count; /* of packs */
  int64_t pairs; /* of coordinates in a point */
} PsPacks;

static inline PsPacks ps_packs_part(PsPacks packs, int64_t first, int64_t count) {
  return (PsPacks){packs.values + first * packs.pairs * 2 * PS_PACK, packs.points + first * PS_PACK,
                   packs.offsets + first * PS_PACK, count, packs.pairs};
}

/* A point with its score. Of two, the greater has the higher score, or else the earlier point. Its
 * bits are those of a positive double, as the greater of two doubles is found without a branch. */
typedef double PsNear;

#define PS_NOTHING_NEAR 0.0

static inline PsNear ps_near(int32_t score, int32_t point) {
  return ps_from_bits((uint64_t)(score - PS_LEAST_SCORE) << 32 | (uint32_t)~point);
}

static inline uint64_t ps_near_bits(PsNear near) {
  uint64_t bits = 0;
  memcpy(&bits, &near, sizeof bits);
  return bits;
}

static inline int32_t ps_near_score(PsNear near) {
  return (int32_t)(ps_near_bits(near) >> 32) + PS_LEAST_SCORE;
}
static inline int32_t ps_near_point(PsNear near) { return (int32_t)~ps_near_bits(near); }

typedef struct {
  const int16_t *query;
  PsNear *places; /* the best first; unused ones hold PS_NOTHING_NEAR */
} PsShortlist;

/* The places to allocate for a shortlist of `room`. Those beyond `room` are workspace. */
static inline int ps_places_for(int room) {
  return (int)ps_ceil_div(room, PS_PLACES_STEP) * PS_PLACES_STEP;
}

static inline void ps_near_insert(PsNear *places, int room, PsNear near) {
  int at = room - 1;
  if (near <= places[at]) return;
  for (; at > 0 && places[at - 1] < near; at--) places[at] = places[at - 1];
  places[at] = near;
}
