#include "vertex-groups.h"

#include "name-order.h"

#include <string.h>

void vertex_groups_clear(VertexGroups *self) {
  g_clear_pointer(&self->names, g_ptr_array_unref);
  free((void *)self->groups.group);
  *self = (VertexGroups){0};
}

/* A column as text. If two graphs were matched, the second graph's values fill in those that are
 * empty. They are in the column with the suffix "_b" (see copy_attributes). */
static PredsubArray *values_of(PredsubGraph *graph, PredsubArray *column, GError **error) {
  g_autofree char *title = g_strconcat(predsub_array_get_name(column), "_b", NULL);
  PredsubArray *twin = find_attribute(graph, title);
  g_autoptr(PredsubArray) own = array_as_text(column, error);
  g_autoptr(PredsubArray) other = own ? array_as_text(twin ? twin : own, error) : NULL;
  g_auto(TextList) values = {0};
  for (gint64 k = 0; other && k < predsub_array_get_rows(own); k++) {
    const char *value = predsub_array_get_text(own, k);
    if (!text_list_add(&values, *value ? value : predsub_array_get_text(other, k), -1, error))
      return NULL;
  }
  return other ? text_list_finish(&values, "values", error) : NULL;
}

/* The vertices that share one value, as a range of the vertices sorted by value. */
typedef struct {
  int32_t first, size;
} Run;

static int compare_sizes(gconstpointer a, gconstpointer b) {
  return ((const Run *)b)->size - ((const Run *)a)->size;
}

static int compare_firsts(const void *a, const void *b) {
  return ((const Run *)a)->first - ((const Run *)b)->first;
}

/* Makes a group of each run, in the order of their values. If there are too many, the smallest are
 * merged into a last group, "(others)". */
static gboolean take_runs(VertexGroups *self, PredsubGraph *graph, PredsubArray *values,
                          const int32_t *order, GArray *runs, GError **error) {
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(graph);
  int32_t *group = ps_alloc(rows->vertices, sizeof(int32_t));
  if (!(self->groups.group = group)) return fail_memory(error);
  memset(group, -1, (gsize)rows->vertices * sizeof(int32_t));
  guint named = runs->len <= PS_MOST_VERTEX_GROUPS ? runs->len : PS_MOST_VERTEX_GROUPS - 1;
  g_array_sort(runs, compare_sizes);
  qsort(runs->data, named, sizeof(Run), compare_firsts);
  self->names = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < runs->len; k++) {
    Run run = g_array_index(runs, Run, k);
    if (k <= named)
      g_ptr_array_add(
          self->names,
          g_strdup(k < named ? predsub_array_get_text(values, order[run.first]) : "(others)"));
    for (int32_t at = run.first; at < run.first + run.size; at++)
      group[rows->row_of[order[at]]] = (int32_t)MIN(k, named);
  }
  self->groups.count = (int)self->names->len;
  return TRUE;
}

/* Takes the groups from a column if it is suitable, and otherwise leaves the title NULL. It must
 * have from 2 to `most` distinct values, with at least two vertices for each on average. If `most`
 * is 0, any column that has a value is suitable. Returns FALSE only for an error. */
static gboolean try_column(VertexGroups *self, PredsubGraph *graph, PredsubArray *column,
                           guint most, GError **error) {
  if (predsub_array_get_columns(column) > 0) return TRUE;
  g_autoptr(PredsubArray) values = values_of(graph, column, error);
  if (!values) return FALSE;
  auto_free int32_t *order = names_sort(values);
  if (!order) return fail_memory(error);
  g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
  guint labelled = 0;
  const char *last = "";
  for (int32_t k = 0; k < predsub_array_get_rows(values); k++) {
    const char *value = predsub_array_get_text(values, order[k]);
    if (!*value || strcmp(value, "NA") == 0) continue;
    if (strcmp(value, last) != 0) g_array_append_vals(runs, &(Run){k, 0}, 1);
    g_array_index(runs, Run, runs->len - 1).size++;
    labelled++;
    last = value;
  }
  if (most > 0 ? runs->len < 2 || runs->len > MIN(most, labelled / 2) : runs->len == 0) return TRUE;
  self->title = predsub_array_get_name(column);
  return take_runs(self, graph, values, order, runs, error);
}

static gboolean fail_column(PredsubGraph *graph, const char *option, const char *requested,
                            GError **error) {
  GPtrArray *attributes = predsub_graph_get_attributes(graph);
  g_autoptr(GString) titles = g_string_new(attributes->len > 0 ? "there is" : "give --labels");
  for (guint k = 0; k < attributes->len; k++)
    g_string_append_printf(titles, "%s %s", k > 0 ? "," : "",
                           quoted(predsub_array_get_name(attributes->pdata[k]), -1).text);
  if (g_str_equal(option, "ties-by")) g_string_append(titles, "; or name community or none");
  return fail(error, PREDSUB_ERROR_DATA, "--%s names %s, which no vertex has a value for; %s",
              option, quoted(requested, -1).text, titles->str);
}

gboolean vertex_groups_init(VertexGroups *self, PredsubOperation *operation, const char *option,
                            PredsubGraph *graph, GError **error) {
  g_autofree char *requested = NULL;
  g_object_get(operation, option, &requested, NULL);
  *self = (VertexGroups){0};
  if (requested && *requested) {
    PredsubArray *column = find_attribute(graph, requested);
    return (!column || try_column(self, graph, column, 0, error)) &&
           (self->title || fail_column(graph, option, requested, error));
  }
  /* The first round takes only a column with few enough groups that none need be merged. The second
   * allows any number. */
  GPtrArray *labels = predsub_graph_get_labels(graph);
  for (int many = 0; many < 2; many++)
    for (guint k = 0; !self->title && k < labels->len; k++)
      if (!try_column(self, graph, labels->pdata[k], many ? G_MAXUINT : PS_MOST_VERTEX_GROUPS,
                      error))
        return FALSE;
  return TRUE;
}
