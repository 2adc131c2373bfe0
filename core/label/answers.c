#include "label/answers.h"

#include "base/sort.h"

/* Above any probability. */
static const float UNREACHED = 2;

static const float *row_of(const PsTrials *trials, const float *held, int32_t place) {
  return held + (int64_t)place * trials->classes;
}

double ps_held_accuracy(const PsTrials *trials, const float *held) {
  int64_t right = 0, all = 0;
  for (int32_t k = 0; k < ps_trials_held(trials); k++) {
    const float *own = row_of(trials, held, k);
    const uint8_t *truth = ps_trials_truth(trials, k);
    int count = 0;
    for (int c = 0; c < trials->classes; c++) count += truth[c];
    for (int c = 0; c < trials->classes; c++) {
      int ahead = 0;
      for (int other = 0; truth[c] && other < trials->classes; other++)
        ahead += own[other] > own[c] || (own[other] == own[c] && other < c);
      right += truth[c] && ahead < count;
    }
    all += count;
  }
  return (double)right / (double)all;
}

float ps_prediction_threshold(const PsTrials *trials, const float *held) {
  enum { LEVELS = 20 };
  /* Level j counts the classes whose probability is from j / LEVELS up to the next level. The last
   * has each vertex's likeliest. */
  double named[LEVELS + 1] = {0}, right[LEVELS + 1] = {0}, all = 0, best = -1;
  float threshold = UNREACHED;
  if (!trials->labels->several) return threshold;
  for (int32_t k = 0; k < ps_trials_held(trials); k++) {
    const float *own = row_of(trials, held, k);
    int top = ps_likeliest(own, trials->classes);
    for (int c = 0; c < trials->classes; c++) {
      int64_t level = c == top ? LEVELS : ps_min(LEVELS - 1, (int64_t)(own[c] * LEVELS));
      named[level]++;
      right[level] += ps_trials_truth(trials, k)[c];
      all += ps_trials_truth(trials, k)[c];
    }
  }
  /* For calibrated probabilities the best threshold is at most 1/2 (Lipton and others 2014). */
  for (int level = LEVELS - 1; level > 0; level--) {
    named[level] += named[level + 1];
    right[level] += right[level + 1];
    double score = 2 * right[level] / (named[level] + all);
    if (level > LEVELS / 2 || score <= best) continue;
    best = score;
    threshold = (float)level / LEVELS;
  }
  return threshold;
}

PsStatus ps_set_threshold(const PsTrials *trials, const float *held, double alpha,
                          float *threshold) {
  int32_t count = ps_trials_held(trials);
  /* The highest threshold at which each label's set would hold its classes. */
  double *needed = ps_alloc(count, sizeof(double));
  if (!needed) return PS_NO_MEMORY;
  for (int32_t k = 0; k < count; k++) {
    const float *own = row_of(trials, held, k);
    int top = ps_likeliest(own, trials->classes);
    /* Labels that are the only one of their class stand for the classes that have no label yet
     * (Good 1953). No set holds those. */
    needed[k] = trials->fair[k] ? UNREACHED : 0;
    for (int c = 0; c < trials->classes; c++)
      if (c != top && ps_trials_truth(trials, k)[c]) needed[k] = fmin(needed[k], own[c]);
  }
  ps_sort(needed, count);
  int64_t rank = (int64_t)floor(alpha * (count + 1.0) + 1e-9);
  *threshold = rank < 1 ? 0 : (float)needed[ps_min(rank, count) - 1];
  free(needed);
  return PS_OK;
}

bool ps_label_looks_wrong(const PsTrials *trials, const float *held, int32_t place) {
  const float sure = 0.7F, unlikely = 0.1F;
  const float *own = row_of(trials, held, place);
  for (int c = 0; c < trials->classes; c++)
    if (ps_trials_truth(trials, place)[c] && own[c] > unlikely) return false;
  return trials->fair[place] && own[ps_likeliest(own, trials->classes)] >= sure;
}
