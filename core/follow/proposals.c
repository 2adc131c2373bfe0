#include "follow/proposals.h"

#include "analyse/blocks.h"
#include "follow/overlaps.h"

#include <stdlib.h>

void ps_proposal_clear(PsProposal *proposal) {
  free(proposal->labels.of);
  free(proposal->gains);
}

/* The groups may be twice as clear in a period as where they were proposed, or half as clear. */
static double period_gain(const PsCensus *census, const double *affinities, int period) {
  double best = -INFINITY;
  for (int power = -1; power <= 1; power++) {
    double gain = 0;
    for (int32_t group = 0; group < census->groups; group++)
      gain += ps_affinity_gain(ps_inwardness(census, group, period, period + 1),
                               ldexp(affinities[group], power));
    best = fmax(best, gain);
  }
  return best;
}

/* Newman's (2016), for the affinity that the groups have together. */
static double implied_resolution(PsInwardness all, double unit) {
  const double least_affinity = 0.1;
  double affinity = ps_affinity(all, unit);
  return affinity < least_affinity
             ? 0
             : 1 / (1 / expm1(affinity) + all.expected / all.total) / affinity;
}

/* Sets the resolution, and the gains of the periods from `first` up to `end`. */
static PsStatus score(PsProposer proposer, int first, int end, PsProposal *own) {
  PsCensus census;
  PsStatus status = ps_take_census(proposer.lines, own->labels, first, end, &census);
  double *affinities = ps_alloc(own->labels.groups, sizeof(double));
  if (!affinities) status = PS_NO_MEMORY;
  PsInwardness all = {0};
  for (int32_t group = 0; status == PS_OK && group < own->labels.groups; group++) {
    PsInwardness ties = ps_inwardness(&census, group, own->first, own->end);
    affinities[group] = ps_affinity(ties, proposer.unit);
    all = (PsInwardness){all.total + ties.total, all.within + ties.within,
                         all.expected + ties.expected};
  }
  own->resolution = implied_resolution(all, proposer.unit);
  for (int period = first; status == PS_OK && period < end; period++)
    own->gains[period] = period_gain(&census, affinities, period) / proposer.unit;
  ps_census_clear(&census);
  free(affinities);
  return status;
}

/* The parent holds if a quick search finds nearly the same, and gains too little to pay for the
 * difference and for its own affinities. */
static PsStatus check_parent(const PsContext *context, PsProposer proposer, const PsGraph *pooled,
                             const PsProposal *parent, PsProposal *own, bool *holds) {
  const double close = 0.2; /* nats for each vertex */
  PsShape shape = proposer.lines->periods.shape;
  double nats = 0, lead = 0;
  PS_TRY(ps_divide_pooled(context, pooled, proposer, parent->resolution, &own->labels));
  PS_TRY(ps_divisions_apart(shape.vertices, own->labels, parent->labels, &nats));
  if (nats > close * shape.vertices) return PS_OK;
  PS_TRY(score(proposer, own->first, own->end, own));
  for (int period = own->first; period < own->end; period++)
    lead += own->gains[period] - parent->gains[period];
  *holds = nats == 0 || lead <= PS_LABEL_COST * nats + parent->labels.groups;
  return PS_OK;
}

static PsStatus divide(const PsContext *context, PsProposer proposer, const PsGraph *pooled,
                       const PsProposal *parent, PsProposal *own) {
  PsPeriods periods = proposer.lines->periods;
  bool holds = false;
  if (parent && parent->resolution > 0)
    PS_TRY(check_parent(context, proposer, pooled, parent, own, &holds));
  if (!holds) {
    PS_TRY(ps_divide_pooled(context, pooled, proposer, 0, &own->labels));
    return score(proposer, 0, periods.count, own);
  }
  own->labels.groups = parent->labels.groups;
  memcpy(own->labels.of, parent->labels.of, (size_t)periods.shape.vertices * sizeof(int32_t));
  own->resolution = parent->resolution;
  memcpy(own->gains, parent->gains, (size_t)periods.count * sizeof(double));
  return PS_OK;
}

PsStatus ps_make_proposal(const PsContext *context, PsProposer proposer, const PsProposal *parent,
                          PsProposal *proposal) {
  PsPeriods periods = proposer.lines->periods;
  PsGraph pooled = {0};
  proposal->labels = (PsLabels){ps_alloc(periods.shape.vertices, sizeof(int32_t)), .periods = 1};
  proposal->gains = ps_alloc(periods.count, sizeof(double));
  if (!proposal->labels.of || !proposal->gains) return PS_NO_MEMORY;
  PsStatus status = ps_pool_periods(proposer.lines, proposal->first, proposal->end, &pooled);
  if (status == PS_OK) status = divide(context, proposer, &pooled, parent, proposal);
  ps_graph_clear(&pooled);
  return status;
}
