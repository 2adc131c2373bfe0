#include "linalg/subspace.h"

#include "linalg/dense.h"
#include "linalg/spectrum.h"

#include <stdlib.h>
#include <string.h>

/* The degree of the Chebyshev filter in each round, ended by 0. More filtering makes features no
 * better for classifying, and on dense graphs worse. A start from a subgraph's basis saves two
 * products. */
static const int FROM_RANDOM[] = {4, 4, 0}, FROM_GUESSES[] = {2, 4, 0}, FOR_GUESSES[] = {4, 0};

/* The most by which the filter may amplify one direction relative to another. Beyond this, the
 * columns become linearly dependent in single precision, because their Gram matrix squares the
 * factor. */
static const double MOST_AMPLIFICATION = 1000;

/* An eigenvalue of a Gram matrix that is this small beside the largest is rounding error. */
static const double NEGLIGIBLE = 3e-8;

/* Sets the magnitudes and the rotation from the eigenpairs of the image's Gram matrix. */
static PsStatus decompose(const PsContext *context, PsSubspace *subspace) {
  int64_t order = subspace->image.width;
  double *gram = ps_alloc(order * (order + 1), sizeof(double));
  if (!gram) return PS_NO_MEMORY;
  double *values = gram + order * order;
  PsStatus status = ps_wide_symmetric_dots(context, subspace->image, subspace->image, gram);
  if (status == PS_OK) status = ps_dense_eigen((int)order, gram, values);
  for (int64_t c = 0; status == PS_OK && c < order; c++) {
    int64_t k = order - 1 - c;
    subspace->magnitudes[c] = values[k] > NEGLIGIBLE * values[order - 1] ? sqrt(values[k]) : 0;
    for (int64_t row = 0; row < order; row++)
      subspace->rotation[row * order + c] = gram[k * order + row];
  }
  free(gram);
  return status;
}

/* Multiplies the basis, and decomposes its image. */
static PsStatus measure(const PsContext *context, PsOperator *a, PsSubspace *subspace) {
  PS_TRY(
      a->methods->multiply_wide(context, a, (PsWideProduct){subspace->basis, subspace->image, 1}));
  subspace->products++;
  return decompose(context, subspace);
}

/* Replaces the basis Q with T(A / cutoff) Q, where T is the Chebyshev polynomial of an even
 * `degree`. |T| is at most 1 for eigenvalues within the cutoff. Beyond the cutoff it grows faster
 * than any other such polynomial. The degree is even so that the basis of a dilation stays on the
 * left side. */
static PsStatus filter(const PsContext *context, PsOperator *a, double cutoff, int degree,
                       PsSubspace *subspace) {
  /* T(k) = 2 A T(k - 1) / cutoff - T(k - 2). The odd terms are held times the cutoff. */
  PsWide terms[] = {subspace->basis, subspace->image};
  for (int k = 2; k <= degree; k++, subspace->products++) {
    PsWideProduct step = {terms[1 - k % 2], terms[k % 2], k % 2 ? 2 : 2 / (cutoff * cutoff), -1};
    PS_TRY(a->methods->multiply_wide(context, a, step));
  }
  return PS_OK;
}

/* Applies a filter of at most `degree`. It damps the eigenvalues whose magnitude is below the least
 * one that the basis has found. */
static PsStatus sharpen(const PsContext *context, PsOperator *a, int degree, PsSubspace *subspace) {
  double top = subspace->magnitudes[0];
  if (top == 0) return PS_OK;
  double least = subspace->magnitudes[subspace->basis.width - 1];
  /* A zero magnitude means that the basis has more columns than A has rank, so there is nothing to
   * filter out. Otherwise the cutoff is raised, if need be, until degree 2 stays within
   * MOST_AMPLIFICATION. The degree is then lowered until it does too. */
  if (least == 0) return PS_OK;
  double cutoff = fmax(least, top / cosh(acosh(MOST_AMPLIFICATION) / 2));
  while (degree > 2 && cosh(degree * acosh(top / cutoff)) > MOST_AMPLIFICATION) degree -= 2;
  return filter(context, a, cutoff, degree, subspace);
}

