#include "series/edge-noise.h"

#include "base/tasks.h"

#include <stdlib.h>

enum { FEW_ENTRIES = 6 }; /* the two ends of three edges */

typedef struct {
  const PsBasis *basis;
  const PsPlacedGraph *graphs;
  const double *reach; /* |X_j|^2 over the scale */
} Job;

/* An entry of a graph, in the shared numbering. Past the last entry, `key` is INT64_MAX. */
typedef struct {
  const PsPlacedGraph *placed;
  int64_t entry, row;
  int64_t key; /* the row in the upper half, and the column in the lower */
  double weight;
} Cursor;

static inline void advance(Cursor *cursor) {
  const PsGraph *graph = &cursor->placed->graph;
  const int32_t *place = cursor->placed->place;
  cursor->key = INT64_MAX;
  if (++cursor->entry >= ps_graph_entries(graph)) return;
  while (graph->offsets[cursor->row + 1] <= cursor->entry) cursor->row++;
  int64_t row = cursor->row, column = graph->targets[cursor->entry];
  cursor->key = place ? (int64_t)place[row] << 32 | place[column] : row << 32 | column;
  cursor->weight = cursor->placed->gain * ps_graph_weight(graph, cursor->entry);
}

/* `largest` is in ascending order. */
static inline void keep_if_large(double *largest, double value) {
  if (value <= largest[0]) return;
  int k = 0;
  for (; k + 1 < FEW_ENTRIES && largest[k + 1] < value; k++) largest[k] = largest[k + 1];
  largest[k] = value;
}

static PsStatus measure_period(const PsContext *context, const void *data, int period,
                               double *out) {
  const double rounding = 1e-12;
  const Job *job = data;
  Cursor now = {job->graphs + period, -1}, before = {job->graphs + ps_max(0, period - 1), -1};
  double noise = 0, changed = 0, common = 0, step = 0, of_noise[FEW_ENTRIES] = {0},
         of_step[FEW_ENTRIES] = {0};
  advance(&now);
  advance(&before);
  for (int64_t key; (key = ps_min(now.key, before.key)) < INT64_MAX;) {
    double gain = ps_basis_gain(job->basis, key >> 32),
           factor = gain * gain * job->reach[key & INT32_MAX], a = now.key == key ? now.weight : 0,
           b = before.key == key ? before.weight : 0;
    noise += factor * a * a;
    /* Scaling alone does not count as changing a pair. */
    changed += fabs(a * before.placed->gain - b * now.placed->gain) >
               rounding * fabs(a * before.placed->gain);
    common += now.key == before.key;
    step += factor * (a - b) * (a - b);
    keep_if_large(of_noise, factor * (a * a + b * b));
    keep_if_large(of_step, factor * (a - b) * (a - b));
    if (now.key == key) advance(&now);
    if (before.key == key) advance(&before);
  }
  double largest = 0, allowed = 0, own = (double)ps_graph_entries(&now.placed->graph),
         earlier = (double)ps_graph_entries(&before.placed->graph);
  for (int k = 0; k < FEW_ENTRIES; k++) {
    largest += of_step[k];
    allowed += changed / fmax(1, own + earlier) * of_noise[k];
  }
  PsEdgeNoise edges = {
      noise, largest, fmax(0, largest - allowed), changed / 2, common / fmax(1, fmin(own, earlier)),
      step,  0};
  memcpy(out, &edges, sizeof edges);
  return PS_OK;
}

PsStatus ps_edge_noise_find(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                            const PsPlacedGraph *graphs, double scale, PsEdgeNoise *edges) {
  double *reach = ps_alloc(ps_units_rows(units), sizeof(double));
  if (!reach) return PS_NO_MEMORY;
  for (int64_t row = 0; row < ps_units_rows(units); row++) {
    const double *x = basis->x + row * basis->width;
    reach[row] = ps_dot(x, x, basis->width) / scale;
  }
  PsStatus status =
      ps_tasks_run(context, "weighing the edges", measure_period, &(Job){basis, graphs, reach},
                   (int)units->count, sizeof(PsEdgeNoise) / sizeof(double), (double *)edges);
  free(reach);
  return status;
}
