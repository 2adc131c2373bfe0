#include "clusters.h"

#include <math.h>
#include <stdlib.h>

enum { BY_NORM = -1 };

static void enclose(PsClusters *all, int64_t index, const double *points, int dim, int32_t begin,
                    int32_t end) {
  PsCluster cluster = {.begin = begin, .end = end};
  double *low = all->low + index * dim, *high = all->high + index * dim;
  for (int c = 0; c < dim; c++) low[c] = high[c] = points[(int64_t)all->order[begin] * dim + c];
  double least = INFINITY;
  for (int32_t k = begin; k < end; k++) {
    const double *x = points + (int64_t)all->order[k] * dim;
    double square = ps_dot(x, x, dim);
    cluster.norm = square > cluster.norm ? square : cluster.norm;
    least = square < least ? square : least;
    for (int c = 0; c < dim; c++) {
      low[c] = x[c] < low[c] ? x[c] : low[c];
      high[c] = x[c] > high[c] ? x[c] : high[c];
    }
  }
  cluster.norm = sqrt(cluster.norm);
  /* In many dimensions a box is loose however often it is halved, while norms bound as well as
   * ever. */
  cluster.axis = BY_NORM;
  cluster.extent = dim * (cluster.norm - sqrt(least));
  cluster.middle = (cluster.norm + sqrt(least)) / 2;
  for (int c = 0; c < dim; c++)
    if (high[c] - low[c] > cluster.extent) {
      cluster.extent = high[c] - low[c];
      cluster.middle = (high[c] + low[c]) / 2;
      cluster.axis = c;
    }
  all->clusters[index] = cluster;
}

static double looseness(PsCluster cluster) {
  return cluster.extent * (cluster.end - cluster.begin);
}

static void halve(PsClusters *all, int64_t index, const double *points, int dim) {
  PsCluster cluster = all->clusters[index];
  int32_t cut = cluster.begin;
  /* Points that all coincide are halved by number, which gives threads something to share. */
  bool coincide = !(cluster.extent > 1e-9 * cluster.norm);
  for (int32_t k = cluster.begin; !coincide && k < cluster.end; k++) {
    int32_t point = all->order[k];
    const double *x = points + (int64_t)point * dim;
    if ((cluster.axis == BY_NORM ? sqrt(ps_dot(x, x, dim)) : x[cluster.axis]) >= cluster.middle)
      continue;
    all->order[k] = all->order[cut];
    all->order[cut++] = point;
  }
  if (cut == cluster.begin || cut == cluster.end)
    cut = cluster.begin + (cluster.end - cluster.begin) / 2;
  enclose(all, index, points, dim, cluster.begin, cut);
  enclose(all, all->count++, points, dim, cut, cluster.end);
}

PsStatus ps_clusters_find(const double *points, int32_t count, int dim, int most,
                          PsClusters *clusters) {
  enum { LARGE = 2048 };
  *clusters = (PsClusters){0, ps_alloc(most, sizeof(PsCluster)), ps_alloc(count, sizeof(int32_t)),
                           ps_alloc((int64_t)most * dim, sizeof(double)),
                           ps_alloc((int64_t)most * dim, sizeof(double))};
  if (!clusters->clusters || !clusters->order || !clusters->low || !clusters->high)
    return PS_NO_MEMORY;
  for (int32_t point = 0; point < count; point++) clusters->order[point] = point;
  if (count > 0) enclose(clusters, clusters->count++, points, dim, 0, count);
  while (count > 0 && clusters->count < most) {
    const PsCluster *list = clusters->clusters;
    int loosest = 0, largest = 0;
    for (int k = 1; k < clusters->count; k++) {
      if (looseness(list[k]) > looseness(list[loosest])) loosest = k;
      if (list[k].end - list[k].begin > list[largest].end - list[largest].begin) largest = k;
    }
    bool tight = !(list[loosest].extent > 0);
    if (tight && list[largest].end - list[largest].begin < LARGE) break;
    halve(clusters, tight ? largest : loosest, points, dim);
  }
  return PS_OK;
}

void ps_clusters_clear(PsClusters *clusters) {
  free(clusters->clusters);
  free(clusters->order);
  free(clusters->low);
  free(clusters->high);
  *clusters = (PsClusters){0};
}
