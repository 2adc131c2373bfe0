/* The inside of a graph, for the library's readers and writers. */
#pragma once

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

/* Sets the edges from lists whose ends are rows, and notes what was dropped. */
gboolean graph_set_rows(PredsubGraph *self, const PsContext *context, gboolean directed,
                        const PsEdges *lists, int count, GError **error);

/* The same from one list whose ends are vertices, which it checks. */
gboolean graph_set_edges(PredsubGraph *self, const PsContext *context, gboolean directed,
                         const PsEdges *edges, GError **error);

void graph_add_notice(PredsubGraph *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
