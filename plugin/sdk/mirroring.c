#include "mirroring.h"

#include "support.h"

#include <math.h>

/* NaN if there is no such arc. */
static double arc_weight(const PsGraph *arcs, int32_t from, int32_t to) {
  int64_t entry = ps_graph_find(arcs, from, to);
  return entry < 0 ? NAN : arcs->weights[entry];
}

PsStatus mirroring_count(const PsContext *context, int32_t vertices, const PsEdges *lists,
                         int count, int64_t *mirrored) {
  g_auto(PsGraph) arcs = {0};
  PS_TRY(ps_graph_build(context, vertices, true, lists, count, &arcs, NULL));
  for (int32_t row = 0; row < vertices; row++)
    for (int64_t entry = arcs.offsets[row]; entry < arcs.offsets[row + 1]; entry++) {
      int32_t head = arcs.targets[entry] - vertices;
      *mirrored += head > row && fabs(arcs.weights[entry] - arc_weight(&arcs, head, row)) <=
                                     1e-9 * fabs(arcs.weights[entry]);
    }
  return PS_OK;
}

PsStatus mirroring_undo(const PsContext *context, PsGraph *rows, const PsEdges *lists, int count) {
  g_auto(PsGraph) arcs = {0};
  PS_TRY(ps_graph_build(context, rows->vertices, true, lists, count, &arcs, NULL));
  for (int32_t row = 0; row < rows->vertices; row++)
    for (int64_t entry = rows->offsets[row]; entry < rows->offsets[row + 1]; entry++)
      if (!isnan(arc_weight(&arcs, row, rows->targets[entry]) +
                 arc_weight(&arcs, rows->targets[entry], row)))
        rows->weights[entry] /= 2;
  return PS_OK;
}
