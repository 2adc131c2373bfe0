#include "edges.h"

#include "inputs.h"

#include <string.h>

static void edge_list_clear(gpointer data) {
  EdgeList *list = data;
  g_free(list->title);
  g_clear_pointer(&list->ends, predsub_array_unref);
  g_clear_pointer(&list->weights, predsub_array_unref);
}

PredsubGraph *edges_vertices(PredsubResult *result) {
  PredsubGraph *own = predsub_result_get_graph(result);
  g_autoptr(PredsubTable) scores = own ? NULL : predsub_result_get_table(result, "scores", NULL);
  return own ? own : predsub_table_get_graph(scores); /* which the result keeps alive */
}

/* The name of a file, with its own folder if asked. A page may be sent on, so it gets no more. */
static char *file_title(const char *path, gboolean with_folder) {
  if (strcmp(path, "-") == 0 || g_str_has_prefix(path, "/dev/")) return g_strdup("standard input");
  g_autofree char *whole = g_canonicalize_filename(path, NULL), *above = g_path_get_dirname(whole),
                  *folder = g_filename_display_basename(above),
                  *name = g_filename_display_basename(path);
  return with_folder ? g_build_filename(folder, name, NULL) : g_steal_pointer(&name);
}

/* Such as "before.csv" or "layer 2". Two graphs never get the same title. */
static char *input_title(const Command *command, guint index) {
  GPtrArray *paths = command->paths;
  const Flag *flag = inputs_dividing_flag(command);
  if (flag && strcmp(flag->values->pdata[0], flag->values->pdata[1]) != 0) {
    g_autofree char *value = file_title(flag->values->pdata[index], FALSE);
    return g_strdup_printf("%s %s", member(flag->option, "name"), value);
  }
  for (int with_folder = 0; with_folder < 2; with_folder++) {
    g_autofree char *own = file_title(paths->pdata[index], with_folder),
                    *other = file_title(paths->pdata[paths->len - 1 - index], with_folder);
    if (paths->len == 1 || strcmp(own, other) != 0) return g_steal_pointer(&own);
  }
  g_autofree char *name = file_title(paths->pdata[index], FALSE);
  return g_strdup_printf("%s (%c)", name, 'A' + index);
}

/* Turns the input's vertices into those shown. `origins` has the input's vertex for each of those.
 */
static gboolean renumber(PredsubArray *edges, PredsubGraph *input, PredsubArray *origins,
                         GError **error) {
  gint64 vertices = predsub_graph_get_vertex_count(input);
  g_autoptr(PredsubArray) places =
      predsub_array_new_blank("places", PREDSUB_ARRAY_INT32, vertices, 0, error);
  if (!places) return FALSE;
  gint32 *place = data_of(places), *ends = data_of(edges);
  const gint32 *origin = data_of(origins);
  memset(place, -1, (gsize)vertices * sizeof(gint32));
  for (gint32 shown = 0; shown < predsub_array_get_rows(origins); shown++)
    if (origin[shown] >= 0) place[origin[shown]] = shown;
  for (gint64 k = 0, count = 2 * predsub_array_get_rows(edges); k < count; k++)
    ends[k] = place[ends[k]];
  return TRUE;
}

static gboolean add_inputs(GArray *lists, const Command *command, PredsubResult *result,
                           GError **error) {
  JsonArray *inputs = command_inputs(command);
  for (guint k = 0; k < json_array_get_length(inputs); k++) {
    g_autoptr(PredsubGraph) graph = NULL;
    g_object_get(command->operation, member(json_array_get_object_element(inputs, k), "name"),
                 &graph, NULL);
    PredsubArray *origins = predsub_result_find_array(result, k == 0 ? "vertex_a" : "vertex_b");
    EdgeList list = {input_title(command, k)};
    list.ends = predsub_graph_list_edges(graph, &list.weights, error);
    g_array_append_val(lists, list);
    if (!list.ends || (origins && !renumber(list.ends, graph, origins, error))) return FALSE;
  }
  return TRUE;
}

