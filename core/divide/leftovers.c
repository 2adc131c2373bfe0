#include "divide/leftovers.h"

#include <stdlib.h>

/* The vertices that a random graph with these degrees has in finite components, isolated ones aside
 * (Newman, Strogatz and Watts 2001). `stuck` is the chance that an edge leads to a finite part. */
static double expected_in_small(const PsNetwork *network) {
  enum { MOST_DEGREE = 32, STEPS = 100 };
  double counts[MOST_DEGREE + 1] = {0}, stuck = 0, vertices = 0;
  for (int32_t v = 0; v < network->nodes; v++)
    if (ps_network_length(network, v) <= MOST_DEGREE) counts[ps_network_length(network, v)]++;
  for (int step = 0; step < STEPS; step++) {
    double ends = 0, power = 1;
    vertices = 0;
    for (int degree = 1; degree <= MOST_DEGREE; degree++) {
      ends += degree * counts[degree] * power;
      vertices += counts[degree] * (power *= stuck);
    }
    stuck = ends / (double)network->entries;
  }
  return vertices;
}

typedef struct {
  int64_t vertices, ends;
} Component;

static bool is_small(Component component, int64_t largest) {
  return component.ends > 0 && component.vertices * component.vertices < largest;
}

static bool is_tree(Component component) { return component.ends < 2 * component.vertices; }

static void mark(const PsNetwork *network, const Component *components, int32_t count,
                 bool all_small, int32_t *marks, PsApart *apart) {
  const double vertices_a_component = 3, deviations = 4;
  int64_t largest = 0, in_trees = 0;
  for (int32_t k = 0; k < count; k++) largest = ps_max(largest, components[k].vertices);
  for (int32_t k = 0; k < count; k++)
    if (is_small(components[k], largest) && is_tree(components[k]))
      in_trees += components[k].vertices;
  double expected = in_trees > 0 ? expected_in_small(network) : 0;
  bool by_chance =
      (double)in_trees < expected + deviations * sqrt(vertices_a_component * expected + 1);
  *apart = (PsApart){0};
  for (int32_t v = 0; v < network->nodes; v++) {
    Component own = components[marks[v]];
    bool isolated = own.ends == 0,
         small = is_small(own, largest) && (all_small || (by_chance && is_tree(own)));
    apart->isolated += isolated;
    apart->small += small;
    marks[v] = isolated || small ? PS_NO_GROUP : 0;
  }
}

PsStatus ps_mark_leftovers(const PsSubject *subject, bool all_small, int32_t *marks,
                           PsApart *apart) {
  const PsNetwork *network = &subject->network;
  int32_t vertices = network->nodes, count = 0;
  PS_TRY(ps_list_components(subject->context, subject->a, marks));
  for (int32_t v = 0; v < vertices; v++) marks[v] = marks[v] == v ? count++ : marks[marks[v]];
  Component *components = ps_alloc_zero(count, sizeof(Component));
  if (!components) return PS_NO_MEMORY;
  for (int32_t v = 0; v < vertices; v++) {
    components[marks[v]].vertices++;
    components[marks[v]].ends += ps_network_length(network, v);
  }
  mark(network, components, count, all_small, marks, apart);
  free(components);
  return PS_OK;
}
