#include "embed/columns.h"

#include <math.h>
#include <stdlib.h>

/* Magnitudes within this ratio are equal but for the solver's error. The first of them decides. */
static const double TIE = 1.0001;

/* (sum x^2)^2 / sum x^4 is the number of vertices that a column spreads over in effect. A column
 * sits on hubs if that is less than FEW, in a graph where so few are a small part. */
enum { FEW = 10, SMALL_GRAPH = 20 * FEW };

/* For each stripe of rows, and then for each of these, a number for each column. */
enum { GREATEST, LEAST, SQUARES, FOURTH_POWERS, STATISTICS };

typedef struct {
  PsEmbedding *x;
  int stripes;
  double *statistics;
} Job;

static int64_t stripe_start(const Job *job, int stripe) {
  return ps_embedding_rows(job->x) * stripe / job->stripes;
}

static double *statistic(const Job *job, int stripe, int which) {
  return job->statistics + ((int64_t)stripe * STATISTICS + which) * job->x->dim;
}

/* Returns the number of unreached vertices in the stripe. */
static int64_t measure_stripe(const Job *job, int stripe) {
  const PsEmbedding *x = job->x;
  double *restrict greatest = statistic(job, stripe, GREATEST),
                   *restrict least = statistic(job, stripe, LEAST),
                   *restrict squares = statistic(job, stripe, SQUARES),
                   *restrict fourths = statistic(job, stripe, FOURTH_POWERS);
  int64_t unreached = 0;
  for (int64_t row = stripe_start(job, stripe), end = stripe_start(job, stripe + 1); row < end;
       row++) {
    const double *restrict position = ps_embedding_row(x, row);
    for (int c = 0; c < x->dim; c++) {
      double value = position[c], square = value * value;
      greatest[c] = value > greatest[c] ? value : greatest[c];
      least[c] = value < least[c] ? value : least[c];
      squares[c] += square;
      fourths[c] += square * square;
    }
    unreached += row < x->vertices && ps_embedding_is_unreached(x, row);
  }
  return unreached;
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
  while (TIE * fabs(ps_embedding_row(job->x, row)[column]) < peak) row++;
  return row;
}

static bool sits_on_hubs(const Job *job, int column) {
  double squares = 0, fourths = 0;
  for (int stripe = 0; stripe < job->stripes; stripe++) {
    squares += statistic(job, stripe, SQUARES)[column];
    fourths += statistic(job, stripe, FOURTH_POWERS)[column];
  }
  return job->x->vertices >= SMALL_GRAPH && squares * squares < FEW * fourths;
}

PsStatus ps_embedding_orient(const PsContext *context, PsEmbedding *embedding,
                             PsColumnReport *report) {
  int64_t rows = ps_embedding_rows(embedding), dim = embedding->dim, unreached = 0;
  Job job = {embedding, ps_stripe_count(rows)};
  job.statistics = ps_alloc_zero(((int64_t)job.stripes * STATISTICS + 1) * dim, sizeof(double));
  if (!job.statistics) return PS_NO_MEMORY;
  double *signs = statistic(&job, job.stripes, 0);
  int team = ps_team(context, ps_threads_for(context, rows * dim / 2));
#pragma omp parallel for num_threads(team) schedule(static) reduction(+ : unreached)
  for (int stripe = 0; stripe < job.stripes; stripe++) unreached += measure_stripe(&job, stripe);

  bool changes = !embedding->single; /* exact solutions have zeros of either sign */
  for (int c = 0; c < dim; c++) {
    int64_t peak = peak_row(&job, c);
    signs[c] = ps_embedding_row(embedding, peak)[c] < 0 ? -1 : 1;
    changes |= signs[c] < 0;
    if (report)
      report->hubs[c] = sits_on_hubs(&job, c) ? (int32_t)(peak % embedding->vertices) : -1;
  }
  if (report) report->unreached = unreached;
#pragma omp parallel for num_threads(team) schedule(static)
  for (int64_t row = 0; row < (changes ? rows : 0); row++) {
    double *restrict position = embedding->positions + row * dim;
    for (int c = 0; c < dim; c++) position[c] = signs[c] * position[c] + 0.0; /* -0 becomes 0 */
  }
  free(job.statistics);
  return PS_OK;
}
