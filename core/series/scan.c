#include "series/scan.h"

#include "base/tasks.h"
#include "compare/replicates.h"

#include <stdlib.h>

enum {
  SHORTEST_RUN = 2, /* a distance between means needs two periods on each side */
  SHUFFLES_A_TASK = 32,
};

/* A run in the interior of the series implies two change points, and there are many more such runs
 * than runs that reach an end. So its statistic is multiplied by this weight. */
static const double INNER_WEIGHT = 0.85;

/* Fits b_s g_t + g_s b_t to the off-diagonal entries by least squares over b, and subtracts the
 * fit. With g all ones, that is U-centring. It subtracts nothing if one g_s^2 is half or more of
 * the sum of all the squares. `b` is workspace, with a number for each row. */
static void centre_along(PsGram part, const double *g, double *b) {
  double total = ps_dot(g, g, part.order), along = 0, scale = 1;
  for (int s = 0; s < part.order; s++) {
    double rest = total - 2 * g[s] * g[s];
    if (!(rest > 0)) return;
    *ps_gram_at(part, s, s) = 0;
    b[s] = ps_dot(ps_gram_at(part, s, 0), g, part.order) / rest;
    along += g[s] * b[s];
    scale += g[s] * g[s] / rest;
  }
  for (int s = 0; s < part.order; s++) b[s] -= g[s] * along / scale / (total - 2 * g[s] * g[s]);
  for (int s = 0; s < part.order; s++)
    for (int t = 0; t < part.order; t++)
      if (s != t) *ps_gram_at(part, s, t) -= b[s] * g[t] + g[s] * b[t];
}

/* The inverse of each period's distance from their mean, or 0. */
static void find_gains(PsGram part, double *gains) {
  double total = 0;
  for (int s = 0; s < part.order; s++) {
    gains[s] = 0;
    for (int t = 0; t < part.order; t++) gains[s] += *ps_gram_at(part, s, t) / part.order;
    total += gains[s] / part.order;
  }
  for (int s = 0; s < part.order; s++) {
    double square = *ps_gram_at(part, s, s) - 2 * gains[s] + total;
    gains[s] = square > 0 ? 1 / sqrt(square) : 0;
  }
}

PsStatus ps_centre_part(PsGram gram, int first, int end, bool even_noise, PsGram *part) {
  int order = end - first;
  *part = (PsGram){order, ps_alloc((int64_t)order * (order + 3), sizeof(double))};
  if (!part->values) return PS_NO_MEMORY;
  double *room = ps_gram_at(*part, order, 0), *gains = room + order, *ones = gains + order;
  /* After centring, minus half the squared distances equal the inner products. Distances are used
   * because they are exactly 0 between equal periods. */
  for (int s = 0; s < order; s++)
    for (int t = 0; t < order; t++)
      *ps_gram_at(*part, s, t) = -ps_gram_square_distance(gram, first + s, first + t) / 2;
  for (int s = 0; s < order; s++) ones[s] = 1;
  find_gains(*part, gains);
  centre_along(*part, ones, room);
  if (!even_noise) return PS_OK;
  for (int s = 0; s < order; s++)
    for (int t = 0; t < order; t++) *ps_gram_at(*part, s, t) *= gains[s] * gains[t];
  /* After scaling, the periods' common mean is proportional to the gains. */
  centre_along(*part, gains, room);
  centre_along(*part, ones, room);
  return PS_OK;
}

typedef struct {
  PsGram part;
  double *weights; /* for each length of run, 1 / (standard deviation of its sum), or 0 */
  uint64_t seed;
} Job;

typedef struct {
  double statistic;
  int first, end;
} Run;

/* The run that stands out most, with the periods in this order. Leaves in sums[s] the sum of the
 * matrix over the periods from s on. O(T^2). */
static Run best_run(const Job *job, const int32_t *order, double *sums) {
  int count = job->part.order;
  Run best = {0};
  for (int last = 0; last < count; last++) {
    const double *row = ps_gram_at(job->part, order[last], 0);
    double added = sums[last] = 0;
    for (int first = last - 1; first >= 0; first--) {
      sums[first] += added += row[order[first]];
      double statistic = sums[first] * job->weights[last + 1 - first] *
                         (first > 0 && last + 1 < count ? INNER_WEIGHT : 1);
      if (statistic > best.statistic) best = (Run){statistic, first, last + 1};
    }
  }
  return best;
}

