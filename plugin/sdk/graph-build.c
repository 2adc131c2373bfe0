/* Making a graph from its names and its edges. */
#include "graph-private.h"

#include "mirroring.h"
#include "name-order.h"
#include "support.h"
#include "worker.h"

#include <math.h>
#include <string.h>

gboolean graph_check_size(double vertices, GError **error) {
  enum { BYTES_A_VERTEX = 64 };
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
  if (vertices > 20000) return fail_memory(error); /* a large count is legal, and slow */
#endif
  if (vertices < 0 || vertices > PREDSUB_MAX_VERTICES)
    return fail(error, PREDSUB_ERROR_DATA, "%s vertices are outside the limit of %s",
                rounded(vertices, 15).text, grouped(PREDSUB_MAX_VERTICES).text);
  return check_memory(vertices * BYTES_A_VERTEX,
                      counted((int64_t)vertices, "vertex", "vertices").text, error);
}

PredsubArray *graph_number_names(int64_t vertices, int first, GError **error) {
  g_auto(TextList) list = {0};
  if (!graph_check_size((double)vertices, error)) return NULL;
  for (int64_t vertex = 0; vertex < vertices; vertex++)
    if (!text_list_add_number(&list, first + vertex, error)) return NULL;
  return text_list_finish(&list, "name", error);
}

/* Moves the vertices of the left side to the front of `order`, and keeps the order within each
 * side. Returns the size of the left side, or -1 without memory. */
static int32_t put_left_first(int32_t *order, int32_t count, const guint8 *right) {
  auto_free int32_t *room = ps_alloc(count, sizeof(int32_t));
  if (!room) return -1;
  int32_t lefts = 0, rights = 0;
  for (int32_t k = 0; k < count; k++)
    if (right[order[k]])
      room[rights++] = order[k];
    else
      order[lefts++] = order[k];
  memcpy(order + lefts, room, (gsize)rights * sizeof(int32_t));
  return lefts;
}

PredsubGraph *graph_new_ordered(PredsubArray *names, PredsubArray *sides, int32_t *vertex_of,
                                int32_t left, GError **error) {
  int32_t vertices = (int32_t)predsub_array_get_rows(names);
  g_autoptr(PredsubGraph) self = g_object_new(PREDSUB_TYPE_GRAPH, NULL);
  predsub_array_unref(self->names);
  self->names = predsub_array_ref(names);
  if (sides) self->sides = predsub_array_ref(sides);
  /* If the names are in order, as an edge list's are, one array serves for both maps. */
  int32_t *row_of =
      is_identity(vertex_of, vertices) ? vertex_of : ps_alloc(vertices, sizeof(int32_t));
  self->view = (PredsubAdjacency){
      .vertices = vertices, .vertex_of = vertex_of, .row_of = row_of, .left = left};
  if (!row_of) {
    fail_memory(error);
    return NULL;
  }
  for (int32_t row = 0; row_of != vertex_of && row < vertices; row++) row_of[vertex_of[row]] = row;
  return g_steal_pointer(&self);
}

PredsubGraph *graph_new_named(PredsubArray *names, PredsubArray *sides, GError **error) {
  int64_t vertices = predsub_array_get_rows(names);
  if (!graph_check_size((double)vertices, error)) return NULL;
  auto_free int32_t *order = names_sort(names);
  int32_t left = order && sides ? put_left_first(order, (int32_t)vertices, array_data(sides)) : 0;
  if (order && left >= 0)
    return graph_new_ordered(names, sides, g_steal_pointer(&order), left, error);
  fail_memory(error);
  return NULL;
}

void graph_take_rows(PredsubGraph *self, PsGraph rows) {
  self->rows = rows;
  self->view = (PredsubAdjacency){rows.vertices,     rows.directed,          rows.offsets,
                                  rows.targets,      rows.weights,           self->view.vertex_of,
                                  self->view.row_of, .left = self->view.left};
}

