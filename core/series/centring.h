/* The inner products of a part of a series, centred for a test that shuffles its periods. */
#pragma once

#include "series/path.h"

/* Each of these includes those above it. */
typedef enum {
  /* The diagonal is zero and the rows add up to zero (U-centring: Szekely and Rizzo 2014). That
   * removes what a period's own noise adds to its distances. A rhythm is removed too. */
  PS_CENTRE_ROWS,
  /* Each period is scaled by the inverse of its distance from the mean. A change in the amount of
   * noise alone then does not count. */
  PS_CENTRE_NOISE,
  /* The pairs at each lag add up to zero. That removes any likeness that depends on the lag alone,
   * such as a filter leaves of lasting edges, and a steady drift. */
  PS_CENTRE_LAGS,
} PsCentring;

typedef struct {
  int first; /* period */
  int block; /* the periods in each row of the matrix */
  PsGram matrix;
  PsPhases phases; /* of the rows */
} PsPart;

enum { PS_SHORTEST_PART = 4 };

/* The most rows that a part should have. Its cost is quadratic in them. */
int ps_longest_part(const PsPath *path);

/* The block with which so many periods fit in one part: 1, or whole cycles. */
int ps_block_length(const PsPath *path, int periods);

/* For `count` blocks from period `first` on. Clear the part, whatever the status. */
PsStatus ps_part_init(PsPart *part, const PsPath *path, int first, int count, int block,
                      PsCentring centring);
void ps_part_clear(PsPart *part);
