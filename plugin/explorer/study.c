#include "study.h"

#include "labels.h"

#include <math.h>
#include <string.h>

static void study_clear(gpointer data) {
  Study *study = data;
  g_clear_object(&study->operation);
  g_free(study->communities_option);
  g_clear_object(&study->result);
  g_clear_pointer(&study->lists, g_array_unref);
  g_clear_object(&study->pooled);
  g_clear_object(&study->map);
  g_clear_pointer(&study->communities, predsub_array_unref);
  g_clear_object(&study->clustering);
  g_clear_object(&study->prediction);
  g_ptr_array_unref(study->notes);
}

Study *study_ref(Study *study) { return g_atomic_rc_box_acquire(study); }

void study_unref(Study *study) { g_atomic_rc_box_release_full(study, study_clear); }

static PredsubResult *run(PredsubOperation *operation, const Runner *runner, GError **error) {
  if (runner->watch) runner->watch(operation, runner->data);
  return predsub_operation_run(operation, runner->cancellable, error);
}

static gboolean has_option(PredsubOperation *operation, const char *name) {
  return g_object_class_find_property(G_OBJECT_GET_CLASS(operation), name) != NULL;
}

static gboolean is_ranked(const Study *study) {
  int ranked = 0;
  g_object_get(study->operation, "transform", &ranked, NULL);
  return ranked != 0;
}

/* Another operation, with the seed, the threads and the transform of the study's own. */
static PredsubOperation *new_step(const Study *study, const char *name, const char *input,
                                  gpointer value, GError **error) {
  PredsubOperation *step = predsub_operation_new(name, error);
  gint64 seed = 0;
  int threads = 0;
  g_object_get(study->operation, "seed", &seed, "threads", &threads, NULL);
  if (step) g_object_set(step, input, value, "seed", seed, "threads", threads, NULL);
  if (step && has_option(step, "transform"))
    g_object_set(step, "transform", is_ranked(study), NULL);
  return step;
}

