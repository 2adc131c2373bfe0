#include "series/local-verdict.h"

#include "base/tasks.h"
#include "compare/reference-size.h"
#include "compare/replicates.h"
#include "series/coordinates.h"
#include "series/outliers.h"

#include <stdlib.h>

enum { MOST_OTHERS = 99, STRIPES = 8 };

/* A row's score is its squared contrast over its mean in the other periods. This share of the mean
 * over all rows is added to the divisor, so that rows with hardly any data get less weight. */
static const double NOISE_FLOOR = 0.5;

typedef struct {
  int count;
  PsContrast contrasts[1 + MOST_OTHERS]; /* the event's, and then the others, the nearest first */
  int period, first, end;                /* the event's period, and the range of those in use */
  bool *needed;
} Comparison;

/* What is summed over the rows, or for `largest` is their maximum. */
typedef struct {
  double squares[1 + MOST_OTHERS], largest[1 + MOST_OTHERS];
  double size;   /* the squared length of the mean of the period and what it is compared with */
  double active; /* rows */
} Sums;

typedef struct {
  const Comparison *comparison;
  const PsProducts *products;
  const PsBasis *basis;
  double floor;
  double *scores;       /* of each row */
  PsTieChange *changes; /* where the rows are ties; otherwise NULL */
  Sums *sums;           /* of each stripe */
} Job;

/* `y` has the row's positions, and then room for one more. */
static void add_row(const Job *job, int64_t row, double *y, Sums *sums) {
  const Comparison *comparison = job->comparison;
  int64_t dim = job->basis->dim;
  double squares[1 + MOST_OTHERS], total = 0,
                                   *sum = y + (comparison->end - comparison->first) * dim;
  for (int k = comparison->count - 1; k >= 0; k--) {
    const PsContrast *contrast = &comparison->contrasts[k];
    memset(sum, 0, (size_t)dim * sizeof(double));
    for (int term = 0; term < contrast->count; term++) {
      const double *point = y + (contrast->period[term] - comparison->first) * dim;
      for (int64_t c = 0; c < dim; c++) sum[c] += contrast->weight[term] * point[c];
    }
    total += squares[k] = ps_dot(sum, sum, dim);
  }
  const double *own = y + (comparison->period - comparison->first) * dim;
  for (int64_t c = 0; c < dim; c++) sums->size += pow(own[c] - sum[c] / 2, 2);
  if (job->changes) job->changes[row] = (PsTieChange){{fmax(0, own[0] - sum[0]), own[0]}};
  job->scores[row] = 0;
  if (!(total > 0)) return;
  sums->active++;
  for (int k = 0; k < comparison->count; k++) {
    double usual = fmax(0, total - squares[k]) / fmax(1, comparison->count - 1) + job->floor,
           score = usual > 0 ? squares[k] / usual : 0;
    sums->squares[k] += squares[k];
    sums->largest[k] = fmax(sums->largest[k], score);
    if (k == 0) job->scores[row] = score;
  }
}

static PsStatus add_stripe(const PsContext *context, const void *data, int stripe, double *unused) {
  const Job *job = data;
  const Comparison *comparison = job->comparison;
  int64_t rows = ps_units_rows(job->products->units);
  double *y = ps_alloc((int64_t)(comparison->end + 1 - comparison->first) * job->basis->dim,
                       sizeof(double));
  PsTerms terms;
  PsStatus status = ps_terms_init(&terms, job->products, 0);
  if (!y) status = PS_NO_MEMORY;
  PsRequest request = {.needed = comparison->needed, .end = rows * (stripe + 1) / STRIPES};
  job->sums[stripe] = (Sums){0};
  for (int64_t row = rows * stripe / STRIPES; status == PS_OK && row < request.end; row++) {
    terms.count = 0;
    ps_gather(job->products, row, request, &terms);
    ps_spread_terms(&terms, ps_basis_gain(job->basis, row), job->basis->dim, comparison->first,
                    comparison->end, y);
    add_row(job, row, y, &job->sums[stripe]);
    status = ps_progress(context, NULL, -1);
  }
  ps_terms_clear(&terms);
  free(y);
  return status;
}

/* Sets the scores, and the first of the job's sums. One pass finds the floor for the next. */
static PsStatus score_rows(const PsContext *context, Job *job) {
  Sums *sums = job->sums;
  int count = job->comparison->count;
  for (int pass = 0; pass < 2; pass++) {
    PS_TRY(ps_tasks_run(context, "comparing with the periods nearby", add_stripe, job, STRIPES, 0,
                        NULL));
    for (const Sums *stripe = sums + 1; stripe < sums + STRIPES; stripe++) {
      sums->size += stripe->size;
      sums->active += stripe->active;
      for (int k = 0; k < count; k++) {
        sums->squares[k] += stripe->squares[k];
        sums->largest[k] = fmax(sums->largest[k], stripe->largest[k]);
      }
    }
    job->floor =
        NOISE_FLOOR * ps_mean_deviation(sums->squares, count, 1).mean / fmax(1, sums->active);
  }
  return PS_OK;
}

/* The share of the periods whose largest score is as large (Westfall and Young 1993). */
static double adjusted_p(const Sums *sums, int count, double score) {
  int larger = 1;
  for (int k = 1; k < count; k++) larger += sums->largest[k] >= score;
  return (double)larger / count;
}

/* The noise in the squared contrast is its median in the nearest periods. Their variance is twice
 * its square over the number of dimensions, which gives the variance that the signal adds.
 *
 * Even in one dimension, the spread of squared noise is only about twice its median. A wider spread
 * comes from real movement nearby, such as the rest of a collapse or the recovery from it. */
