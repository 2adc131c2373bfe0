/* The best path of one vertex through some states, which stand for groups. */
#pragma once

#include "base/base.h"

enum { PS_MOST_STATES = 32 };

/* One state in one period. */
typedef struct {
  double gain;  /* the log-likelihood; minus infinity if the vertex cannot be there */
  float ties;   /* the vertex's weight to that group, in independent edges */
  float cost;   /* of entering it */
  int32_t from; /* workspace */
} PsState;

typedef PsState PsStates[PS_MOST_STATES];

/* Sets the state of each period to that of the path whose gains less its costs are highest. Each
 * period must have a possible state.
 *
 * A vertex that is evenly tied to two groups fits neither, and chance would swing it between them.
 * So a switch stays only if the vertex's ties to the two groups differ between its two sides. The
 * log-likelihood ratio of that must pay for most of the switch too. */
void ps_best_path(PsStates *periods, int count, int states, int32_t *path);
