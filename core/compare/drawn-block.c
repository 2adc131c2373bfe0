#include "compare/drawn-block.h"

#include "embed/algorithm1.h"
#include "linalg/graph-operator.h"

#include <stdlib.h>
#include <string.h>

/* An operator whose only method is `multiply_columns`, the predictive step. In its edges, each end
 * that lies in S has been replaced with its index within S. */
typedef struct {
  PsOperator base;
  const PsDraw *draw;
} Block;

static PsStatus number_within(const PsSubsample *s, int32_t vertices, PsDraw *draw) {
  int32_t *index = ps_alloc(vertices, sizeof(int32_t));
  if (!index) return PS_NO_MEMORY;
  for (int32_t k = 0; k < s->size; k++) index[s->members[k]] = k;
  for (int list = 0; list < draw->count; list++) {
    PsEdges edges = draw->lists[list];
    int kind = list % PS_DRAW_KINDS, step = kind == PS_DRAW_BOTH_ENDS ? 1 : 2;
    for (int64_t end = kind == PS_DRAW_HEAD_ONLY; end < 2 * edges.count; end += step)
      edges.ends[end] = index[edges.ends[end]];
  }
  free(index);
  return PS_OK;
}

/* NULL without memory. */
static PsOperator *induce(const PsContext *context, const PsDraw *draw, PsShape shape) {
  int count = draw->count / PS_DRAW_KINDS;
  PsEdges *inside = ps_alloc(count, sizeof(PsEdges));
  if (!inside) return NULL;
  for (int64_t k = 0; k < count; k++)
    inside[k] = draw->lists[k * PS_DRAW_KINDS + PS_DRAW_BOTH_ENDS];
  PsGraph subgraph = {0};
  /* This context cannot be cancelled, so the only possible failure is lack of memory. */
  PsContext unwatched = {context->threads};
  PsStatus status = ps_graph_build_unsorted(&unwatched, shape.vertices, shape.kind == PS_DIRECTED,
                                            inside, count, &subgraph);
  free(inside);
  return status == PS_OK ? ps_graph_operator_take(&subgraph, shape) : NULL;
}

static PsStatus multiply_columns(const PsContext *context, PsOperator *a, const PsSubsample *s,
                                 const double *x, int columns, double *y) {
  const PsDraw *draw = ((Block *)a)->draw;
  int64_t width = ps_padded_width(columns), rows = ps_operator_order(a);
  /* The rows and columns of a directed graph's heads come after those of its tails. */
  bool directed = a->shape.kind == PS_DIRECTED;
  const double *x_heads = x + (directed ? s->size * width : 0);
  double *y_heads = y + (directed ? a->shape.vertices * width : 0);
  memset(y, 0, (size_t)(rows * width) * sizeof(double));
  for (int list = 0; list < draw->count; list++) {
    PsEdges edges = draw->lists[list];
    if (edges.count > 0 && list % PS_DRAW_KINDS == PS_DRAW_TAIL_ONLY)
      ps_kernels()->add_entries((PsEntries){edges.count, edges.ends + 1, edges.ends}, x, y_heads,
                                width);
    if (edges.count > 0 && list % PS_DRAW_KINDS == PS_DRAW_HEAD_ONLY)
      ps_kernels()->add_entries((PsEntries){edges.count, edges.ends, edges.ends + 1}, x_heads, y,
                                width);
  }
  ps_drop_padding(y, rows, (int)width, columns, y);
  return PS_OK;
}

PsStatus ps_embed_drawn_block(const PsContext *context, PsShape shape, PsDraw *draw,
                              const PsEmbedOptions *options, PsFit *fit) {
  static const PsOperatorMethods methods = {.multiply_columns = multiply_columns};
  const PsSubsample *s = options->subsample;
  *fit = (PsFit){.method = PS_METHOD_PREDSUB, .size = s->size};
  PS_TRY(ps_subsample_copy(s, &fit->subsample));
  PS_TRY(number_within(s, shape.vertices, draw));
  Block block = {{&methods, shape}, draw};
  PsOperator *subgraph = induce(context, draw, ps_shape_restrict(shape, s->members, s->size));
  PsStatus status =
      subgraph ? ps_predsub(context, &block.base, subgraph, options, fit) : PS_NO_MEMORY;
  ps_operator_free(subgraph);
  return status;
}
