#include "linalg/start.h"

#include <stdlib.h>

/* The scale of the random entries in a row. Entries of the leading eigenvectors grow with the
 * strength of their row, so the start vectors do too. Of the powers 0, 1/2, 3/4 and 1 of the
 * strength, 1/2 needs the fewest steps on real graphs. */
static inline double row_scale(const PsOperator *a, int64_t row) {
  return sqrt(ps_row_moments(a->sums, row).absolute);
}

/* Random entries take 256 evenly spaced values, so that one random word gives a panel's row. */
static const double ENTRY_VARIANCE = (256.0 * 256.0 - 1) / 12;

/* One row of one panel. `scales` has a number for each of its columns. */
static inline void fill_row(PsPanels block, int panel, int64_t row, uint64_t seed, double scale,
                            const float *restrict scales) {
  uint64_t word = ps_mix(seed + (uint64_t)row * PS_GOLDEN);
  int8_t bytes[PS_SINGLE_PANEL];
  _Static_assert(sizeof bytes == sizeof word, "one word fills a row");
  memcpy(bytes, &word, sizeof bytes);
  if (block.precision == PS_SINGLE) {
    float *restrict out = ps_panels_row(block, panel, row);
#pragma omp simd
    for (int c = 0; c < PS_SINGLE_PANEL; c++)
      out[c] = (float)scale * scales[c] * ((float)bytes[c] + 0.5F);
  } else {
    double *out = ps_panels_row(block, panel, row);
    for (int c = 0; c < PS_DOUBLE_PANEL; c++) out[c] = scale * scales[c] * (bytes[c] + 0.5);
  }
}

/* Fills the columns from `first` on with random vectors, and the earlier ones with zeros. Row k of
 * the block is row rows[k] of the operator, or row k if `rows` is NULL. */
static void fill_random(const PsContext *context, const PsOperator *a, const int32_t *rows,
                        int first, uint64_t seed, PsPanels block) {
  double squares = 0;
  for (int64_t row = 0; row < block.rows; row++)
    squares += ps_row_moments(a->sums, rows ? rows[row] : row).absolute;
  double unit = squares > 0 ? 1 / sqrt(ENTRY_VARIANCE * squares) : 0;
  int width = ps_panel_width(block.precision);
  for (int p = 0; p < block.count; p++) {
    uint64_t own_seed = ps_derive(seed, (uint64_t)p);
    float scales[PS_SINGLE_PANEL];
    for (int c = 0; c < PS_SINGLE_PANEL; c++) scales[c] = p * width + c >= first;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, 4 * block.rows)))    \
    schedule(static)
    for (int64_t row = 0; row < block.rows; row++)
      fill_row(block, p, row, own_seed, unit * row_scale(a, rows ? rows[row] : row), scales);
  }
  ps_panels_zero_padding(block);
}

static PsStatus add_guesses(const PsOperator *a, PsStart start, int columns, PsPanels block) {
  /* The length that each guess is scaled to; the random vectors have length 1. Longer guesses save
   * no more steps. */
  const double length = start.perturbed ? 2 : 1;
  const PsSubsample *s = start.support;
  int64_t rows = s ? ps_shape_order(ps_shape_restrict(a->shape, s->members, s->size)) : block.rows;
  double *scales = ps_alloc_zero(columns, sizeof(double));
  if (!scales) return PS_NO_MEMORY;
  for (int64_t k = 0; k < rows; k++)
    for (int c = 0; c < columns; c++)
      scales[c] += start.guesses[k * start.columns + c] * start.guesses[k * start.columns + c];
  for (int c = 0; c < columns; c++) scales[c] = scales[c] > 0 ? length / sqrt(scales[c]) : 0;
  for (int64_t k = 0; k < rows; k++)
    ps_panels_add_to_row(block, s ? ps_member_row(a->shape.vertices, s->members, s->size, k) : k,
                         start.guesses + k * start.columns, scales, columns);
  free(scales);
  return PS_OK;
}

PsStatus ps_start_fill(const PsContext *context, const PsOperator *a, PsStart start, uint64_t seed,
                       PsPanels block) {
  int columns = start.guesses ? (int)ps_min(start.columns, ps_panels_columns(block)) : 0;
  fill_random(context, a, NULL, start.perturbed ? 0 : columns, seed, block);
  return columns > 0 ? add_guesses(a, start, columns, block) : PS_OK;
}

void ps_start_fill_compact(const PsContext *context, const PsOperator *a, const PsCompactForm *form,
                           uint64_t seed, PsPanels block) {
  ps_panels_zero(block);
  fill_random(context, a, form->rows, 0, seed, ps_compact_section(form, block, PS_SECTION_X));
}
