#include "graph-private.h"

#include "array-private.h"
#include "support.h"

G_DEFINE_FINAL_TYPE(PredsubGraph, predsub_graph, G_TYPE_OBJECT)

static void predsub_graph_init(PredsubGraph *self) {
  static const gint64 no_offsets[1];
  self->view.offsets = no_offsets;
  self->names = graph_number_names(0, 0, NULL);
  self->notices = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  self->vertex_attributes = array_list_new();
  self->labels = array_list_new();
  self->edge_attributes = array_list_new();
  self->graph_attributes = array_list_new();
}

/* Frees what a retitled graph borrows from its owner. */
static void clear_shared(PredsubGraph *self) {
  if (!self->mapping || self->stream) ps_graph_clear(&self->rows);
  g_clear_pointer(&self->mapping, mapping_free);
  row_log_clear(&self->log);
  if (self->stream) self->stream->free(self->stream);
  ps_events_clear(&self->events);
  g_clear_pointer(&self->parts, g_array_unref);
  if (self->view.row_of != self->view.vertex_of) free((void *)self->view.row_of);
  free((void *)self->view.vertex_of);
  predsub_array_unref(self->names);
  g_clear_pointer(&self->sides, predsub_array_unref);
  g_clear_pointer(&self->reading, g_variant_unref);
  g_free(self->manner);
  g_clear_pointer(&self->file_edges, predsub_array_unref);
  g_ptr_array_unref(self->notices);
  g_ptr_array_unref(self->edge_attributes);
  g_ptr_array_unref(self->graph_attributes);
}

static void predsub_graph_finalize(GObject *object) {
  PredsubGraph *self = PREDSUB_GRAPH(object);
  if (!self->owner) clear_shared(self);
  g_clear_object(&self->owner);
  g_free(self->title);
  g_ptr_array_unref(self->vertex_attributes);
  g_ptr_array_unref(self->labels);
  G_OBJECT_CLASS(predsub_graph_parent_class)->finalize(object);
}

static void predsub_graph_class_init(PredsubGraphClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = predsub_graph_finalize;
}

void graph_add_notice(PredsubGraph *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_ptr_array_add(self->notices, notice_new(format, arguments));
  va_end(arguments);
}

gint64 predsub_graph_get_vertex_count(PredsubGraph *self) {
  g_return_val_if_fail(self != NULL, 0);
  return self->view.vertices;
}

gint64 predsub_graph_get_edge_count(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), 0);
  return self->stream ? self->stream->census.edges
                      : self->view.offsets[ps_graph_rows(&self->rows)] / 2;
}

gboolean predsub_graph_is_directed(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), FALSE);
  return self->view.directed;
}

gboolean predsub_graph_is_weighted(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), FALSE);
  return self->stream ? self->stream->weighted : self->view.weights || self->weighted_apart;
}

gboolean predsub_graph_is_streamed(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), FALSE);
  return self->stream != NULL;
}

PredsubArray *predsub_graph_get_names(PredsubGraph *self) {
  g_return_val_if_fail(self != NULL, NULL);
  return self->names;
}

GPtrArray *predsub_graph_get_attributes(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  return self->vertex_attributes;
}

GPtrArray *predsub_graph_get_labels(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  return self->labels;
}

gboolean predsub_graph_add_attribute(PredsubGraph *self, PredsubArray *attribute, gboolean label,
                                     GError **error) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), FALSE);
  g_return_val_if_fail(attribute != NULL, FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  if (predsub_array_get_rows(attribute) != self->view.vertices)
    return fail(error, PREDSUB_ERROR_USAGE, "the attribute '%s' needs a row for each of the %s",
                predsub_array_get_name(attribute),
                counted(self->view.vertices, "vertex", "vertices").text);
  array_list_put(self->vertex_attributes, attribute);
  if (label) array_list_put(self->labels, attribute);
  return TRUE;
}

const char *const *predsub_graph_get_notices(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  return (const char *const *)self->notices->pdata;
}

const PredsubAdjacency *predsub_graph_get_adjacency(PredsubGraph *self) {
  g_return_val_if_fail(self != NULL, NULL);
  return &self->view;
}

