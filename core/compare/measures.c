#include "compare/measures.h"

#include "base/tasks.h"
#include "compare/observed.h"
#include "kernels/kernels.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

/* A task computes a few batches of 64 replicates. It gathers the terms of a run of consecutive rows
 * once, and uses them for all its batches while they are in the cache. The observed data are
 * computed by the same code, as replicate 0. So a replicate with the same signs ties with them
 * exactly. */

enum {
  LANES = PS_COIN_LANES,
  MOST_BATCHES = 8,    /* in a task */
  RUN_ROWS = 32,       /* of Z, that are gathered for one product with X' */
  RUN_TERMS = 2048,    /* after which a run takes no further row */
  TERMS_AT_ONCE = 256, /* of a row, that go to the kernel together */
};

/* If the rows have gains, the diffuse statistic divides each row's square by its noise variance.
 * This share of the mean variance is added to the divisor, so that rows with hardly any data get
 * less weight. */
static const double NOISE_FLOOR = 0.1;

typedef struct {
  const PsObserved *observed;
  const double *cross; /* the observed X'Z */
  int64_t crossed;     /* the rows that X'Z is summed over */
  double noise_floor;
  int batches, batches_a_task;
} Job;

typedef struct {
  int64_t row;
  int64_t first, block_sums, end; /* among the terms */
} Row;

typedef struct {
  const Job *job;
  int width, batches;
  PsSigns signs[MOST_BATCHES];
  PsTerms terms;
  Row rows[RUN_ROWS];
  int64_t row_count;
  double *x;                          /* those rows of X */
  double *z;                          /* and of Z: z[(row * width + column) * LANES + lane] */
  double *cross;                      /* X'Z, for each batch and contrast */
  double (*sums)[PS_MEASURES][LANES]; /* of each batch */
} Task;

static void project_row(const Task *task, Row row, const PsSigns *signs, int contrast, double *z) {
  const PsExchange *exchange = task->job->observed->exchange;
  const PsTerm *terms = task->terms.terms;
  double gain = exchange->gains[contrast];
  PsSignedTerm signed_terms[TERMS_AT_ONCE];
  memset(z, 0, (size_t)task->width * LANES * sizeof(double));
  for (int64_t k = row.first; k < row.end;) {
    int count = 0;
    for (; k < row.block_sums && count < TERMS_AT_ONCE; k++)
      signed_terms[count++] = (PsSignedTerm){ps_signs_of(signs, terms[k].unit, contrast),
                                             gain * terms[k].weight, terms[k].row};
    for (; k >= row.block_sums && k < row.end && count < TERMS_AT_ONCE; k++) {
      double mean = exchange->means[(int64_t)terms[k].unit * exchange->contrasts + contrast];
      if (mean != 0) signed_terms[count++] = (PsSignedTerm){0, -gain * mean, terms[k].row};
    }
    for (int64_t first = 0; first < task->width; first += PS_DOUBLE_PANEL)
      ps_kernels()->signed_sums(signed_terms, count, first, z + first * LANES);
  }
}

static void add_row(const Job *job, int64_t row, const double *restrict squares,
                    double (*restrict sums)[LANES]) {
  const PsObserved *observed = job->observed;
  double gain = ps_basis_gain(observed->basis, row), whole = gain * gain,
         inverse = 1 / observed->expected[row],
         diffuse = observed->basis->gains
                       ? whole / (whole * observed->expected[row] + job->noise_floor)
                       : 1;
  for (int lane = 0; lane < LANES; lane++) {
    double score = squares[lane] * inverse;
    sums[PS_DIFFUSE][lane] += diffuse * squares[lane];
    sums[PS_WHOLE][lane] += whole * squares[lane];
    sums[PS_LOCAL][lane] = score > sums[PS_LOCAL][lane] ? score : sums[PS_LOCAL][lane];
  }
}

static void run_batch(const Task *task, int batch) {
  const PsObserved *observed = task->job->observed;
  int contrasts = observed->exchange->contrasts;
  int64_t width = task->width, z_size = width * LANES;
  double squares[RUN_ROWS][LANES];
  memset(squares, 0, (size_t)task->row_count * sizeof *squares);
  for (int contrast = 0; contrast < contrasts; contrast++) {
    for (int64_t k = 0; k < task->row_count; k++) {
      int64_t row = task->rows[k].row;
      double *z = task->z + k * z_size, gain = ps_basis_gain(observed->basis, row);
      project_row(task, task->rows[k], &task->signs[batch], contrast, z);
      ps_kernels()->lane_products(z, observed->z + row * width, gain * gain, width, squares[k],
                                  task->sums[batch][PS_ALONG_WHOLE]);
    }
    if (task->rows->row < task->job->crossed)
      ps_dense_add_cross(task->x, task->width, task->z, (int)z_size, task->row_count,
                         task->cross + ((int64_t)batch * contrasts + contrast) * width * z_size);
  }
  for (int64_t k = 0; k < task->row_count; k++)
    add_row(task->job, task->rows[k].row, squares[k], task->sums[batch]);
}

