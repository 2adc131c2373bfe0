#include "report.h"

#include <math.h>
#include <string.h>

void report_sides(PredsubResult *result, PredsubGraph *graph) {
  PsShape shape = shape_of(graph);
  if (shape.kind != PS_RECTANGULAR) return;
  report_count(result, "left", shape.left);
  report_count(result, "right", shape.vertices - shape.left);
}

void report_warning(PredsubResult *result, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  predsub_result_add_warning(result, text);
}

void report_unused(PredsubResult *result, PredsubOperation *operation, const char *const *names,
                   const char *why) {
  for (; *names; names++)
    if (predsub_operation_is_given(operation, *names))
      report_warning(result, "--%s has no effect %s", *names, why);
}

void report_line(PredsubResult *result, const char *format, ...) {
  g_autoptr(GString) text = g_string_new(predsub_result_get_text(result));
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(text, format, arguments);
  va_end(arguments);
  predsub_result_set_text(result, g_string_append_c(text, '\n')->str);
}

void report_lines(PredsubResult *result, const char *lines) {
  g_autofree char *text = g_strconcat(predsub_result_get_text(result), lines, NULL);
  predsub_result_set_text(result, text);
}

void report_verdict(PredsubResult *result, const char *sentence) {
  report_word(result, "verdict", sentence);
  report_line(result, "%s", sentence);
}

void report_matching(PredsubResult *result, const char *attribute) {
  report_word(result, "matched_by", attribute);
  report_warning(result,
                 "matched the vertices by their attribute %s, as the graphs' ids do not agree "
                 "with it; --names id matches by those",
                 quoted(attribute, -1).text);
}

gboolean report_take_column(PredsubResult *result, PredsubArray *column) {
  if (!column) return FALSE;
  predsub_result_add_column(result, column);
  predsub_array_unref(column);
  return TRUE;
}

/* Row k becomes what row order[k] was. It follows each cycle of the permutation. */
static gboolean permute_in_place(char *data, const int32_t *order, int32_t count, size_t size) {
  auto_free char *first = ps_alloc(1, size);
  auto_free bool *placed = ps_alloc_zero(count, sizeof(bool));
  if (!first || !placed) return FALSE;
  for (int32_t start = 0; start < count; start++) {
    if (placed[start]) continue;
    memcpy(first, data + (size_t)start * size, size);
    for (int32_t k = start; !placed[k]; k = order[k]) {
      memcpy(data + (size_t)k * size, order[k] == start ? first : data + (size_t)order[k] * size,
             size);
      placed[k] = true;
    }
  }
  return TRUE;
}

void *order_by_vertex(PredsubGraph *graph, void *data, int64_t rows, size_t size) {
  enum { LONG_ROW = 256 }; /* in bytes; a copy of shorter ones is small, and much faster */
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  if (!data || is_identity(view->row_of, view->vertices)) return data;
  auto_free char *from = data;
  if (size >= LONG_ROW) {
    for (int64_t first = 0; first < rows; first += view->vertices)
      if (!permute_in_place(from + (size_t)first * size, view->row_of, view->vertices, size))
        return NULL;
    return g_steal_pointer(&from);
  }
  char *to = ps_alloc(rows, size);
  for (int64_t k = 0; to && k < rows; k++)
    memcpy(to + (size_t)k * size,
           from + (size_t)ps_member_row(view->vertices, view->row_of, view->vertices, k) * size,
           size);
  return to;
}

gboolean report_column(PredsubResult *result, const char *name, PredsubArrayType type, int columns,
                       void *data, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  int64_t rows = predsub_graph_get_adjacency(graph)->vertices;
  data = order_by_vertex(graph, data, rows, (size_t)MAX(columns, 1) * array_item_size(type));
  return report_take_column(result, array_take(name, type, rows, columns, data, error));
}

gboolean report_reals(PredsubResult *result, const char *name, int columns, double *data,
                      gboolean single, GError **error) {
  if (!report_column(result, name, PREDSUB_ARRAY_FLOAT64, columns, data, error)) return FALSE;
  if (single) predsub_array_mark_single(predsub_result_find_array(result, name));
  return TRUE;
}

gboolean report_take_array(PredsubResult *result, PredsubArray *array) {
  if (!array) return FALSE;
  predsub_result_add_array(result, array);
  predsub_array_unref(array);
  return TRUE;
}

gboolean report_array(PredsubResult *result, const char *name, PredsubArrayType type, int64_t rows,
                      void *data, GError **error) {
  return report_take_array(result, array_take(name, type, rows, 0, data, error));
}

void report_fallback(PredsubResult *result, const PsEmbedOptions *options, const PsFit *fit) {
  if (fit->method != options->method)
    report_warning(result, "the graph is too small or too sparse to gain from a subsample, so "
                           "plain ASE was used; --size forces one");
}

gboolean report_positions(PredsubResult *result, PsEmbedding *embedding, GError **error) {
  gsize row_size = (gsize)embedding->dim * sizeof(double),
        size = (gsize)embedding->vertices * row_size, sides = embedding->directed ? 2 : 1;
  void *data =
      order_by_vertex(predsub_result_get_graph(result), g_steal_pointer(&embedding->positions),
                      ps_embedding_rows(embedding), row_size);
  if (!data) return fail_memory(error);
  g_autoptr(GBytes) both = g_bytes_new_with_free_func(data, sides * size, free, data);
  for (gsize side = 0; side < sides; side++) {
    g_autoptr(GBytes) bytes = g_bytes_new_from_bytes(both, side * size, size);
    PredsubArray *column = predsub_array_new(side == 0 ? "x" : "y", PREDSUB_ARRAY_FLOAT64,
                                             embedding->vertices, embedding->dim, bytes, error);
    if (column && embedding->single) predsub_array_mark_single(column);
    if (!report_take_column(result, column)) return FALSE;
  }
  return TRUE;
}

void report_apart(PredsubResult *result, PsApart apart, const char *outcome) {
  g_autoptr(GPtrArray) reasons = g_ptr_array_new_with_free_func(g_free);
  if (apart.isolated > 0)
    g_ptr_array_add(reasons, g_strdup_printf("%s isolated", grouped(apart.isolated).text));
  if (apart.small > 0)
    g_ptr_array_add(reasons, g_strdup_printf("%s in small components", grouped(apart.small).text));
  g_autofree char *why = listed(reasons, 2);
  if (reasons->len > 0)
    report_warning(result, "%s %s: %s",
                   counted(ps_apart_count(apart), "vertex is", "vertices are").text, outcome, why);
}

void report_clipping(PredsubResult *result, PsClipping clipping) {
  double clipped = clipping.below + clipping.above;
  report_number(result, "clipped", clipped > 0 ? clipped / clipping.pairs : 0);
  if (clipped > 0)
    report_warning(
        result, "clipped %s%% of the model's probabilities to [0, 1]: %s%s below 0 and %s above 1",
        rounded(100 * clipped / clipping.pairs, 2).text, clipping.exact ? "" : "about ",
        counted(llround(clipping.below), "pair", "pairs").text,
        grouped(llround(clipping.above)).text);
}
