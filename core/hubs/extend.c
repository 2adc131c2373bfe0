#include "hubs/extend.h"

#include <stdlib.h>
#include <string.h>

enum { SWEEP_COLUMNS = PS_SWEEP_PANELS * PS_SINGLE_PANEL };

typedef struct {
  const PsContext *context;
  const PsEntryLists *lists;
  const PsHubBlock *block;
  const PsSpectrum *on_hubs;
  PsExtension *extension;
  int team;
  /* For one sweep, which extends up to PS_SWEEP_PANELS panels: */
  float *x; /* the hubs' vectors over their eigenvalues, stored by rows */
  uint32_t *coarse;
  float *overlaps; /* for each window */
} Job;

/* Lists the window's rows that are not hubs, numbered from the window's first row. Returns their
 * number. */
static int list_rest(const PsHubBlock *block, int64_t index, uint16_t rest[PS_WINDOW_ROWS + 1]) {
  const PsCompactForm *form = &block->form;
  int64_t first = index * PS_WINDOW_ROWS;
  int rows = ps_window_rows(block, index), count = 0;
  bool is_hub[PS_WINDOW_ROWS] = {0};
  for (int64_t k = ps_lower_bound(form->rows, form->size, first);
       k < form->size && form->rows[k] < first + rows; k++)
    is_hub[form->rows[k] - first] = true;
  for (int row = 0; row < rows; row++) {
    rest[count] = (uint16_t)row;
    count += !is_hub[row];
  }
  return count;
}

/* The number of consecutive windows that a thread takes at once. With long runs, two threads seldom
 * fault on the same new page and wait for each other. */
static int64_t run_length(const Job *job) {
  enum { RUNS_A_THREAD = 4 };
  return ps_ceil_div(job->block->window_count, (int64_t)RUNS_A_THREAD * job->team);
}

static void predict(const Job *job, const PsSweep *sweep, int first_column) {
  const PsSpectrum *on_hubs = job->on_hubs;
  int64_t width = 2L * PS_SINGLE_PANEL * ps_sweep_pairs(sweep->panels),
          columns = ps_min(width, job->extension->count - first_column);
#pragma omp parallel num_threads(job->team)
  {
#pragma omp for schedule(static)
    for (int64_t k = 0; k < on_hubs->rows; k++) {
      const double *u = on_hubs->vectors + k * on_hubs->count + first_column;
      float *x = job->x + k * width;
#pragma omp simd
      for (int64_t c = 0; c < columns; c++) x[c] = (float)u[c] * sweep->inverses[c];
      for (int64_t c = columns; c < width; c++) x[c] = 0;
    }
#pragma omp for schedule(dynamic, run_length(job))
    for (int64_t index = 0; index < job->block->window_count; index++)
      ps_kernels()->hubs.predict(&job->block->windows[index], job->x, sweep);
  }
}

static void correct(const Job *job, const PsSweep *sweep, int first_column) {
  const PsGraph *graph = &job->lists->graph;
#pragma omp parallel for num_threads(job->team) schedule(dynamic)
  for (int64_t index = 0; index < job->block->window_count; index++) {
    uint16_t rest[PS_WINDOW_ROWS + 1];
    float overlaps[SWEEP_COLUMNS] = {0};
    ps_kernels()->hubs.correct(ps_graph_sparse(graph), ps_graph_entries(graph),
                               index * PS_WINDOW_ROWS, rest, list_rest(job->block, index, rest),
                               sweep, overlaps);
    memcpy(job->overlaps + index * SWEEP_COLUMNS, overlaps, sizeof overlaps);
  }
  for (int64_t index = 0; index < job->block->window_count; index++)
    for (int c = 0; c < sweep->panels * PS_SINGLE_PANEL; c++)
      job->extension->overlaps[first_column + c] += job->overlaps[index * SWEEP_COLUMNS + c];
}

/* Does what `correct` does, for all panels, when the lists lack the entries within T. The vectors
 * are still zero on the hubs. So in the rows of T, their product with the whole operator is A[T,T]
 * x_T. */
static PsStatus correct_by_product(const Job *job, PsOperator *a) {
  PsExtension *extension = job->extension;
  PsPanels vectors = extension->vectors, product;
  PsStatus status = ps_panels_init(&product, PS_SINGLE, vectors.rows, vectors.count);
  if (status == PS_OK) status = a->methods->multiply(job->context, a, vectors, product);
  for (int64_t index = 0; status == PS_OK && index < job->block->window_count; index++) {
    uint16_t rest[PS_WINDOW_ROWS + 1];
    for (int k = 0, count = list_rest(job->block, index, rest); k < count; k++)
      for (int c = 0; c < extension->count; c++) {
        int64_t row = index * PS_WINDOW_ROWS + rest[k];
        double step = ps_panels_get(product, row, c) / extension->values[c],
               sum = ps_panels_get(vectors, row, c) + step;
        ps_panels_set(vectors, row, c, sum);
        extension->overlaps[c] += step * sum;
      }
  }
  free(product.data);
  return status;
}

