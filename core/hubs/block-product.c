/* The products of the block in compact form.
 *
 * G = B'B is never formed. To compute g = G z, each row b of B computes b.z, and adds b times that
 * to g. A row with one entry only contributes to the diagonal of G, which is precomputed. The
 * windows are cut into parts, whose number depends only on the block. Each part sums into its own
 * panel, and the panels are added in order. So the result does not depend on the threads. */
#include "hubs/block.h"
#include "linalg/noise.h"

#include <stdlib.h>
#include <string.h>

enum {
  ENTRIES_A_SUM = 32, /* there are at least this many entries of B in a part for each hub */
  MOST_PARTS = 16,
  /* The rounding error of a float sum grows with its length. So a hub with at least this many
   * entries is summed in two levels. After every LONG_SUM rows, its running sum is added to a
   * second accumulator and reset to zero. */
  LONG_SUM = 16 * PS_WINDOW_ROWS,
};

static void multiply(const PsContext *context, const PsCompactForm *form, PsPanels from,
                     PsPanels to) {
  enum { ROW_COST = 16 }; /* in entries */
  const PsHubRows *core = &((const PsHubBlock *)form)->core;
  PsPanels x = ps_compact_section(form, from, PS_SECTION_X),
           g = ps_compact_section(form, from, PS_SECTION_G),
           new_x = ps_compact_section(form, to, PS_SECTION_X),
           new_z = ps_compact_section(form, to, PS_SECTION_Z);
  int threads = ps_threads_for(context, core->offsets[form->size] + (int64_t)ROW_COST * form->size);
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)
  for (int part = 0; part < threads; part++) {
    int64_t begin = ps_split_evenly(core->offsets, form->size, ROW_COST, part, threads),
            end = ps_split_evenly(core->offsets, form->size, ROW_COST, part + 1, threads);
    if (threads > 1) ps_panel_pull_into_cache(x);
    ps_kernels()->hubs.multiply(core, begin, end, (const float *)x.data, (const float *)g.data,
                                (float *)new_x.data);
    memcpy(ps_panels_row(new_z, 0, begin), ps_panels_row(x, 0, begin),
           (size_t)((end - begin) * PS_PANEL_ROW_BYTES));
  }
  ps_panels_zero_padding(new_x);
  ps_panels_zero_padding(new_z);
}

/* The row in which a part sums g for one hub. The part's copy of that hub's row of z comes just
 * before it in memory. */
static float *sum_of(const PsHubBlock *block, int part, int64_t place) {
  return ps_panels_row(block->sums, part, 2 * place + 1);
}

static void scatter_part(const PsHubBlock *block, int part, PsPanels z) {
  enum { WINDOW_COST = 200 }; /* in entries */
  const int64_t *work = block->window_work;
  int64_t begin = ps_split_evenly(work, block->window_count, WINDOW_COST, part, block->parts),
          end = ps_split_evenly(work, block->window_count, WINDOW_COST, part + 1, block->parts);
  PsPanels aside = ps_panels_view(block->long_sums, part, 1);
  float *rows = ps_panels_row(block->sums, part, 0);
  for (int64_t k = 0; k < z.rows; k++) {
    memcpy(rows + 2 * k * PS_SINGLE_PANEL, ps_panels_row(z, 0, k), PS_PANEL_ROW_BYTES);
    memset(rows + (2 * k + 1) * PS_SINGLE_PANEL, 0, PS_PANEL_ROW_BYTES);
  }
  ps_panels_zero(aside);
  for (int64_t index = begin; index < end; index++) {
    ps_kernels()->hubs.add_gram(&block->windows[index], rows);
    for (int32_t k = 0; index % (LONG_SUM / PS_WINDOW_ROWS) == 0 && k < block->long_count; k++) {
      float *sum = sum_of(block, part, block->long_places[k]);
      ps_panel_row_add(PS_SINGLE, ps_panels_row(aside, 0, k), 1, sum);
      memset(sum, 0, PS_PANEL_ROW_BYTES);
    }
  }
  for (int32_t k = 0; k < block->long_count; k++)
    ps_panel_row_add(PS_SINGLE, sum_of(block, part, block->long_places[k]), 1,
                     ps_panels_row(aside, 0, k));
}

