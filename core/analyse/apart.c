#include "analyse/apart.h"

#include "graph/components.h"

#include <stdlib.h>

PsStatus ps_mark_apart(const PsContext *context, const PsOperator *a, int32_t *marks,
                       PsApart *apart) {
  int64_t rows = ps_operator_order(a), largest = 0;
  int32_t vertices = a->shape.vertices, *parents = ps_alloc_zero(rows + vertices, sizeof(int32_t));
  if (!parents) return PS_NO_MEMORY;
  int32_t *sizes = parents + rows;
  if (a->methods->join_components) {
    for (int32_t row = 0; row < rows; row++) parents[row] = row;
    a->methods->join_components(context, a, parents);
  }
  for (int32_t row = vertices; row < rows; row++) ps_components_join(parents, row, row - vertices);
  for (int32_t v = 0; v < vertices; v++)
    largest = ps_max(largest, ++sizes[parents[v] = ps_components_root(parents, v)]);
  *apart = (PsApart){0};
  for (int32_t v = 0; v < vertices; v++) {
    bool isolated = ps_vertex_strength(a, v) == 0,
         small = !isolated && (int64_t)sizes[parents[v]] * sizes[parents[v]] < largest;
    apart->isolated += isolated;
    apart->small += small;
    marks[v] = isolated || small ? PS_NO_GROUP : 0;
  }
  free(parents);
  return PS_OK;
}
