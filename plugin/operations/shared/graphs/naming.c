#include "naming.h"

#include "name-order.h"

#include <string.h>

/* An attribute that tells vertices apart, where a class or a colour would not. */
typedef struct {
  PredsubArray *values; /* text, or NULL if the graph has no such attribute */
  const char *title;
  const char *unfit; /* a value that is empty or repeated */
} Labels;

static void labels_clear(Labels *labels) { g_clear_pointer(&labels->values, predsub_array_unref); }

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Labels, labels_clear)

static gboolean is_label_title(const char *title) {
  static const char *const titles[] = {"name",        "_nx_name", "label",  "shared name",
                                       "shared_name", "names",    "labels", "vertex.names"};
  for (gsize k = 0; k < G_N_ELEMENTS(titles); k++)
    if (g_ascii_strcasecmp(title, titles[k]) == 0) return TRUE;
  return FALSE;
}

/* The number of distinct texts that are not empty. `order` sorts them. */
static gint64 count_distinct(PredsubArray *texts, const int32_t *order) {
  gint64 distinct = 0;
  for (gint64 k = 0; k < predsub_array_get_rows(texts); k++)
    distinct += strcmp(predsub_array_get_text(texts, order[k]),
                       k == 0 ? "" : predsub_array_get_text(texts, order[k - 1])) != 0;
  return distinct;
}

/* Whether the names are what a program makes up: 0, 1, 2 or n0, n1, n2. */
static gboolean are_numbers(PredsubArray *names) {
  for (gint64 k = 0; k < predsub_array_get_rows(names); k++) {
    const char *name = predsub_array_get_text(names, k);
    name += *name == 'n';
    if (!name_is_number(name, strlen(name))) return FALSE;
  }
  return TRUE;
}

/* Finds the first attribute that could name the vertices: it has a title such as "label", differs
 * from the names, and has more than half as many distinct values as there are vertices. It finds
 * none if the user chose the names, or if they are themselves such labels and not numbers. */
static gboolean find_labels(PredsubGraph *graph, Labels *labels, GError **error) {
  GPtrArray *attributes = predsub_graph_get_attributes(graph);
  GVariant *reading = predsub_graph_get_reading(graph);
  const char *naming = NULL;
  gboolean chosen = FALSE;
  if (reading) {
    g_variant_lookup(reading, "names", "&s", &naming);
    g_variant_lookup(reading, "names_given", "b", &chosen);
  }
  if (chosen || (naming && is_label_title(naming) && !are_numbers(predsub_graph_get_names(graph))))
    return TRUE;
  for (guint k = 0; !labels->values && k < attributes->len; k++) {
    PredsubArray *attribute = attributes->pdata[k];
    const char *title = predsub_array_get_name(attribute);
    /* An attribute "id" counts too if the vertices are named only by their positions, unless it is
     * a file's own numbering. The columns of --labels do not count: they were joined by the names,
     * so they cannot contradict them. */
    if (!(is_label_title(title) ||
          (reading && !naming && strcmp(title, "id") == 0 &&
           (predsub_array_get_element_type(attribute) == PREDSUB_ARRAY_TEXT ||
            !g_variant_lookup(reading, "file", "&s", NULL)))) ||
        g_ptr_array_find(predsub_graph_get_labels(graph), attribute, NULL))
      continue;
    g_autoptr(PredsubArray) texts = array_as_text(attribute, error);
    if (!texts) return FALSE;
    if (g_bytes_equal(predsub_array_get_bytes(texts),
                      predsub_array_get_bytes(predsub_graph_get_names(graph))))
      continue;
    auto_free int32_t *order = names_sort(texts);
    if (!order) return fail_memory(error);
    if (2 * count_distinct(texts, order) > predsub_array_get_rows(texts))
      *labels = (Labels){predsub_array_ref(texts), predsub_array_get_name(attribute),
                         names_first_unfit(texts, order)};
  }
  return TRUE;
}

/* How well the labels agree when the vertices of A and B are matched by name. */
typedef struct {
  gint64 shared;
  gint64 conflicts;  /* shared names whose labels differ */
  gint64 example[2]; /* the vertices of the first of those */
} Agreement;

