/* Two graphs brought onto one set of vertices, by name. */
#pragma once

#include "operations.h"

typedef struct {
  PredsubGraph *graph;   /* the vertices with their attributes, and the edges of either graph */
  PsGraph sides[2];      /* each input in those rows; two-mode edges are arcs left to right */
  int32_t *vertices[2];  /* for each of its vertices, that of each input, or -1 */
  const char *attribute; /* that matched them in place of their names, or NULL */
  gint64 shared;         /* the number of names that both graphs have */
  gint64 only[2];        /* the number that only A has, and only B */
} Matching;

/* Keeps all vertices, or with `common` only those that both graphs have. A positive `least_degree`
 * keeps only the vertices with at least so many edges in each graph. Clear the matching even after
 * a failure. */
gboolean matching_init(Matching *matching, PredsubGraph *graphs[2], gboolean common,
                       int least_degree, GError **error);
void matching_clear(Matching *matching);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Matching, matching_clear)
