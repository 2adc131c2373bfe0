#include "embed/columns.h"

#include <math.h>
#include <stdlib.h>

/* Magnitudes within this ratio count as tied, because the solver's error could reorder them. The
 * first of the tied rows sets the column's sign. */
static const double TIE = 1.0001;

/* (sum x^2)^2 / sum x^4 is the effective number of vertices that a column spreads over. A column is
 * reported as concentrated if that is less than FEW. Graphs with fewer than SMALL_GRAPH vertices
 * are exempt, because FEW is not a small part of them. */
enum { FEW = 10, SMALL_GRAPH = 20 * FEW };

/* The statistics of the columns, stored by stripe of rows, then by statistic, and then by
 * column. */
enum { GREATEST, LEAST, SQUARES, FOURTH_POWERS, STATISTICS };

typedef struct {
  const PsEmbedding *x;
  /* If not NULL, these are the hubs, and only their rows are measured. That suffices because the
   * large entries lie on hubs: by the eigenvalue equation, an entry is at most its column's largest
   * times its row's strength over the eigenvalue. */
  const PsSubsample *only;
  int64_t rows; /* that are measured */
  int stripes;
  double *statistics;
} Job;

static int64_t stripe_start(const Job *job, int stripe) {
  return job->rows * stripe / job->stripes;
}

static int64_t measured_row(const Job *job, int64_t k) {
  return job->only ? ps_member_row(job->x->vertices, job->only->members, job->only->size, k) : k;
}

static double *statistic(const Job *job, int stripe, int which) {
  return job->statistics + ((int64_t)stripe * STATISTICS + which) * job->x->dim;
}

static void measure_stripe(const Job *job, int stripe) {
  const PsEmbedding *x = job->x;
  double *restrict greatest = statistic(job, stripe, GREATEST),
                   *restrict least = statistic(job, stripe, LEAST),
                   *restrict squares = statistic(job, stripe, SQUARES),
                   *restrict fourths = statistic(job, stripe, FOURTH_POWERS);
  for (int64_t row = stripe_start(job, stripe), end = stripe_start(job, stripe + 1); row < end;
       row++) {
    const double *restrict position = ps_embedding_row(x, measured_row(job, row));
    for (int c = 0; c < x->dim; c++) {
      double value = position[c], square = value * value;
      greatest[c] = value > greatest[c] ? value : greatest[c];
      least[c] = value < least[c] ? value : least[c];
      squares[c] += square;
      fourths[c] += square * square;
    }
  }
}

static double peak_of(const Job *job, int stripe, int column) {
  return fmax(statistic(job, stripe, GREATEST)[column], -statistic(job, stripe, LEAST)[column]);
}

/* The first row whose entry ties with the largest of the column in magnitude. */
static int64_t peak_row(const Job *job, int column) {
  double peak = 0;
  for (int stripe = 0; stripe < job->stripes; stripe++)
    peak = fmax(peak, peak_of(job, stripe, column));
  int stripe = 0;
  while (TIE * peak_of(job, stripe, column) < peak) stripe++;
  int64_t row = stripe_start(job, stripe);
  while (TIE * fabs(ps_embedding_row(job->x, measured_row(job, row))[column]) < peak) row++;
  return measured_row(job, row);
}

static bool sits_on_hubs(const Job *job, PsShape shape, int column) {
  double squares = 0, fourths = 0;
  for (int stripe = 0; stripe < job->stripes; stripe++) {
    squares += statistic(job, stripe, SQUARES)[column];
    fourths += statistic(job, stripe, FOURTH_POWERS)[column];
  }
  if (job->only) squares = (shape.kind == PS_SYMMETRIC ? 1 : 2) * fabs(job->x->values[column]);
  return job->x->vertices >= SMALL_GRAPH && squares * squares < FEW * fourths;
}

static void apply_signs(const PsContext *context, const double *signs, PsEmbedding *x) {
  int64_t rows = ps_embedding_rows(x), dim = x->dim;
  /* Results in double precision may contain -0, which the loop below clears. */
  bool changes = !x->single;
  for (int c = 0; c < dim; c++) changes |= signs[c] < 0;
  if (!changes) return;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, rows *dim / 2)))     \
    schedule(static)
  for (int64_t row = 0; row < rows; row++) {
    double *restrict position = x->positions + row * dim;
    for (int c = 0; c < dim; c++) position[c] = signs[c] * position[c] + 0.0; /* -0 becomes 0 */
  }
}

static int64_t count_unreached(const PsContext *context, const PsEmbedding *x) {
  int64_t unreached = 0;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, 2L * x->vertices)))  \
    schedule(static) reduction(+ : unreached)
  for (int32_t vertex = 0; vertex < x->vertices; vertex++)
    unreached += ps_embedding_is_unreached(x, vertex);
  return unreached;
}

PsStatus ps_fit_orient(const PsContext *context, PsShape shape, PsFit *fit,
                       PsColumnReport *report) {
  PsEmbedding *x = &fit->embedding;
  Job job = {x, fit->on_hubs ? &fit->subsample : NULL};
  job.rows = job.only ? ps_embedding_rows(x) / x->vertices * job.only->size : ps_embedding_rows(x);
  job.stripes = ps_stripe_count(job.rows);
  job.statistics = ps_alloc_zero(((int64_t)job.stripes * STATISTICS + 1) * x->dim, sizeof(double));
  if (!job.statistics) return PS_NO_MEMORY;
  double *signs = statistic(&job, job.stripes, 0);
  int team = ps_team(context, ps_threads_for(context, job.rows * x->dim / 2));
#pragma omp parallel for num_threads(team) schedule(static)
  for (int stripe = 0; stripe < job.stripes; stripe++) measure_stripe(&job, stripe);

  for (int c = 0; c < x->dim; c++) {
    int64_t peak = peak_row(&job, c);
    signs[c] = ps_embedding_row(x, peak)[c] < 0 ? -1 : 1;
    if (report) report->hubs[c] = sits_on_hubs(&job, shape, c) ? (int32_t)(peak % x->vertices) : -1;
  }
  apply_signs(context, signs, x);
  if (report) report->unreached = count_unreached(context, x);
  free(job.statistics);
  return PS_OK;
}
