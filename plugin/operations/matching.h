/* Two graphs brought onto one set of vertices, by name. */
#pragma once

#include "operations.h"

typedef struct {
  PredsubGraph *graph;   /* the vertices with their attributes, and the edges of either graph */
  PsGraph sides[2];      /* in its rows; a two-mode graph has arcs from left to right */
  int32_t *vertices[2];  /* for each of its vertices, that of each input, or -1 */
  const char *attribute; /* that matched them in place of their names, or NULL */
  gint64 shared;
  gint64 only[2]; /* the names that just one graph has */
} Matching;

/* Keeps all vertices, or with `common` those in both graphs; and of those, the ones that have at
 * least `least_degree` edges in each. Clear the matching in any case. */
gboolean matching_init(Matching *matching, PredsubGraph *graphs[2], gboolean common,
                       int least_degree, GError **error);
void matching_clear(Matching *matching);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Matching, matching_clear)
