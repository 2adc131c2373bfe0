/* What the kernels on the block of the hubs take (see hubs/block.h). They work in single precision.
 * A hub's place is its index among the hubs. */
#pragma once

#include "base/base.h"

enum {
  PS_PLACES_AHEAD = 32, /* kernels may read this many places beyond a row */
  PS_HUB_STEP = 4,      /* the lists of hubs have a multiple of this many entries */
  PS_SWEEP_PANELS = 4   /* the most panels in a sweep */
};

/* Entries in the columns of the hubs. */
typedef struct {
  void *places;   /* uint32_t if `wide`, and otherwise uint16_t */
  float *weights; /* NULL when all are 1 */
  bool wide;
} PsPlaces;

static inline uint32_t ps_place_at(const void *places, bool wide, int64_t entry) {
  return wide ? ((const uint32_t *)places)[entry] : ((const uint16_t *)places)[entry];
}

static inline void ps_place_set(void *places, bool wide, int64_t entry, uint32_t place) {
  if (wide)
    ((uint32_t *)places)[entry] = place;
  else
    ((uint16_t *)places)[entry] = (uint16_t)place;
}

static inline int64_t ps_place_size(bool wide) { return wide ? 4 : 2; }

/* The entries from `first` on. */
static inline PsPlaces ps_places_from(PsPlaces all, int64_t first) {
  return (PsPlaces){(char *)all.places + first * ps_place_size(all.wide),
                    all.weights ? all.weights + first : NULL, all.wide};
}

/* The rows of A[S,S]. Each is padded to a multiple of PS_HUB_STEP entries, with the place after the
 * last hub's. */
typedef struct {
  PsPlaces entries;
  int64_t *starts;  /* where each row lies among the entries */
  int64_t *offsets; /* the sum of the lengths before each row, and of all */
} PsHubRows;

typedef struct {
  int32_t length;
  int32_t count;
} PsRowGroup;

/* Some consecutive rows of B. They are sorted into groups of equal length, so that the loop over a
 * row's entries ends predictably. The first group has length 0, and includes the hubs, which have
 * no row in B. The second group has length 1. */
typedef struct {
  int64_t first_row;
  PsPlaces entries;
  PsRowGroup *groups;
  int group_count;
  uint16_t *rows; /* numbered from `first_row`, in the order of the groups */
} PsWindow;

/* The state of the prediction of up to PS_SWEEP_PANELS panels. */
typedef struct {
  float *vectors; /* the first panel */
  int64_t stride; /* floats from one panel to the next */
  int panels;
  /* A low-precision copy of the first prediction, times the gains, stored by rows. Each number is
   * the upper 16 bits of a float (bfloat16). A word packs two numbers, from adjacent panels. The
   * rows of hubs are zero. */
  uint32_t *coarse;
  const double *gains;   /* of the rows, as in PsEntryLists */
  const float *inverses; /* of the eigenvalues */
} PsSweep;

/* The pairs of panels in a row of `coarse`. */
static inline int ps_sweep_pairs(int panels) { return (panels + 1) / 2; }