/* Some rows of an array of numbers, which share its memory. */
static PredsubArray *slice(PredsubArray *whole, const char *name, gint64 first, gint64 count) {
  enum { ROW_BYTES = 8 }; /* two ends, or one weight */
  g_autoptr(GBytes) bytes = g_bytes_new_from_bytes(
      predsub_array_get_bytes(whole), (gsize)first * ROW_BYTES, (gsize)count * ROW_BYTES);
  return predsub_array_new(name, predsub_array_get_element_type(whole), count,
                           predsub_array_get_columns(whole), bytes, NULL);
}

static void add_kept(GArray *lists, PredsubResult *result) {
  PredsubArray *titles = predsub_result_find_array(result, "kept_titles"),
               *counts = predsub_result_find_array(result, "kept_counts"),
               *ends = predsub_result_find_array(result, "kept_ends"),
               *weights = predsub_result_find_array(result, "kept_weights");
  for (gint64 k = 0, first = 0; k < predsub_array_get_rows(titles); k++) {
    gint64 count = (gint64)predsub_array_get_number(counts, k, 0);
    EdgeList list = {g_utf8_make_valid(predsub_array_get_text(titles, k), -1),
                     slice(ends, "edges", first, count),
                     weights ? slice(weights, "weight", first, count) : NULL};
    g_array_append_val(lists, list);
    first += count;
  }
}

GArray *edges_list(const Command *command, PredsubResult *result, GError **error) {
  g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(EdgeList));
  g_array_set_clear_func(lists, edge_list_clear);
  if (command_takes_list(command))
    add_kept(lists, result);
  else if (!add_inputs(lists, command, result, error))
    return NULL;
  return g_steal_pointer(&lists);
}

gboolean edges_equal(GArray *a, GArray *b) {
  gboolean same = a->len == b->len;
  for (guint k = 0; same && k < a->len; k++)
    same = g_bytes_equal(predsub_array_get_bytes(g_array_index(a, EdgeList, k).ends),
                         predsub_array_get_bytes(g_array_index(b, EdgeList, k).ends));
  return same;
}

/* Counts the edges to pool, and copies them too unless `ends` is NULL. With `all`, the negative
 * ones are among them, and each weighs 1. */
static gint64 gather(GArray *lists, gboolean all, gint32 *ends, double *weights) {
  gint64 count = 0;
  for (guint k = 0; k < lists->len; k++) {
    const EdgeList *list = &g_array_index(lists, EdgeList, k);
    const gint32 *own = data_of(list->ends);
    const double *own_weights = list->weights && !all ? data_of(list->weights) : NULL;
    for (gint64 edge = 0, rows = predsub_array_get_rows(list->ends); edge < rows; edge++) {
      double weight = own_weights ? own_weights[edge] : 1;
      if (own[2 * edge] < 0 || own[2 * edge + 1] < 0 || weight <= 0) continue;
      if (ends) {
        memcpy(ends + 2 * count, own + 2 * edge, 2 * sizeof(gint32));
        weights[count] = weight;
      }
      count++;
    }
  }
  return count;
}

static PredsubGraph *build(GArray *lists, gboolean all, PredsubGraph *like, GError **error) {
  gint64 count = gather(lists, all, NULL, NULL);
  if (lists->len == 1 && count == predsub_graph_get_edge_count(like)) return g_object_ref(like);
  g_autoptr(PredsubArray) ends =
      predsub_array_new_blank("edges", PREDSUB_ARRAY_INT32, count, 2, error);
  g_autoptr(PredsubArray) weights =
      ends ? predsub_array_new_blank("weight", PREDSUB_ARRAY_FLOAT64, count, 0, error) : NULL;
  if (!weights) return NULL;
  gather(lists, all, data_of(ends), data_of(weights));
  PredsubArray *sides = predsub_graph_get_sides(like), *names = predsub_graph_get_names(like);
  return sides ? predsub_graph_new_bipartite(sides, ends, weights, names, error)
               : predsub_graph_new(predsub_graph_get_vertex_count(like), ends, weights, names,
                                   predsub_graph_is_directed(like), error);
}

PredsubGraph *edges_pool(GArray *lists, PredsubGraph *like, GError **error) {
  return build(lists, FALSE, like, error);
}

PredsubGraph *edges_join(GArray *lists, PredsubGraph *like, GError **error) {
  return build(lists, TRUE, like, error);
}