/* Gathers the next run of rows from `row` on, and returns the row after it. */
static int64_t gather_run(Task *task, int64_t row) {
  const PsObserved *observed = task->job->observed;
  bool crossed = row < task->job->crossed;
  int64_t end = crossed ? task->job->crossed : ps_units_rows(observed->products->units);
  task->terms.count = task->row_count = 0;
  for (; row < end && task->row_count < RUN_ROWS && task->terms.count < RUN_TERMS; row++) {
    if (!(observed->expected[row] > 0)) continue;
    Row *own = &task->rows[task->row_count];
    *own = (Row){row, task->terms.count};
    ps_gather(observed->products, row, (PsRequest){0}, &task->terms);
    own->block_sums = task->terms.count;
    for (int64_t k = own->first; task->signs->words && k < own->block_sums; k++)
      __builtin_prefetch(task->signs->words +
                         (int64_t)task->terms.terms[k].unit * task->signs->stride);
    ps_add_block_sums(observed->exchange, own->first, &task->terms);
    own->end = task->terms.count;
    if (crossed)
      memcpy(task->x + task->row_count * task->width, observed->basis->x + row * task->width,
             (size_t)task->width * sizeof(double));
    task->row_count++;
  }
  return row;
}

/* Divides each row of X'Z, which has `length` numbers, by the weight of its column of X. Z is
 * computed from the weighted X, so X'Z would otherwise have the weights twice. */
static void unweigh(const PsBasis *basis, int64_t length, double *cross) {
  for (int64_t c = 0; basis->weights && c < basis->dim; c++)
    for (int64_t k = 0; basis->weights[c] > 0 && k < length; k++)
      cross[c * length + k] /= basis->weights[c];
}

static void finish_batch(const Task *task, int batch, double *out) {
  const PsExchange *exchange = task->job->observed->exchange;
  double(*sums)[LANES] = task->sums[batch];
  int64_t entries = (int64_t)task->width * task->width;
  for (int64_t contrast = 0; contrast < exchange->contrasts; contrast++) {
    double *cross =
        task->cross + ((int64_t)batch * exchange->contrasts + contrast) * entries * LANES;
    unweigh(task->job->observed->basis, (int64_t)task->width * LANES, cross);
    ps_kernels()->lane_products(cross, task->job->cross, 1, entries, sums[PS_COMMUNITIES],
                                sums[PS_ALONG_COMMUNITIES]);
  }
  ps_exchange_overlaps(exchange, &task->signs[batch], sums[PS_OVERLAP]);
  for (int lane = 0; lane < LANES; lane++)
    for (int measure = 0; measure < PS_MEASURES; measure++)
      out[lane * PS_MEASURES + measure] = sums[measure][lane];
}

static PsStatus run_rows(const PsContext *context, Task *task, int first_batch, uint64_t *words,
                         double *out) {
  const PsObserved *observed = task->job->observed;
  int64_t contrasts = observed->exchange->contrasts;
  for (int batch = 0; batch < task->batches; batch++) {
    task->signs[batch] = (PsSigns){.words = words ? words + batch * contrasts : NULL,
                                   .stride = task->batches * contrasts};
    PS_TRY(ps_exchange_draw(observed->exchange, first_batch + batch, &task->signs[batch]));
  }
  for (int64_t row = 0; row < ps_units_rows(observed->products->units);) {
    row = gather_run(task, row);
    for (int batch = 0; task->row_count > 0 && batch < task->batches; batch++)
      run_batch(task, batch);
    PS_TRY(ps_progress(context, NULL, -1));
  }
  for (int batch = 0; batch < task->batches; batch++)
    finish_batch(task, batch, out + (int64_t)batch * LANES * PS_MEASURES);
  return PS_OK;
}

