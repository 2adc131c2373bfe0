#include "store-vertices.h"

#include "array-private.h"
#include "graph-private.h"
#include "name-order.h"

/* Sets `array` to a vector of that type, or to NULL if the store lacks the section. With a negative
 * `rows` it may have any length. */
static gboolean find_vector(const StoreFile *file, const char *name, PredsubArrayType type,
                            gint64 rows, PredsubArray **array, GError **error) {
  const Section *section = store_file_find(file, name);
  if (!section) return TRUE;
  if (!(*array = store_file_array(file, section, name, TRUE, error))) return FALSE;
  return array_has_shape(*array, type, rows < 0 ? predsub_array_get_rows(*array) : rows, 0) ||
         fail_section(name, error);
}

/* The vertex of each row, from the section "order" if there is one. */
static int32_t *find_order(const StoreFile *file, int32_t vertices, GError **error) {
  g_autoptr(PredsubArray) stored = NULL;
  if (!find_vector(file, "order", PREDSUB_ARRAY_INT32, vertices, &stored, error)) return NULL;
  auto_free int32_t *order = ps_alloc(vertices, sizeof(int32_t));
  auto_free guint8 *seen = ps_alloc_zero(stored ? vertices : 0, 1);
  if (!order || !seen) {
    fail_memory(error);
    return NULL;
  }
  for (int32_t row = 0; !stored && row < vertices; row++) order[row] = row;
  const int32_t *given = stored ? array_data(stored) : NULL;
  for (int32_t row = 0; stored && row < vertices; row++) {
    order[row] = given[row];
    if (order[row] < 0 || order[row] >= vertices || seen[order[row]]++) {
      fail_section("order", error);
      return NULL;
    }
  }
  return g_steal_pointer(&order);
}

/* The size of the left side, or -1 unless all its rows come first. */
static int32_t count_left(const guint8 *right, const int32_t *order, int32_t vertices) {
  int32_t left = 0;
  while (left < vertices && right[order[left]] == 0) left++;
  for (int32_t row = left; row < vertices; row++)
    if (right[order[row]] != 1) return -1;
  return left;
}

/* If a name is a number of up to 7 digits, returns a key that sorts as the numbers do; otherwise 0.
 * It reads 8 bytes of the name. This is a fast path: most names in large graphs are such numbers,
 * and name_compare would take half the time of opening a store. */
static inline uint64_t short_number_key(const char *name) {
  const uint64_t ones = 0x0101010101010101;
  uint64_t word = 0;
  memcpy(&word, name, sizeof word);
  /* `others` gets the top bit of each byte that is not a digit. Carries can spoil later bytes, but
   * the lowest set bit marks the first such byte. */
  uint64_t values = word ^ '0' * ones, others = (values | (values + 0x76 * ones)) & 0x80 * ones;
  int length = others ? __builtin_ctzll(others) / 8 : 0;
  gboolean plain = length > 0 && !name[length] && (length == 1 || *name != '0');
  return plain ? __builtin_bswap64(word) >> (64 - 8 * length) : 0;
}

static gboolean names_ascend(PredsubGraph *graph, int32_t begin, int32_t end) {
  const char *last = NULL;
  uint64_t last_key = 0;
  for (int32_t row = MAX(0, begin - 1); row < end; row++) {
    const char *name = predsub_array_get_text(graph->names, graph->view.vertex_of[row]);
    uint64_t key = short_number_key(name);
    if (last && row != graph->view.left &&
        (key && last_key                                    ? last_key > key
         : g_ascii_isdigit(*last) || g_ascii_isdigit(*name) ? name_compare(last, name) > 0
                                                            : strcmp(last, name) > 0))
      return FALSE;
    last = name;
    last_key = key;
  }
  return TRUE;
}

/* Looking up a name, and matching the vertices of two graphs, both rely on this order. */
static gboolean names_are_in_order(const PsContext *context, PredsubGraph *graph) {
  int64_t vertices = graph->view.vertices;
  int parts = ps_threads_for(context, vertices), faults = 0;
#pragma omp parallel for num_threads(ps_team(context, parts)) schedule(static) reduction(| : faults)
  for (int part = 0; part < parts; part++)
    faults |= !names_ascend(graph, (int32_t)(vertices * part / parts),
                            (int32_t)(vertices * (part + 1) / parts));
  return !faults;
}