/* Fills the left side with random vectors of length about 1, and the right side with zeros. Like
 * those of an eigenvector, their entries grow with the square root of the row's strength. */
static void fill_random(const PsContext *context, const PsOperator *a, uint64_t seed, PsWide x) {
  enum { BYTES = sizeof(uint64_t) };
  const double byte_variance = (256.0 * 256.0 - 1) / 12;
  int64_t left = a->shape.kind == PS_SYMMETRIC ? x.rows : a->shape.left;
  double strength = 0;
  for (int64_t row = 0; row < x.rows; row++) strength += ps_row_moments(a->sums, row).absolute;
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(static)
  for (int64_t row = 0; row < x.rows; row++) {
    double own = row < left ? ps_row_moments(a->sums, row).absolute : 0;
    float scale = own > 0 ? (float)sqrt(own / strength / byte_variance) : 0;
    PsRandom random = {ps_derive(seed, (uint64_t)row)};
    for (int64_t first = 0; first < x.width; first += PS_LINE) {
      uint64_t words[PS_LINE / BYTES];
      int8_t bytes[PS_LINE];
      for (int k = 0; k < PS_LINE / BYTES; k++) words[k] = ps_random_bits(&random);
      memcpy(bytes, words, sizeof bytes);
      float *out = ps_wide_row(x, row) + first;
      for (int c = 0; c < PS_LINE; c++) out[c] = scale * ((float)bytes[c] + 0.5F);
    }
  }
}

/* Adds a basis for A[S,S] to the random vectors, or without S one for A. The random part is kept,
 * because the guesses may miss an eigenvector entirely. */
static void add_guesses(const PsContext *context, PsShape shape, const PsSubsample *s,
                        PsWide guesses, PsWide x) {
  /* The random vectors have length 1; shorter guesses leave more noise to be filtered out. */
  const float length = 6;
#pragma omp parallel for num_threads(ps_wide_team(context, guesses)) schedule(static)
  for (int64_t k = 0; k < guesses.rows; k++) {
    float *out = ps_wide_row(x, s ? ps_member_row(shape.vertices, s->members, s->size, k) : k);
    for (int c = 0; c < x.width; c++) out[c] += length * ps_wide_row(guesses, k)[c];
  }
}

/* Allocates the subspace, and gives it a random basis. */
static PsStatus begin(const PsContext *context, const PsOperator *a, int columns, uint64_t seed,
                      PsSubspace *subspace) {
  PS_TRY(ps_wide_init(&subspace->basis, ps_operator_order(a), columns));
  PS_TRY(ps_wide_init(&subspace->image, ps_operator_order(a), columns));
  int64_t order = subspace->basis.width;
  subspace->magnitudes = ps_alloc(order, sizeof(double));
  subspace->rotation = ps_alloc(order * order, sizeof(double));
  if (!subspace->magnitudes || !subspace->rotation) return PS_NO_MEMORY;
  fill_random(context, a, seed, subspace->basis);
  return PS_OK;
}

/* Leaves an orthonormal basis, and an image that is out of date. */
static PsStatus iterate(const PsContext *context, PsOperator *a, const int *degrees,
                        PsSubspace *subspace) {
  int rounds = 0;
  while (degrees[rounds] > 0) rounds++;
  for (int round = 0; round < rounds; round++) {
    PS_TRY(ps_progress(context, "filtering", (double)round / rounds));
    PS_TRY(ps_wide_orthonormalise(context, subspace->basis));
    PS_TRY(measure(context, a, subspace));
    PS_TRY(sharpen(context, a, degrees[round], subspace));
  }
  return ps_wide_orthonormalise(context, subspace->basis);
}

static PsStatus solve_subgraph(const PsContext *context, PsOperator *a, int columns,
                               const PsSubsample *s, uint64_t seed, PsSubspace *subspace) {
  PsOperator *subgraph = NULL;
  PS_TRY(ps_progress(context, "subsampling", -1));
  PS_TRY(a->methods->induce(context, a, s, &subgraph));
  PsContext quiet = *context;
  quiet.quiet = true;
  PsStatus status = ps_operator_survey(context, subgraph);
  if (status == PS_OK) status = begin(context, subgraph, columns, seed, subspace);
  if (status == PS_OK) status = iterate(&quiet, subgraph, FOR_GUESSES, subspace);
  ps_operator_free(subgraph);
  return status;
}