static PsStatus run_shuffles(const PsContext *context, const void *data, int task, double *out) {
  const Job *job = data;
  int32_t *order = ps_alloc(job->part.order, sizeof(int32_t));
  double *sums = ps_alloc(job->part.order, sizeof(double));
  PsStatus status = order && sums ? PS_OK : PS_NO_MEMORY;
  PsRandom random = {ps_derive(job->seed, (uint64_t)task)};
  for (int32_t k = 0; status == PS_OK && k < job->part.order; k++) order[k] = k;
  for (int k = 0; status == PS_OK && k < SHUFFLES_A_TASK; k++) {
    ps_shuffle(&random, order, job->part.order);
    out[k] = best_run(job, order, sums).statistic;
    status = ps_progress(context, NULL, -1);
  }
  free(order);
  free(sums);
  return status;
}

/* Finds the best run, and cuts at one of its ends. Of the two, it takes the end that has the larger
 * statistic as a single change point. */
static PsStatus find_cut(const Job *job, PsCut *cut) {
  int count = job->part.order;
  int32_t *order = ps_alloc(count, sizeof(int32_t));
  double *sums = ps_alloc(count + 1, sizeof(double));
  PsStatus status = order && sums ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    for (int32_t k = 0; k < count; k++) order[k] = k;
    Run run = best_run(job, order, sums);
    sums[count] = 0;
    bool at_first =
        run.end == count || (run.first > 0 && sums[run.first] * job->weights[count - run.first] >
                                                  sums[run.end] * job->weights[count - run.end]);
    *cut = (PsCut){at_first ? run.first : run.end, 1, run.statistic};
  }
  free(order);
  free(sums);
  return status;
}

/* Finds the best cut of a part, with its own p-value. */
static PsStatus test_part(const PsContext *context, PsGram gram, int first, int end,
                          PsScanOptions options, PsCut *cut) {
  int count = end - first, tasks = (int)ps_ceil_div(options.replicates, SHUFFLES_A_TASK);
  Job job = {.weights = ps_alloc_zero(count + 1, sizeof(double)),
             .seed = ps_derive(ps_derive(options.seed, PS_STREAM_PERIODS), ps_arc_key(first, end))};
  double *maxima = ps_alloc((int64_t)tasks * SHUFFLES_A_TASK, sizeof(double));
  PsRanks ranks = {0};
  PsStatus status = ps_centre_part(gram, first, end, options.even_noise, &job.part);
  if (!job.weights || !maxima) status = PS_NO_MEMORY;
  for (int inside = SHORTEST_RUN; status == PS_OK && inside <= count - SHORTEST_RUN; inside++)
    job.weights[inside] =
        count / sqrt(inside * (inside - 1.0) * (count - inside) * (count - inside - 1.0));
  if (status == PS_OK) status = find_cut(&job, cut);
  if (status == PS_OK)
    status = ps_tasks_run(context, "looking for changes", run_shuffles, &job, tasks,
                          SHUFFLES_A_TASK, maxima);
  if (status == PS_OK) status = ps_ranks_init(&ranks, maxima, options.replicates, 1);
  if (status == PS_OK)
    cut->adjusted = fmax(ps_scan_least_p(count), ps_ranks_p_value(&ranks, cut->strength));
  cut->period += first;
  free(ranks.values);
  free(maxima);
  free(job.weights);
  ps_gram_clear(&job.part);
  return status;
}

double ps_scan_least_p(int periods) {
  /* The ways to choose half of the periods; two of them separate the halves in time. */
  double arrangements = 1;
  for (int k = 1; k <= periods / 2; k++) arrangements *= (double)(periods + 1 - k) / k;
  return periods < 2 * SHORTEST_RUN ? 1 : 2 / arrangements;
}

static PsStatus search(const PsContext *context, PsGram gram, int first, int end, PsCut parent,
                       PsScanOptions options, PsCuts *cuts) {
  bool whole = end - first == gram.order;
  if (end - first < 2 * SHORTEST_RUN) return PS_OK;
  PsCut cut = {0};
  PS_TRY(test_part(context, gram, first, end, options, &cut));
  if (whole) cuts->p_value = cut.adjusted;
  cut.adjusted = fmax(parent.adjusted, cut.adjusted * gram.order / (end - first));
  cut.strength = fmin(nextafter(parent.strength, 0), cut.strength);
  if (cut.adjusted > options.alpha || cut.period == first) return PS_OK;
  PS_TRY(search(context, gram, first, cut.period, cut, options, cuts));
  cuts->cuts[cuts->count++] = cut;
  return search(context, gram, cut.period, end, cut, options, cuts);
}

PsStatus ps_scan(const PsContext *context, PsGram gram, PsScanOptions options, PsCuts *cuts) {
  *cuts = (PsCuts){1, 0, ps_alloc(gram.order, sizeof(PsCut))};
  return cuts->cuts ? search(context, gram, 0, gram.order, (PsCut){0, 0, INFINITY}, options, cuts)
                    : PS_NO_MEMORY;
}