/* Sets rows [begin, end) of g to the sum of the parts and the diagonal term. Returns, for these
 * rows, the largest squared term that PsCompactForm's `weigh` reports. */
static float add_parts(const PsHubBlock *block, int64_t begin, int64_t end, PsPanels g) {
  typedef float Four __attribute__((vector_size(16), may_alias));
  typedef int32_t Mask __attribute__((vector_size(16)));
  const int parts = block->parts;
  const int64_t stride = block->sums.stride / (int64_t)sizeof(Four);
  const float *diagonal = block->diagonal, *squares = block->squares;
  const Four *row = (const Four *)ps_panels_row(block->sums, 0, 2 * begin);
  Four most = {0};
  for (int64_t k = begin; k < end; k++, row += 4) {
    Four low = diagonal[k] * row[0], high = diagonal[k] * row[1],
         size = squares[k] * (row[0] * row[0] + row[1] * row[1]);
    for (int part = 0; part < parts; part++) {
      low += row[part * stride + 2];
      high += row[part * stride + 3];
    }
    Four *out = ps_panels_row(g, 0, k);
    out[0] = low;
    out[1] = high;
    Mask more = size > most;
    most = (Four)(((Mask)size & more) | ((Mask)most & ~more));
  }
  return fmaxf(fmaxf(most[0], most[1]), fmaxf(most[2], most[3]));
}

static double weigh(const PsContext *context, const PsCompactForm *form, PsPanels panel) {
  const PsHubBlock *block = (const PsHubBlock *)form;
  PsPanels z = ps_compact_section(form, panel, PS_SECTION_Z),
           g = ps_compact_section(form, panel, PS_SECTION_G);
  int threads = ps_threads_for(context, 2 * block->window_work[block->window_count] + z.rows);
  float most = 0;
#pragma omp parallel num_threads(ps_team(context, threads))
  {
#pragma omp for schedule(static)
    for (int part = 0; part < block->parts; part++) scatter_part(block, part, z);
#pragma omp for schedule(static) reduction(max : most) nowait
    for (int part = 0; part < threads; part++)
      most =
          fmaxf(most, add_parts(block, z.rows * part / threads, z.rows * (part + 1) / threads, g));
  }
  ps_panels_zero_padding(g);
  return most;
}

static PsStatus sum_single_entries(PsHubBlock *block) {
  double *sums = ps_alloc_zero(block->form.size, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
  for (const PsWindow *b = block->windows; b < block->windows + block->window_count; b++)
    for (int32_t k = 0; k < b->groups[1].count; k++) {
      double weight = b->entries.weights ? b->entries.weights[k] : 1;
      sums[ps_place_at(b->entries.places, b->entries.wide, k)] += weight * weight;
    }
  for (int32_t k = 0; k < block->form.size; k++) block->diagonal[k] = (float)sums[k];
  free(sums);
  return PS_OK;
}

PsStatus ps_hub_block_prepare_products(PsHubBlock *block, const PsOperator *a) {
  PsCompactForm *form = &block->form;
  int64_t scattered = block->window_work[block->window_count];
  form->entries = block->core.offsets[form->size] + 2 * scattered;
  form->multiply = multiply;
  form->weigh = weigh;
  block->diagonal = ps_alloc(form->size, sizeof(float));
  block->squares = ps_alloc(form->size, sizeof(float));
  block->long_places = ps_alloc(ps_operator_entries(a) / LONG_SUM, sizeof(int32_t));
  if (!block->diagonal || !block->squares || !block->long_places) return PS_NO_MEMORY;
  for (int32_t k = 0; k < form->size; k++) {
    block->squares[k] = (float)ps_row_moments(a->sums, form->rows[k]).squares;
    if (ps_row_length(a->sums, form->rows[k]) >= LONG_SUM)
      block->long_places[block->long_count++] = k;
  }
  block->parts = 2;
  while (block->parts < MOST_PARTS && 2L * block->parts * ENTRIES_A_SUM * form->size <= scattered)
    block->parts *= 2;
  PS_TRY(ps_panels_init(&block->sums, PS_SINGLE, 2L * form->size, block->parts));
  PS_TRY(ps_panels_init(&block->long_sums, PS_SINGLE, block->long_count, block->parts));
  return sum_single_entries(block);
}
