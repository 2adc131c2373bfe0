/* The table of vertices that `classify` gives. */
#include "classify-report.h"

#include "label/answers.h"
#include "report.h"

static void append_class(const Answers *answers, int class, GString *text) {
  if (text->len > 0) g_string_append_c(text, '|');
  g_string_append(text, predsub_array_get_text(answers->known->names, class));
}

int answers_join(const Answers *answers, const float *probabilities, float threshold, int *order,
                 GString *text, double *mean) {
  int classes = answers->known->labels.classes, top = ps_likeliest(probabilities, classes),
      count = 0;
  for (int c = 0; c < classes; c++) {
    if (c != top && probabilities[c] < threshold) continue;
    int place = count++;
    for (; !answers->known->labels.several && place > 0 &&
           probabilities[order[place - 1]] < probabilities[c];
         place--)
      order[place] = order[place - 1];
    order[place] = c;
  }
  g_string_truncate(text, 0);
  *mean = 0;
  for (int k = 0; k < count; k++) {
    append_class(answers, order[k], text);
    *mean += (double)probabilities[order[k]] / count;
  }
  return count;
}

void answers_join_known(const Answers *answers, const uint8_t *truth, GString *text) {
  g_string_truncate(text, 0);
  for (int c = 0; c < answers->known->labels.classes; c++)
    if (truth[c]) append_class(answers, c, text);
}

/* The known classes of an adjacency row, or NULL. */
static const uint8_t *truth_of(const PsLabels *labels, int32_t row) {
  int64_t place = ps_lower_bound(labels->vertices, labels->count, row);
  return place < labels->count && labels->vertices[place] == row
             ? labels->truth + place * labels->classes
             : NULL;
}

static gboolean has_classes(const PsLabels *labels, int32_t row) {
  return row >= labels->first && row < labels->end;
}

static gboolean report_probabilities(const Answers *answers, PredsubResult *result,
                                     GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  const PsLabels *labels = &answers->known->labels;
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  if (!table_take_column(table, array_renamed(predsub_graph_get_names(graph), "name", error),
                         error))
    return FALSE;
  for (int c = 0; c < labels->classes; c++) {
    double *values = ps_alloc(view->vertices, sizeof(double));
    for (int32_t row = 0; values && row < view->vertices; row++)
      values[view->vertex_of[row]] =
          has_classes(labels, row)
              ? answers->found->probabilities[(int64_t)row * labels->classes + c]
              : NAN;
    for (int64_t k = 0; values && k < labels->count; k++)
      values[view->vertex_of[labels->vertices[k]]] = labels->truth[k * labels->classes + c];
    g_autoptr(GString) title = g_string_new(predsub_array_get_text(answers->known->names, c));
    while (table_find_column(table, title->str)) g_string_append(title, "_label");
    PredsubArray *column =
        array_take(title->str, PREDSUB_ARRAY_FLOAT64, view->vertices, 0, values, error);
    if (column) predsub_array_mark_single(column);
    if (!table_take_column(table, column, error)) return FALSE;
  }
  predsub_result_add_table(result, "probabilities", table);
  return TRUE;
}

gboolean answers_report_table(const Answers *answers, gboolean all, PredsubResult *result,
                              AnswerCounts *counts, GError **error) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(predsub_result_get_graph(result));
  const PsLabels *labels = &answers->known->labels;
  auto_free double *probabilities = ps_alloc(view->vertices, sizeof(double));
  auto_free guint8 *known = ps_alloc(view->vertices, 1);
  auto_free int *order = ps_alloc(labels->classes, sizeof(int));
  if (!probabilities || !known || !order) return fail_memory(error);
  g_auto(TextList) predicted = {0}, sets = {0};
  g_autoptr(GString) best = g_string_new(NULL), set = g_string_new(NULL);
  for (int32_t vertex = 0; vertex < view->vertices; vertex++) {
    int32_t row = view->row_of[vertex];
    const uint8_t *truth = truth_of(labels, row);
    const float *own = answers->found->probabilities + (int64_t)row * labels->classes;
    known[row] = truth != NULL;
    probabilities[row] = truth ? 1 : NAN;
    g_string_truncate(best, 0);
    if (truth) answers_join_known(answers, truth, best);
    g_string_assign(set, best->str);
    if (!truth && has_classes(labels, row)) {
      gboolean blind = ps_classification_is_blind(answers->found, row);
      int size =
          answers_join(answers, own, blind ? 0 : MIN(answers->to_include, answers->to_predict),
                       order, set, &probabilities[row]);
      answers_join(answers, own, answers->to_predict, order, best, &probabilities[row]);
      counts->predicted++;
      counts->blind += blind;
      counts->single += size == 1;
      counts->set_sizes += size;
      counts->probabilities += probabilities[row];
    }
    if (!text_list_add(&predicted, best->str, (gssize)best->len, error) ||
        !text_list_add(&sets, set->str, (gssize)set->len, error))
      return FALSE;
  }
  return report_take_column(result, text_list_finish(&predicted, "predicted", error)) &&
         report_reals(result, "probability", 0, g_steal_pointer(&probabilities), TRUE, error) &&
         report_take_column(result, text_list_finish(&sets, "set", error)) &&
         report_column(result, "known", PREDSUB_ARRAY_BOOLEAN, 0, g_steal_pointer(&known), error) &&
         (!all || report_probabilities(answers, result, error));
}
