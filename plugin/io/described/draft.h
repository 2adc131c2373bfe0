/* A graph while its file is being parsed: vertices by their ids, edges, and the attributes of both.
 */
#pragma once

#include "attributes.h"
#include "described.h"

typedef struct {
  NameTable ids;    /* in the order of their first mention */
  int64_t numbered; /* the vertices of a format that numbers them, and has no ids */
  PsEdges edges;    /* an edge "weighs" 1 if it is an arc, and 0 if not */
  Attributes vertex_attributes, edge_attributes, graph_attributes;
  /*< private >*/
  gint64 *lines; /* for each id, where it was first mentioned; 0 once it is declared */
  int64_t capacity;
} Draft;

/* The vertex of an id, which is added if it is new; -1 on failure. */
int32_t draft_mention(Draft *draft, Field id, gint64 line, GError **error);

/* The same where the file lists the vertex, which it may do once. */
int32_t draft_declare(Draft *draft, Field id, gint64 line, GError **error);

/* Refuses an edge whose end was never declared. */
gboolean draft_check_declared(const Draft *draft, GError **error);

gboolean draft_add_edge(Draft *draft, int32_t from, int32_t to, gboolean arc, GError **error);

/* The same by the ids of the ends. Ids whose text is NULL are missing, which is an error. */
gboolean draft_join(Draft *draft, Field source, Field target, gboolean arc, gint64 line,
                    GError **error);

/* Gives the latest edge a weight. A weight whose text is NULL is none. */
gboolean draft_weigh(Draft *draft, Field weight, GError **error);

/* Makes every edge an arc, for formats that may say so after the edges. */
void draft_direct(Draft *draft);

/* Moves all into `described`. The ids become the attribute "id", of `id_type`, unless the file has
 * its own. */
gboolean draft_finish(Draft *draft, PredsubArrayType id_type, Described *described, GError **error);

void draft_clear(Draft *draft);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)