static void set_hub_rows(const Job *job) {
  const PsSpectrum *on_hubs = job->on_hubs;
  PsPanels vectors = job->extension->vectors;
#pragma omp parallel for num_threads(job->team) schedule(static)
  for (int64_t k = 0; k < on_hubs->rows; k++)
    for (int p = 0; p < vectors.count; p++) {
      const double *u = on_hubs->vectors + k * on_hubs->count + (int64_t)p * PS_SINGLE_PANEL;
      float *row = ps_panels_row(vectors, p, job->block->form.rows[k]);
      int64_t columns = ps_min(PS_SINGLE_PANEL, job->extension->count - p * PS_SINGLE_PANEL);
      for (int64_t c = 0; c < columns; c++) row[c] = (float)u[c];
    }
}

static PsStatus extend(const Job *job, PsOperator *a) {
  PsExtension *extension = job->extension;
  PsPanels vectors = extension->vectors;
  for (int panel = 0; panel < vectors.count; panel += PS_SWEEP_PANELS) {
    int first = panel * PS_SINGLE_PANEL;
    float inverses[SWEEP_COLUMNS] = {0};
    for (int c = 0; c < ps_min(SWEEP_COLUMNS, extension->count - first); c++)
      inverses[c] = (float)(1 / extension->values[first + c]);
    PsSweep sweep = {ps_panels_row(vectors, panel, 0),
                     vectors.stride / (int64_t)sizeof(float),
                     (int)ps_min(PS_SWEEP_PANELS, vectors.count - panel),
                     job->coarse,
                     job->lists->gains,
                     inverses};
    PS_TRY(ps_progress(job->context, "predicting", (double)panel / vectors.count));
    predict(job, &sweep, first);
    if (job->lists->whole) correct(job, &sweep, first);
  }
  if (!job->lists->whole) PS_TRY(correct_by_product(job, a));
  set_hub_rows(job);
  return PS_OK;
}

PsStatus ps_extension_init(PsExtension *extension, const PsContext *context, PsOperator *a,
                           const PsEntryLists *lists, const PsHubBlock *block,
                           const PsSpectrum *on_hubs, int count) {
  int panels = ps_panels_for(PS_SINGLE, count);
  *extension = (PsExtension){count, .values = ps_alloc(count, sizeof(double)),
                             ps_alloc_zero((int64_t)panels * PS_SINGLE_PANEL, sizeof(double))};
  if (!extension->values || !extension->overlaps) return PS_NO_MEMORY;
  memcpy(extension->values, on_hubs->values, (size_t)count * sizeof(double));
  /* Allocate extra zero rows. The second side of a dilation is a view that may start at any row,
   * and its padding may then reach beyond that of the whole panel. */
  PS_TRY(ps_panels_init(&extension->vectors, PS_SINGLE, block->rows + PS_ROW_MULTIPLE, panels));
  extension->vectors.rows = block->rows;
  for (int p = 0; p < panels; p++)
    memset(ps_panels_row(extension->vectors, p, block->rows), 0,
           (size_t)(extension->vectors.stride - block->rows * PS_PANEL_ROW_BYTES));

  int64_t pairs = ps_sweep_pairs((int)ps_min(panels, PS_SWEEP_PANELS));
  Job job = {context,
             lists,
             block,
             on_hubs,
             extension,
             ps_team(context, ps_threads_for(context, block->form.entries)),
             ps_alloc(on_hubs->rows * 2 * pairs, PS_PANEL_ROW_BYTES),
             ps_alloc(block->rows * pairs, PS_PANEL_ROW_BYTES),
             ps_alloc(block->window_count * SWEEP_COLUMNS, sizeof(float))};
  PsStatus status = job.x && job.coarse && job.overlaps ? extend(&job, a) : PS_NO_MEMORY;
  free(job.x);
  free(job.coarse);
  free(job.overlaps);
  return status == PS_OK ? ps_extension_reach_far_rows(context, lists, extension) : status;
}

void ps_extension_clear(PsExtension *extension) {
  free(extension->vectors.data);
  free(extension->values);
  free(extension->overlaps);
  free(extension->order);
  free(extension->factors);
  *extension = (PsExtension){0};
}
