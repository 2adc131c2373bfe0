#include "regress/responses.h"

#include "base/tasks.h"
#include "linalg/dense.h"

#include <stdlib.h>

/* Residuals whose squares are less than this share of the data's are rounding error. */
static const double LEAST_SCATTER = 1e-16;

PsStatus ps_responses_init(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                           PsResponses *responses) {
  *responses = (PsResponses){.basis = basis};
  return ps_products_init(context, units, basis->x, basis->width, &responses->products);
}

void ps_responses_clear(PsResponses *responses) {
  ps_products_clear(&responses->products);
  free(responses->held);
  *responses = (PsResponses){0};
}

int ps_chunk_room(const PsResponses *responses) {
  enum { NUMBERS = 256 }; /* for each subject: enough for BLAS to reach its speed */
  return (int)ps_min(ps_ceil_div(NUMBERS, responses->basis->dim),
                     ps_max(1, ps_responses_rows(responses)));
}

/* Writes one row's numbers for each subject, times its gain. Returns the squared norm of the
 * subjects' mean. */
static double spread_terms(const PsTerms *terms, const PsNuisance *nuisance, double gain, int dim,
                           double *restrict out) {
  const PsLinearModel *model = nuisance->model;
  int64_t count = model->subjects;
  double size = 0;
  memset(out, 0, (size_t)(dim * count) * sizeof(double));
  for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++) {
    int32_t subject = model->subject[term->unit];
    if (subject < 0) continue;
    double weight = gain * term->weight * model->share[subject];
    for (int c = 0; c < dim; c++) out[c * count + subject] += weight * term->row[c];
  }
  for (double *own = out; own < out + dim * count; own += count) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t t = 0; t < count; t++) {
      sum += own[t];
      own[t] *= nuisance->gains[t];
    }
    size += sum * sum;
  }
  return size / (double)(count * count);
}

/* Takes the residuals of the rows that were read, and drops the rows that have none. */
static void take_residuals(const PsNuisance *nuisance, PsChunk *chunk, double *work) {
  int64_t length = (int64_t)chunk->dim * nuisance->model->subjects;
  int read = chunk->count;
  for (int k = 0; k < read; k++)
    chunk->totals[k] = ps_dot(chunk->residuals + k * length, chunk->residuals + k * length, length);
  ps_nuisance_remove(nuisance, chunk->residuals, (int64_t)read * chunk->dim, work);
  chunk->count = 0;
  for (int k = 0; k < read; k++) {
    const double *own = chunk->residuals + k * length;
    double total = ps_dot(own, own, length);
    if (total <= LEAST_SCATTER * chunk->totals[k]) continue;
    if (chunk->count < k)
      memcpy(chunk->residuals + chunk->count * length, own, (size_t)length * sizeof(double));
    chunk->rows[chunk->count] = chunk->rows[k];
    chunk->totals[chunk->count++] = total;
  }
}

PsStatus ps_responses_visit(const PsContext *context, const PsResponses *responses,
                            const PsNuisance *nuisance, int stripe, int stripes, PsChunkVisit visit,
                            void *data) {
  int dim = responses->basis->dim;
  int64_t room = ps_chunk_room(responses), length = (int64_t)dim * nuisance->model->subjects,
          rows = ps_responses_rows(responses);
  PsRequest request = {.end = rows * (stripe + 1) / stripes};
  PsChunk chunk = {0, dim, ps_alloc(room, sizeof(int64_t)), ps_alloc(room * length, sizeof(double)),
                   ps_alloc(room, sizeof(double))};
  double *work = ps_alloc(room * dim * nuisance->count, sizeof(double));
  PsTerms terms = {0};
  PsStatus status = responses->held ? PS_OK : ps_terms_init(&terms, &responses->products, 0);
  if (!chunk.rows || !chunk.residuals || !chunk.totals || !work) status = PS_NO_MEMORY;
  for (int64_t row = rows * stripe / stripes; status == PS_OK && row < request.end;) {
    for (chunk.count = 0; chunk.count < room && row < request.end; row++) {
      double *out = chunk.residuals + chunk.count * length;
      if (responses->held) {
        memcpy(out, responses->held + row * length, (size_t)length * sizeof(double));
      } else {
        terms.count = 0;
        ps_gather(&responses->products, row, request, &terms);
        if (terms.count == 0) continue;
        chunk.size +=
            spread_terms(&terms, nuisance, ps_basis_gain(responses->basis, row), dim, out);
      }
      chunk.rows[chunk.count++] = row;
    }
    take_residuals(nuisance, &chunk, work);
    visit(data, &chunk);
    status = ps_progress(context, NULL, -1);
  }
  ps_terms_clear(&terms);
  free(chunk.rows);
  free(chunk.residuals);
  free(chunk.totals);
  free(work);
  return status;
}

