/* The attributes of edges that act as the columns of an edge list do: as weights, times, layers and
 * events. */
#pragma once

#include "described.h"

typedef struct {
  PredsubArray *attribute[ROLES]; /* borrowed; NULL for a role that is not read */
  gboolean chosen[ROLES];         /* by --columns */
} EdgeRoles;

/* Finds them by --columns, as in weight=strength,time=when, or else by their titles. */
gboolean edge_roles_find(EdgeRoles *roles, const Described *described, const ReadOptions *options,
                         GError **error);

/* Whether the edges must be read as the rows of a list, as they have times, layers or events. */
static inline gboolean edge_roles_need_rows(const EdgeRoles *roles) {
  return roles->attribute[ROLE_TIME] || roles->attribute[ROLE_LAYER] ||
         roles->attribute[ROLE_EVENT];
}

/* Gives the graph its edges in that way. Edge k of `edges` has the attributes of the described edge
 * origins[k]. */
gboolean edge_roles_read(const EdgeRoles *roles, const PsEdges *edges, const int32_t *origins,
                         PredsubGraph *graph, const ReadOptions *options, GError **error);
