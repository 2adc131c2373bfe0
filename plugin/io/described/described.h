/* A graph as a file describes it, and its conversion to a PredsubGraph. Every format but the
 * edge list is read into this form, so that the options mean the same in all of them. */
#pragma once

#include "read-options.h"

typedef struct {
  int64_t vertices;
  int first_number; /* vertices that have no names are numbered from this */
  gboolean directed;
  gboolean matrix; /* its arcs are the entries of a matrix, which may well be symmetric */
  int64_t left;    /* the number of vertices in the first mode of a two-mode graph; else 0 */
  PredsubArray *edges;
  PredsubArray *two_way; /* which edges of a directed graph have no direction; may be NULL */
  GPtrArray *vertex_attributes;
  GPtrArray *edge_attributes;
  GPtrArray *graph_attributes;
  gboolean any_names; /* names may be empty or repeat, as the caller knows vertices by position */
  gboolean in_memory; /* it is the calling program's, and not a file's */
  const char *const *name_attributes; /* the attributes that may hold names, the best first */
  PredsubTable *cells; /* all that is set if the options want a matrix; see cells_describe */
} Described;

void described_init(Described *described);
void described_clear(Described *described);

/* Takes over the edges, and their weights as the attribute "weight". */
gboolean described_take_edges(Described *described, PsEdges *edges, GError **error);

/* Builds the graph as the reading options ask. The graph keeps the attributes. */
PredsubGraph *described_to_graph(const Described *described, const ReadOptions *options,
                                 GError **error);

/* Chooses among the graphs of one file by --layer, which is a name or a number from 1, and sets
 * `chosen` to the index. `names` has a name for each graph, which may be empty. `noun` is what
 * the error calls them, such as "matrices". Fails if --layer matches none, or if there are
 * several and it was not given. */
gboolean choose_layer(GPtrArray *names, const char *noun, const ReadOptions *options, guint *chosen,
                      GError **error);

/* Appends a graph's name to `names`, and returns whether that is the graph to read: the first
 * that matches --layer. This is for parsers that cannot look ahead. They call choose_layer at
 * the end. */
gboolean offer_layer(GPtrArray *names, Field name, const ReadOptions *options);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Described, described_clear)
