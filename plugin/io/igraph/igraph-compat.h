/* The calls that differ between igraph 0.10 and 1.0. Make them inside a scope. */
#pragma once

#include "igraph-scope.h"

/* The edges, in the form that predsub_graph_new takes. */
PredsubArray *compat_edges(const igraph_t *graph, GError **error);

/* Appends the attributes of one kind to a list of arrays; with `only`, just the one of that name.
 */
gboolean compat_get_attributes(IgraphScope *scope, const igraph_t *graph,
                               igraph_attribute_elemtype_t kind, const char *only, GPtrArray *list,
                               GError **error);

/* Initialises a graph from edges in that form. */
gboolean compat_create(IgraphScope *scope, igraph_t *graph, gint64 vertices, PredsubArray *edges,
                       gboolean directed, GError **error);

/* Sets an attribute from a column of an array, in place of any other of that name. */
gboolean compat_set_attribute(IgraphScope *scope, igraph_t *graph, igraph_attribute_elemtype_t kind,
                              const char *name, PredsubArray *array, int column, GError **error);
