#include "analyse/apart.h"

#include "graph/components.h"

#include <stdlib.h>

PsStatus ps_list_components(const PsContext *context, const PsOperator *a, int32_t *firsts) {
  int64_t rows = ps_operator_order(a);
  int32_t vertices = a->shape.vertices, *parents = ps_alloc_zero(rows, sizeof(int32_t));
  if (!parents) return PS_NO_MEMORY;
  if (a->methods->join_components) {
    for (int32_t row = 0; row < rows; row++) parents[row] = row;
    a->methods->join_components(context, a, parents);
  }
  for (int32_t row = vertices; row < rows; row++) ps_components_join(parents, row, row - vertices);
  for (int32_t v = 0; v < vertices; v++) firsts[v] = ps_components_root(parents, v);
  free(parents);
  return PS_OK;
}

PsStatus ps_mark_apart(const PsContext *context, const PsOperator *a, int32_t *marks,
                       PsApart *apart) {
  PS_TRY(ps_list_components(context, a, marks));
  int64_t largest = 0;
  int32_t vertices = a->shape.vertices, *sizes = ps_alloc_zero(vertices, sizeof(int32_t));
  if (!sizes) return PS_NO_MEMORY;
  for (int32_t v = 0; v < vertices; v++) largest = ps_max(largest, ++sizes[marks[v]]);
  *apart = (PsApart){0};
  for (int32_t v = 0; v < vertices; v++) {
    bool isolated = ps_vertex_strength(a, v) == 0,
         small = !isolated && (int64_t)sizes[marks[v]] * sizes[marks[v]] < largest;
    apart->isolated += isolated;
    apart->small += small;
    marks[v] = isolated || small ? PS_NO_GROUP : 0;
  }
  free(sizes);
  return PS_OK;
}