static PsStatus run_task(const PsContext *context, const void *data, int index, double *out) {
  const Job *job = data;
  const PsExchange *exchange = job->observed->exchange;
  int first = index * job->batches_a_task;
  Task task = {job, job->observed->basis->width,
               (int)ps_min(job->batches_a_task, job->batches - first)};
  int64_t z_size = (int64_t)task.width * LANES,
          crosses = (int64_t)task.batches * exchange->contrasts;
  bool shuffles = !ps_design_tosses_coins(&exchange->design);
  uint64_t *words = shuffles ? ps_alloc(exchange->design.units * crosses, sizeof(uint64_t)) : NULL;
  task.x = ps_alloc((int64_t)RUN_ROWS * task.width, sizeof(double));
  task.z = ps_alloc(RUN_ROWS * z_size, sizeof(double));
  task.cross = ps_alloc_zero(crosses * task.width * z_size, sizeof(double));
  task.sums = ps_alloc_zero(task.batches, sizeof *task.sums);
  PsStatus status =
      ps_terms_init(&task.terms, job->observed->products, RUN_TERMS + exchange->design.blocks);
  if (!task.x || !task.z || !task.cross || !task.sums || (shuffles && !words))
    status = PS_NO_MEMORY;
  memset(out, 0, (size_t)job->batches_a_task * LANES * PS_MEASURES * sizeof(double));
  if (status == PS_OK) status = run_rows(context, &task, first, words, out);
  ps_terms_clear(&task.terms);
  free(words);
  free(task.x);
  free(task.z);
  free(task.cross);
  free(task.sums);
  return status;
}

/* The number of batches in a task. More batches share the cost of gathering terms. The limits are
 * that every thread and peer must get a task, and that the batches' X'Z must fit MOST_CROSS_BYTES.
 * If the units are edges, gathering is nearly free. Tasks then take few batches, so that progress
 * is reported more often. */
static int batches_for_task(const PsContext *context, const Job *job) {
  enum { MOST_CROSS_BYTES = 16 << 20 };
  int64_t width = job->observed->basis->width,
          bytes =
              job->observed->exchange->contrasts * width * width * LANES * (int64_t)sizeof(double),
          workers = (int64_t)context->threads * ps_peers_count(&context->peers),
          wish = ps_min(ps_min(job->observed->products->units->count > 0 ? MOST_BATCHES : 2,
                               MOST_CROSS_BYTES / bytes),
                        job->batches / workers);
  return (int)ps_peers_number(&context->peers, 0, ps_max(1, wish));
}

static PsStatus run_replicates(const PsContext *context, const PsObserved *observed, int replicates,
                               PsMeasures *measures) {
  const PsBasis *basis = observed->basis;
  PsShape shape = observed->products->units->shape;
  /* For a dilation, X'Z is summed over the rows of the first side only. The second side would give
   * its transpose. */
  Job job = {observed, .batches = replicates / LANES + 1,
             .crossed = !basis->x                    ? 0
                        : shape.kind == PS_SYMMETRIC ? shape.vertices
                                                     : shape.left};
  double noise = 0, active = 0;
  for (int64_t row = 0; row < ps_shape_order(shape); row++) {
    double gain = ps_basis_gain(basis, row);
    measures->pooled += gain * gain * observed->sizes[row];
    noise += gain * gain * observed->expected[row];
    active += observed->expected[row] > 0;
  }
  job.noise_floor = NOISE_FLOOR * noise / fmax(active, 1);
  job.batches_a_task = batches_for_task(context, &job);
  int tasks = (int)ps_ceil_div(job.batches, job.batches_a_task),
      task_size = job.batches_a_task * LANES * PS_MEASURES;
  if (!(measures->values = ps_alloc((int64_t)tasks * task_size, sizeof(double))))
    return PS_NO_MEMORY;
  double *cross = ps_alloc_zero((int64_t)basis->width * basis->width, sizeof(double));
  if (!(job.cross = cross)) return PS_NO_MEMORY;
  if (basis->x)
    ps_dense_add_cross(basis->x, basis->width, observed->z, basis->width, job.crossed, cross);
  unweigh(basis, basis->width, cross);
  PsStatus status = ps_tasks_run(context, "running replicates", run_task, &job, tasks, task_size,
                                 measures->values);
  free(cross);
  return status;
}

PsStatus ps_measure(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                    const PsExchange *exchange, int replicates, PsMeasures *measures) {
  PsProducts products;
  PsObserved observed = {0};
  *measures = (PsMeasures){0};
  PsStatus status = ps_products_init(context, units, basis->x, basis->width, &products);
  if (status == PS_OK) status = ps_observe(context, &products, basis, exchange, &observed);
  if (status == PS_OK) status = run_replicates(context, &observed, replicates, measures);
  measures->scores = observed.scores;
  observed.scores = NULL;
  ps_observed_clear(&observed);
  ps_products_clear(&products);
  return status;
}

void ps_measures_clear(PsMeasures *measures) {
  free(measures->values);
  free(measures->scores);
  *measures = (PsMeasures){0};
}