static gboolean take_attributes(PredsubGraph *graph, const StoreFile *file, GError **error) {
  g_autoptr(PredsubArray) titles = NULL;
  if (!find_vector(file, "titles", PREDSUB_ARRAY_TEXT, -1, &titles, error)) return FALSE;
  gint64 count = 0;
  for (const Section *section = file->sections; section < file->sections + file->count; section++) {
    gboolean is_label = strcmp(section->name, "label") == 0;
    if (!is_label && strcmp(section->name, "attribute") != 0) continue;
    const char *title = titles ? predsub_array_get_text(titles, count++) : NULL;
    if (!title) return fail_section("titles", error);
    g_autoptr(PredsubArray) values = store_file_array(file, section, title, TRUE, error);
    if (!values) return FALSE;
    if (!predsub_graph_add_attribute(graph, values, is_label, NULL))
      return fail_section(section->name, error);
  }
  return TRUE;
}

PredsubGraph *store_vertices(const StoreFile *file, Reading *reading, GError **error) {
  g_autoptr(PredsubArray) names = NULL, sides = NULL, named_by = NULL;
  if (!find_vector(file, "name", PREDSUB_ARRAY_TEXT, -1, &names, error) ||
      (!names && !fail_section("name", error)))
    return NULL;
  gint64 vertices = predsub_array_get_rows(names);
  if (!graph_check_size((double)vertices, error) ||
      !find_vector(file, "side", PREDSUB_ARRAY_BOOLEAN, vertices, &sides, error) ||
      !find_vector(file, "named_by", PREDSUB_ARRAY_TEXT, 1, &named_by, error))
    return NULL;
  auto_free int32_t *order = find_order(file, (int32_t)vertices, error);
  if (!order) return NULL;
  int32_t left = sides ? count_left(array_data(sides), order, (int32_t)vertices) : 0;
  if (left < 0 && !fail_section("side", error)) return NULL;
  g_autoptr(PredsubGraph) graph =
      graph_new_ordered(names, sides, g_steal_pointer(&order), left, error);
  if (!graph || (!names_are_in_order(&file->context, graph) && !fail_section("name", error)) ||
      !take_attributes(graph, file, error))
    return NULL;
  if (named_by) reading_set(&reading->names, predsub_array_get_text(named_by, 0));
  reading->names_chosen = (file->flags & STORE_NAMES_CHOSEN) != 0;
  return g_steal_pointer(&graph);
}

/* Writes a section of text, unless the list is empty, and clears the list. */
static gboolean write_texts(StoreWriter *writer, const char *name, TextList *list, GError **error) {
  if (list->count == 0) return TRUE;
  g_autoptr(PredsubArray) texts = text_list_finish(list, name, error);
  store_writer_add_array(writer, name, texts);
  return texts != NULL;
}

gboolean store_write_vertices(StoreWriter *writer, PredsubGraph *graph, GError **error) {
  const PredsubAdjacency *view = &graph->view;
  g_auto(TextList) texts = {0};
  const char *named_by = NULL;
  store_writer_add_array(writer, "name", graph->names);
  if (!is_identity(view->vertex_of, view->vertices))
    store_writer_add_vector(writer, "order", PREDSUB_ARRAY_INT32, view->vertex_of, view->vertices);
  if (graph->sides) {
    /* The sides are made anew, because a caller's booleans may be any nonzero bytes, and a store
     * needs 0 or 1. */
    g_autoptr(PredsubArray) by_row = array_of_sides(view->vertices, view->left, error);
    g_autoptr(PredsubArray) sides =
        by_row ? array_select(by_row, "side", view->row_of, view->vertices, error) : NULL;
    if (!sides) return FALSE;
    store_writer_add_array(writer, "side", sides);
  }
  if (graph->reading && g_variant_lookup(graph->reading, "names", "&s", &named_by) &&
      !(text_list_add(&texts, named_by, -1, error) &&
        write_texts(writer, "named_by", &texts, error)))
    return FALSE;
  for (guint k = 0; k < graph->vertex_attributes->len; k++) {
    PredsubArray *values = graph->vertex_attributes->pdata[k];
    if (!text_list_add(&texts, predsub_array_get_name(values), -1, error)) return FALSE;
    store_writer_add_array(
        writer, g_ptr_array_find(graph->labels, values, NULL) ? "label" : "attribute", values);
  }
  return write_texts(writer, "titles", &texts, error);
}
