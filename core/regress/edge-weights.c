#include "regress/edge-weights.h"

#include <stdlib.h>

_Static_assert(PS_MOST_GRAPHS <= UINT16_MAX, "a graph's number must fit an entry");

static const double ONE[PS_DOUBLE_PANEL] = {1};

typedef struct {
  PsUnits base;
  const PsPlacedGraph *graphs;
  int32_t *ends;
  int64_t *offsets; /* where each pair's entries start */
  uint16_t *graph;  /* of each entry */
  double *weights;  /* NULL when all are 1 */
} EdgeUnits;

static void gather(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out) {
  const EdgeUnits *self = (const EdgeUnits *)products->units;
  PsTerm *term = out->terms + out->count;
  for (int64_t entry = self->offsets[row], end = self->offsets[row + 1]; entry < end; entry++)
    *term++ = (PsTerm){
        self->graph[entry],
        self->graphs[self->graph[entry]].gain * (self->weights ? self->weights[entry] : 1), ONE};
  out->count = term - out->terms;
}

static void free_units(PsUnits *units) {
  EdgeUnits *self = (EdgeUnits *)units;
  free(self->ends);
  free(self->offsets);
  free(self->graph);
  free(self->weights);
  free(self);
}

/* Goes through the shared rows in order, in all graphs at once. */
typedef struct {
  EdgeUnits *self;
  int64_t rows;
  int32_t *next;    /* of each graph, its first own row that has not been passed */
  int32_t *targets; /* those of the current row, in any graph */
  int64_t *tally; /* for each shared row as a target: its entries, and later its next free entry */
  int64_t pairs, entries;
} Walk;

/* Tallies the entries of a shared row on and above the diagonal, and returns how many targets they
 * have. With `stores`, it instead writes them where the tally says. */
static int64_t visit_row(Walk *walk, int32_t row, bool stores) {
  EdgeUnits *self = walk->self;
  int64_t count = 0;
  for (int k = 0; k < self->base.count; k++) {
    const PsGraph *graph = &self->graphs[k].graph;
    const int32_t *place = self->graphs[k].place;
    int32_t *own = &walk->next[k];
    while (*own < ps_graph_rows(graph) && (place ? place[*own] : *own) < row) ++*own;
    if (*own == ps_graph_rows(graph) || (place ? place[*own] : *own) != row) continue;
    for (int64_t entry = graph->offsets[*own + 1] - 1;
         entry >= graph->offsets[*own] && graph->targets[entry] >= *own; entry--) {
      int32_t target = place ? place[graph->targets[entry]] : graph->targets[entry];
      int64_t at = walk->tally[target]++;
      if (!stores && at == 0) walk->targets[count++] = target;
      if (stores) self->graph[at] = (uint16_t)k;
      if (stores && self->weights) self->weights[at] = ps_graph_weight(graph, entry);
    }
  }
  return count;
}

/* Counts the pairs and their entries, until the pairs exceed `most`. Once there is room for them,
 * it lists them too. */
static PsStatus walk_rows(const PsContext *context, Walk *walk, int64_t most) {
  EdgeUnits *self = walk->self;
  memset(walk->next, 0, (size_t)self->base.count * sizeof(int32_t));
  walk->pairs = walk->entries = 0;
  for (int32_t row = 0; row < walk->rows && walk->pairs <= most; row++) {
    int64_t count = visit_row(walk, row, false);
    for (int64_t k = 0; k < count; k++, walk->pairs++) {
      int64_t *tally = &walk->tally[walk->targets[k]], first = walk->entries;
      walk->entries += *tally;
      if (!self->ends) continue;
      self->ends[2 * walk->pairs] = row;
      self->ends[2 * walk->pairs + 1] = walk->targets[k];
      self->offsets[walk->pairs] = *tally = first;
    }
    if (self->ends) visit_row(walk, row, true);
    for (int64_t k = 0; k < count; k++) walk->tally[walk->targets[k]] = 0;
    PS_TRY(ps_progress(context, NULL, -1));
  }
  return PS_OK;
}

static PsStatus list_pairs(const PsContext *context, Walk *walk) {
  EdgeUnits *self = walk->self;
  bool weighted = false;
  for (int k = 0; k < self->base.count; k++) weighted = weighted || self->graphs[k].graph.weights;
  self->base.shape = ps_shape_square((int32_t)walk->pairs, false);
  self->ends = ps_alloc(2 * walk->pairs, sizeof(int32_t));
  self->offsets = ps_alloc(walk->pairs + 1, sizeof(int64_t));
  self->graph = ps_alloc(walk->entries, sizeof(uint16_t));
  self->weights = weighted ? ps_alloc(walk->entries, sizeof(double)) : NULL;
  if (!self->ends || !self->offsets || !self->graph || (weighted && !self->weights))
    return PS_NO_MEMORY;
  self->offsets[walk->pairs] = walk->entries;
  return walk_rows(context, walk, walk->pairs);
}

PsStatus ps_edge_weight_units(const PsContext *context, PsShape shape, const PsPlacedGraph *graphs,
                              int count, int64_t most, PsUnits **units) {
  static const PsUnitsMethods methods = {NULL, gather, free_units};
  EdgeUnits *self = malloc(sizeof *self);
  if (!(*units = (PsUnits *)self)) return PS_NO_MEMORY;
  *self = (EdgeUnits){{&methods, shape, count, count}, graphs};
  int64_t order = ps_shape_order(shape);
  Walk walk = {self, shape.kind == PS_SYMMETRIC ? order : shape.left,
               ps_alloc(count, sizeof(int32_t)), ps_alloc(order, sizeof(int32_t)),
               ps_alloc_zero(order, sizeof(int64_t))};
  most = ps_min(most, INT32_MAX);
  PsStatus status =
      walk.next && walk.targets && walk.tally ? walk_rows(context, &walk, most) : PS_NO_MEMORY;
  if (status == PS_OK && walk.pairs <= most) status = list_pairs(context, &walk);
  free(walk.next);
  free(walk.targets);
  free(walk.tally);
  if (walk.pairs > most) {
    free_units(*units);
    *units = NULL;
  }
  return status;
}

const int32_t *ps_edge_weight_ends(const PsUnits *units) {
  return ((const EdgeUnits *)units)->ends;
}
