#include "pairs.h"

#include "links/links.h"
#include "name-index.h"
#include "report.h"

gboolean pairs_init(Pairs *pairs, int64_t room, GError **error) {
  *pairs = (Pairs){0,
                   {ps_alloc(room, sizeof(int32_t)), ps_alloc(room, sizeof(int32_t))},
                   ps_alloc(room, sizeof(double))};
  return (pairs->ends[0] && pairs->ends[1] && pairs->scores) || fail_memory(error);
}

void pairs_clear(Pairs *pairs) {
  free(pairs->ends[0]);
  free(pairs->ends[1]);
  free(pairs->scores);
}

void pairs_warn_of_unknown(const Pairs *pairs, PredsubGraph *graph, const char *input,
                           PredsubResult *result) {
  int64_t unknown = 0, first = 0;
  for (int64_t k = pairs->count - 1; k >= 0; k--)
    if (pairs->ends[0][k] < 0 || pairs->ends[1][k] < 0) unknown++, first = k;
  report_count(result, "unknown", unknown);
  if (unknown == 0) return;
  int end = pairs->ends[0][first] >= 0;
  Short name = quoted(predsub_array_get_text(pairs->given, 2 * first + end), -1);
  g_autofree char *why =
      predsub_graph_get_sides(graph)
          ? g_strdup_printf("%s is not on the %s's %s side; a pair names a vertex on the left, "
                            "then one on the right",
                            name.text, input, side_word(end))
          : g_strdup_printf("%s is not a vertex of the %s", name.text, input);
  report_warning(result, "%s an unknown vertex, and so no score: %s%s",
                 counted(unknown, "pair has", "pairs have").text, unknown > 1 ? "for one, " : "",
                 why);
}

gboolean pairs_from_names(Pairs *pairs, const PsContext *context, PredsubGraph *graph,
                          PredsubArray *names, GError **error) {
  gint64 count = predsub_array_get_rows(names) / 2;
  if (!array_has_shape(names, PREDSUB_ARRAY_TEXT, 2 * count, 0) || 2 * count > G_MAXINT32)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the pairs must be text, with two names for each, and at most a billion");
  if (!pairs_init(pairs, count, error) ||
      !find_pair_rows(context, graph, names, pairs->ends, error))
    return FALSE;
  pairs->count = count;
  pairs->given = names;
  return TRUE;
}

/* The side of each pair's source. */
static PredsubArray *list_sides(PredsubGraph *graph, const Pairs *pairs, GError **error) {
  g_auto(TextList) words = {0};
  for (int64_t k = 0; k < pairs->count; k++)
    if (!text_list_add(&words, side_word(is_right_row(graph, pairs->ends[0][k])), -1, error))
      return NULL;
  return text_list_finish(&words, "side", error);
}

/* The names at one end of the pairs. This overwrites the rows of that end: with indices into the
 * given names, or else with vertices. NULL without memory. */
static PredsubArray *list_names(PredsubGraph *graph, const Pairs *pairs, int end) {
  const int32_t *vertex_of = predsub_graph_get_adjacency(graph)->vertex_of;
  int32_t *rows = pairs->ends[end];
  for (int64_t k = 0; k < pairs->count; k++)
    rows[k] = pairs->given ? (int32_t)(2 * k + end) : vertex_of[rows[k]];
  return array_select(pairs->given ? pairs->given : predsub_graph_get_names(graph),
                      end ? "target" : "source", rows, pairs->count, NULL);
}

static gboolean report_names(Pairs *pairs, const PsContext *context, PredsubGraph *graph,
                             PredsubResult *result, GError **error) {
  g_autoptr(PredsubArray) sides = NULL;
  if (predsub_graph_get_sides(graph) && !(sides = list_sides(graph, pairs, error))) return FALSE;
  PredsubArray *names[2];
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, pairs->count)))
  for (int end = 0; end < 2; end++) names[end] = list_names(graph, pairs, end);
  gboolean sources = report_take_column(result, names[0]),
           targets = report_take_column(result, names[1]);
  if (!sources || !targets) return fail_memory(error);
  if (sides) predsub_result_add_column(result, sides);
  return TRUE;
}

/* For pairs that were found, adds the ends as vertex numbers. It must follow list_names, which
 * converts the rows to those. A host that draws the links needs them, as the two sides of a
 * two-mode graph may share names. */
static gboolean report_vertices(Pairs *pairs, PredsubResult *result, GError **error) {
  for (int end = 0; !pairs->given && end < 2; end++)
    if (!report_array(result, end ? "target_vertex" : "source_vertex", PREDSUB_ARRAY_INT32,
                      pairs->count, g_steal_pointer(&pairs->ends[end]), error))
      return FALSE;
  return TRUE;
}

gboolean pairs_report(Pairs *pairs, const PsContext *context, PredsubGraph *graph,
                      PairColumns columns, PredsubResult *result, GError **error) {
  PsGraph known = adjacency_of(graph);
  int64_t count = pairs->count;
  auto_free double *probabilities = ps_alloc(count, sizeof(double));
  auto_free guint8 *present = ps_alloc(count, 1);
  if (!probabilities || !present) return fail_memory(error);
  if (columns.probability) {
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, count)))
    for (int64_t k = 0; k < count; k++) probabilities[k] = columns.probability(pairs->scores[k]);
  }
  if (columns.knows_edges)
    ps_links_find(context, &known, pairs->ends[0], pairs->ends[1], count, present);
  return report_names(pairs, context, graph, result, error) &&
         report_vertices(pairs, result, error) &&
         (!columns.probability ||
          report_take_column(result, array_take("probability", PREDSUB_ARRAY_FLOAT64, count, 0,
                                                g_steal_pointer(&probabilities), error))) &&
         report_take_column(result, array_take("score", PREDSUB_ARRAY_FLOAT64, count, 0,
                                               g_steal_pointer(&pairs->scores), error)) &&
         (!columns.knows_edges ||
          report_take_column(result, array_take("edge", PREDSUB_ARRAY_BOOLEAN, count, 0,
                                                g_steal_pointer(&present), error)));
}