enum { PROJECTED_STRIPES = 2 };

typedef struct {
  const PsResponses *positions;
  const PsNuisance *nuisance;
  double *x, *sum; /* of one stripe */
} Projection;

static void project_chunk(void *data, const PsChunk *chunk) {
  const Projection *job = data;
  const PsBasis *basis = job->positions->basis;
  PsShape shape = job->positions->products.units->shape;
  int64_t count = 0;
  /* The second side of a dilation would only give the transpose. */
  for (; count < chunk->count && (shape.kind == PS_SYMMETRIC || chunk->rows[count] < shape.left);
       count++)
    for (int c = 0; c < chunk->dim; c++) {
      /* The residuals already have the row's gain and a column's weight. */
      int64_t row = chunk->rows[count];
      double twice = ps_basis_gain(basis, row) * (basis->weights ? basis->weights[c] : 1);
      job->x[count * chunk->dim + c] = twice > 0 ? basis->x[row * basis->width + c] / twice : 0;
    }
  if (count > 0)
    ps_dense_add_cross(job->x, chunk->dim, chunk->residuals,
                       chunk->dim * job->nuisance->model->subjects, count, job->sum);
}

static PsStatus project_stripe(const PsContext *context, const void *data, int stripe,
                               double *out) {
  Projection job = *(const Projection *)data;
  int64_t dim = job.positions->basis->dim;
  if (!(job.x = ps_alloc(ps_chunk_room(job.positions) * dim, sizeof(double)))) return PS_NO_MEMORY;
  job.sum = memset(out, 0, (size_t)(dim * dim * job.nuisance->model->subjects) * sizeof(double));
  PsStatus status = ps_responses_visit(context, job.positions, job.nuisance, stripe,
                                       PROJECTED_STRIPES, project_chunk, &job);
  free(job.x);
  return status;
}

PsStatus ps_responses_project(const PsContext *context, const PsResponses *positions,
                              const PsNuisance *nuisance, PsResponses *projected) {
  int64_t dim = positions->basis->dim, entries = dim * dim * nuisance->model->subjects;
  *projected = (PsResponses){.basis = positions->basis};
  if (entries > INT32_MAX) return PS_TOO_LARGE;
  if (!(projected->held = ps_alloc(PROJECTED_STRIPES * entries, sizeof(double))))
    return PS_NO_MEMORY;
  PS_TRY(ps_tasks_run(context, "projecting", project_stripe, &(Projection){positions, nuisance},
                      PROJECTED_STRIPES, (int)entries, projected->held));
  for (int64_t k = entries; k < PROJECTED_STRIPES * entries; k++)
    projected->held[k % entries] += projected->held[k];
  return PS_OK;
}

typedef struct {
  const PsLinearModel *model;
  double *levels;
} Levels;

static void find_levels(const void *data, int64_t row, PsTerms *terms, double *work) {
  const Levels *job = data;
  const PsLinearModel *model = job->model;
  for (int64_t level = 0; level < model->levels; level++) {
    double sum = 0;
    for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++) {
      int32_t subject = model->subject[term->unit];
      if (subject >= 0)
        sum += model->level[level * model->subjects + subject] * model->share[subject] *
               term->weight * term->row[0];
    }
    job->levels[row * model->levels + level] = sum;
  }
}

PsStatus ps_responses_levels(const PsContext *context, const PsResponses *responses,
                             const PsLinearModel *model, double *levels) {
  if (ps_responses_rows(responses) == 0) return PS_OK;
  return ps_products_visit(context, &responses->products, (PsRequest){0}, 0, find_levels,
                           &(Levels){model, levels});
}
