#include "label/bias.h"

#include "base/sort.h"
#include "label/answers.h"

static const double SIGNIFICANT = 3.2; /* standard deviations */
enum { MOST_UNLABELLED = 20000, LEAST_UNLABELLED = 20 };

/* What is compared, for one of the two samples. */
typedef struct {
  int64_t count;
  double *degrees, *sureness;
  double *classes; /* how many have each as their likeliest */
} Sample;

static PsStatus sample_init(Sample *sample, int64_t room, int classes) {
  double *all = ps_alloc_zero(2 * room + classes, sizeof(double));
  if (!all) return PS_NO_MEMORY;
  *sample = (Sample){0, all, all + room, all + 2 * room};
  return PS_OK;
}

static void sample_add(Sample *sample, int64_t degree, const float *probabilities, int classes) {
  int top = ps_likeliest(probabilities, classes);
  sample->degrees[sample->count] = (double)degree;
  sample->sureness[sample->count++] = probabilities[top];
  sample->classes[top]++;
}

/* Whether the values of a tend to be above those of b (1) or below (-1), by Mann and Whitney's
 * test. It sorts b. */
static int compare_ranks(const double *a, int64_t a_count, double *b, int64_t b_count) {
  const double matters = 0.06;
  double above = 0, pairs = (double)a_count * (double)b_count;
  ps_sort(b, b_count);
  for (int64_t k = 0; k < a_count; k++)
    above += (double)(ps_count_below(b, b_count, a[k]) +
                      ps_count_below(b, b_count, nextafter(a[k], INFINITY))) /
             2;
  double lead = above / pairs - 0.5, error = sqrt((double)(a_count + b_count + 1) / (12 * pairs));
  return fabs(lead) < fmax(matters, SIGNIFICANT * error) ? 0 : lead > 0 ? 1 : -1;
}

/* Pearson's test, with Wilson and Hilferty's normal approximation. */
static bool classes_differ(const Sample *a, const Sample *b, int classes) {
  const double matters = 0.1, least_expected = 3;
  double statistic = 0, freedom = -1, distance = 0, a_count = (double)a->count,
         b_count = (double)b->count;
  for (int c = 0; c < classes; c++) {
    double share = (a->classes[c] + b->classes[c]) / (a_count + b_count),
           gap = a->classes[c] / a_count - b->classes[c] / b_count;
    if (share * fmin(a_count, b_count) < least_expected) continue;
    statistic += gap * gap / (share * (1 / a_count + 1 / b_count));
    distance += fabs(gap) / 2;
    freedom++;
  }
  if (freedom < 1 || distance < matters) return false;
  double variance = 2 / (9 * freedom);
  return cbrt(statistic / freedom) > 1 - variance + SIGNIFICANT * sqrt(variance);
}

/* Lists the unlabelled vertices, or a sample of them. Free the list. */
static PsStatus list_unlabelled(const PsLabels *labels, int32_t **vertices, int32_t *count) {
  double share =
      0.9 * MOST_UNLABELLED / (double)ps_max(1, labels->end - labels->first - labels->count);
  if (!(*vertices = ps_alloc(MOST_UNLABELLED, sizeof(int32_t)))) return PS_NO_MEMORY;
  *count = 0;
  for (int32_t v = labels->first, next = 0; v < labels->end && *count < MOST_UNLABELLED; v++)
    if (next < labels->count && labels->vertices[next] == v)
      next++;
    else if (ps_unit(ps_derive(0, (uint64_t)v)) < share)
      (*vertices)[(*count)++] = v;
  return PS_OK;
}

PsStatus ps_label_bias(const PsGraph *graph, const PsTrials *trials, const float *probabilities,
                       const float *held, PsLabelBias *bias) {
  int64_t classes = trials->classes;
  int32_t *unlabelled = NULL, count = 0;
  Sample known = {0}, others = {0};
  *bias = (PsLabelBias){0};
  PS_TRY(list_unlabelled(trials->labels, &unlabelled, &count));
  PsStatus status = sample_init(&known, ps_trials_held(trials), trials->classes);
  if (status == PS_OK) status = sample_init(&others, count, trials->classes);
  if (status == PS_OK && count >= LEAST_UNLABELLED) {
    for (int32_t k = 0; k < ps_trials_held(trials); k++)
      sample_add(&known, ps_graph_degree(graph, ps_trials_vertex(trials, k)), held + k * classes,
                 trials->classes);
    for (int32_t k = 0; k < count; k++)
      sample_add(&others, ps_graph_degree(graph, unlabelled[k]),
                 probabilities + unlabelled[k] * classes, trials->classes);
    *bias = (PsLabelBias){compare_ranks(known.degrees, known.count, others.degrees, count),
                          compare_ranks(known.sureness, known.count, others.sureness, count) > 0,
                          classes_differ(&known, &others, trials->classes)};
  }
  free(unlabelled);
  free(known.degrees);
  free(others.degrees);
  return status;
}

bool ps_labels_have_quotas(const PsTrials *trials) {
  float most = 0;
  int full = 0;
  for (int c = 0; c < trials->classes; c++) most = fmaxf(most, trials->shares[c]);
  for (int c = 0; c < trials->classes; c++) full += trials->shares[c] == most;
  return 2 * full > trials->classes;
}

/* Sets `shifted` to the probabilities times the ratios, scaled to a sum of 1. */
static void shift(const float *probabilities, const float *ratios, int classes, float *shifted) {
  float sum = 0;
  for (int c = 0; c < classes; c++) sum += shifted[c] = probabilities[c] * ratios[c];
  for (int c = 0; c < classes; c++) shifted[c] /= sum;
}

/* Sets the ratios of the classes' shares among the unlabelled vertices to those among the
 * labelled ones. `room` has twice as many floats as there are classes. */
static void estimate_ratios(const PsTrials *trials, const float *probabilities,
                            const int32_t *unlabelled, int32_t count, float *room, float *ratios) {
  /* More steps would follow the noise where the classes are hard to tell apart. Few vertices are
   * joined by so many more, whose shares are those of the labels. */
  enum { STEPS = 3, PRIOR_VERTICES = 100 };
  int classes = trials->classes;
  float *sums = room + classes;
  for (int c = 0; c < classes; c++) ratios[c] = 1;
  for (int step = 0; step < STEPS; step++) {
    for (int c = 0; c < classes; c++) sums[c] = PRIOR_VERTICES * trials->shares[c];
    for (int32_t k = 0; k < count; k++) {
      shift(probabilities + (int64_t)unlabelled[k] * classes, ratios, classes, room);
      for (int c = 0; c < classes; c++) sums[c] += room[c];
    }
    for (int c = 0; c < classes; c++)
      ratios[c] = sums[c] / (float)(count + PRIOR_VERTICES) / trials->shares[c];
  }
}

PsStatus ps_shift_priors(const PsContext *context, const PsTrials *trials, float *probabilities) {
  const PsLabels *labels = trials->labels;
  int64_t classes = trials->classes;
  int32_t *unlabelled = NULL, count = 0;
  PS_TRY(list_unlabelled(labels, &unlabelled, &count));
  float *ratios = ps_alloc(3 * classes, sizeof(float));
  PsStatus status = ratios ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    estimate_ratios(trials, probabilities, unlabelled, count, ratios + classes, ratios);
#pragma omp parallel for num_threads(                                                              \
    ps_team(context, ps_threads_for(context, labels->end *classes))) schedule(static)
    for (int32_t v = labels->first; v < labels->end; v++)
      shift(probabilities + v * classes, ratios, trials->classes, probabilities + v * classes);
  }
  free(unlabelled);
  free(ratios);
  return status;
}
