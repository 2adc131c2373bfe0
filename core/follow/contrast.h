/* One row's partners before a date, against those after it.
 *
 * Each row j has a fixed direction x(j): its row of the basis, scaled to length 1. A row's place in
 * some periods is the mean direction of its partners, which does not depend on how busy it is. The
 * shift between two places is a sum over the partners,
 *
 *     shift = sum_j c(j) x(j),    c(j) = j's share of the ties after - its share before.
 *
 * A tie on one side of the date counts in proportion to j's activity on the other side, as in the
 * test of Mantel and Haenszel (1959). So a partner that arrives, departs or gets busier leaves the
 * expected shift at 0.
 *
 * The noise is measured by the squares of those terms. A partner is one term, in however many
 * periods it is met. So it does not matter how long edges last, and a row with few partners cannot
 * stand far above its noise. */
#pragma once

#include "follow/timelines.h"
#include "units/basis.h"

enum { PS_BEARING_BLOCK = 8 };

typedef struct {
  int dim;
  int width; /* a multiple of PS_BEARING_BLOCK */
  float *x;  /* rows x width. A row of the basis that is 0 stays so. */
} PsBearings;

/* Free `directions->x`, whatever the status. */
PsStatus ps_bearings_init(const PsBasis *basis, int64_t rows, PsBearings *directions);

/* Steps of a row: those from `first` up to `cut` are before the date, and the rest up to `end`
 * after it. */
typedef struct {
  int first, cut, end;
} PsSteps;

/* The window of `reach` steps on each side of the cut, as far as `bounds` allows. */
static inline PsSteps ps_window_at(int cut, int reach, PsSteps bounds) {
  return (PsSteps){(int)ps_max(bounds.first, cut - reach), cut,
                   (int)ps_min(bounds.end, cut + reach)};
}

typedef struct {
  double square; /* of the shift's length */
  double noise;  /* what that square would be on average if the row had not moved; at least 0 */
  double terms;  /* the number of equal terms that would be as evenly spread */
} PsRowContrast;

/* A partner in the last contrast. It adds `along` times its direction to the shift. That is
 * `share`, which is c(j), unless weights are negative. */
typedef struct {
  int32_t row;
  float along, share;
  float pooled;  /* its share of the whole window */
  float balance; /* what makes its squared term the same, whichever side alone it is met on */
} PsPartner;

/* A partner's weight before and after the date: in magnitude, and with its sign. */
typedef struct {
  float size[2], sum[2];
} PsTally;

/* Computes contrasts, on one thread. */
typedef struct {
  const PsTimelines *lines;
  const PsBearings *directions;
  bool even_periods; /* each period counts about the same, however many ties it has */
  int left_out;      /* a step that does not count, or -1 */
  /* Partners for which this returns true do not count. May be NULL. */
  bool (*ignores)(const void *data, int32_t partner);
  const void *data;

  /* Of the last contrast: */
  PsPartner *partners;
  int32_t count;
  float *shift, *centre; /* the centre is the row's place in the whole window */

  PsTally *tallies; /* for each row; 0 between contrasts */
  double *room;     /* for the steps of a row, or a square matrix of the directions */
} PsContraster;

/* Clear the contraster, whatever the status. */
PsStatus ps_contraster_init(PsContraster *self, const PsTimelines *lines,
                            const PsBearings *directions, bool even_periods);
void ps_contraster_clear(PsContraster *self);

/* O(entries + partners x dim). All is 0 if one side has no partner that the other could have. */
PsRowContrast ps_row_contrast(PsContraster *self, PsRowTimeline line, PsSteps window);

/* The factor on the weights of one step. */
float ps_step_gain(const PsContraster *self, PsRowTimeline line, int step);

static inline const float *ps_bearing(const PsBearings *directions, int64_t row) {
  return directions->x + row * directions->width;
}

static inline float ps_bearing_dot(const float *a, const float *b, int width) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int c = 0; c < width; c++) sum += a[c] * b[c];
  return sum;
}
