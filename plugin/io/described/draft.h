/* A graph while its file is being parsed: its vertex ids, its edges and their attributes. */
#pragma once

#include "attributes.h"
#include "described.h"

typedef struct {
  NameTable ids;    /* in the order of their first mention */
  int64_t numbered; /* the number of vertices, in a format that numbers them and has no ids */
  PsEdges edges;    /* `weights` holds a flag: 1 for an arc, 0 for an undirected edge */
  Attributes vertex_attributes, edge_attributes, graph_attributes;
  /*< private >*/
  gint64 *lines;    /* for each id, the line of its first mention; 0 once it is declared */
  int64_t capacity; /* of `lines` */
} Draft;

/* The vertex of an id, which is added if it is new; -1 on failure. */
int32_t draft_mention(Draft *draft, Field id, gint64 line, GError **error);

/* Like draft_mention, for the place where the file defines the vertex. Fails if the id is
 * missing or was declared before. */
int32_t draft_declare(Draft *draft, Field id, gint64 line, GError **error);

/* Refuses an edge whose end was never declared. */
gboolean draft_check_declared(const Draft *draft, GError **error);

/* For formats that allow such ends. Gives a notice of them, unless no vertex was declared. */
void draft_note_undeclared(const Draft *draft, const ReadOptions *options);

/* Adds an edge between two vertices, which is directed if `arc` is set. */
gboolean draft_add_edge(Draft *draft, int32_t from, int32_t to, gboolean arc, GError **error);

/* Like draft_add_edge, with the ends given by their ids. Fails if the text of an id is NULL. */
gboolean draft_join(Draft *draft, Field source, Field target, gboolean arc, gint64 line,
                    GError **error);

/* Sets the attribute "weight" of the last edge added. Does nothing if the weight's text is NULL. */
gboolean draft_set_weight(Draft *draft, Field weight, GError **error);

/* Says anew whether the last edge added is an arc. */
static inline void draft_set_arc(Draft *draft, gboolean arc) {
  draft->edges.weights[draft->edges.count - 1] = arc;
}

/* Makes every edge an arc, for formats that may say so after the edges. */
void draft_make_directed(Draft *draft);

/* Moves the graph into `described`. The ids become the vertex attribute "id", of `id_type`,
 * unless the file has an attribute of that name. */
gboolean draft_finish(Draft *draft, PredsubArrayType id_type, Described *described, GError **error);

void draft_clear(Draft *draft);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)
