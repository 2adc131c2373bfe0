#include "compare/tie-groups.h"

#include "linalg/graph-operator.h"
#include "units/pooled-operator.h"

void ps_tie_groups_begin(PsTieGroups *self, const PsUnits *source, const PsGraph *pooled) {
  self->source = source;
  self->pooled = pooled;
}

void ps_tie_groups_end(PsTieGroups *self) {
  ps_units_free(self->ties);
  self->ties = NULL;
  ps_tie_groups_begin(self, NULL, NULL);
}

/* The operator on which communities are found. A test stores a two-mode graph as arcs from left to
 * right. In that directed graph the clearest communities would just be the two sides, so it is
 * converted back to a rectangular matrix. NULL without memory. */
static PsOperator *sum_of_units(const PsContext *context, const PsTieGroups *self) {
  PsGraph undirected = {0};
  if (!self->pooled) return ps_pooled_operator(self->source, NULL);
  if (self->left == 0) return ps_graph_operator(self->pooled);
  if (ps_graph_drop_directions(context, self->pooled, &undirected) != PS_OK) return NULL;
  return ps_graph_operator_take(&undirected,
                                (PsShape){PS_RECTANGULAR, undirected.vertices, self->left});
}

static PsStatus find_communities(const PsContext *context, PsTieGroups *self, uint64_t seed) {
  PsOperator *a = sum_of_units(context, self);
  PsCommunityOptions options = {.most = PS_MOST_TIE_COMMUNITIES, .seed = seed};
  PsStatus status =
      a ? ps_communities_find(context, a, &options, &self->communities) : PS_NO_MEMORY;
  ps_operator_free(a);
  self->alpha = 0;
  /* With a single community, its ties would add nothing to the overall test. */
  if (status == PS_OK && self->communities.blocks.groups > 1)
    self->groups = (PsVertexGroups){self->communities.labels, self->communities.blocks.groups};
  /* If no communities can be found, the test must still succeed. */
  return status == PS_NO_EDGES || status == PS_NUMERIC || status == PS_NOT_CONVERGED ? PS_OK
                                                                                     : status;
}

PsStatus ps_tie_groups_count(const PsContext *context, PsTieGroups *self, double p_value,
                             uint64_t seed, const PsUnits **ties) {
  if (self->alpha > 0 && p_value <= self->alpha) PS_TRY(find_communities(context, self, seed));
  if (self->groups.count > 0 && !self->ties)
    PS_TRY(ps_tie_units(context, self->source, self->groups, &self->ties));
  *ties = self->ties;
  return PS_OK;
}
