/* The summary of `classify`: how well it does, what it leaned on, and what to doubt. */
#include "classify-report.h"

#include "findings.h"
#include "label/answers.h"
#include "nearest/best.h"
#include "report.h"

static const struct {
  const char *key, *phrase;
} SOURCES[PS_SOURCES] = {
    [PS_FROM_SPREADING] = {"label_spreading", "label spreading"},
    [PS_FROM_MIXING] = {"mixing", "which labels go together"},
    [PS_FROM_FEATURES] = {"features", "the graph's features"},
    [PS_FROM_ARCS] = {"arcs", "the directions of arcs"},
    [PS_FROM_DEGREES] = {"degrees", "degrees"},
    [PS_FROM_COMPONENTS] = {"components", "the attributes' main components"},
    [PS_FROM_SMOOTHED] = {"smoothed_attributes", "smoothed attributes"},
    [PS_FROM_PROFILE] = {"combined", "one regression on all columns"},
    [PS_FROM_ATTRIBUTES] = {"attributes", "attributes alone"},
    [PS_FROM_NEARBY_ATTRIBUTES] = {"nearby_attributes", "the neighbours' attributes"}};

enum { NAMES_IN_TEXT = 3 };

static void add_share(GPtrArray *items, const char *phrase, double share) {
  g_ptr_array_add(items, g_strdup_printf("%s %.1f%%", phrase, 100 * share));
}

/* Whether most held-out labels have others of their kind to be predicted from. */
static gboolean can_check(const PsClassification *found) {
  return 2 * found->trials.fair_count >= ps_trials_held(&found->trials);
}

static void report_accuracy(const Answers *answers, PredsubResult *result) {
  static const PsSource recipes[] = {PS_FROM_SPREADING, PS_FROM_FEATURES, PS_FROM_ATTRIBUTES,
                                     PS_FROM_SMOOTHED};
  const PsClassification *found = answers->found;
  int32_t held = ps_trials_held(&found->trials);
  double accuracy = ps_held_accuracy(&found->trials, found->held),
         error = sqrt(found->guessing * (1 - found->guessing) / held);
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  GVariantBuilder simple;
  g_variant_builder_init(&simple, G_VARIANT_TYPE("a{sd}"));
  for (const PsSource *source = recipes; source < recipes + G_N_ELEMENTS(recipes); source++) {
    if (!found->sources[*source].used) continue;
    g_variant_builder_add(&simple, "{sd}", SOURCES[*source].key, found->sources[*source].accuracy);
    add_share(items, SOURCES[*source].phrase, found->sources[*source].accuracy);
  }
  g_variant_builder_add(&simple, "{sd}", "commonest", found->guessing);
  add_share(items, "the commonest label", found->guessing);
  predsub_result_set_value(result, "recipes", g_variant_builder_end(&simple));
  report_count(result, "held_out", held);
  report_number(result, "held_out_accuracy", can_check(found) ? accuracy : NAN);
  /* Where one label is very common, no lead can reach three standard errors. It is then enough to
   * mend most of the mistakes of guessing, if there are a few. */
  double mended = (accuracy - found->guessing) * held, mistakes = (1 - found->guessing) * held;
  gboolean informative =
      accuracy > found->guessing + 3 * error || (mended > 2.5 && mended > 0.7 * mistakes);
  report_flag(result, "beats_guessing", informative);
  if (!can_check(found)) {
    report_warning(
        result,
        "most labels are the only one of their kind, so none can be held out to check the result; "
        "it supposes that neighbours are alike");
    return;
  }
  g_autofree char *others = listed(items, items->len);
  report_line(result, "Of %s, %.1f%% were predicted rightly%s. Simpler recipes: %s.",
              counted(held, "held-out label", "held-out labels").text, 100 * accuracy,
              answers->known->labels.several ? ", taking as many for each vertex as it has" : "",
              others);
  if (!informative)
    report_warning(
        result,
        "the held-out labels do not show that the predictions beat naming the commonest label");
}