/* A step that fails leaves a note, and the page goes without it. Only cancelling ends the study. */
static gboolean note_failure(Study *study, const char *what, GError *taken, GError **error) {
  if (g_error_matches(taken, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    g_propagate_error(error, taken);
    return FALSE;
  }
  g_ptr_array_add(study->notes, g_strdup_printf("%s: %s", what, taken->message));
  g_error_free(taken);
  return TRUE;
}

static gboolean has_same_graphs(const Study *a, const Study *b) {
  return edges_equal(a->lists, b->lists) && is_ranked(a) == is_ranked(b) &&
         g_bytes_equal(predsub_array_get_bytes(predsub_graph_get_names(a->pooled)),
                       predsub_array_get_bytes(predsub_graph_get_names(b->pooled)));
}

static gboolean make_map(Study *study, const Study *earlier, const Runner *runner, GError **error) {
  if (earlier && earlier->map && has_same_graphs(study, earlier)) {
    study->map = g_object_ref(earlier->map);
    return TRUE;
  }
  GError *failure = NULL;
  g_autoptr(PredsubOperation) layout = new_step(study, "layout", "graph", study->pooled, &failure);
  study->map = layout ? run(layout, runner, &failure) : NULL;
  return study->map || note_failure(study, "there is no map", failure, error);
}

static gboolean take_column(Study *study, PredsubArray *column, GError **error) {
  gint64 count = predsub_array_get_rows(column);
  study->communities = predsub_array_new_blank("community", PREDSUB_ARRAY_INT32, count, 0, error);
  gint32 *numbers = study->communities ? data_of(study->communities) : NULL;
  for (gint64 vertex = 0; numbers && vertex < count; vertex++) {
    double value = predsub_array_get_number(column, vertex, 0);
    if (predsub_array_get_element_type(column) == PREDSUB_ARRAY_TEXT || value < 0 ||
        value > G_MAXINT32 || value > floor(value))
      return fail_usage(
          error,
          "--communities needs a column of whole numbers that are not negative, which '%s' is not; "
          "the page can colour by any column",
          study->communities_option);
    numbers[vertex] = isnan(value) ? 0 : (gint32)value;
  }
  return numbers != NULL;
}

static PredsubArray *find_attribute(PredsubGraph *graph, const char *name) {
  GPtrArray *attributes = predsub_graph_get_attributes(graph);
  for (guint k = 0; k < attributes->len; k++)
    if (strcmp(predsub_array_get_name(attributes->pdata[k]), name) == 0)
      return attributes->pdata[k];
  return NULL;
}

/* A comparison that found communities has tested their ties, so the page shows those. */
static gboolean find_communities(Study *study, const Runner *runner, GError **error) {
  PredsubArray *tested = predsub_result_find_array(study->result, "community"),
               *column = find_attribute(edges_vertices(study->result), study->communities_option);
  gboolean automatic = strcmp(study->communities_option, "auto") == 0;
  if (tested) return (study->communities = predsub_array_ref(tested)) != NULL;
  if (column && !automatic) return take_column(study, column, error);
  g_autoptr(PredsubOperation) cluster = new_step(study, "cluster", "graph", study->pooled, error);
  if (!cluster) return FALSE;
  if (!predsub_operation_set_option(cluster, "groups", study->communities_option, NULL))
    return fail_usage(error, "--communities takes auto, a number up to %d or a column, not '%s'",
                      PREDSUB_MAX_DIM, study->communities_option);
  if (g_ascii_strtoll(study->communities_option, NULL, 10) >
      predsub_graph_get_vertex_count(study->pooled))
    return fail_usage(error, "--communities %s is more than the graph has vertices",
                      study->communities_option);
  GError *failure = NULL;
  PredsubResult *found = study->clustering = run(cluster, runner, &failure);
  if (found) study->communities = predsub_array_ref(predsub_result_find_array(found, "group"));
  return found || note_failure(study, "no communities were found", failure, error);
}

static gboolean predict_labels(Study *study, const Runner *runner, GError **error) {
  PredsubGraph *graph = edges_vertices(study->result);
  const char *column = study->lists->len == 1 ? labels_to_predict(graph) : NULL;
  if (!column) return TRUE;
  GError *failure = NULL;
  g_autoptr(PredsubOperation) classify = new_step(study, "classify", "graph", graph, &failure);
  if (classify) g_object_set(classify, "by", column, NULL);
  study->prediction = classify ? run(classify, runner, &failure) : NULL;
  return study->prediction || note_failure(study, "no labels were predicted", failure, error);
}

Study *study_new(const Command *command, PredsubOperation *operation,
                 const char *communities_option, const Study *earlier, const Runner *runner,
                 GError **error) {
  g_autoptr(Study) study = g_atomic_rc_box_new0(Study);
  *study =
      (Study){g_object_ref(operation), g_strdup(communities_option ? communities_option : "auto"),
              .notes = g_ptr_array_new_with_free_func(g_free)};
  if (has_option(operation, "positions")) g_object_set(operation, "positions", TRUE, NULL);
  if (has_option(operation, "keep-edges")) g_object_set(operation, "keep-edges", TRUE, NULL);
  gboolean made =
      (study->result = run(operation, runner, error)) &&
      (study->lists = edges_list(command, study->result, error)) &&
      (study->pooled = edges_pool(study->lists, edges_vertices(study->result), error)) &&
      find_communities(study, runner, error) && predict_labels(study, runner, error) &&
      make_map(study, earlier, runner, error);
  return made ? g_steal_pointer(&study) : NULL;
}

const int STUDY_TOPS[LIST_KINDS] = {[LIST_LINKS] = 8, [LIST_SIMILAR] = 10};

/* Whether a name leads to another vertex than its own, as where two sides share names. */
static gboolean has_shared_names(PredsubGraph *graph) {
  PredsubArray *names = predsub_graph_get_names(graph);
  for (gint64 vertex = 0; vertex < predsub_array_get_rows(names); vertex++)
    if (predsub_graph_find_vertex(graph, predsub_array_get_text(names, vertex)) != vertex)
      return TRUE;
  return FALSE;
}

/* The same two-mode graph, with each vertex named by its row. The rows follow the order of the
 * names, so they stay as they are, and so does every random choice. */
static PredsubGraph *numbered(PredsubGraph *graph, GError **error) {
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(graph);
  GString *text = g_string_new(NULL);
  for (gint32 vertex = 0; vertex < rows->vertices; vertex++)
    g_string_append_printf(text, "%d%c", rows->row_of[vertex], '\0');
  g_autoptr(GBytes) bytes = g_string_free_to_bytes(text);
  g_autoptr(PredsubArray) names =
      predsub_array_new("name", PREDSUB_ARRAY_TEXT, rows->vertices, 0, bytes, error);
  g_autoptr(PredsubArray) weights = NULL;
  g_autoptr(PredsubArray) ends = names ? predsub_graph_list_edges(graph, &weights, error) : NULL;
  return ends ? predsub_graph_new_bipartite(predsub_graph_get_sides(graph), ends, weights, names,
                                            error)
              : NULL;
}

/* In a two-mode graph, links serves the right side only if its vertices are named as sources. If
 * the sides share names, that takes a copy of the graph with other names. */
static PredsubOperation *new_links(const Study *study, PredsubModel *model, GError **error) {
  PredsubGraph *graph = predsub_model_get_graph(model);
  if (!predsub_graph_get_sides(graph)) return new_step(study, "links", "model", model, error);
  g_autoptr(PredsubGraph) copy = NULL;
  if (has_shared_names(graph) && !(graph = copy = numbered(graph, error))) return NULL;
  PredsubArray *names = predsub_graph_get_names(graph);
  gint64 count = predsub_array_get_rows(names);
  g_autofree const char **sources = g_new0(const char *, (gsize)count + 1);
  for (gint64 k = 0; k < count; k++) sources[k] = predsub_array_get_text(names, k);
  PredsubOperation *links = copy ? new_step(study, "links", "graph", copy, error)
                                 : new_step(study, "links", "model", model, error);
  if (links) g_object_set(links, "sources", sources, NULL);
  return links;
}

static PredsubResult *find_links(const Study *study, PredsubModel *model, const Runner *runner,
                                 GError **error) {
  g_autoptr(PredsubOperation) links = new_links(study, model, error);
  if (!links || !predsub_operation_set_option(links, "method", "blend", error)) return NULL;
  g_object_set(links, "top", STUDY_TOPS[LIST_LINKS], NULL);
  g_autoptr(GError) failure = NULL;
  PredsubResult *found = run(links, runner, &failure);
  if (g_error_matches(failure, PREDSUB_ERROR, PREDSUB_ERROR_DATA) &&
      predsub_operation_set_option(links, "method", "model", NULL))
    found = predsub_operation_run(links, runner->cancellable, NULL);
  if (!found) g_propagate_error(error, g_steal_pointer(&failure));
  return found;
}

static PredsubResult *find_similar(const Study *study, PredsubModel *model, const Runner *runner,
                                   GError **error) {
  PredsubArray *kind = predsub_model_find_array(model, "kind");
  g_autoptr(PredsubOperation) similar =
      kind && g_str_equal(predsub_array_get_text(kind, 0), "features")
          ? new_step(study, "similar", "model", model, error)
          : new_step(study, "similar", "graph", predsub_model_get_graph(model), error);
  if (!similar) return NULL;
  g_object_set(similar, "top", STUDY_TOPS[LIST_SIMILAR], NULL);
  return run(similar, runner, error);
}

PredsubResult *study_find_lists(const Study *study, ListKind kind, const Runner *runner,
                                GError **error) {
  PredsubModel *model = predsub_result_get_model(study->result);
  if (model) return (kind == LIST_LINKS ? find_links : find_similar)(study, model, runner, error);
  fail_usage(error, "%s are found for one graph only",
             kind == LIST_LINKS ? "missing links" : "similar vertices");
  return NULL;
}
