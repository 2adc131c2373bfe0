/* The two graphs of a test, renumbered to their matched vertices. */
#pragma once

#include "matching.h"

typedef struct {
  PredsubGraph *graph;   /* the vertices with their attributes, and the edges of either graph */
  PsGraph sides[2];      /* each input in those rows; two-mode edges are arcs left to right */
  int32_t *vertices[2];  /* for each of its vertices, that of each input, or -1 */
  const char *attribute; /* that matched them in place of their names, or NULL */
  gint64 shared;         /* the number of names that both graphs have */
  gint64 only[2];        /* the number that only A has, and only B */
} GraphPair;

/* Clear the pair even after a failure. */
gboolean graph_pair_init(GraphPair *pair, PredsubGraph *graphs[2], MatchRule rule, GError **error);
void graph_pair_clear(GraphPair *pair);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GraphPair, graph_pair_clear)
