#include "divide/network.h"

#include "graph/weights.h"

#include <math.h>
#include <stdlib.h>

void ps_network_clear(PsNetwork *network) {
  for (size_t k = 0; k < sizeof network->owned / sizeof *network->owned; k++)
    free(network->owned[k]);
  *network = (PsNetwork){0};
}

/* The positive and the negative strength of a row. */
static PsMass row_mass(const PsGraph *graph, int64_t row, double unit) {
  if (!graph->weights) return (PsMass){(float)ps_graph_length(graph, row)};
  double parts[2] = {0};
  for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++)
    parts[graph->weights[entry] < 0] += fabs(graph->weights[entry]);
  return (PsMass){(float)(parts[0] / unit), (float)(parts[1] / unit)};
}

static PsMass vertex_mass(const PsGraph *graph, PsShape shape, bool sided, int32_t vertex,
                          double unit) {
  PsMass own = row_mass(graph, vertex, unit),
         other = graph->directed ? row_mass(graph, (int64_t)graph->vertices + vertex, unit)
                                 : (PsMass){0};
  if (!sided) return ps_mass_add(own, other);
  return graph->directed || vertex < shape.left ? (PsMass){own.a, other.a} : (PsMass){0, own.a};
}

static PsStatus set_masses(const PsContext *context, const PsGraph *graph, PsShape shape,
                           double unit, PsNetwork *network) {
  bool sided = shape.kind != PS_SYMMETRIC && !ps_graph_has_negative(graph);
  PsMass *masses = ps_alloc(graph->vertices, sizeof(PsMass));
  if (!(network->masses = network->owned[0] = masses)) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, graph->vertices)))
  for (int32_t v = 0; v < graph->vertices; v++)
    masses[v] = vertex_mass(graph, shape, sided, v, unit);
  double a = 0, b = 0;
  for (int32_t v = 0; v < graph->vertices; v++) a += masses[v].a, b += masses[v].b;
  *(sided ? &network->ab : &network->aa) = a > 0 ? (float)(1 / a) : 0;
  network->bb = !sided && b > 0 ? (float)(-1 / b) : 0;
  return PS_OK;
}

PsStatus ps_network_init(const PsContext *context, const PsGraph *graph, PsShape shape, double unit,
                         PsNetwork *network) {
  *network = (PsNetwork){graph->vertices};
  PS_TRY(set_masses(context, graph, shape, unit, network));
  PsGraph folded = {0};
  if (graph->directed) {
    /* Without weights, two opposite arcs would count as one. */
    PsGraph arcs = *graph;
    double *ones = arcs.weights ? NULL : ps_alloc(ps_graph_entries(graph), sizeof(double));
    for (int64_t entry = 0; ones && entry < ps_graph_entries(graph); entry++) ones[entry] = 1;
    if (ones) arcs.weights = ones;
    PsStatus status =
        arcs.weights ? ps_graph_drop_directions(context, &arcs, &folded) : PS_NO_MEMORY;
    free(ones);
    PS_TRY(status);
    network->owned[1] = folded.offsets;
    network->owned[2] = folded.targets;
    graph = &folded;
  }
  network->entries = ps_graph_entries(graph);
  network->starts = graph->offsets;
  network->ends = graph->offsets + 1;
  network->targets = graph->targets;
  if (!graph->weights) return PS_OK;
  float *weights = ps_alloc(network->entries, sizeof(float));
  for (int64_t entry = 0; weights && entry < network->entries; entry++)
    weights[entry] = (float)(graph->weights[entry] / unit);
  free(folded.weights);
  return (network->weights = network->owned[3] = weights) ? PS_OK : PS_NO_MEMORY;
}

double ps_network_raise_unit(PsNetwork *network) {
  float *weights = network->owned[3];
  PsMass *masses = network->owned[0];
  double sum = 0, squares = 0;
  for (int64_t entry = 0; entry < network->entries; entry++)
    sum += fabsf(weights[entry]), squares += (double)weights[entry] * weights[entry];
  float factor = (float)fmax(1, squares / sum);
  for (int64_t entry = 0; entry < network->entries; entry++) weights[entry] /= factor;
  for (int32_t node = 0; node < network->nodes; node++)
    masses[node] = (PsMass){masses[node].a / factor, masses[node].b / factor};
  network->aa *= factor, network->ab *= factor, network->bb *= factor;
  return factor;
}

PsStatus ps_network_within(const PsContext *context, const PsNetwork *network,
                           const int32_t *labels, PsNetwork *within) {
  int64_t room = network->nodes > 0 ? network->ends[network->nodes - 1] : 0, entries = 0,
          *ends = ps_alloc(network->nodes, sizeof(int64_t));
  int32_t *targets = ps_alloc(room, sizeof(int32_t));
  float *weights = network->weights ? ps_alloc(room, sizeof(float)) : NULL;
  *within = (PsNetwork){network->nodes, 0,           network->starts,         ends,
                        targets,        weights,     network->masses,         network->aa,
                        network->ab,    network->bb, {ends, targets, weights}};
  if (!ends || !targets || (network->weights && !weights)) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, room))) schedule(dynamic, 1024) reduction(+ : entries)
  for (int32_t node = 0; node < network->nodes; node++) {
    int64_t start = network->starts[node], end = network->ends[node], kept = start;
    int32_t label = labels[node];
    for (int64_t entry = start; entry < end; entry++)
      targets[entry] = labels[network->targets[entry]] == label ? network->targets[entry] : -1;
    for (int64_t entry = start; entry < end; entry++) {
      int32_t target = targets[entry];
      targets[kept] = target;
      if (weights) weights[kept] = network->weights[entry];
      kept += target >= 0;
    }
    ends[node] = kept;
    entries += kept - start;
  }
  within->entries = entries;
  return PS_OK;
}
