#include "follow/finer-groups.h"

#include <stdlib.h>

enum { MOST_LEVELS = 4 };

/* A group of one level. */
typedef struct {
  double own, parts; /* its worth as one group, and the most that its parts are worth */
  int32_t number;    /* 1 more than its label, once it has one */
  bool counted;      /* towards the parts of the group above */
} Node;

/* The variance of the weights within groups, over their mean under the model. An edge that is in
 * every period raises it, as it is only one piece of evidence about the groups. */
static double overdispersion(const PsGraph *pooled, PsShape shape, PsGrouping grouping,
                             const PsGroupSums *sums, const double *strengths) {
  double excess = 0, total = 0;
  for (int64_t row = 0; row < ps_graph_rows(pooled); row++) {
    int32_t group = grouping.labels[ps_row_vertex(shape, row)];
    if (group == PS_NO_GROUP || !(sums->within[group] > 0)) continue;
    double rate = sums->within[group] / sums->volumes[0][group] / sums->volumes[1][group];
    for (int64_t entry = pooled->offsets[row]; entry < pooled->offsets[row + 1]; entry++) {
      int32_t other = pooled->targets[entry];
      if (grouping.labels[ps_row_vertex(shape, other)] != group) continue;
      double weight = pooled->weights[entry];
      excess += weight * (weight - rate * strengths[row] * strengths[other]);
      total += weight;
    }
  }
  return total > 0 ? excess / total : 0;
}

/* Up to a constant, a group's labels cost -size log size, and it pays for its affinity. */
static void value_groups(const PsGroupSums *sums, double unit, Node *nodes) {
  double total = 0, share = sums->both_ways ? 0.5 : 1;
  for (int32_t group = 0; group < sums->groups; group++) total += sums->volumes[0][group];
  for (int32_t group = 0; group < sums->groups; group++) {
    double out = sums->volumes[0][group], in = sums->volumes[1][group], size = sums->sizes[group];
    PsInwardness ties = {share * (out + in) / 2, share * sums->within[group],
                         share * out * in / total};
    nodes[group].own = ps_affinity_gain(ties, ps_affinity(ties, unit)) / unit +
                       PS_STRICT_LABEL_COST * size * log(fmax(1, size)) - log1p(total / unit);
  }
}

static PsStatus value_levels(const PsContext *context, const PsGraph *pooled, PsShape shape,
                             const PsLevel *levels, int count, double unit, Node **nodes) {
  double *strengths = ps_alloc(ps_graph_rows(pooled), sizeof(double));
  PsStatus status = strengths ? PS_OK : PS_NO_MEMORY;
  for (int64_t row = 0; strengths && row < ps_graph_rows(pooled); row++)
    strengths[row] = ps_graph_strength(pooled, row);
  for (int k = 0; status == PS_OK && k < count; k++) {
    PsGrouping grouping = levels[k].grouping;
    PsGroupSums sums;
    status = ps_sums_measure(context, pooled, shape, 1, PS_ALL_SIGNS, grouping, &sums);
    if (!(nodes[k] = ps_alloc_zero(grouping.groups, sizeof(Node)))) status = PS_NO_MEMORY;
    if (status == PS_OK && k == 0)
      unit = fmax(unit, overdispersion(pooled, shape, grouping, &sums, strengths));
    if (status == PS_OK) value_groups(&sums, unit, nodes[k]);
    ps_sums_clear(&sums);
  }
  free(strengths);
  return status;
}

static void choose(int32_t vertices, const PsLevel *levels, int count, Node *const *nodes,
                   PsLabels *labels) {
  for (int k = count - 1; k > 0; k--)
    for (int32_t v = 0; v < vertices; v++) {
      if (levels[0].grouping.labels[v] == PS_NO_GROUP) continue;
      Node *part = &nodes[k][levels[k].grouping.labels[v]];
      if (part->counted) continue;
      part->counted = true;
      nodes[k - 1][levels[k - 1].grouping.labels[v]].parts +=
          k + 1 < count ? fmax(part->own, part->parts) : part->own;
    }
  labels->groups = 0;
  for (int32_t v = 0; v < vertices; v++) {
    if ((labels->of[v] = levels[0].grouping.labels[v]) == PS_NO_GROUP) continue;
    Node *node = &nodes[0][labels->of[v]];
    for (int k = 1; k < count && node->parts > node->own; k++)
      node = &nodes[k][levels[k].grouping.labels[v]];
    if (node->number == 0) node->number = ++labels->groups;
    labels->of[v] = node->number - 1;
  }
}

PsStatus ps_take_finer_groups(const PsContext *context, const PsGraph *pooled, PsShape shape,
                              const PsDivision *division, double unit, PsLabels *labels) {
  const PsLevel *levels = division->levels + division->chosen;
  int count = (int)ps_min(MOST_LEVELS, division->level_count - division->chosen);
  Node *nodes[MOST_LEVELS] = {0};
  PsStatus status = value_levels(context, pooled, shape, levels, count, unit, nodes);
  if (status == PS_OK && nodes[0]) choose(shape.vertices, levels, count, nodes, labels);
  for (int k = 0; k < count; k++) free(nodes[k]);
  return status;
}
