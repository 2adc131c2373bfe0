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

typedef struct {
  PsPart part;
  double *weights; /* for each length of run, 1 / (standard deviation of its sum), or 0 */
  bool lag_centred;
  bool inner; /* its ends are not those of the stretch */
} View;

typedef struct {
  const PsPath *path;
  int first, end;
  PsCentring centring;
  uint64_t seed;
  int count;
  View *views; /* the whole stretch, and then its pieces if that is in blocks */
} Job;

typedef struct {
  double statistic;
  int first, end;
} Run;

static PsStatus make_view(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  View *view = &job->views[index];
  int length = job->end - job->first, pieces = job->count - 1,
      block = index == 0 ? ps_block_length(job->path, length) : 1,
      first = index == 0 ? 0 : length * (index - 1) / pieces,
      count = index == 0 ? length / block : length * index / pieces - first;
  view->inner = index > 0;
  view->lag_centred = job->centring == PS_CENTRE_LAGS;
  if (!(view->weights = ps_alloc_zero(count + 1, sizeof(double)))) return PS_NO_MEMORY;
  for (int inside = SHORTEST_RUN; inside <= count - SHORTEST_RUN; inside++)
    view->weights[inside] =
        count / sqrt(inside * (inside - 1.0) * (count - inside) * (count - inside - 1.0));
  return ps_part_init(&view->part, job->path, job->first + first, count, block, job->centring);
}

/* The run that stands out most, with the rows in this order. Leaves in sums[s] the sum of the
 * matrix over the rows from s on. Quadratic in the rows. */
static Run best_run(const View *view, const int32_t *order, double *sums) {
  int count = view->part.matrix.order;
  Run best = {0};
  for (int last = 0; last < count; last++) {
    const double *row = ps_gram_at(view->part.matrix, order[last], 0);
    double added = sums[last] = 0;
    for (int first = last - 1; first >= 0; first--) {
      sums[first] += added += row[order[first]];
      double statistic = sums[first] * view->weights[last + 1 - first] *
                         (view->inner || (first > 0 && last + 1 < count) ? INNER_WEIGHT : 1);
      if (statistic > best.statistic) best = (Run){statistic, first, last + 1};
    }
  }
  return best;
}

/* Centring the lags shrinks the statistic of a single change point, but not in the shuffles. This
 * is the share of its variance that is left, if a share `before` of the rows lies before the
 * change. The formula fits the exact projection to 0.05. */
static double variance_left(double before) { return 0.35 + 0.65 * pow(fabs(1 - 2 * before), 1.2); }

/* The same as best_run for the observed order. */
static Run observed_run(const View *view, const int32_t *order, double *sums) {
  int count = view->part.matrix.order;
  Run best = best_run(view, order, sums);
  for (int first = 1; view->lag_centred && !view->inner && first < count; first++) {
    double statistic =
        sums[first] * view->weights[count - first] / sqrt(variance_left((double)first / count));
    if (statistic > best.statistic) best = (Run){statistic, first, count};
  }
  return best;
}

static PsStatus run_shuffles(const PsContext *context, const void *data, int task, double *out) {
  const Job *job = data;
  int32_t *order = ps_alloc(job->end - job->first, sizeof(int32_t));
  double *sums = ps_alloc(job->end - job->first, sizeof(double));
  PsStatus status = order && sums ? PS_OK : PS_NO_MEMORY;
  PsRandom random = {ps_derive(job->seed, (uint64_t)task)};
  memset(out, 0, SHUFFLES_A_TASK * sizeof(double));
  for (const View *view = job->views; view < job->views + job->count; view++)
    for (int k = 0; status == PS_OK && k < SHUFFLES_A_TASK; k++) {
      ps_phases_shuffle(&view->part.phases, &random, order);
      out[k] = fmax(out[k], best_run(view, order, sums).statistic);
      status = ps_progress(context, NULL, -1);
    }
  free(order);
  free(sums);
  return status;
}

/* Moves a cut between blocks to the period within a block of it that best splits the periods from
 * `first` up to `end`. The statistic is that of a run, from sums of the points themselves. */