PsStatus ps_subspace_find(const PsContext *context, PsOperator *a, int columns,
                          const PsSubsample *s, uint64_t seed, PsSubspace *subspace) {
  PsSubspace guesses = {0};
  *subspace = (PsSubspace){0};
  seed = ps_derive(seed, PS_STREAM_SOLVER);
  PsStatus status = s->size > 0 ? solve_subgraph(context, a, columns, s, ~seed, &guesses) : PS_OK;
  if (status == PS_OK) status = begin(context, a, columns, seed, subspace);
  if (status == PS_OK) add_guesses(context, a->shape, s, guesses.basis, subspace->basis);
  ps_subspace_clear(&guesses);
  PS_TRY(status);
  PS_TRY(iterate(context, a, s->size > 0 ? FROM_GUESSES : FROM_RANDOM, subspace));
  return measure(context, a, subspace);
}

/* One short filter. The magnitudes are known, so the basis need not be orthonormal to measure them.
 */
static PsStatus refresh(const PsContext *context, PsOperator *a, int columns,
                        const double *magnitudes, PsSubspace *subspace) {
  for (int c = 0; c < subspace->basis.width; c++)
    subspace->magnitudes[c] = magnitudes[ps_min(c, columns - 1)];
  PS_TRY(
      a->methods->multiply_wide(context, a, (PsWideProduct){subspace->basis, subspace->image, 1}));
  subspace->products++;
  PS_TRY(sharpen(context, a, 2, subspace));
  return ps_wide_orthonormalise(context, subspace->basis);
}

PsStatus ps_subspace_resume(const PsContext *context, PsOperator *a, int columns, PsWide *guesses,
                            const double *magnitudes, uint64_t seed, PsSubspace *subspace) {
  *subspace = (PsSubspace){0};
  PsStatus status = begin(context, a, columns, ps_derive(seed, PS_STREAM_SOLVER), subspace);
  if (status == PS_OK) add_guesses(context, a->shape, NULL, *guesses, subspace->basis);
  ps_wide_clear(guesses);
  PS_TRY(status);
  PS_TRY(magnitudes ? refresh(context, a, columns, magnitudes, subspace)
                    : iterate(context, a, FROM_RANDOM, subspace));
  return measure(context, a, subspace);
}

PsStatus ps_subspace_find_signs(const PsContext *context, PsSubspace *subspace, int count) {
  int64_t order = subspace->basis.width, size = order * order;
  double *projected = ps_alloc(4 * size + order, sizeof(double));
  int *chosen = ps_alloc(order, sizeof(int));
  PsStatus status = projected && chosen ? ps_wide_symmetric_dots(context, subspace->basis,
                                                                 subspace->image, projected)
                                        : PS_NO_MEMORY;
  if (status == PS_OK) {
    double *leading = projected + size, *image = leading + size, *small = image + size,
           *values = small + size;
    for (int64_t k = 0; k < order * count; k++)
      leading[k] = subspace->rotation[k / count * order + k % count];
    ps_dense_multiply(projected, leading, order, (int)order, count, image);
    memset(small, 0, (size_t)size * sizeof(double));
    ps_dense_add_cross(leading, count, image, count, order, small);
    status = ps_dense_eigen(count, small, values);
    if (status == PS_OK)
      ps_spectrum_choose(values, count, (PsWanted){count, PS_BY_MAGNITUDE}, chosen);
    for (int64_t c = 0; status == PS_OK && c < count; c++) {
      subspace->magnitudes[c] = copysign(subspace->magnitudes[c], values[chosen[c]]);
      for (int64_t row = 0; row < order; row++)
        subspace->rotation[row * order + c] =
            ps_dot(leading + row * count, small + (int64_t)chosen[c] * count, count);
    }
  }
  free(projected);
  free(chosen);
  return status;
}

void ps_subspace_clear(PsSubspace *subspace) {
  free(subspace->basis.data);
  free(subspace->image.data);
  free(subspace->magnitudes);
  free(subspace->rotation);
  *subspace = (PsSubspace){0};
}
