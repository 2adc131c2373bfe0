#include "linalg/product.h"

#include "graph/stream.h"

enum { CACHED_ROWS = 65536 };

/* Long rows save less than slices cost to make. Beyond the cache the gain is a fifth at most, which
 * is not worth a second copy of a large graph. */
static bool gains_from_slices(const PsGraph *graph) {
  enum { SHORT_ROW = 48 };
  int64_t rows = ps_graph_rows(graph);
  return !graph->streamed && rows <= CACHED_ROWS && ps_graph_entries(graph) <= SHORT_ROW * rows;
}

PsStatus ps_product_init(PsProduct *product, const PsContext *context, const PsGraph *graph) {
  *product = (PsProduct){context, graph};
  return gains_from_slices(graph) ? ps_slices_init(&product->slices, context, graph) : PS_OK;
}

void ps_product_clear(PsProduct *product) { ps_slices_clear(&product->slices); }

static void multiply_part(const PsProduct *product, int part, int parts, const double *x,
                          double *y) {
  const PsSlices *slices = &product->slices;
  if (slices->count > 0)
    ps_kernels()->multiply_slices(slices, ps_slices_split(slices, part, parts),
                                  ps_slices_split(slices, part + 1, parts), x, y);
  else
    ps_kernels()->multiply(product->graph, ps_graph_split(product->graph, part, parts),
                           ps_graph_split(product->graph, part + 1, parts), x, y);
}

PsStatus ps_product_apply(const PsProduct *product, PsPanels x, PsPanels y) {
  if (product->graph->streamed) return ps_streamed_multiply(product->context, product->graph, x, y);
  int threads = ps_threads_for(product->context, ps_graph_entries(product->graph) * x.count);
#pragma omp parallel for num_threads(ps_team(product->context, threads)) schedule(static)
  for (int part = 0; part < threads; part++)
    for (int p = 0; p < x.count; p++) {
      const double *panel = x.data + p * x.stride;
      /* Other cores wrote most of it. Read in order it arrives far sooner than line by line. A
       * burst of prefetches would mostly be dropped. */
      for (int64_t at = 0; threads > 1 && x.rows <= CACHED_ROWS && at < x.stride; at += 8)
        (void)*(const volatile double *)(panel + at);
      multiply_part(product, part, threads, panel, y.data + p * y.stride);
    }
  ps_panels_zero_padding(y);
  return PS_OK;
}