static PsStatus sharpen(const PsPath *path, int first, int end, int block, int *period) {
  int width = path->points.width, count = end - first, around = *period;
  double *mean = ps_alloc_zero(3 * (int64_t)width, sizeof(double)), *sum = mean + width,
         *point = sum + width, *squares = ps_alloc(count, sizeof(double));
  double total = 0, before = 0, best = -INFINITY;
  PsStatus status = mean && squares ? PS_OK : PS_NO_MEMORY;
  for (int t = first; status == PS_OK && t < end; t++)
    ps_path_add(path, t, 1.0 / count, 0, width, mean);
  for (int pass = 0; status == PS_OK && pass < 2; pass++)
    for (int k = 0; k < (pass == 0 ? count : around + block - first); k++) {
      for (int c = 0; c < width; c++) point[c] = -mean[c];
      ps_path_add(path, first + k, 1, 0, width, point);
      if (pass == 0) {
        total += squares[k] = ps_dot(point, point, width);
        continue;
      }
      for (int c = 0; c < width; c++) sum[c] += point[c];
      before += squares[k];
      double left = k + 1, right = count - left, square = ps_dot(sum, sum, width);
      if (first + k + 1 < around - block || fmin(left, right) < SHORTEST_RUN) continue;
      double statistic = left * right *
                         ((square - before) / (left * (left - 1)) + 2 * square / (left * right) +
                          (square - (total - before)) / (right * (right - 1)));
      if (statistic > best) *period = first + k + 1;
      best = fmax(best, statistic);
    }
  free(mean);
  free(squares);
  return status;
}

/* Finds the best run, and cuts at one of its ends. Of the two, it takes the end that has the larger
 * statistic as a single change point. */
static PsStatus find_cut(const Job *job, PsCut *cut) {
  int length = job->end - job->first, block = 1, from = job->first, to = job->end;
  int32_t *order = ps_alloc(length, sizeof(int32_t));
  double *sums = ps_alloc(length + 1, sizeof(double));
  PsStatus status = order && sums ? PS_OK : PS_NO_MEMORY;
  *cut = (PsCut){job->first, 1, 0};
  for (int32_t k = 0; status == PS_OK && k < length; k++) order[k] = k;
  for (const View *view = job->views; status == PS_OK && view < job->views + job->count; view++) {
    Run run = observed_run(view, order, sums);
    if (run.statistic <= cut->strength) continue;
    int count = view->part.matrix.order, start = view->part.first;
    sums[count] = 0;
    bool at_first =
        run.end == count || (run.first > 0 && sums[run.first] * view->weights[count - run.first] >
                                                  sums[run.end] * view->weights[count - run.end]);
    block = view->part.block;
    *cut = (PsCut){start + block * (at_first ? run.first : run.end), 1, run.statistic};
    from = at_first ? job->first : start + block * run.first;
    to = at_first && run.end < count ? start + block * run.end : job->end;
  }
  if (status == PS_OK && block > 1) status = sharpen(job->path, from, to, block, &cut->period);
  free(order);
  free(sums);
  return status;
}

PsStatus ps_scan(const PsContext *context, const PsPath *path, int first, int end,
                 PsScanOptions options, PsCut *cut) {
  int tasks = (int)ps_ceil_div(options.replicates, SHUFFLES_A_TASK),
      pieces = (int)ps_ceil_div(end - first, ps_longest_part(path));
  Job job = {path,
             first,
             end,
             options.centring,
             ps_derive(ps_derive(options.seed, PS_STREAM_PERIODS), ps_arc_key(first, end)),
             pieces > 1 ? pieces + 1 : 1};
  job.views = ps_alloc_zero(job.count, sizeof(View));
  double *maxima = ps_alloc((int64_t)tasks * SHUFFLES_A_TASK, sizeof(double));
  PsRanks ranks = {0};
  PsStatus status = job.views && maxima
                        ? ps_tasks_run(context, NULL, make_view, &job, job.count, 0, NULL)
                        : PS_NO_MEMORY;
  if (status == PS_OK) status = find_cut(&job, cut);
  if (status == PS_OK)
    status = ps_tasks_run(context, "looking for changes", run_shuffles, &job, tasks,
                          SHUFFLES_A_TASK, maxima);
  if (status == PS_OK) status = ps_ranks_init(&ranks, maxima, options.replicates, 1);
  if (status == PS_OK)
    cut->adjusted = fmax(ps_scan_least_p(end - first), ps_ranks_p_value(&ranks, cut->strength));
  for (int k = 0; job.views && k < job.count; k++) {
    ps_part_clear(&job.views[k].part);
    free(job.views[k].weights);
  }
  free(ranks.values);
  free(maxima);
  free(job.views);
  return status;
}

double ps_scan_least_p(int periods) {
  /* The ways to choose half of the periods; two of them separate the halves in time. */
  double arrangements = 1;
  for (int k = 1; k <= periods / 2; k++) arrangements *= (double)(periods + 1 - k) / k;
  return periods < 2 * SHORTEST_RUN ? 1 : 2 / arrangements;
}