static gboolean report_evidence(const PsClassification *found, PredsubResult *result,
                                GError **error) {
  const double notable = 0.1;
  g_autoptr(TableDraft) table = table_draft_new(
      COLUMNS(TEXT_COLUMN("evidence"), REAL_COLUMN("weight"), REAL_COLUMN("accuracy")));
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  gboolean listed_yet[PS_SOURCES] = {0};
  GVariantBuilder weights;
  g_variant_builder_init(&weights, G_VARIANT_TYPE("a{sd}"));
  for (int rank = 0; rank < PS_SOURCES; rank++) {
    int best = -1;
    for (int k = 0; k < PS_SOURCES; k++)
      if (found->sources[k].used && !listed_yet[k] &&
          (best < 0 || found->sources[k].share > found->sources[best].share))
        best = k;
    if (best < 0) break;
    PsSourceReport own = found->sources[best];
    listed_yet[best] = TRUE;
    g_variant_builder_add(&weights, "{sd}", SOURCES[best].key, own.share);
    table_draft_text(table, SOURCES[best].key);
    table_draft_number(table, own.share);
    table_draft_number(table, own.accuracy);
    if (own.share >= notable)
      g_ptr_array_add(items, g_strdup_printf("%s (%.0f%%)", SOURCES[best].phrase, 100 * own.share));
  }
  predsub_result_set_value(result, "evidence", g_variant_builder_end(&weights));
  g_autofree char *list = listed(items, items->len);
  if (items->len > 0) report_line(result, "It leaned on %s.", list);
  return table_draft_report(table, result, "evidence", error);
}

/* Each class's known labels, and the precision and recall of its held-out predictions. */
static gboolean report_classes(const Answers *answers, PredsubResult *result, GError **error) {
  const PsTrials *trials = &answers->found->trials;
  int64_t classes = trials->classes;
  g_autoptr(TableDraft) table =
      table_draft_new(COLUMNS(TEXT_COLUMN("label"), COUNT_COLUMN("known"), REAL_COLUMN("precision"),
                              REAL_COLUMN("recall")));
  typedef struct {
    double known, held, named, right;
  } Tally;
  auto_free Tally *tallies = ps_alloc_zero(classes, sizeof(Tally));
  if (!tallies) return fail_memory(error);
  for (int32_t k = 0; k < trials->labels->count; k++) {
    const float *own = k < ps_trials_held(trials) ? answers->found->held + k * classes : NULL;
    int top = own ? ps_likeliest(own, trials->classes) : -1;
    for (int c = 0; c < classes; c++) {
      gboolean has = ps_trials_truth(trials, k)[c],
               named = own && (c == top || own[c] >= answers->to_predict);
      tallies[c].known += has;
      tallies[c].held += own && has;
      tallies[c].named += named;
      tallies[c].right += named && has;
    }
  }
  for (int c = 0; c < classes; c++) {
    table_draft_text(table, predsub_array_get_text(answers->known->names, c));
    table_draft_number(table, tallies[c].known);
    table_draft_number(table, tallies[c].named > 0 ? tallies[c].right / tallies[c].named : NAN);
    table_draft_number(table, tallies[c].held > 0 ? tallies[c].right / tallies[c].held : NAN);
  }
  return table_draft_report(table, result, "classes", error);
}

static gboolean report_suspects(const Answers *answers, PredsubResult *result, GError **error) {
  const PsTrials *trials = &answers->found->trials;
  int32_t held = ps_trials_held(trials), count = 0;
  auto_free PsLink *suspects = ps_alloc(held, sizeof(PsLink));
  auto_free int *order = ps_alloc(trials->classes, sizeof(int));
  if (!suspects || !order) return fail_memory(error);
  for (int32_t k = 0; k < held; k++) {
    const float *own = answers->found->held + (int64_t)k * trials->classes;
    if (ps_label_looks_wrong(trials, answers->found->held, k))
      suspects[count++] = (PsLink){k, own[ps_likeliest(own, trials->classes)]};
  }
  qsort(suspects, (size_t)count, sizeof(PsLink), ps_links_by_score);
  g_autoptr(TableDraft) table =
      table_draft_new(COLUMNS(TEXT_COLUMN("name"), TEXT_COLUMN("label"), TEXT_COLUMN("predicted"),
                              REAL_COLUMN("probability")));
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free), names = g_ptr_array_new();
  g_autoptr(GString) given = g_string_new(NULL), predicted = g_string_new(NULL);
  for (int32_t k = 0; k < count; k++) {
    int32_t place = suspects[k].target;
    const char *name =
        name_of_row(predsub_result_get_graph(result), ps_trials_vertex(trials, place));
    double probability = 0;
    answers_join_known(answers, ps_trials_truth(trials, place), given);
    answers_join(answers, answers->found->held + (int64_t)place * trials->classes, INFINITY, order,
                 predicted, &probability);
    table_draft_text(table, name);
    table_draft_text(table, given->str);
    table_draft_text(table, predicted->str);
    table_draft_number(table, probability);
    if (k < TOP_IN_SUMMARY) g_ptr_array_add(names, (gpointer)name);
    g_ptr_array_add(items, k >= NAMES_IN_TEXT
                               ? NULL
                               : g_strdup_printf("%s (given %s, but likely %s)",
                                                 quoted(name, -1).text, quoted(given->str, -1).text,
                                                 quoted(predicted->str, -1).text));
  }
  report_count(result, "suspects", count);
  predsub_result_set_value(result, "most_suspect",
                           g_variant_new_strv((const char *const *)names->pdata, names->len));
  g_autofree char *list = listed(items, NAMES_IN_TEXT);
  if (count > 0)
    report_line(result, "%s wrong%s: %s.",
                counted(count, "known label looks", "known labels look").text,
                held < trials->labels->count ? ", of those held out" : "", list);
  return table_draft_report(table, result, "suspects", error);
}

