/* The inside of a graph, for the library's readers and writers. */
#pragma once

#include "graph/events.h"
#include "graph/graph.h"
#include "predsub-operation.h"

/* What became of a list's rows. */
typedef struct {
  int64_t edges;
  PsDropped dropped;
  gboolean mirrored; /* see mirroring.h */
} Census;

/* The edges of a graph that does not hold them. */
typedef struct EdgeStream {
  gboolean (*pass)(const struct EdgeStream *stream, PredsubOperation *operation, const char *phase,
                   PredsubEdgeFunc function, gpointer data, GError **error);
  void (*free)(struct EdgeStream *stream);
  gboolean weighted;
  int passes; /* that reading took */
  Census census;
} EdgeStream;

struct _PredsubGraph {
  GObject parent;
  PsGraph rows;
  EdgeStream *stream; /* or NULL */
  PredsubAdjacency view;
  PredsubArray *names;
  PredsubArray *sides; /* NULL unless it is two-mode */
  GVariant *reading;   /* NULL unless a reader made it */
  GPtrArray *notices;  /* NULL-terminated */
  GPtrArray *vertex_attributes;
  GPtrArray *labels;
  double read_seconds;
  char *title;

  PsEvents events;
  PredsubEvents events_view; /* all zero if it has none */
  GArray *parts;             /* of PredsubPart, whose arrays it owns; NULL if it was not split */
  gboolean weighted_apart;   /* whether edges that it does not hold itself have weights */

  /* A file's edges as it gave them, kept only so that its attributes can be written back. */
  PredsubArray *file_edges;
  gboolean file_directed;
  GPtrArray *edge_attributes;
  GPtrArray *graph_attributes;
};

/* A graph with these vertices, which graph_set_edges completes. `sides` may be NULL. */
PredsubGraph *graph_new_named(PredsubArray *names, PredsubArray *sides, GError **error);

/* The names "first", "first + 1" and so on. */
PredsubArray *graph_number_names(int64_t vertices, int first, GError **error);

/* Refuses a vertex count that is over the limit or beyond memory. */
gboolean graph_check_size(double vertices, GError **error);

/* Takes over a finished adjacency structure. */
void graph_take_rows(PredsubGraph *self, PsGraph rows);

/* Takes over a stream in place of that, and notes what was dropped. */
gboolean graph_take_stream(PredsubGraph *self, EdgeStream *stream, gboolean directed,
                           GError **error);

/* Takes over events, with what `about` says of them beyond their arrays. If they are all that it
 * has, its adjacency is left empty. */
gboolean graph_take_events(PredsubGraph *self, PsEvents *events, PredsubEvents about,
                           GError **error);

/* Gives it an empty adjacency, as its edges are elsewhere. */
gboolean graph_set_no_rows(PredsubGraph *self, gboolean directed, GError **error);

/* The graph of the pairs that some events join, where each weighs its number of events. Refuses
 * more than the limit. */
gboolean events_form_pairs(const PsContext *context, const PsEvents *events, int32_t vertices,
                           gboolean weighted, PsGraph *graph, GError **error);

/* Builds the adjacency of some lists, and adds to the census what became of their rows. An edge
 * that is listed both ways weighs their mean if `census->mirrored`. That is decided here if the
 * census has no edges yet. */
gboolean rows_build(const PsContext *context, PsShape shape, const PsEdges *lists, int count,
                    PsGraph *rows, Census *census, GError **error);

/* Adds notices of what the census dropped. */
void graph_note_dropped(PredsubGraph *self, const Census *census);

/* Sets the edges from lists whose ends are rows, and notes what was dropped. */
gboolean graph_set_rows(PredsubGraph *self, const PsContext *context, gboolean directed,
                        const PsEdges *lists, int count, GError **error);

/* The same from one list whose ends are vertices, which it checks. */
gboolean graph_set_edges(PredsubGraph *self, const PsContext *context, gboolean directed,
                         const PsEdges *edges, GError **error);

void graph_add_notice(PredsubGraph *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
