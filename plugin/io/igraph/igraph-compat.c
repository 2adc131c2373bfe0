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
    /* Names must be exact. Other text may be in any encoding, and must not stop the reading. */
    g_autofree char *valid = text && !g_str_equal(name, "name") && !g_utf8_validate(text, -1, NULL)
                                 ? g_utf8_make_valid(text, -1)
                                 : NULL;
    if (!text_list_add(&list, valid ? valid : text ? text : "", -1, error)) return NULL;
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

gboolean compat_create(IgraphScope *scope, igraph_t *graph, gint64 vertices, PredsubArray *edges,
                       gboolean directed, GError **error) {
  igraph_vector_int_t ends;
  gint64 count = 2 * predsub_array_get_rows(edges);
  if (!igraph_scope_check(scope, igraph_vector_int_init(&ends, count), error)) return FALSE;
  const int32_t *own = array_data(edges);
  for (gint64 k = 0; k < count; k++) VECTOR(ends)[k] = own[k];
  igraph_error_t code = igraph_create(graph, &ends, vertices, directed);
  igraph_vector_int_destroy(&ends);
  return igraph_scope_check(scope, code, error);
}

static igraph_error_t set_value(igraph_t *graph, igraph_attribute_elemtype_t kind, const char *name,
                                PredsubArray *array, int64_t k, int column) {
  gboolean vertex = kind == IGRAPH_ATTRIBUTE_VERTEX, edge = kind == IGRAPH_ATTRIBUTE_EDGE;
  const char *text = predsub_array_get_text(array, k);
  double number = predsub_array_get_number(array, k, column);
  if (text)
    return vertex ? SETVAS(graph, name, k, text)
           : edge ? SETEAS(graph, name, k, text)
                  : SETGAS(graph, name, text);
  if (predsub_array_get_element_type(array) == PREDSUB_ARRAY_BOOLEAN)
    return vertex ? SETVAB(graph, name, k, number != 0)
           : edge ? SETEAB(graph, name, k, number != 0)
                  : SETGAB(graph, name, number != 0);
  return vertex ? SETVAN(graph, name, k, number)
         : edge ? SETEAN(graph, name, k, number)
                : SETGAN(graph, name, number);
}

gboolean compat_set_attribute(IgraphScope *scope, igraph_t *graph, igraph_attribute_elemtype_t kind,
                              const char *name, PredsubArray *array, int column, GError **error) {
  igraph_error_t code = IGRAPH_SUCCESS;
  if (igraph_cattribute_has_attr(graph, kind, name))
    (kind == IGRAPH_ATTRIBUTE_VERTEX ? igraph_cattribute_remove_v
     : kind == IGRAPH_ATTRIBUTE_EDGE ? igraph_cattribute_remove_e
                                     : igraph_cattribute_remove_g)(graph, name);
  for (int64_t k = 0; code == IGRAPH_SUCCESS && k < predsub_array_get_rows(array); k++)
    code = set_value(graph, kind, name, array, k, column);
  return igraph_scope_check(scope, code, error);
}
