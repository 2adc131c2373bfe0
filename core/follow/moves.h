/* The dates at which single vertices changed their partners.
 *
 * Each row is searched with windows of every scale (contrast.h), which overlap by half as in seeded
 * binary segmentation (Kovacs and others 2023). The window that stands highest above its noise is
 * dated (dating.h), and then the next that holds no earlier date. A p-value (tail.h) is adjusted
 * for all rows, dates and scales (multiplicity.h).
 *
 * Where pairs are not independent (wander.h), there are no p-values. Twice the excess that the
 * average row shows is then added to the noise. So among busy vertices it is the length of a move
 * that ranks it, and not the number of its ties.
 *
 * O(entries x log periods x dim). */
#pragma once

#include "follow/timelines.h"
#include "units/basis.h"

typedef struct {
  int64_t row;
  int period;      /* the first of the new state in which the row has a tie */
  int first, last; /* the periods that were compared */
  double distance; /* between the places before and after, from 0 to 2 */
  double score;    /* in standard deviations */
  double adjusted; /* the family-wise p-value; only a rough guide if the series is `dependent` */
} PsMove;

typedef struct {
  PsMove *moves; /* the highest score first */
  int64_t count;
  bool dependent;
  double dispersion; /* as in PsWander */
} PsMoves;

/* Lists each vertex's clearest move, if it has any sign of one, and any others that would be
 * significant if it were the only vertex. Free `found->moves`, whatever the status. */
PsStatus ps_find_moves(const PsContext *context, const PsTimelines *lines, const PsBasis *basis,
                       PsMoves *found);
