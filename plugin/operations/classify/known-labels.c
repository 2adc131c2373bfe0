#include "known-labels.h"

#include "name-order.h"
#include "report.h"
#include "title-words.h"
#include "vertex-groups.h"

enum { MOST_CLASSES = 2000 };

void known_labels_clear(KnownLabels *self) {
  g_clear_pointer(&self->names, predsub_array_unref);
  free((void *)self->labels.vertices);
  free((void *)self->labels.truth);
}

/* Without --by, it is the only column of labels, or else the first whose values recur. */
static PredsubArray *choose_column(PredsubOperation *operation, PredsubGraph *graph,
                                   PredsubResult *result, GError **error) {
  GPtrArray *labels = predsub_graph_get_labels(graph);
  gboolean named = predsub_operation_is_given(operation, "by");
  if (!named && labels->len == 1 && predsub_array_get_columns(labels->pdata[0]) == 0)
    return labels->pdata[0];
  g_auto(VertexGroups) groups = {0};
  if (!vertex_groups_init(&groups, operation, "by", graph, error)) return NULL;
  if (!groups.title)
    fail(error, PREDSUB_ERROR_USAGE, "%s",
         labels->len > 0
             ? "no column of --labels has values that recur; name the one to predict with --by"
             : "classify needs known labels: give --labels, a table with the names of some "
               "vertices and "
               "their labels, or name an attribute of the graph with --by");
  else if (!named)
    report_warning(result, "predicting the column %s; --by names another",
                   quoted(groups.title, -1).text);
  return groups.title ? find_attribute(graph, groups.title) : NULL;
}

/* Lists a pair of a row and a class for each label. A cell may have several, parted by |. The
 * classes are numbered as they come. */
static gboolean list_labels(PredsubGraph *graph, PredsubArray *cells, TextList *names,
                            PsEdges *pairs, GError **error) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GString) label = g_string_new(NULL);
  for (int32_t row = 0; row < view->vertices && names->count <= MOST_CLASSES; row++)
    for (const char *text = predsub_array_get_text(cells, view->vertex_of[row]); *text;
         text += *text == '|') {
      gsize length = strcspn(text, "|");
      const char *name =
          g_strstrip(g_string_append_len(g_string_truncate(label, 0), text, (gssize)length)->str);
      text += length;
      if (is_word_for_gap(name)) continue;
      if (!g_hash_table_contains(numbers, name)) {
        g_hash_table_insert(numbers, g_strdup(name), GINT_TO_POINTER((int)names->count));
        if (!text_list_add(names, name, -1, error)) return FALSE;
      }
      if (!check_status(
              ps_edges_add(pairs, row, GPOINTER_TO_INT(g_hash_table_lookup(numbers, name)), 1),
              error))
        return FALSE;
    }
  return TRUE;
}

static gboolean check_classes(const KnownLabels *self, PredsubArray *names, int64_t labels,
                              GError **error) {
  enum { FEW = 30 }; /* so few labels may well all differ */
  gint64 classes = predsub_array_get_rows(names);
  Short title = quoted(self->title, -1);
  if (classes == 0)
    return fail(error, PREDSUB_ERROR_DATA, "no vertex has a label in the column %s", title.text);
  if (classes == 1)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "all the known labels in the column %s are %s; label some vertices that are not, too",
        title.text, quoted(predsub_array_get_text(names, 0), -1).text);
  if (classes > MOST_CLASSES)
    return fail(error, PREDSUB_ERROR_DATA,
                "the column %s has more different labels than the limit of %s", title.text,
                grouped(MOST_CLASSES).text);
  const char *first = predsub_array_get_text(names, 0);
  char *end = NULL;
  (void)g_ascii_strtod(first, &end);
  return labels <= FEW || classes * 4 < labels * 3 || *end || !strchr(first, '.') ||
         fail(error, PREDSUB_ERROR_DATA,
              "the column %s holds measurements, with %s different values; cut them into a few "
              "classes",
              title.text, grouped(classes).text);
}

