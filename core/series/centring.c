#include "series/centring.h"

#include <stdlib.h>

/* Fits b_s g_t + g_s b_t to the off-diagonal entries by least squares over b, and subtracts the
 * fit. With g all ones, that is U-centring. It subtracts nothing if one g_s^2 is half or more of
 * the sum of all the squares. `b` is workspace, with a number for each row. */
static void centre_along(PsGram part, const double *g, double *b) {
  double total = ps_dot(g, g, part.order), along = 0, scale = 1;
  for (int s = 0; s < part.order; s++) {
    double rest = total - 2 * g[s] * g[s];
    if (!(rest > 0)) return;
    *ps_gram_at(part, s, s) = 0;
    b[s] = ps_dot(ps_gram_at(part, s, 0), g, part.order) / rest;
    along += g[s] * b[s];
    scale += g[s] * g[s] / rest;
  }
  for (int s = 0; s < part.order; s++) b[s] -= g[s] * along / scale / (total - 2 * g[s] * g[s]);
  for (int s = 0; s < part.order; s++)
    for (int t = 0; t < part.order; t++)
      if (s != t) *ps_gram_at(part, s, t) -= b[s] * g[t] + g[s] * b[t];
}

/* The inverse of each period's distance from their mean, or 0. */
static void find_gains(PsGram part, double *gains) {
  double total = 0;
  for (int s = 0; s < part.order; s++) {
    gains[s] = 0;
    for (int t = 0; t < part.order; t++) gains[s] += *ps_gram_at(part, s, t) / part.order;
    total += gains[s] / part.order;
  }
  for (int s = 0; s < part.order; s++) {
    double square = *ps_gram_at(part, s, s) - 2 * gains[s] + total;
    gains[s] = square > 0 ? 1 / sqrt(square) : 0;
  }
}

/* Turns inner products into minus half the squared distances, which are the same after centring.
 * Distances within rounding error of 0 are set to 0, so that equal periods never differ. */
static void take_distances(PsGram part, double *squares) {
  const double rounding = 1e-11;
  for (int s = 0; s < part.order; s++) squares[s] = *ps_gram_at(part, s, s);
  for (int s = 0; s < part.order; s++)
    for (int t = 0; t < part.order; t++) {
      double square = squares[s] + squares[t] - 2 * *ps_gram_at(part, s, t);
      *ps_gram_at(part, s, t) = square > rounding * (1 + squares[s] + squares[t]) ? -square / 2 : 0;
    }
}

/* Subtracts from each period the mean of its phase. `sizes` counts the periods of each one's
 * phase. */
static void centre_phases(PsGram part, const PsPhases *phases, double *sizes) {
  const int32_t *members = phases->members;
  for (int transposed = 0; transposed < 2; transposed++)
    for (int first = 0, end = 0; first < part.order; first = end) {
      while (end < part.order && phases->phase[members[end]] == phases->phase[members[first]])
        end++;
      int64_t along = transposed ? part.order : 1, across = transposed ? 1 : part.order;
      for (double *line = part.values; line < part.values + part.order * across; line += across) {
        double mean = 0;
        for (int k = first; k < end; k++) mean += line[members[k] * along] / (end - first);
        for (int k = first; k < end; k++) line[members[k] * along] -= mean;
      }
      for (int k = first; k < end; k++) sizes[members[k]] = end - first;
    }
  /* That leaves the periods of a phase with a negative inner product, which is put right. */
  for (int s = 0; s < part.order; s++)
    for (int t = 0; t < part.order; t++)
      if (s != t && phases->phase[s] == phases->phase[t])
        *ps_gram_at(part, s, t) +=
            (*ps_gram_at(part, s, s) + *ps_gram_at(part, t, t)) / (2 * (sizes[s] - 1));
}

static void centre_lags(PsGram part) {
  for (int lag = 1; lag < part.order; lag++) {
    double mean = 0;
    for (int t = lag; t < part.order; t++) mean += *ps_gram_at(part, t - lag, t);
    mean /= part.order - lag;
    for (int t = lag; t < part.order; t++)
      *ps_gram_at(part, t, t - lag) = *ps_gram_at(part, t - lag, t) -= mean;
  }
}

static void centre(PsPart *part, bool rhythm, PsCentring centring, double *room) {
  enum { ROUNDS = 20 }; /* of removing the means of lags and of rows in turn */
  PsGram matrix = part->matrix;
  double *gains = room + matrix.order, *ones = gains + matrix.order;
  for (int s = 0; s < matrix.order; s++) ones[s] = 1;
  take_distances(matrix, room);
  if (rhythm) centre_phases(matrix, &part->phases, room);
  find_gains(matrix, gains);
  centre_along(matrix, ones, room);
  if (centring >= PS_CENTRE_NOISE) {
    for (int s = 0; s < matrix.order; s++)
      for (int t = 0; t < matrix.order; t++) *ps_gram_at(matrix, s, t) *= gains[s] * gains[t];
    /* After scaling, the periods' common mean is proportional to the gains. */
    centre_along(matrix, gains, room);
    centre_along(matrix, ones, room);
  }
  for (int round = 0; centring == PS_CENTRE_LAGS && round < ROUNDS; round++) {
    centre_lags(matrix);
    centre_along(matrix, ones, room);
  }
}

int ps_longest_part(const PsPath *path) {
  enum { PERIODS = 256, CYCLES = 6 };
  return (int)ps_max(PERIODS, (int64_t)CYCLES * path->calendar.cycle);
}

int ps_block_length(const PsPath *path, int periods) {
  int longest = ps_longest_part(path), cycle = path->calendar.cycle;
  return periods <= longest ? 1 : cycle * (int)ps_ceil_div(periods, (int64_t)longest * cycle);
}

PsStatus ps_part_init(PsPart *part, const PsPath *path, int first, int count, int block,
                      PsCentring centring) {
  bool rhythm = block == 1 && path->calendar.cycle > 1;
  *part = (PsPart){first, block};
  PS_TRY(ps_phases_init(&part->phases, rhythm ? &path->calendar : NULL, first, count));
  PS_TRY(ps_path_gram(path, first, count, block, &part->matrix));
  double *room = ps_alloc(3 * (int64_t)count, sizeof(double));
  if (!room) return PS_NO_MEMORY;
  centre(part, rhythm, centring, room);
  free(room);
  return PS_OK;
}

void ps_part_clear(PsPart *part) {
  ps_gram_clear(&part->matrix);
  ps_phases_clear(&part->phases);
}
