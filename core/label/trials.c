#include "label/trials.h"

#include "base/sort.h"

/* All ten folds are held out while a product with the scores costs less than this. */
static const double AFFORDABLE = 4e8;

/* With fewer folds, each is larger, until about ENOUGH_HELD labels are held out in all. But a fold
 * is at most a quarter of the labels, as the trials would otherwise be much worse than the last. */
enum { LEAST_FOLDS = 2, LEAST_PARTS = 4, ENOUGH_HELD = 2000, MOST_IN_FOLD = 20000 };

enum { MOST_LESSONS = 40000 };

void ps_trials_clear(PsTrials *trials) {
  free(trials->order);
  free(trials->shares);
  free(trials->priors);
  free(trials->fair);
  *trials = (PsTrials){0};
}

static int first_class(const PsLabels *labels, int32_t label) {
  const uint8_t *truth = labels->truth + (int64_t)label * labels->classes;
  int class = 0;
  while (!truth[class]) class ++;
  return class;
}

/* Deals the labels of each class to the parts in turn, so that all folds have the same mix. Within
 * a fold the order is random. */
static PsStatus deal(PsTrials *trials, int64_t parts, PsRandom random) {
  const PsLabels *labels = trials->labels;
  int32_t count = labels->count, *shuffled = ps_alloc(2L * count, sizeof(int32_t));
  if (!shuffled) return PS_NO_MEMORY;
  int32_t *keys = shuffled + count;
  for (int32_t k = 0; k < count; k++) shuffled[k] = k;
  ps_shuffle(&random, shuffled, count);
  for (int32_t k = 0; k < count; k++) keys[k] = first_class(labels, shuffled[k]);
  int32_t *by_class = ps_order_by_key(keys, count, labels->classes);
  for (int32_t k = 0; by_class && k < count; k++) {
    keys[by_class[k]] = (int32_t)ps_min(k % parts, trials->folds);
    trials->starts[keys[by_class[k]] + 1]++;
  }
  for (int fold = 0; fold <= trials->folds; fold++)
    trials->starts[fold + 1] += trials->starts[fold];
  trials->order = by_class ? ps_order_by_key(keys, count, trials->folds + 1) : NULL;
  for (int32_t k = 0; trials->order && k < count; k++)
    trials->order[k] = shuffled[trials->order[k]];
  free(by_class);
  free(shuffled);
  return trials->order ? PS_OK : PS_NO_MEMORY;
}

/* `counts` has each fold's labels of each class, and then those of all folds. */
static void take_counts(PsTrials *trials, const int32_t *counts) {
  const float half = 0.5F; /* a label, for a class that a trial does not see */
  int classes = trials->classes, last = trials->folds;
  const int32_t *all = counts + (int64_t)last * classes;
  for (int c = 0; c < classes; c++)
    trials->shares[c] = (float)all[c] / (float)trials->labels->count;
  for (int k = 0; k < ps_trials_columns(trials); k++) {
    int trial = k / classes;
    float seen = (float)(trials->labels->count -
                         (trial < last ? trials->starts[trial + 1] - trials->starts[trial] : 0)),
          own = (float)(all[k % classes] - (trial < last ? counts[k] : 0));
    trials->priors[k] =
        logf(fmaxf(own, half) / fmaxf(trials->labels->several ? seen - own : seen, half));
  }
  for (int32_t k = 0; k < ps_trials_held(trials); k++) {
    trials->fair[k] = true;
    for (int c = 0; c < classes; c++)
      trials->fair[k] &= !ps_trials_truth(trials, k)[c] || all[c] > 1;
    trials->fair_count += trials->fair[k];
  }
}

static PsStatus count_classes(PsTrials *trials) {
  int64_t classes = trials->classes, last = trials->folds;
  int32_t *counts = ps_alloc_zero(ps_trials_columns(trials), sizeof(int32_t));
  trials->shares = ps_alloc(classes, sizeof(float));
  trials->priors = ps_alloc(ps_trials_columns(trials), sizeof(float));
  trials->fair = ps_alloc(ps_trials_held(trials), sizeof(bool));
  PsStatus status =
      counts && trials->shares && trials->priors && trials->fair ? PS_OK : PS_NO_MEMORY;
  for (int32_t k = 0; status == PS_OK && k < trials->labels->count; k++) {
    int64_t fold = ps_trials_fold(trials, k);
    for (int c = 0; c < classes; c++) {
      counts[last * classes + c] += ps_trials_truth(trials, k)[c];
      if (fold < last) counts[fold * classes + c] += ps_trials_truth(trials, k)[c];
    }
  }
  if (status == PS_OK) take_counts(trials, counts);
  free(counts);
  return status;
}

