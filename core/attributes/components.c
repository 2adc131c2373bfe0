#include "attributes/components.h"

#include "linalg/dense.h"

/* The components are found on a sample of the vertices, by a few rounds of subspace iteration
 * (Halko, Martinsson and Tropp 2011). More rounds make them no better for classifying. */
enum { MOST_SAMPLED = 30000, ROUNDS = 4 };

void ps_components_clear(PsComponents *components) {
  ps_wide_clear(&components->axes);
  free(components->offset);
  *components = (PsComponents){0};
}

static PsStatus take_sample(const PsAttributes *x, const int32_t *record_of, PsRandom *random,
                            PsAttributeSample *sample) {
  int32_t *rows = ps_alloc(x->measures.rows, sizeof(int32_t)), count = 0;
  if (!rows) return PS_NO_MEMORY;
  for (int32_t row = 0; row < x->measures.rows; row++)
    if (record_of[row] >= 0) rows[count++] = row;
  if (count > MOST_SAMPLED) ps_shuffle(random, rows, count);
  PsStatus status = ps_attribute_sample_init(x, rows, (int32_t)ps_min(count, MOST_SAMPLED), sample);
  free(rows);
  return status;
}

/* The dense columns without the padding at their end, which is zero. */
static int count_measures(PsWide measures) {
  int count = 0;
  for (int64_t row = 0; row < measures.rows; row++)
    for (int c = count; c < measures.width; c++)
      if (ps_wide_row(measures, row)[c] != 0) count = c + 1;
  return count;
}

/* Sets `scores` to the sample's components. This finds the offset. */
static PsStatus score_sample(const PsContext *context, const PsAttributeSample *sample,
                             PsComponents *components, PsWide scores) {
  PS_TRY(ps_attributes_multiply(context, &sample->x, components->axes, scores));
  return ps_wide_centre(scores, components->offset);
}

/* Axes that only copy the columns, and scale them all alike. */
static PsStatus keep_columns(const PsContext *context, const PsAttributeSample *sample,
                             int measures, PsComponents *components, PsWide scores) {
  PsWide axes = components->axes;
  for (int c = 0; c < components->dim; c++)
    ps_wide_row(axes, c < measures ? c : c - measures + sample->x.measures.width)[c] = 1;
  PS_TRY(score_sample(context, sample, components, scores));
  double square = 0;
  for (int64_t k = 0; k < scores.rows * scores.width; k++)
    square += scores.data[k] * scores.data[k];
  float scale = square > 0 ? (float)sqrt((double)scores.rows / square) : 0;
  for (int64_t k = 0; k < axes.rows * axes.width; k++) axes.data[k] *= scale;
  for (int c = 0; c < axes.width; c++) components->offset[c] *= scale;
  return PS_OK;
}

/* Turns an orthonormal basis into the principal axes within it. Each is multiplied by its singular
 * value once more than in plain PCA. With few labels, the minor components are mostly noise. */
static PsStatus turn_axes(const PsContext *context, PsComponents *components, PsWide scores) {
  int64_t order = scores.width;
  double *gram = ps_alloc(order * (2 * order + 1), sizeof(double));
  if (!gram) return PS_NO_MEMORY;
  double *factors = gram + order * order, *values = factors + order * order;
  PsStatus status = ps_wide_symmetric_dots(context, scores, scores, gram);
  if (status == PS_OK) status = ps_dense_eigen((int)order, gram, values);
  for (int64_t c = 0; status == PS_OK && c < order; c++) {
    int64_t k = order - 1 - c;
    double gain = c < components->dim && values[k] > 0 ? sqrt(values[k] / values[order - 1]) : 0;
    for (int64_t row = 0; row < order; row++)
      factors[row * order + c] = gain * gram[k * order + row];
  }
  if (status == PS_OK) status = ps_wide_transform(context, components->axes, factors);
  free(gram);
  return status;
}

static PsStatus find_axes(const PsContext *context, const PsAttributeSample *sample,
                          PsRandom *random, PsComponents *components, PsWide scores) {
  for (int64_t k = 0; k < scores.rows * scores.width; k++)
    scores.data[k] = (float)(ps_random_unit(random) - 0.5);
  /* With centred scores, the product with X' is that with the centred X'. */
  PS_TRY(ps_wide_centre(scores, NULL));
  for (int round = 0; round < ROUNDS; round++) {
    PS_TRY(ps_progress(context, "reducing attributes", (double)round / ROUNDS));
    PS_TRY(ps_wide_orthonormalise(context, scores));
    PS_TRY(ps_attribute_sample_cross(context, sample, scores, components->axes));
    PS_TRY(ps_wide_orthonormalise(context, components->axes));
    PS_TRY(score_sample(context, sample, components, scores));
  }
  PS_TRY(turn_axes(context, components, scores));
  return score_sample(context, sample, components, scores);
}

PsStatus ps_components_fit(const PsContext *context, const PsAttributes *x,
                           const int32_t *record_of, int most, uint64_t seed,
                           PsComponents *components) {
  PsRandom random = {ps_derive(seed, PS_STREAM_ATTRIBUTES)};
  PsAttributeSample sample = {0};
  PsWide scores = {0};
  PsStatus status = take_sample(x, record_of, &random, &sample);
  int measures = status == PS_OK ? count_measures(sample.x.measures) : 0;
  int64_t columns = ps_max(1, (int64_t)measures + x->count_columns);
  *components = (PsComponents){(int)ps_min(most, columns), .reduced = columns > most};
  if (status == PS_OK) status = ps_wide_init(&scores, sample.x.measures.rows, components->dim);
  if (status == PS_OK)
    status = ps_wide_init_zero(context, &components->axes, ps_attributes_columns(x), scores.width);
  if (status == PS_OK && !(components->offset = ps_alloc(scores.width, sizeof(float))))
    status = PS_NO_MEMORY;
  if (status == PS_OK)
    status = components->reduced ? find_axes(context, &sample, &random, components, scores)
                                 : keep_columns(context, &sample, measures, components, scores);
  ps_attribute_sample_clear(&sample);
  ps_wide_clear(&scores);
  return status;
}

PsStatus ps_components_apply(const PsContext *context, const PsComponents *components,
                             const PsAttributes *x, const int32_t *record_of, PsWide *z) {
  PS_TRY(ps_wide_init(z, x->measures.rows, components->dim));
  PsWide out = *z;
  PS_TRY(ps_attributes_multiply(context, x, components->axes, out));
#pragma omp parallel for num_threads(ps_wide_team(context, out)) schedule(static)
  for (int64_t row = 0; row < out.rows; row++) {
    if (record_of[row] < 0) continue;
    for (int c = 0; c < out.width; c++) ps_wide_row(out, row)[c] -= components->offset[c];
    if (components->reduced) ps_wide_scale_row(ps_wide_row(out, row), out.width);
  }
  return PS_OK;
}
