/* The inside of a graph, for the library's readers and writers. */
#pragma once

#include "graph/events.h"
#include "graph/stored.h"
#include "notice.h"
#include "predsub-operation.h"
#include "row-log.h"

/* How many edges an edge list gave, and how many of its rows were dropped. */
typedef struct {
  int64_t edges;
  PsDropped dropped;
  gboolean mirrored; /* the list gives its edges in both directions; see mirroring.h */
} Census;

/* The edges of a streamed graph, which stay on disk. `pass` does the work of
 * predsub_operation_stream_edges. */
typedef struct EdgeStream {
  gboolean (*pass)(const struct EdgeStream *stream, const PsContext *context, const char *phase,
                   PredsubEdgeFunc function, gpointer data, GError **error);
  void (*free)(struct EdgeStream *stream);
  gboolean weighted;
  int passes; /* how many passes over the input the reading took */
  Census census;
} EdgeStream;

typedef struct Mapping Mapping;

struct _PredsubGraph {
  GObject parent;
  PredsubGraph *owner; /* in a retitled graph, owns all but its title, attributes and labels */
  PsGraph rows;
  EdgeStream *stream; /* or NULL */
  Mapping *mapping; /* of the store that it was opened from, which `rows` may point into; or NULL */
  PredsubAdjacency view; /* borrows the arrays of `rows`, and owns its vertex_of and row_of */
  PredsubArray *names;
  PredsubArray *sides; /* NULL unless it is two-mode */
  GVariant *reading;   /* NULL unless a reader made it */
  char *manner;        /* how it was read, in a text that leaves out the file; or NULL */
  GPtrArray *notices;  /* see notice.h; NULL-terminated */
  GPtrArray *vertex_attributes;
  GPtrArray *labels;
  double read_seconds;
  char *title;

  PsEvents events;
  PredsubEvents events_view; /* all zero if it has none */
  GArray *parts;             /* of PredsubPart, whose arrays it owns; NULL if it was not split */
  gboolean weighted_apart;   /* whether the edges of its parts, or of its events, have weights */

  RowLog log; /* all zero unless it is to be written as it was read */

  /* A file's edges as it gave them, kept only so that its attributes can be written back. */
  PredsubArray *file_edges;
  gboolean file_directed;
  GPtrArray *edge_attributes;
  GPtrArray *graph_attributes;
};

/* A graph with these vertices, which graph_set_edges completes. `sides` may be NULL. */
PredsubGraph *graph_new_named(PredsubArray *names, PredsubArray *sides, GError **error);

/* The same for vertices whose order is known. It takes over `vertex_of`, which comes from ps_alloc
 * and is a permutation. */
PredsubGraph *graph_new_ordered(PredsubArray *names, PredsubArray *sides, int32_t *vertex_of,
                                int32_t left, GError **error);

/* The names "first", "first + 1" and so on. */
PredsubArray *graph_number_names(int64_t vertices, int first, GError **error);

/* Refuses a vertex count that is over the limit or beyond memory. */
gboolean graph_check_size(double vertices, GError **error);

/* Takes over a finished adjacency structure. */
void graph_take_rows(PredsubGraph *self, PsGraph rows);

/* Takes over a stream in place of an adjacency structure, and adds notices of what was dropped. */
gboolean graph_take_stream(PredsubGraph *self, EdgeStream *stream, gboolean directed,
                           GError **error);

/* Gives the graph lists that lie in `file`, a mapping of `path`. They are its adjacency, or if it
 * is `streamed` its stream. */
gboolean graph_take_mapping(PredsubGraph *self, GBytes *file, const char *path, PsGraph lists,
                            const uint32_t *checksums, gboolean streamed, GError **error);
void mapping_free(Mapping *mapping);

/* Fails if the graph's store has been written to since it was opened. */
gboolean graph_check_unchanged(PredsubGraph *self, GError **error);

/* Does that, and checks all the lists of a store that is not streamed. Any other graph passes. */
gboolean graph_check_lists(PredsubGraph *self, const PsContext *context, GError **error);

/* Takes over the events. Of `about`, only assumed_unit, declared and only are used. If `about.only`
 * is set, the adjacency is left empty. */
gboolean graph_take_events(PredsubGraph *self, PsEvents *events, PredsubEvents about,
                           GError **error);

/* Sets an empty adjacency, for a graph whose edges are in a stream, in events or in parts. */
gboolean graph_set_no_rows(PredsubGraph *self, gboolean directed, GError **error);

/* Builds the graph that joins every two members of each event. If `weighted`, an edge weighs the
 * number of events that its ends share. Fails if there would be too many pairs. */
gboolean events_form_pairs(const PsContext *context, const PsEvents *events, int32_t vertices,
                           gboolean weighted, PsGraph *graph, GError **error);

/* Builds an adjacency structure from `count` edge lists, and adds their counts to the census. If
 * `census->mirrored`, an edge that is listed in both directions weighs the mean of the two. If the
 * census has no edges yet, `mirrored` is first decided from these lists. */
gboolean rows_build(const PsContext *context, PsShape shape, const PsEdges *lists, int count,
                    PsGraph *rows, Census *census, GError **error);

/* Adds notices of what the census dropped. */
void graph_note_dropped(PredsubGraph *self, const Census *census);

/* Sets the edges from lists whose ends are rows of the adjacency, and adds notices of what was
 * dropped. */
gboolean graph_set_rows(PredsubGraph *self, const PsContext *context, gboolean directed,
                        const PsEdges *lists, int count, GError **error);

/* Checks the ends of some edges, which are vertex numbers, and their weights. */
gboolean graph_check_edges(PredsubGraph *self, const PsEdges *edges, GError **error);

/* Checks such a list, and then does as graph_set_rows. */
gboolean graph_set_edges(PredsubGraph *self, const PsContext *context, gboolean directed,
                         const PsEdges *edges, GError **error);

void graph_add_notice(PredsubGraph *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
