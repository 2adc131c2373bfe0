/* The search of moves.h within one row. */
#pragma once

#include "follow/moves.h"
#include "follow/multiplicity.h"
#include "follow/wander.h"

/* A window that may hold a move. */
typedef struct {
  PsSteps window;
  int scale;
  double ratio; /* its squared shift, over what is expected without a move */
} PsLead;

typedef struct {
  PsMove move;
  PsLead lead;
  double tail; /* the p-value of this window alone */
} PsCandidate;

typedef struct {
  PsCandidate *items;
  int64_t count, capacity;
} PsCandidates;

typedef struct {
  PsContraster contraster;
  const PsWander *wander;
  PsLead *leads;
  bool *dated; /* of each step */
} PsRowSearch;

/* Clear the search, whatever the status. */
PsStatus ps_row_search_init(PsRowSearch *self, const PsTimelines *lines,
                            const PsBearings *directions, const PsWander *wander);
void ps_row_search_clear(PsRowSearch *self);

/* Appends the row's candidates, and sums up the search. */
PsStatus ps_search_row(PsRowSearch *self, PsRowTimeline line, PsCandidates *found,
                       PsRowTests *tests);

/* Scores a lead. The move is not yet adjusted. */
PsCandidate ps_judge_lead(PsRowSearch *self, PsRowTimeline line, PsLead lead);

/* Whether a move that is not a row's clearest is worth listing. */
bool ps_is_notable(const PsWander *wander, const PsCandidate *candidate, double tests);
