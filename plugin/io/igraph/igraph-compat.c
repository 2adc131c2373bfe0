#include "igraph-compat.h"

#include "support.h"

#include <string.h>

PredsubArray *compat_edges(const igraph_t *graph, GError **error) {
  int64_t count = igraph_ecount(graph);
  int32_t *ends = ps_alloc(count, 2 * sizeof(int32_t));
  for (int64_t edge = 0; ends && edge < count; edge++) {
    /* igraph keeps the greater end of an undirected edge first. */
    ends[2 * edge + !graph->directed] = (int32_t)IGRAPH_FROM(graph, edge);
    ends[2 * edge + graph->directed] = (int32_t)IGRAPH_TO(graph, edge);
  }
  return array_take("edges", PREDSUB_ARRAY_INT32, count, 2, ends, error);
}

static PredsubArray *get_text(const igraph_t *graph, igraph_attribute_elemtype_t kind,
                              const char *name, int64_t count, GError **error) {
  g_auto(TextList) list = {0};
  for (int64_t k = 0; k < count; k++) {
    const char *text = kind == IGRAPH_ATTRIBUTE_VERTEX ? VAS(graph, name, k)
                       : kind == IGRAPH_ATTRIBUTE_EDGE ? EAS(graph, name, k)
                                                       : GAS(graph, name);
    if (!text_list_add(&list, text ? text : "", -1, error)) return NULL;
  }
  return text_list_finish(&list, name, error);
}

static PredsubArray *get_attribute(const igraph_t *graph, igraph_attribute_elemtype_t kind,
                                   const char *name, int64_t type, GError **error) {
  gboolean vertex = kind == IGRAPH_ATTRIBUTE_VERTEX, edge = kind == IGRAPH_ATTRIBUTE_EDGE;
  int64_t count = vertex ? igraph_vcount(graph) : edge ? igraph_ecount(graph) : 1;
  if (type == IGRAPH_ATTRIBUTE_STRING) return get_text(graph, kind, name, count, error);
  if (type == IGRAPH_ATTRIBUTE_BOOLEAN) {
    guint8 *flags = ps_alloc(count, 1);
    for (int64_t k = 0; flags && k < count; k++)
      flags[k] = vertex ? VAB(graph, name, k) : edge ? EAB(graph, name, k) : GAB(graph, name);
    return array_take(name, PREDSUB_ARRAY_BOOLEAN, count, 0, flags, error);
  }
  double *numbers = ps_alloc(count, sizeof(double));
  for (int64_t k = 0; numbers && k < count; k++)
    numbers[k] = vertex ? VAN(graph, name, k) : edge ? EAN(graph, name, k) : GAN(graph, name);
  return array_take(name, PREDSUB_ARRAY_FLOAT64, count, 0, numbers, error);
}

gboolean compat_get_attributes(IgraphScope *scope, const igraph_t *graph,
                               igraph_attribute_elemtype_t kind, const char *only, GPtrArray *list,
                               GError **error) {
  igraph_strvector_t names, *names_of[3] = {NULL};
  igraph_vector_int_t types, *types_of[3] = {NULL};
  if (!igraph_scope_check(scope, igraph_strvector_init(&names, 0), error)) return FALSE;
  if (!igraph_scope_check(scope, igraph_vector_int_init(&types, 0), error)) {
    igraph_strvector_destroy(&names);
    return FALSE;
  }
  names_of[kind] = &names;
  types_of[kind] = &types;
  gboolean done =
      igraph_scope_check(scope,
                         igraph_cattribute_list(graph, names_of[0], types_of[0], names_of[1],
                                                types_of[1], names_of[2], types_of[2]),
                         error);
  for (int64_t k = 0; done && k < igraph_strvector_size(&names); k++) {
    const char *name = igraph_strvector_get(&names, k);
    if (only && strcmp(name, only) != 0) continue;
    PredsubArray *array = get_attribute(graph, kind, name, VECTOR(types)[k], error);
    if (array) g_ptr_array_add(list, array);
    done = array != NULL;
  }
  igraph_strvector_destroy(&names);
  igraph_vector_int_destroy(&types);
  return done;
}

gboolean compat_set_vertex_attribute(IgraphScope *scope, igraph_t *graph, const char *name,
                                     PredsubArray *array, int column, GError **error) {
  PredsubArrayType type = predsub_array_get_element_type(array);
  igraph_error_t code = IGRAPH_SUCCESS;
  if (igraph_cattribute_has_attr(graph, IGRAPH_ATTRIBUTE_VERTEX, name))
    igraph_cattribute_remove_v(graph, name);
  for (int64_t k = 0; code == IGRAPH_SUCCESS && k < igraph_vcount(graph); k++) {
    double number = predsub_array_get_number(array, k, column);
    if (type == PREDSUB_ARRAY_TEXT)
      code = SETVAS(graph, name, k, predsub_array_get_text(array, k));
    else
      code = type == PREDSUB_ARRAY_BOOLEAN ? SETVAB(graph, name, k, number != 0)
                                           : SETVAN(graph, name, k, number);
  }
  return igraph_scope_check(scope, code, error);
}