/* The reasons, if any, not to trust the sets. */
static void list_doubts(const Answers *answers, GPtrArray *doubts) {
  const double least_misses = 3; /* that the held-out labels are expected to have */
  PsLabelBias bias = answers->found->bias;
  if (answers->alpha * (ps_trials_held(&answers->found->trials) + 1) < least_misses)
    g_ptr_array_add(doubts,
                    g_strdup_printf("are too few for --alpha %s, which needs %s",
                                    rounded(answers->alpha, 3).text,
                                    grouped((int64_t)ceil(least_misses / answers->alpha)).text));
  if (!can_check(answers->found)) g_ptr_array_add(doubts, g_strdup("seldom share a label"));
  if (bias.degrees != 0)
    g_ptr_array_add(doubts, g_strdup_printf("have %s edges than the rest",
                                            bias.degrees > 0 ? "more" : "fewer"));
  if (bias.surer) g_ptr_array_add(doubts, g_strdup("are easier to predict than the rest"));
  if (bias.classes)
    g_ptr_array_add(doubts, g_strdup("have another mix of labels than the rest seem to"));
}

static void report_sets(const Answers *answers, AnswerCounts counts, PredsubResult *result) {
  g_autoptr(GPtrArray) doubts = g_ptr_array_new_with_free_func(g_free);
  list_doubts(answers, doubts);
  report_number(result, "alpha", answers->alpha);
  report_flag(result, "sets_trusted", doubts->len == 0);
  if (counts.predicted == 0) return;
  double size = counts.set_sizes / (double)counts.predicted;
  report_number(result, "mean_set_size", size);
  report_number(result, "mean_probability", counts.probabilities / (double)counts.predicted);
  report_line(result,
              "A set should hold the truth for at least %s%% of the vertices. Its mean size is %s, "
              "and %s%% have one label.",
              rounded(100 * (1 - answers->alpha), 4).text, rounded(size, 3).text,
              percent_shown((double)counts.single / (double)counts.predicted).text);
  if (counts.blind > 0)
    report_warning(result,
                   "%s in components of the graph that have no known label, so their labels are "
                   "mere guesses, and their sets "
                   "hold all; label a vertex in each",
                   counted(counts.blind, "vertex is", "vertices are").text);
  g_autofree char *why = listed(doubts, doubts->len);
  if (doubts->len > 0)
    report_warning(result,
                   "the sets, the probabilities and the held-out accuracy cannot be trusted, as "
                   "the labelled vertices %s; "
                   "label more vertices, chosen at random",
                   why);
}

gboolean answers_report_summary(const Answers *answers, AnswerCounts counts, PredsubResult *result,
                                GError **error) {
  const PsLabels *labels = &answers->known->labels;
  report_word(result, "by", answers->known->title);
  report_count(result, "classes", labels->classes);
  report_flag(result, "several", labels->several);
  report_count(result, "labelled", labels->count);
  report_count(result, "unlabelled", counts.predicted);
  report_line(result, "Predicted %s for %s, from %s with %s.",
              quoted(answers->known->title, -1).text,
              counted(counts.predicted, "vertex", "vertices").text,
              counted(labels->count, "known one", "known ones").text,
              counted(labels->classes, "label", "different labels").text);
  if (labels->end - labels->first <
      predsub_graph_get_vertex_count(predsub_result_get_graph(result)))
    report_line(result, "All the labels are on the %s side, so the other gets none.",
                side_word(labels->first > 0));
  report_accuracy(answers, result);
  if (!report_evidence(answers->found, result, error)) return FALSE;
  report_sets(answers, counts, result);
  return report_classes(answers, result, error) && report_suspects(answers, result, error);
}