/* Fills the labels, with the classes in the order of their names. */
static gboolean fill(KnownLabels *self, PredsubArray *names, const PsEdges *pairs, GError **error) {
  int64_t classes = predsub_array_get_rows(names), count = 0;
  for (int64_t k = 0; k < pairs->count; k++)
    count += k == 0 || pairs->ends[2 * k] != pairs->ends[2 * k - 2];
  auto_free int32_t *order = names_sort(names), *places = ps_alloc(classes, sizeof(int32_t));
  int32_t *vertices = ps_alloc(count, sizeof(int32_t));
  uint8_t *truth = ps_alloc_zero(count, (size_t)classes);
  PsLabels *labels = &self->labels;
  *labels = (PsLabels){(int)classes, .vertices = vertices, .truth = truth};
  if (!order || !places || !vertices || !truth) return fail_memory(error);
  for (int32_t c = 0; c < classes; c++) places[order[c]] = c;
  for (int64_t k = 0; k < pairs->count; k++) {
    gboolean next = k == 0 || pairs->ends[2 * k] != pairs->ends[2 * k - 2];
    if (next) vertices[labels->count++] = pairs->ends[2 * k];
    uint8_t *cell = truth + (labels->count - 1) * classes + places[pairs->ends[2 * k + 1]];
    labels->several |= !next && !*cell;
    *cell = 1;
  }
  return (self->names = array_select(names, "class", order, classes, error)) != NULL;
}

/* Warns of words that may be labels and were not taken so, and the other way round. */
static void warn_of_placeholders(const KnownLabels *self, PredsubArray *cells,
                                 PredsubResult *result) {
  const char *word = NULL;
  int64_t count = 0;
  for (gint64 k = 0; k < predsub_array_get_rows(cells); k++) {
    const char *text = predsub_array_get_text(cells, k);
    if (*text && is_word_for_gap(text) && count++ == 0) word = text;
  }
  if (word)
    report_warning(result,
                   "took %s, such as %s, for labels that are not known; rename any that is a label",
                   counted(count, "cell", "cells").text, quoted(word, -1).text);
  static const char *const words[] = {"-1",   "unknown", "unlabelled", "unlabeled",
                                      "none", "-",       NULL};
  for (int c = 0; self->labels.classes > 2 && c < self->labels.classes; c++) {
    g_autofree char *name = g_ascii_strdown(predsub_array_get_text(self->names, c), -1);
    if (g_strv_contains(words, name))
      report_warning(result,
                     "%s was taken for a label; if it means that the label is not known, leave "
                     "those cells empty",
                     quoted(predsub_array_get_text(self->names, c), -1).text);
  }
}

gboolean known_labels_init(KnownLabels *self, PredsubOperation *operation, PredsubGraph *graph,
                           PredsubResult *result, GError **error) {
  PredsubArray *column = choose_column(operation, graph, result, error);
  if (!column) return FALSE;
  *self = (KnownLabels){predsub_array_get_name(column)};
  g_autoptr(PredsubArray) cells = array_as_text(column, error);
  g_auto(TextList) list = {0};
  g_auto(PsEdges) pairs = {0};
  if (!cells || !list_labels(graph, cells, &list, &pairs, error)) return FALSE;
  g_autoptr(PredsubArray) names = text_list_finish(&list, "class", error);
  if (!names || !check_classes(self, names, pairs.count, error) ||
      !fill(self, names, &pairs, error))
    return FALSE;
  /* If all labels are on one side of a two-mode graph, the other is another kind of thing. */
  PsLabels *labels = &self->labels;
  PsShape shape = shape_of(graph);
  gboolean sided = shape.kind == PS_RECTANGULAR;
  labels->first = sided && labels->vertices[0] >= shape.left ? shape.left : 0;
  labels->end =
      sided && labels->vertices[labels->count - 1] < shape.left ? shape.left : shape.vertices;
  warn_of_placeholders(self, cells, result);
  return TRUE;
}
