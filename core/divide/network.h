/* A graph as modularity sees it: an undirected network whose nodes are vertices, or sets of them.
 *
 * The worth of having two nodes in one group is the weight between them, less the weight that their
 * masses lead one to expect. A mass has two parts, so that one formula serves every kind of graph:
 *
 *     graph         parts                             expected weight
 *     undirected    strength, 0                       a a' / 2m
 *     arcs          out-strength, in-strength         (a b' + b a') / m
 *     two modes     left strength, right strength     the same (Barber 2007)
 *     signed        positive, negative strength       a a' / 2m+ - b b' / 2m- (Gomez and others
 * 2009)
 *
 * The resolution multiplies the expected weight, but not its negative term. */
#pragma once

#include "graph/graph.h"

typedef struct {
  float a, b;
} PsMass;

typedef struct {
  int32_t nodes;
  int64_t entries;
  const int64_t *starts, *ends; /* of each node's list. There may be gaps between the lists. */
  const int32_t *targets;       /* never the node itself */
  const float *weights;         /* NULL when all are 1 */
  const PsMass *masses;
  float aa, ab, bb; /* the factors in the expected weight */
  void *owned[4];
} PsNetwork;

/* The network of a graph's vertices, which may borrow from it. A weight of `unit` becomes 1. A
 * graph with negative weights loses its directions and sides. Clear the network, whatever the
 * status. */
PsStatus ps_network_init(const PsContext *context, const PsGraph *graph, PsShape shape, double unit,
                         PsNetwork *network);

/* For the network of a directed graph. An arc that is returned is hardly more evidence than one
 * edge, so this raises the unit to that of the summed weights. It returns the factor. */
double ps_network_raise_unit(PsNetwork *network);
void ps_network_clear(PsNetwork *network);

/* The same nodes and masses, with only the edges whose ends have the same label. It borrows the
 * masses. */
PsStatus ps_network_within(const PsContext *context, const PsNetwork *network,
                           const int32_t *labels, PsNetwork *within);

static inline bool ps_network_is_signed(const PsNetwork *network) { return network->bb != 0; }

static inline int32_t ps_network_length(const PsNetwork *network, int32_t node) {
  return (int32_t)(network->ends[node] - network->starts[node]);
}

static inline float ps_network_weight(const PsNetwork *network, int64_t entry) {
  return network->weights ? network->weights[entry] : 1;
}

/* What gives a node's expected weight to any mass, through ps_expected. */
static inline PsMass ps_pull(const PsNetwork *network, float resolution, PsMass mass) {
  return (PsMass){resolution * (network->aa * mass.a + network->ab * mass.b),
                  resolution * network->ab * mass.a + network->bb * mass.b};
}

static inline float ps_expected(PsMass pull, PsMass mass) {
  return pull.a * mass.a + pull.b * mass.b;
}

static inline PsMass ps_mass_add(PsMass sum, PsMass mass) {
  return (PsMass){sum.a + mass.a, sum.b + mass.b};
}

static inline PsMass ps_mass_subtract(PsMass sum, PsMass mass) {
  return (PsMass){sum.a - mass.a, sum.b - mass.b};
}
