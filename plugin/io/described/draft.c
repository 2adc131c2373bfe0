#include "draft.h"

#include "array-private.h"
#include "graph-private.h"

int32_t draft_mention(Draft *draft, Field id, gint64 line, GError **error) {
  int64_t known = draft->ids.list.count;
  int32_t vertex = name_table_add(&draft->ids, id, line, error);
  if (vertex < known) return vertex;
  if (vertex == draft->capacity) {
    if (!check_status(ps_resize(&draft->lines, 2 * known + 64, sizeof(gint64)), error)) return -1;
    draft->capacity = 2 * known + 64;
  }
  draft->lines[vertex] = MAX(line, 1);
  return vertex;
}

int32_t draft_declare(Draft *draft, Field id, gint64 line, GError **error) {
  if (!id.text) {
    fail_at(error, line, "a node has no id");
    return -1;
  }
  int32_t vertex = draft_mention(draft, id, line, error);
  if (vertex >= 0 && draft->lines[vertex] == 0) {
    fail_at(error, line, "two nodes have the id %s", field_shown(id).text);
    return -1;
  }
  if (vertex >= 0) draft->lines[vertex] = 0;
  return vertex;
}

gboolean draft_check_declared(const Draft *draft, GError **error) {
  for (int64_t vertex = 0; vertex < draft->ids.list.count; vertex++)
    if (draft->lines[vertex] != 0)
      return fail_at(error, draft->lines[vertex], "an edge's end %s is no node id",
                     quoted(name_table_text(&draft->ids, vertex), -1).text);
  return TRUE;
}

void draft_note_undeclared(const Draft *draft, const ReadOptions *options) {
  int64_t count = 0, first = 0;
  for (int64_t vertex = 0; vertex < draft->ids.list.count; vertex++)
    if (draft->lines[vertex] != 0 && count++ == 0) first = vertex;
  if (count > 0 && count < draft->ids.list.count)
    read_notice(options, "added %s that links mention and the nodes do not list, such as %s",
                counted(count, "vertex", "vertices").text,
                quoted(name_table_text(&draft->ids, first), -1).text);
}

gboolean draft_add_edge(Draft *draft, int32_t from, int32_t to, gboolean arc, GError **error) {
  /* The number of edges is not known ahead, so the memory they need is estimated now and then. */
  enum { BYTES_PER_EDGE = 64, BETWEEN_CHECKS = 1 << 20 };
  draft->edges.weighted = true;
  return (draft->edges.count % BETWEEN_CHECKS != 0 ||
          check_memory((double)draft->edges.count * BYTES_PER_EDGE, "holding the edges read so far",
                       error)) &&
         check_status(ps_edges_add(&draft->edges, from, to, arc), error);
}

gboolean draft_join(Draft *draft, Field source, Field target, gboolean arc, gint64 line,
                    GError **error) {
  if (!source.text || !target.text)
    return fail_at(error, line, "an edge has no %s", source.text ? "target" : "source");
  int32_t from = draft_mention(draft, source, line, error),
          to = from < 0 ? -1 : draft_mention(draft, target, line, error);
  return to >= 0 && draft_add_edge(draft, from, to, arc, error);
}

gboolean draft_set_weight(Draft *draft, Field weight, GError **error) {
  return attributes_set(&draft->edge_attributes, field_of("weight"), PREDSUB_ARRAY_FLOAT64,
                        draft->edges.count - 1, weight, error);
}

void draft_make_directed(Draft *draft) {
  for (int64_t k = 0; k < draft->edges.count; k++) draft->edges.weights[k] = 1;
}

/* The graph is directed if any edge is an arc. If only some are, `two_way` marks the others. */
static gboolean finish_edges(Draft *draft, Described *described, GError **error) {
  PsEdges *edges = &draft->edges;
  int64_t arcs = 0;
  for (int64_t k = 0; k < edges->count; k++) arcs += edges->weights[k] != 0;
  described->directed = arcs > 0;
  if (arcs > 0 && arcs < edges->count) {
    guint8 *two_way = ps_alloc(edges->count, 1);
    for (int64_t k = 0; two_way && k < edges->count; k++) two_way[k] = edges->weights[k] == 0;
    if (!(described->two_way =
              array_take("two_way", PREDSUB_ARRAY_BOOLEAN, edges->count, 0, two_way, error)))
      return FALSE;
  }
  edges->weighted = false;
  return attributes_finish(&draft->edge_attributes, edges->count, described->edge_attributes,
                           error) &&
         described_take_edges(described, edges, error);
}

static gboolean finish_ids(Draft *draft, PredsubArrayType type, GPtrArray *arrays, GError **error) {
  Attributes own = {0};
  gboolean done = TRUE;
  for (int64_t vertex = 0; done && vertex < draft->ids.list.count; vertex++)
    done = attributes_set(&own, field_of("id"), type, vertex,
                          field_of(name_table_text(&draft->ids, vertex)), error);
  done = done && attributes_finish(&own, draft->ids.list.count, arrays, error);
  attributes_clear(&own);
  return done;
}

gboolean draft_finish(Draft *draft, PredsubArrayType id_type, Described *described,
                      GError **error) {
  described->vertices = MAX(draft->numbered, draft->ids.list.count);
  return graph_check_size((double)described->vertices, error) &&
         finish_edges(draft, described, error) &&
         attributes_finish(&draft->graph_attributes, 1, described->graph_attributes, error) &&
         attributes_finish(&draft->vertex_attributes, described->vertices,
                           described->vertex_attributes, error) &&
         (array_list_find(described->vertex_attributes, "id") ||
          finish_ids(draft, id_type, described->vertex_attributes, error));
}

void draft_clear(Draft *draft) {
  name_table_clear(&draft->ids);
  ps_edges_clear(&draft->edges);
  attributes_clear(&draft->vertex_attributes);
  attributes_clear(&draft->edge_attributes);
  attributes_clear(&draft->graph_attributes);
  free(draft->lines);
  *draft = (Draft){0};
}
