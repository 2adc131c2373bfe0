/* A graph as a file describes it, and how that becomes a graph of ours. Every format but the edge
 * list comes this way, so that the options mean the same in all of them. */
#pragma once

#include "read-options.h"

typedef struct {
  int64_t vertices;
  int first_number; /* of vertices that have no names */
  gboolean directed;
  gboolean matrix; /* its arcs are the entries of a matrix, which may well be symmetric */
  int64_t left;    /* if it says that it is two-mode, the vertices of the first mode; else 0 */
  PredsubArray *edges;
  PredsubArray *two_way; /* which edges of a directed graph have no direction; may be NULL */
  GPtrArray *vertex_attributes;
  GPtrArray *edge_attributes;
  GPtrArray *graph_attributes;
  gboolean any_names; /* names may repeat, as a host knows its vertices by their order */
  const char *const *name_attributes; /* where the format keeps names, the best place first */
} Described;

void described_init(Described *described);
void described_clear(Described *described);

/* Takes over the edges, and their weights as the attribute "weight". */
gboolean described_take_edges(Described *described, PsEdges *edges, GError **error);

/* The graph, which keeps the attributes. */
PredsubGraph *described_to_graph(const Described *described, const ReadOptions *options,
                                 GError **error);

/* Chooses among the graphs of one file by --layer, as a name or a number from 1. `names` has one
 * for each, which may be empty, and `noun` is their plural. A file with several needs the flag. */
gboolean choose_layer(GPtrArray *names, const char *noun, const ReadOptions *options, guint *chosen,
                      GError **error);

/* Adds a graph's name to such a list, and tells whether it is the one to read: the first that
 * --layer fits. For parsers that cannot look ahead; they call choose_layer at the end. */
gboolean offer_layer(GPtrArray *names, Field name, const ReadOptions *options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Described, described_clear)
