#include "graph/subsample.h"

#include "base/random.h"

#include <stdlib.h>
#include <string.h>

int32_t ps_subsample_default_size(int32_t vertices) {
  return (int32_t)ceil(pow(log(vertices < 2 ? 2 : vertices), 3.75));
}

/* The subsample is the vertices with the least keys. An exponential key of rate w draws in
 * proportion to w (Efraimidis and Spirakis 2006). */
static double key_of(const PsGraph *graph, PsSampling sampling, int32_t vertex, double unit) {
  if (sampling == PS_SAMPLING_UNIFORM) return unit;
  double degree = (double)ps_graph_degree(graph, vertex);
  if (sampling == PS_SAMPLING_TOP) return unit - degree;
  return degree > 0 ? -log(unit) / degree : 100 + unit;
}

/* The value that would stand at `rank` after sorting. Destroys `values`. */
static double select_rank(double *values, int64_t count, int64_t rank) {
  for (;;) {
    double pivot = values[count / 2];
    int64_t below = 0, above = 0;
    for (int64_t i = 0; i < count; i++) {
      below += values[i] < pivot;
      above += values[i] > pivot;
    }
    if (rank >= below && rank < count - above) return pivot;
    double side = rank < below ? -1 : 1;
    if (rank >= below) rank -= count - above;
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i++) {
      double value = values[i];
      values[kept] = value;
      kept += side * value > side * pivot;
    }
    count = kept;
  }
}

PsStatus ps_subsample_draw(const PsGraph *graph, PsSampling sampling, int32_t size, uint64_t seed,
                           PsSubsample *subsample) {
  int64_t vertices = graph->vertices;
  ps_subsample_clear(subsample);
  subsample->members = ps_alloc(size + 1L, sizeof(int32_t));
  double *keys = subsample->members ? ps_alloc(2 * vertices, sizeof(double)) : NULL;
  if (!keys) return PS_NO_MEMORY;
  PsRandom random = {ps_derive(seed, PS_STREAM_SUBSAMPLE)};
  for (int32_t vertex = 0; vertex < vertices; vertex++)
    keys[vertex] = keys[vertices + vertex] =
        key_of(graph, sampling, vertex, ps_random_unit(&random));

  double last = select_rank(keys + vertices, vertices, size - 1);
  int32_t ties = size;
  for (int32_t vertex = 0; vertex < vertices; vertex++) ties -= keys[vertex] < last;
  for (int32_t vertex = 0; vertex < vertices; vertex++) {
    subsample->members[subsample->size] = vertex;
    subsample->size += keys[vertex] == last ? ties-- > 0 : keys[vertex] < last;
  }
  free(keys);
  return PS_OK;
}

PsStatus ps_subsample_copy(const PsSubsample *from, PsSubsample *to) {
  ps_subsample_clear(to);
  *to = (PsSubsample){ps_alloc(from->size, sizeof(int32_t)), from->size};
  if (!to->members) return PS_NO_MEMORY;
  memcpy(to->members, from->members, (size_t)from->size * sizeof(int32_t));
  return PS_OK;
}

void ps_subsample_clear(PsSubsample *subsample) {
  free(subsample->members);
  *subsample = (PsSubsample){0};
}