void graph_note_dropped(PredsubGraph *self, const Census *census) {
  int64_t loops = census->dropped.loops, repeats = census->dropped.repeats;
  if (loops > 0) graph_add_notice(self, "dropped %s", counted(loops, "loop", "loops").text);
  /* Listing every edge once in each direction is one way to write an undirected graph. */
  gboolean both_ways = !self->view.directed && !self->sides && repeats == census->edges &&
                       (census->mirrored || !predsub_graph_is_weighted(self));
  if (repeats > 0 && !both_ways)
    graph_add_notice(
        self, "merged %s%s",
        self->view.directed
            ? counted(repeats, "repeated arc", "repeated arcs").text
            : counted(repeats, "repeated or reversed edge", "repeated or reversed edges").text,
        !predsub_graph_is_weighted(self) ? ""
        : census->mirrored ? "; an edge that is listed in both directions weighs their mean"
                           : ", adding their weights");
}

gboolean rows_build(const PsContext *context, PsShape shape, const PsEdges *lists, int count,
                    PsGraph *rows, Census *census, GError **error) {
  PsDropped dropped = {0};
  if (!check_status(ps_graph_build(context, shape.vertices, shape.kind == PS_DIRECTED, lists, count,
                                   rows, &dropped),
                    error))
    return FALSE;
  int64_t edges = ps_graph_entries(rows) / 2, mirrored = 0;
  if (census->edges == 0 && rows->weights && shape.kind == PS_SYMMETRIC &&
      mirroring_is_possible(edges, dropped.repeats)) {
    if (!check_status(mirroring_count(context, shape.vertices, lists, count, &mirrored), error))
      return FALSE;
    census->mirrored = mirroring_holds(edges, mirrored);
  }
  census->edges += edges;
  census->dropped.loops += dropped.loops;
  census->dropped.repeats += dropped.repeats;
  return !census->mirrored || check_status(mirroring_undo(context, rows, lists, count), error);
}

gboolean graph_set_rows(PredsubGraph *self, const PsContext *context, gboolean directed,
                        const PsEdges *lists, int count, GError **error) {
  Census census = {0};
  g_auto(PsGraph) built = {0};
  PsShape shape = self->sides ? shape_of(self) : ps_shape_square(self->view.vertices, directed);
  if (!rows_build(context, shape, lists, count, &built, &census, error)) return FALSE;
  graph_take_rows(self, built);
  built = (PsGraph){0};
  graph_note_dropped(self, &census);
  return TRUE;
}

gboolean graph_set_no_rows(PredsubGraph *self, gboolean directed, GError **error) {
  PsGraph rows = {self->view.vertices, directed};
  /* The offsets are never written, so the pages of a large calloc take no memory. */
  rows.offsets = calloc((gsize)ps_graph_rows(&rows) + 1, sizeof(int64_t));
  if (rows.offsets) graph_take_rows(self, rows);
  return rows.offsets || fail_memory(error);
}

gboolean graph_take_stream(PredsubGraph *self, EdgeStream *stream, gboolean directed,
                           GError **error) {
  self->stream = stream;
  if (!graph_set_no_rows(self, directed, error)) return FALSE;
  self->view.passes = stream->passes;
  graph_note_dropped(self, &stream->census);
  return TRUE;
}

static Short end_name(PredsubGraph *self, const PsEdges *edges, int64_t end) {
  return quoted(predsub_array_get_text(self->names, edges->ends[end]), -1);
}

gboolean graph_check_edges(PredsubGraph *self, const PsEdges *edges, GError **error) {
  int32_t vertices = self->view.vertices;
  for (int64_t k = 0; k < 2 * edges->count; k++)
    if ((uint32_t)edges->ends[k] >= (uint32_t)vertices)
      return fail(error, PREDSUB_ERROR_DATA,
                  "edge %s has the end %d, but the %s are numbered from 0", grouped(k / 2 + 1).text,
                  edges->ends[k], counted(vertices, "vertex", "vertices").text);
  for (int64_t k = 0; edges->weighted && k < edges->count; k++)
    if (!isfinite(edges->weights[k]))
      return fail(
          error, PREDSUB_ERROR_DATA,
          "the edge from %s to %s has no finite weight; give it one, or leave out --weighted",
          end_name(self, edges, 2 * k).text, end_name(self, edges, 2 * k + 1).text);
  const guint8 *right = self->sides ? array_data(self->sides) : NULL;
  for (int64_t k = 0; right && k < edges->count; k++)
    if (right[edges->ends[2 * k]] == right[edges->ends[2 * k + 1]])
      return fail(error, PREDSUB_ERROR_DATA,
                  "the graph is not bipartite: an edge joins %s and %s, which are on one side",
                  end_name(self, edges, 2 * k).text, end_name(self, edges, 2 * k + 1).text);
  return TRUE;
}