PredsubArray *predsub_graph_get_sides(PredsubGraph *self) {
  g_return_val_if_fail(self != NULL, NULL);
  return self->sides;
}

GVariant *predsub_graph_get_reading(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  return self->reading;
}

void predsub_graph_set_title(PredsubGraph *self, const char *title) {
  g_return_if_fail(PREDSUB_IS_GRAPH(self));
  char *copy = title ? g_utf8_make_valid(title, -1) : NULL;
  g_free(self->title);
  self->title = copy;
}

PredsubGraph *predsub_graph_with_title(PredsubGraph *self, const char *title) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  PredsubGraph *copy = g_object_new(PREDSUB_TYPE_GRAPH, NULL);
  GPtrArray *attributes = copy->vertex_attributes, *labels = copy->labels;
  clear_shared(copy);
  const gsize start = offsetof(PredsubGraph, owner);
  memcpy((char *)copy + start, (const char *)self + start, sizeof *self - start);
  copy->owner = g_object_ref(self);
  copy->title = title ? g_utf8_make_valid(title, -1) : NULL;
  array_list_put_all(copy->vertex_attributes = attributes, self->vertex_attributes);
  array_list_put_all(copy->labels = labels, self->labels);
  g_object_set_data(G_OBJECT(copy), STORED_KEY, stored_of(self));
  return copy;
}

const char *predsub_graph_get_title(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  return self->title;
}

const PredsubEvents *predsub_graph_get_events(PredsubGraph *self) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  return self->events.starts ? &self->events_view : NULL;
}

const PredsubPart *predsub_graph_get_part(PredsubGraph *self, guint index) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  return self->parts && index < self->parts->len ? &g_array_index(self->parts, PredsubPart, index)
                                                 : NULL;
}

gint64 predsub_graph_find_vertex(PredsubGraph *self, const char *name) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), -1);
  g_return_val_if_fail(name != NULL, -1);
  int32_t row = find_row(self, name, FALSE);
  if (row < 0 && self->sides) row = find_row(self, name, TRUE);
  return row < 0 ? -1 : self->view.vertex_of[row];
}

static PredsubArray *list_edges(PredsubGraph *self, const PsGraph *a, PredsubArray **weights,
                                GError **error) {
  int64_t count = ps_graph_entries(a) / 2, at = 0;
  gboolean weighted = weights && a->weights;
  auto_free int32_t *ends = ps_alloc(count, 2 * sizeof(int32_t));
  auto_free double *values = ps_alloc(weighted ? count : 0, sizeof(double));
  if (!ends || !values) {
    fail_memory(error);
    return NULL;
  }
  for (int32_t row = 0; row < a->vertices; row++)
    for (int64_t entry = a->offsets[row]; entry < a->offsets[row + 1]; entry++) {
      if (a->targets[entry] < row) continue;
      if (weighted) values[at] = a->weights[entry];
      ends[2 * at] = self->view.vertex_of[row];
      ends[2 * at++ + 1] =
          self->view.vertex_of[a->targets[entry] - (a->directed ? a->vertices : 0)];
    }
  if (weights)
    *weights = weighted ? array_take("weight", PREDSUB_ARRAY_FLOAT64, count, 0,
                                     g_steal_pointer(&values), NULL)
                        : NULL;
  return array_take("edges", PREDSUB_ARRAY_INT32, count, 2, g_steal_pointer(&ends), error);
}

PredsubArray *predsub_graph_list_edges(PredsubGraph *self, PredsubArray **weights, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  if (self->stream || self->parts) {
    fail(error, PREDSUB_ERROR_USAGE, "%s",
         self->stream ? "a streamed graph does not hold its edges; read it without --stream"
                      : "the graph was split into layers or periods; read it again as a whole");
    return NULL;
  }
  if (!graph_check_lists(self, &(PsContext){.threads = 1}, error)) return NULL;
  g_auto(PsGraph) pairs = {0};
  PsGraph own = adjacency_of(self);
  if (!self->events_view.only) return list_edges(self, &own, weights, error);
  return events_form_pairs(&(PsContext){.threads = 1}, &self->events, self->view.vertices,
                           self->weighted_apart, &pairs, error)
             ? list_edges(self, &pairs, weights, error)
             : NULL;
}