static Agreement compare_labels(PredsubGraph *graphs[2], const Labels labels[2]) {
  Agreement found = {0};
  const PredsubAdjacency *a = predsub_graph_get_adjacency(graphs[0]);
  for (int32_t vertex = 0; vertex < a->vertices; vertex++) {
    int32_t row =
        find_row(graphs[1], predsub_array_get_text(predsub_graph_get_names(graphs[0]), vertex),
                 is_right_row(graphs[0], a->row_of[vertex]));
    found.shared += row >= 0;
    if (row < 0 || !labels[0].values || !labels[1].values) continue;
    int32_t other = predsub_graph_get_adjacency(graphs[1])->vertex_of[row];
    const char *own = predsub_array_get_text(labels[0].values, vertex),
               *theirs = predsub_array_get_text(labels[1].values, other);
    if (*own && *theirs && strcmp(own, theirs) != 0 && found.conflicts++ == 0) {
      found.example[0] = vertex;
      found.example[1] = other;
    }
  }
  return found;
}

/* How many of a graph's labels are names in the other graph. */
static gint64 count_known(PredsubArray *labels, PredsubGraph *other) {
  gint64 known = 0;
  for (gint64 k = 0; k < predsub_array_get_rows(labels); k++)
    known += predsub_graph_find_vertex(other, predsub_array_get_text(labels, k)) >= 0;
  return known;
}

static gboolean fail_conflict(PredsubGraph *a, const Labels labels[2], Agreement found,
                              GError **error) {
  const Labels *faulty = labels[0].unfit ? &labels[0] : &labels[1];
  return fail(
      error, PREDSUB_ERROR_DATA,
      "the vertex %s is labelled %s in A and %s in B, and the labels cannot match the "
      "graphs either, as %s%s; mend the attribute '%s', or give --names id if the ids are right",
      quoted(predsub_array_get_text(predsub_graph_get_names(a), found.example[0]), -1).text,
      quoted(predsub_array_get_text(labels[0].values, found.example[0]), -1).text,
      quoted(predsub_array_get_text(labels[1].values, found.example[1]), -1).text,
      *faulty->unfit ? "two vertices are labelled " : "some vertices have none",
      *faulty->unfit ? quoted(faulty->unfit, -1).text : "", faulty->title);
}

/* Sets `attribute` if two graphs must be matched by their labels, and otherwise leaves it. */
static gboolean judge_pair(PredsubGraph *graphs[2], const char **attribute, GError **error) {
  g_auto(Labels) a = {0}, b = {0};
  if (!find_labels(graphs[0], &a, error) || !find_labels(graphs[1], &b, error)) return FALSE;
  if (!a.values && !b.values) return TRUE;
  const Labels labels[2] = {a, b};
  Agreement found = compare_labels(graphs, labels);
  if (a.unfit || b.unfit)
    return found.conflicts == 0 || fail_conflict(graphs[0], labels, found, error);
  /* Where one graph alone has labels, the other's names may be those labels. */
  gboolean by_labels = a.values && b.values
                           ? found.conflicts > 0 || found.shared == 0
                           : count_known(a.values ? a.values : b.values,
                                         graphs[a.values ? 1 : 0]) >= MAX(found.shared, 1);
  if (by_labels) *attribute = g_intern_string(b.values ? b.title : a.title);
  return TRUE;
}

gboolean name_by_labels(PredsubGraph **graphs, const char *const *titles, guint count,
                        const char **attribute, GError **error) {
  *attribute = NULL;
  for (guint k = 1; k < count; k++) {
    if (judge_pair((PredsubGraph *[]){graphs[0], graphs[k]}, attribute, error)) continue;
    if (count > 2) g_prefix_error(error, "with %s as A and %s as B, ", titles[0], titles[k]);
    return FALSE;
  }
  for (guint k = 0; *attribute && k < count; k++) {
    g_auto(Labels) labels = {0};
    if (!find_labels(graphs[k], &labels, error)) return FALSE;
    g_autoptr(PredsubGraph) copy =
        labels.values ? copy_with_names(graphs[k], labels.values, error) : g_object_ref(graphs[k]);
    if (!copy) return FALSE;
    g_set_object(&graphs[k], copy);
  }
  return TRUE;
}
