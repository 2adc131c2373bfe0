#include "units/graph-units.h"

#include <stdlib.h>

/* For each shared row, the graphs in which it has an entry, and its row in each. */
typedef struct {
  PsUnits base;
  const PsPlacedGraph *graphs;
  int64_t *offsets; /* rows + 1 */
  uint16_t *holders;
  int32_t *own_rows;
} GraphUnits;

_Static_assert(PS_MOST_GRAPHS <= UINT16_MAX, "a holder must fit 16 bits");

static inline int64_t shared_row(const PsPlacedGraph *graph, int64_t row) {
  return graph->place ? graph->place[row] : row;
}

static void gather(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out) {
  const GraphUnits *self = (const GraphUnits *)products->units;
  for (int64_t k = self->offsets[row]; k < self->offsets[row + 1]; k++) {
    if (request.needed && !request.needed[self->holders[k]]) continue;
    const PsPlacedGraph *placed = &self->graphs[self->holders[k]];
    const PsGraph *graph = &placed->graph;
    double *sum = ps_terms_add_blank(out, self->holders[k], placed->gain);
    for (int64_t entry = graph->offsets[self->own_rows[k]],
                 end = graph->offsets[self->own_rows[k] + 1];
         entry < end; entry++)
      ps_add_scaled(sum, ps_graph_weight(graph, entry),
                    products->x + shared_row(placed, graph->targets[entry]) * products->width,
                    products->width);
  }
}

static void free_units(PsUnits *units) {
  GraphUnits *self = (GraphUnits *)units;
  free(self->offsets);
  free(self->holders);
  free(self->own_rows);
  free(self);
}

/* Advances offsets[i + 1] for each graph that has row i. Once there is room, it lists them too. */
static void enter_rows(GraphUnits *self) {
  for (int64_t holder = 0; holder < self->base.count; holder++) {
    const PsPlacedGraph *placed = &self->graphs[holder];
    for (int64_t row = 0; row < ps_graph_rows(&placed->graph); row++) {
      if (ps_graph_length(&placed->graph, row) == 0) continue;
      int64_t at = self->offsets[shared_row(placed, row) + 1]++;
      if (!self->holders) continue;
      self->holders[at] = (uint16_t)holder;
      self->own_rows[at] = (int32_t)row;
    }
  }
}

static PsStatus index_rows(GraphUnits *self) {
  int64_t rows = ps_units_rows(&self->base), total = 0;
  if (!(self->offsets = ps_alloc_zero(rows + 1, sizeof(int64_t)))) return PS_NO_MEMORY;
  enter_rows(self);
  for (int64_t row = 0; row < rows; row++) {
    int64_t length = self->offsets[row + 1];
    self->offsets[row + 1] = total;
    total += length;
  }
  self->holders = ps_alloc(total, sizeof(uint16_t));
  self->own_rows = ps_alloc(total, sizeof(int32_t));
  if (!self->holders || !self->own_rows) return PS_NO_MEMORY;
  enter_rows(self);
  return PS_OK;
}

PsUnits *ps_graph_units(PsShape shape, const PsPlacedGraph *graphs, int count) {
  static const PsUnitsMethods methods = {NULL, gather, free_units};
  GraphUnits *self = malloc(sizeof *self);
  if (!self) return NULL;
  *self = (GraphUnits){{&methods, shape, count, count}, graphs};
  if (index_rows(self) == PS_OK) return &self->base;
  free_units(&self->base);
  return NULL;
}