static PsEffect effect_of(const Sums *sums, int count) {
  enum { NEAREST = 12 };
  const double normal_quantile = 1.96, widest = 2;
  int others = (int)ps_min(NEAREST, count - 1);
  double size = ps_reference_size(sums->size, sums->size + sums->squares[0] / 4, 2);
  if (others < 2 || !(size > 0)) return (PsEffect){0};
  double squares[NEAREST];
  memcpy(squares, sums->squares + 1, (size_t)others * sizeof(double));
  PsMeanDeviation noise = {
      ps_quantile(squares, others, 0.5),
      (ps_quantile(squares, others, 0.84) - ps_quantile(squares, others, 0.16)) / 2};
  double signal = fmax(0, sums->squares[0] - noise.mean),
         deviation = fmin(noise.deviation, widest * noise.mean) * sqrt(1 + 1.0 / others),
         error =
             noise.mean > 0 ? normal_quantile * deviation * sqrt(1 + 2 * signal / noise.mean) : 0;
  return (PsEffect){sqrt(signal / size), sqrt(fmax(0, signal - error) / size),
                    sqrt((signal + error) / size)};
}

/* For the ties if the verdict has room for them, and otherwise for the vertices. */
static PsStatus describe(const PsContext *context, const Comparison *comparison,
                         const PsUnits *units, const PsBasis *basis, PsVerdict *verdict) {
  int64_t rows = ps_units_rows(units), vertices = units->shape.vertices;
  PsProducts products;
  Sums sums[STRIPES];
  Job job = {comparison, &products, basis, 0, ps_alloc(rows, sizeof(double)), verdict->ties, sums};
  PsStatus status = ps_products_init(context, units, basis->x, basis->width, &products);
  if (!job.scores) status = PS_NO_MEMORY;
  if (status == PS_OK) status = score_rows(context, &job);
  for (int64_t row = 0; status == PS_OK && row < rows; row++) {
    double *score = job.changes ? &job.changes[row].score : &verdict->scores[row % vertices],
           *adjusted =
               job.changes ? &job.changes[row].adjusted : &verdict->adjusted[row % vertices];
    *score = fmax(*score, job.scores[row]); /* a vertex of a directed graph has two rows */
    *adjusted = adjusted_p(sums, comparison->count, *score);
  }
  if (status == PS_OK && !job.changes) verdict->effect = effect_of(sums, comparison->count);
  ps_products_clear(&products);
  free(job.scores);
  return status;
}

/* `usable` is workspace, with an element for each period. */
static void choose_contrasts(const PsCalendar *calendar, const PsEvent *events, bool *usable,
                             Comparison *comparison) {
  int period = comparison->period, near[MOST_OTHERS];
  comparison->contrasts[0] = ps_contrast(calendar, events[period], period);
  PsEvent kind = comparison->contrasts[0].run == 2 ? PS_SHIFT : PS_ODD;
  for (int t = 0; t < calendar->count; t++) {
    PsContrast contrast = ps_contrast(calendar, kind, t);
    usable[t] = contrast.run == comparison->contrasts[0].run &&
                !ps_contrast_is_disturbed(&contrast, events);
  }
  comparison->count = 1 + ps_nearest_periods(usable, calendar->count, period, 0, MOST_OTHERS, near);
  for (int k = 0; k < comparison->count; k++) {
    PsContrast *contrast = &comparison->contrasts[k];
    if (k > 0) *contrast = ps_contrast(calendar, kind, near[k - 1]);
    for (const int *t = contrast->period; t < contrast->period + contrast->count; t++) {
      comparison->needed[*t] = true;
      comparison->first = (int)ps_min(comparison->first, *t);
      comparison->end = (int)ps_max(comparison->end, *t + 1);
    }
  }
}

/* Scales down each contrast whose periods have more noise than the event's. A shift among quiet
 * periods would otherwise seem to have no size. */
static void level_noise(const double *noise, Comparison *comparison) {
  double own = 0;
  for (int k = 0; k < comparison->count; k++) {
    PsContrast *contrast = &comparison->contrasts[k];
    double sum = 0;
    for (int term = 0; term < contrast->count; term++)
      sum += contrast->weight[term] * contrast->weight[term] * noise[contrast->period[term]];
    if (k == 0) own = sum;
    for (int term = 0; sum > own && term < contrast->count; term++)
      contrast->weight[term] *= sqrt(own / sum);
  }
}

PsStatus ps_local_verdict(const PsContext *context, const PsStudy *study,
                          const PsCalendar *calendar, const PsEvent *events, const double *noise,
                          int period, PsVerdict *verdict) {
  const PsUnits *ties = NULL;
  Comparison comparison = {.period = period,
                           .first = period,
                           .end = period + 1,
                           .needed = ps_alloc_zero(2 * (int64_t)calendar->count, sizeof(bool))};
  if (!comparison.needed) return PS_NO_MEMORY;
  choose_contrasts(calendar, events, comparison.needed + calendar->count, &comparison);
  level_noise(noise, &comparison);
  verdict->least_p = 1.0 / comparison.count;
  PsStatus status = describe(context, &comparison, study->units, study->basis, verdict);
  if (status == PS_OK && study->ties)
    status = ps_tie_groups_count(context, study->ties, verdict->p_value, study->seed, &ties);
  if (status == PS_OK && ties) {
    verdict->ties = ps_alloc_zero(ps_units_rows(ties), sizeof(PsTieChange));
    status = verdict->ties
                 ? describe(context, &comparison, ties, &(PsBasis){1, PS_DOUBLE_PANEL}, verdict)
                 : PS_NO_MEMORY;
  }
  free(comparison.needed);
  return status;
}