PsStatus ps_trials_init(const PsLabels *labels, int64_t work, uint64_t seed, PsTrials *trials) {
  double affordable = AFFORDABLE / (double)work / labels->classes - 1;
  int folds = (int)fmax(LEAST_FOLDS, fmin(affordable, fmin(PS_MOST_FOLDS, labels->count)));
  int64_t parts = ps_min(PS_MOST_FOLDS, (int64_t)labels->count * folds / ENOUGH_HELD);
  parts = ps_max(ps_max(parts, ps_min(LEAST_PARTS, labels->count)),
                 ps_max(folds, labels->count / MOST_IN_FOLD));
  *trials = (PsTrials){labels, labels->classes, folds};
  PS_TRY(deal(trials, parts, (PsRandom){ps_derive(seed, PS_STREAM_FOLDS)}));
  return count_classes(trials);
}

float *ps_trials_gather(const PsTrials *trials, PsWide scores) {
  int64_t classes = trials->classes;
  float *held = ps_alloc(ps_trials_held(trials) * classes, sizeof(float));
  for (int32_t k = 0; held && k < ps_trials_held(trials); k++)
    memcpy(held + k * classes,
           ps_wide_row(scores, ps_trials_vertex(trials, k)) + ps_trials_fold(trials, k) * classes,
           (size_t)classes * sizeof(float));
  return held;
}

double ps_trials_agreement(const PsTrials *trials, const float *held) {
  double along = 0, square = 0;
  for (int32_t k = 0; k < ps_trials_held(trials); k++)
    for (int c = 0; trials->fair[k] && c < trials->classes; c++) {
      double score = held[(int64_t)k * trials->classes + c];
      along += score * ((float)ps_trials_truth(trials, k)[c] - trials->shares[c]);
      square += score * score;
    }
  return square > 0 ? along / sqrt(square) : 0;
}

PsStatus ps_lessons_init(const PsTrials *trials, PsLessons *lessons) {
  int64_t all = trials->labels->count, most = ps_min(all, MOST_LESSONS);
  *lessons = (PsLessons){0, ps_alloc(most, sizeof(int32_t)), ps_alloc(most, sizeof(int32_t))};
  if (!lessons->places || !lessons->vertices) return PS_NO_MEMORY;
  for (int fold = 0; fold <= trials->folds; fold++) {
    int32_t first = trials->starts[fold];
    for (int32_t k = 0; k < (trials->starts[fold + 1] - first) * most / all; k++) {
      lessons->places[lessons->count] = first + k;
      lessons->vertices[lessons->count++] = ps_trials_vertex(trials, first + k);
    }
    lessons->starts[fold + 1] = lessons->count;
  }
  return PS_OK;
}

void ps_lessons_clear(PsLessons *lessons) {
  free(lessons->places);
  free(lessons->vertices);
  *lessons = (PsLessons){0};
}

void ps_trials_link(const PsTrials *trials, float *scores) {
  const float far = 40; /* keeps every probability a normal float */
  int classes = trials->classes;
  if (trials->labels->several) {
    for (int c = 0; c < classes; c++)
      scores[c] = 1 / (1 + expf(scores[c] < -far ? far : -scores[c]));
    return;
  }
  float top = scores[0], sum = 0;
  for (int c = 1; c < classes; c++) top = scores[c] > top ? scores[c] : top;
  for (int c = 0; c < classes; c++)
    sum += scores[c] = expf(scores[c] < top - far ? -far : scores[c] - top);
  for (int c = 0; c < classes; c++) scores[c] /= sum;
}

double ps_trials_loss(const PsTrials *trials, const float *probabilities, const uint8_t *truth) {
  const float rounding = 1e-7F;
  double loss = 0;
  for (int c = 0; c < trials->classes; c++)
    if (truth[c])
      loss -= logf(probabilities[c]);
    else if (trials->labels->several)
      loss -= logf(1 - probabilities[c] + rounding);
  return loss;
}