gboolean graph_set_edges(PredsubGraph *self, const PsContext *context, gboolean directed,
                         const PsEdges *edges, GError **error) {
  if (!graph_check_edges(self, edges, error)) return FALSE;
  int64_t zeros = 0;
  for (int64_t k = 0; edges->weighted && k < edges->count; k++) zeros += edges->weights[k] == 0;
  const int32_t *row_of = self->view.row_of;
  if (zeros == 0 && is_identity(row_of, self->view.vertices))
    return graph_set_rows(self, context, directed, edges, 1, error);

  if (zeros > 0)
    graph_add_notice(self, "dropped %s of weight 0", counted(zeros, "edge", "edges").text);
  g_auto(PsEdges) rows = {.weighted = edges->weighted};
  if (!check_status(ps_edges_reserve(&rows, edges->count + 1), error)) return FALSE;
  for (int64_t k = 0; k < edges->count; k++) {
    double weight = edges->weighted ? edges->weights[k] : 1;
    if (weight != 0)
      (void)ps_edges_add(&rows, row_of[edges->ends[2 * k]], row_of[edges->ends[2 * k + 1]], weight);
  }
  return graph_set_rows(self, context, directed, &rows, 1, error);
}

typedef struct {
  PredsubGraph *graph;
  gboolean directed;
  PsEdges edges;
} Build;

static gboolean build(gpointer data, GError **error) {
  Build *job = data;
  PsContext context = {.threads = worker_default_threads()};
  worker_start_team(context.threads);
  return graph_set_edges(job->graph, &context, job->directed, &job->edges, error);
}

static PredsubGraph *new_graph(gint64 vertices, PredsubArray *edges, PredsubArray *weights,
                               PredsubArray *names, PredsubArray *sides, gboolean directed,
                               GError **error) {
  gint64 start = g_get_monotonic_time(), count = edges ? predsub_array_get_rows(edges) : 0;
  const char *fault = NULL;
  if (!edges || !array_has_shape(edges, PREDSUB_ARRAY_INT32, count, 2))
    fault = "the edges must be 32-bit integers in two columns";
  else if (weights && !array_has_shape(weights, PREDSUB_ARRAY_FLOAT64, count, 0))
    fault = "the weights must be a vector of doubles, one for each edge";
  else if (names && !array_has_shape(names, PREDSUB_ARRAY_TEXT, vertices, 0))
    fault = "the names must be text, one for each vertex";
  if (fault) {
    fail(error, PREDSUB_ERROR_USAGE, "%s", fault);
    return NULL;
  }
  g_autoptr(PredsubArray) named =
      names ? predsub_array_ref(names) : graph_number_names(vertices, 0, error);
  g_autoptr(PredsubGraph) self = named ? graph_new_named(named, sides, error) : NULL;
  Build job = {self,
               directed,
               {(int32_t *)array_data(edges), weights ? (double *)array_data(weights) : NULL, count,
                count, weights != NULL}};
  if (!self || !worker_call(build, &job, error)) return NULL;
  self->read_seconds = seconds_since(start);
  return g_steal_pointer(&self);
}

PredsubGraph *predsub_graph_new(gint64 vertices, PredsubArray *edges, PredsubArray *weights,
                                PredsubArray *names, gboolean directed, GError **error) {
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  return new_graph(vertices, edges, weights, names, NULL, directed, error);
}

PredsubGraph *predsub_graph_new_bipartite(PredsubArray *sides, PredsubArray *edges,
                                          PredsubArray *weights, PredsubArray *names,
                                          GError **error) {
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  gint64 vertices = sides ? predsub_array_get_rows(sides) : 0;
  if (sides && array_has_shape(sides, PREDSUB_ARRAY_BOOLEAN, vertices, 0))
    return new_graph(vertices, edges, weights, names, sides, FALSE, error);
  fail(error, PREDSUB_ERROR_USAGE, "the sides must be a vector of booleans");
  return NULL;
}
