#include "units/edge-units.h"

#include <stdlib.h>

typedef struct {
  PsUnits base;
  const PsPair *pair;
} EdgeUnits;

static void gather(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out) {
  const PsPair *pair = ((const EdgeUnits *)products->units)->pair;
  const PsGraph *pooled = &pair->pooled;
  PsTerm *term = out->terms + out->count;
  for (int64_t entry = pooled->offsets[row]; entry < pooled->offsets[row + 1]; entry++) {
    int64_t target = pooled->targets[entry];
    *term = (PsTerm){ps_pair_key(row, target),
                     request.pooled ? 2 * pooled->weights[entry] : pair->differences[entry],
                     products->x + target * products->width};
    __builtin_prefetch(term->row);
    term += term->weight != 0;
  }
  out->count = term - out->terms;
}

static void free_units(PsUnits *units) { free(units); }

PsUnits *ps_edge_units(const PsPair *pair) {
  static const PsUnitsMethods methods = {NULL, gather, free_units};
  const PsGraph *pooled = &pair->pooled;
  int64_t longest = 0;
  for (int64_t row = 0; row < ps_graph_rows(pooled); row++)
    longest = ps_max(longest, ps_graph_length(pooled, row));
  EdgeUnits *self = malloc(sizeof *self);
  if (self)
    *self = (EdgeUnits){
        {&methods, ps_shape_square(pooled->vertices, pooled->directed), 0, longest, true}, pair};
  return (PsUnits *)self;
}
