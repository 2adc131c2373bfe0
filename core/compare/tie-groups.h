/* The groups of vertices between which a study counts ties. They are either given, or are the
 * communities of the pooled data. No exchange alters the pooled data, so tests of the ties stay
 * exact. Finding communities costs more than a test, so it is put off until a test finds a
 * difference. */
#pragma once

#include "analyse/communities.h"
#include "units/ties.h"

/* More groups would be hard to read, and each pair would have less power. */
enum { PS_MOST_TIE_COMMUNITIES = 16 };

typedef struct {
  PsVertexGroups groups; /* of count 0 while there are none */
  /* If positive, communities are found once a test has a p-value this small. No weight may then be
   * negative. */
  double alpha;
  PsCommunities communities;
  /* If positive, the graph is two-mode with so many vertices on the left. */
  int32_t left;
  /*< private >*/
  const PsUnits *source;
  const PsGraph *pooled;
  PsUnits *ties;
} PsTieGroups;

/* Says whose ties are to be counted. `pooled` is the sum of the units as a graph, or NULL. Both
 * must last until ps_tie_groups_end. */
void ps_tie_groups_begin(PsTieGroups *self, const PsUnits *source, const PsGraph *pooled);
void ps_tie_groups_end(PsTieGroups *self);

/* The units' ties, for a test that gave this p-value. It is NULL where there are no groups. */
PsStatus ps_tie_groups_count(const PsContext *context, PsTieGroups *self, double p_value,
                             uint64_t seed, const PsUnits **ties);
