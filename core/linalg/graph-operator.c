#include "linalg/graph-operator.h"

#include "graph/components.h"
#include "linalg/column-product.h"
#include "linalg/slices.h"
#include "linalg/wide.h"

#include <stdlib.h>

typedef struct {
  PsOperator base;
  PsGraph graph;
  bool owned;
  PsSlices slices; /* made for the first product, if the graph gains from them */
} GraphOperator;

/* The most bytes of a panel that stay in the cache of each core. */
enum { NEAR_BYTES = 512 << 10 };

/* Whether to copy the graph into slices (slices.h). With long rows, slices save less time than it
 * takes to build them. If the panel does not fit the cache they save a fifth at most, which is not
 * worth a second copy of a large graph. */
static bool gains_from_slices(const PsGraph *graph, PsPanels x) {
  enum { SHORT_ROW = 48 };
  return x.stride <= PS_CACHED_BYTES && ps_graph_entries(graph) <= SHORT_ROW * x.rows;
}

static void multiply_rows(const PsContext *context, const PsGraph *graph, const PsSlices *slices,
                          PsPanels x, bool add, PsPanels y) {
  const PsPanelKernels *kernels = ps_panel_kernels(x);
  int threads = ps_threads_for(context, ps_graph_entries(graph) * x.count);
  PsSparse sparse = ps_graph_sparse(graph);
  sparse.cached = x.stride <= NEAR_BYTES;
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)
  for (int part = 0; part < threads; part++)
    for (int p = 0; p < x.count; p++) {
      const void *from = ps_panels_row(x, p, 0);
      void *to = ps_panels_row(y, p, 0);
      if (threads > 1) ps_panel_pull_into_cache(ps_panels_view(x, p, 1));
      if (slices->count > 0)
        kernels->multiply_slices(slices, ps_slices_split(slices, part, threads),
                                 ps_slices_split(slices, part + 1, threads), from, to);
      else
        kernels->multiply(sparse, ps_graph_split(graph, part, threads),
                          ps_graph_split(graph, part + 1, threads), from, add, to);
    }
}

void ps_graph_add_product(const PsContext *context, const PsGraph *graph, PsPanels x, PsPanels y) {
  multiply_rows(context, graph, &(PsSlices){0}, x, true, y);
}

static PsStatus multiply(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y) {
  GraphOperator *self = (GraphOperator *)a;
  if (self->slices.count == 0 && !a->few_products && gains_from_slices(&self->graph, x))
    PS_TRY(ps_slices_init(&self->slices, context, &self->graph));
  multiply_rows(context, &self->graph, &self->slices, x, false, y);
  ps_panels_zero_padding(y);
  return PS_OK;
}

static PsStatus multiply_wide(const PsContext *context, PsOperator *a, PsWideProduct product) {
  return ps_graph_multiply_wide(context, &((GraphOperator *)a)->graph, &product);
}

static PsStatus multiply_columns(const PsContext *context, PsOperator *a, const PsSubsample *s,
                                 const double *x, int columns, double *y) {
  return ps_graph_multiply_columns(context, &((GraphOperator *)a)->graph, s, x, columns, y);
}

static PsStatus sum_rows(const PsContext *context, PsOperator *a) {
  const PsGraph *graph = &((GraphOperator *)a)->graph;
  a->sums.offsets = graph->offsets;
  if (!graph->weights) return PS_OK;
  a->sums.moments = ps_alloc_zero(ps_graph_rows(graph), sizeof(PsMoments));
  if (!a->sums.moments) return PS_NO_MEMORY;
  ps_moments_add_graph(a->sums.moments, graph);
  return PS_OK;
}

static PsStatus induce(const PsContext *context, PsOperator *a, const PsSubsample *s,
                       PsOperator **submatrix) {
  PsGraph subgraph = {0};
  PS_TRY(ps_graph_induce(context, &((GraphOperator *)a)->graph, s->members, s->size, &subgraph));
  *submatrix = ps_graph_operator_take(&subgraph, ps_shape_restrict(a->shape, s->members, s->size));
  return *submatrix ? PS_OK : PS_NO_MEMORY;
}

static void join_components(const PsContext *context, const PsOperator *a, int32_t *parents) {
  ps_components_join_graph(context, parents, &((const GraphOperator *)a)->graph);
}

static PsStatus sample_edges(const PsContext *context, PsOperator *a, double share, uint64_t seed,
                             PsGraph *sample) {
  return ps_graph_sample_edges(&((GraphOperator *)a)->graph, share, seed, sample);
}

static PsStatus list_entries(const PsContext *context, PsOperator *a, const PsSubsample *columns,
                             PsEntryLists *lists) {
  *lists = (PsEntryLists){((GraphOperator *)a)->graph, .whole = true};
  return PS_OK;
}

static void free_operator(PsOperator *a) {
  GraphOperator *self = (GraphOperator *)a;
  if (self->owned) ps_graph_clear(&self->graph);
  ps_slices_clear(&self->slices);
  free(a->sums.moments);
  free(self);
}

static PsOperator *new_operator(const PsGraph *graph, PsShape shape, bool owned) {
  static const PsOperatorMethods methods = {multiply,      multiply_columns, sum_rows,
                                            induce,        join_components,  sample_edges,
                                            free_operator, multiply_wide,    list_entries};
  GraphOperator *self = malloc(sizeof *self);
  if (self) *self = (GraphOperator){{&methods, shape}, *graph, owned};
  return (PsOperator *)self;
}

PsOperator *ps_graph_operator(const PsGraph *graph) {
  return new_operator(graph, ps_shape_square(graph->vertices, graph->directed), false);
}

PsOperator *ps_rectangular_operator(const PsGraph *graph, int32_t left) {
  return new_operator(graph, (PsShape){PS_RECTANGULAR, graph->vertices, left}, false);
}

PsOperator *ps_graph_operator_take(PsGraph *graph, PsShape shape) {
  PsOperator *a = new_operator(graph, shape, true);
  if (!a) ps_graph_clear(graph);
  *graph = (PsGraph){0};
  return a;
}
