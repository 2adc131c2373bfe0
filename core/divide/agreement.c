#include "divide/agreement.h"

#include <math.h>
#include <string.h>

static double pairs_in(double size) { return size * (size - 1) / 2; }

double ps_rand_index(double both, double first, double second, double nodes) {
  double chance = first * second / pairs_in(nodes), most = (first + second) / 2;
  return both == first && both == second ? 1 : (both - chance) / (most - chance);
}

/* From the Jaccard index of two groups. Above the upper mark they differ only at their fringes,
 * which is the business of those nodes. Below the lower one they are different groups. */
static float match_of(int32_t shared, int32_t first, int32_t second) {
  const float lower = 0.3F, upper = 0.8F;
  float match = ((float)shared / (float)(first - shared + second) - lower) / (upper - lower);
  return match < 0 ? 0 : match > 1 ? 1 : match;
}

double ps_agreement(PsWork *work, int32_t nodes, PsGrouping first, PsGrouping second,
                    float *steadiness) {
  int32_t *sizes = memset(work->room, 0, 2 * (size_t)second.groups * sizeof(int32_t)),
          *shared = sizes + second.groups;
  double pairs[3] = {0};
  ps_list_members(work, nodes, first.labels, first.groups, NULL);
  for (int32_t node = 0; node < nodes; node++) pairs[2] += sizes[second.labels[node]]++;
  for (int32_t group = 0; group < first.groups; group++) {
    const int32_t *members = work->members + work->firsts[group];
    int32_t size = work->firsts[group + 1] - work->firsts[group];
    pairs[1] += pairs_in(size);
    for (int32_t k = 0; k < size; k++) pairs[0] += shared[second.labels[members[k]]]++;
    for (int32_t k = 0; steadiness && k < size; k++) {
      int32_t other = second.labels[members[k]];
      steadiness[members[k]] += match_of(shared[other], size, sizes[other]);
    }
    for (int32_t k = 0; k < size; k++) shared[second.labels[members[k]]] = 0;
  }
  return ps_rand_index(pairs[0], pairs[1], pairs[2], nodes);
}
