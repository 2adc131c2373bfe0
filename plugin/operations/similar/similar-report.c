#include "similar-report.h"

#include "report.h"

/* The rows of the table, with their ends as vertex numbers. */
typedef struct {
  int64_t count;
  int64_t lefts; /* the first rows, which are on the left side */
  int32_t *ends[2];
  double *similarities;
} Rows;

static void rows_clear(Rows *rows) {
  free(rows->ends[0]);
  free(rows->ends[1]);
  free(rows->similarities);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rows, rows_clear)

static gboolean list_rows(const PsContext *context, const Nearest *nearest, Rows *rows,
                          GError **error) {
  const int32_t *vertex_of = predsub_graph_get_adjacency(nearest->graph)->vertex_of;
  auto_free int64_t *starts = ps_alloc(nearest->count + 1L, sizeof(int64_t));
  if (!starts) return fail_memory(error);
  for (int64_t k = 0; k < nearest->count; k++) {
    int length = nearest->top;
    while (length > 0 && nearest->links[k * nearest->top + length - 1].target < 0) length--;
    starts[k] = rows->count;
    starts[k + 1] = rows->count += length;
    if (!is_right_row(nearest->graph, nearest->sources[k])) rows->lefts = rows->count;
  }
  for (int end = 0; end < 2; end++) rows->ends[end] = ps_alloc(rows->count, sizeof(int32_t));
  rows->similarities = ps_alloc(rows->count, sizeof(double));
  if (!rows->ends[0] || !rows->ends[1] || !rows->similarities) return fail_memory(error);
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, rows->count)))       \
    schedule(static)
  for (int64_t k = 0; k < nearest->count; k++)
    for (int64_t row = starts[k]; row < starts[k + 1]; row++) {
      PsLink link = nearest->links[k * nearest->top + row - starts[k]];
      rows->ends[0][row] = vertex_of[nearest->sources[k]];
      rows->ends[1][row] = vertex_of[link.target];
      rows->similarities[row] = link.score;
    }
  return TRUE;
}

static gboolean report_side_column(const Rows *rows, PredsubResult *result, GError **error) {
  g_auto(TextList) words = {0};
  for (int64_t k = 0; k < rows->count; k++)
    if (!text_list_add(&words, side_word(k >= rows->lefts), -1, error)) return FALSE;
  return report_take_column(result, text_list_finish(&words, "side", error));
}

/* A host that draws the pairs needs their ends as numbers too, as two sides may share names. */
static gboolean report_table(const PsContext *context, PredsubGraph *graph, Rows *rows,
                             PredsubResult *result, GError **error) {
  static const char *const titles[] = {"source", "target"}, *const numbers[] = {"source_vertex",
                                                                                "target_vertex"};
  PredsubArray *names[2];
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, rows->count)))
  for (int end = 0; end < 2; end++)
    names[end] = array_select(predsub_graph_get_names(graph), titles[end], rows->ends[end],
                              rows->count, NULL);
  int named = report_take_column(result, names[0]);
  named += report_take_column(result, names[1]);
  if (named < 2) return fail_memory(error);
  for (int end = 0; end < 2; end++)
    if (!report_array(result, numbers[end], PREDSUB_ARRAY_INT32, rows->count,
                      g_steal_pointer(&rows->ends[end]), error))
      return FALSE;
  return report_take_column(result, array_take("similarity", PREDSUB_ARRAY_FLOAT64, rows->count, 0,
                                               g_steal_pointer(&rows->similarities), error)) &&
         (!predsub_graph_get_sides(graph) || report_side_column(rows, result, error));
}

/* The two sides as one. Each counts in the recall by its sources. */
static PsSimilarReport add_sides(const PsSimilarReport sides[2]) {
  PsSimilarReport sum = {sides[0].at_origin + sides[1].at_origin,
                         sides[0].searched + sides[1].searched, sides[0].sampled + sides[1].sampled,
                         1};
  if (sum.sampled > 0)
    sum.recall =
        (sides[0].recall * sides[0].searched + sides[1].recall * sides[1].searched) / sum.searched;
  return sum;
}

static void report_recall(const Nearest *nearest, PsSimilarReport all, PredsubResult *result) {
  report_flag(result, "exact", all.sampled == 0);
  report_number(result, "recall", all.recall);
  report_count(result, "sampled", all.sampled);
  if (all.sampled == 0)
    report_line(result, "The search was exact.");
  else
    report_line(
        result,
        "The search was approximate. For a sample of %s, it found %s%% of the exact nearest.",
        counted(all.sampled, "vertex", "vertices").text, rounded(100 * all.recall, 3).text);
  for (int side = 0; side < 2; side++)
    if (nearest->sides[side].sampled > 0 && nearest->sides[side].recall < PS_AIMED_RECALL)
      report_warning(
          result,
          "the search found only about %s%% of the exact nearest%s, as the positions have "
          "little structure; --exact finds them all, and takes longer",
          rounded(100 * nearest->sides[side].recall, 2).text,
          !predsub_graph_get_sides(nearest->graph) ? ""
          : side                                   ? " on the right side"
                                                   : " on the left side");
}

gboolean similar_report(PredsubOperation *self, const Nearest *nearest, PredsubResult *result,
                        GError **error) {
  PsContext context = context_of(self);
  PsSimilarReport all = add_sides(nearest->sides);
  gboolean features = nearest->kind == KIND_FEATURES;
  g_auto(Rows) rows = {0};
  if (!list_rows(&context, nearest, &rows, error) ||
      !report_table(&context, nearest->graph, &rows, result, error))
    return FALSE;
  report_count(result, "vertices", predsub_graph_get_vertex_count(nearest->graph));
  report_sides(result, nearest->graph);
  report_word(result, "kind", KIND_WORDS[nearest->kind]);
  report_count(result, "dim", nearest->dim);
  report_count(result, "top", nearest->top);
  report_count(result, "sources", all.searched);
  report_count(result, "pairs", rows.count);
  report_count(result, "unreached", all.at_origin);
  report_count(result, "seed", (gint64)seed_of(self));
  report_line(result, "Found the nearest of %s, by the cosine of their %s in %s: %s in all.",
              counted(all.searched, "vertex", "vertices").text, features ? "features" : "positions",
              counted(nearest->dim, "dimension", "dimensions").text,
              counted(rows.count, "pair", "pairs").text);
  report_recall(nearest, all, result);
  if (!features)
    report_warning(
        result,
        "the model is of --kind %s, so its positions were compared; those of --kind features "
        "suit this search better",
        KIND_WORDS[nearest->kind]);
  if (all.at_origin > 0)
    report_warning(
        result,
        "left out %s at the origin, where those without edges lie; a cosine needs a direction",
        counted(all.at_origin, "vertex", "vertices").text);
  return TRUE;
}
