#include "follow/contrast.h"

#include <stdlib.h>

/* Partners whose directions differ by less than the root of this are alike but for rounding. */
static const double LEAST_SCATTER = 1e-4;

/* The activities are only estimates. So no shift is known to better than the root of this, as a
 * share of how far the partners lie apart. */
static const double LEAST_SHARES = 1e-4;

/* Squared terms that add up to less than this mean that no tie changed. */
static const double ROUNDING = 1e-10;

PsStatus ps_bearings_init(const PsBasis *basis, int64_t rows, PsBearings *directions) {
  int width = (int)ps_ceil_div(basis->dim, PS_BEARING_BLOCK) * PS_BEARING_BLOCK;
  *directions = (PsBearings){basis->dim, width, ps_alloc_zero(rows * width, sizeof(float))};
  if (!directions->x) return PS_NO_MEMORY;
  for (int64_t row = 0; row < rows; row++) {
    const double *own = basis->x + row * basis->width;
    double length = sqrt(ps_dot(own, own, basis->dim));
    for (int c = 0; length > 0 && c < basis->dim; c++)
      directions->x[row * width + c] = (float)(own[c] / length);
  }
  return PS_OK;
}

PsStatus ps_contraster_init(PsContraster *self, const PsTimelines *lines,
                            const PsBearings *directions, bool even_periods) {
  int64_t width = directions->width;
  *self = (PsContraster){
      lines,
      directions,
      even_periods,
      -1,
      .partners = ps_alloc(lines->rows + 1, sizeof(PsPartner)),
      .shift = ps_alloc(2 * width, sizeof(float)),
      .tallies = ps_alloc_zero(lines->rows, sizeof(PsTally)),
      .room = ps_alloc(ps_max(2L * lines->periods.count, width * (width + 3)), sizeof(double))};
  if (!self->partners || !self->shift || !self->tallies || !self->room) return PS_NO_MEMORY;
  self->centre = self->shift + width;
  return PS_OK;
}

void ps_contraster_clear(PsContraster *self) {
  free(self->partners);
  free(self->shift);
  free(self->tallies);
  free(self->room);
}

float ps_step_gain(const PsContraster *self, PsRowTimeline line, int step) {
  const float half_weight = 4; /* the ties at which a period counts half as much as it can */
  if (step == self->left_out) return 0;
  if (!self->even_periods) return 1;
  float ties = (float)(line.first_entry[step + 1] - line.first_entry[step]), strength = 0;
  if (!self->lines->weights) return 1 / (ties + half_weight);
  for (int64_t entry = line.first_entry[step]; entry < line.first_entry[step + 1]; entry++)
    strength += fabsf(self->lines->weights[entry]);
  return isnormal(strength) ? ties / (ties + half_weight) / strength : 0;
}

/* Fills the tallies, and lists the rows that have one. */
static void tally(PsContraster *self, PsRowTimeline line, PsSteps window) {
  const PsTimelines *lines = self->lines;
  PsPartner *partners = self->partners;
  int32_t count = 0;
  for (int step = window.first; step < window.end; step++) {
    float gain = ps_step_gain(self, line, step);
    int after = step >= window.cut;
    for (int64_t entry = line.first_entry[step]; entry < line.first_entry[step + 1]; entry++) {
      float weight = gain * ps_tie_weight(lines, entry);
      PsTally *own = &self->tallies[lines->targets[entry]];
      partners[count].row = lines->targets[entry];
      count += (own->size[0] + own->size[1] == 0) & (weight != 0);
      own->size[after] += fabsf(weight);
      own->sum[after] += weight;
    }
  }
  self->count = count;
}

/* Weighs each side of each tally by the partner's activity on the other side. Sets the totals of
 * each side, before and after that. */
static void allow_for_activity(PsContraster *self, PsRowTimeline line, PsSteps window,
                               double raw[2], double totals[2]) {
  enum { AHEAD = 8 };
  const int32_t *period = line.period_of;
  for (int32_t k = 0; k < self->count; k++) {
    int32_t row = self->partners[k].row,
            next = self->partners[ps_min(k + AHEAD, self->count - 1)].row;
    __builtin_prefetch(ps_activity_sums(self->lines, next) + period[window.cut]);
    __builtin_prefetch(ps_bearing(self->directions, next));
    PsTally *own = &self->tallies[row];
    float before = ps_activity(self->lines, row, period[window.first], period[window.cut - 1] + 1),
          after = ps_activity(self->lines, row, period[window.cut], period[window.end - 1] + 1);
    bool counts = before > 0 && after > 0 && !(self->ignores && self->ignores(self->data, row));
    float scale = counts ? 1 / (before + after) : 0, factors[2] = {after * scale, before * scale};
    for (int side = 0; side < 2; side++) {
      raw[side] += counts ? own->size[side] : 0;
      own->sum[side] *= factors[side];
      totals[side] += own->size[side] *= factors[side];
    }
  }
}

/* Turns the tallies into the partners' terms, and empties them. Returns false if a side has
 * nothing. */
static bool list_terms(PsContraster *self, PsRowTimeline line, PsSteps window) {
  double raw[2] = {0}, totals[2] = {0};
  allow_for_activity(self, line, window, raw, totals);
  bool both = isnormal((float)totals[0]) && isnormal((float)totals[1]);
  float before = both ? (float)(1 / totals[0]) : 0, after = both ? (float)(1 / totals[1]) : 0,
        later = both ? (float)(raw[1] / (raw[0] + raw[1])) : 0,
        odds = both ? (float)(raw[1] / raw[0]) : 1, inverse = 1 / odds;
  for (PsPartner *each = self->partners; each < self->partners + self->count; each++) {
    PsTally *own = &self->tallies[each->row];
    each->along = own->sum[1] * after - own->sum[0] * before;
    each->share = own->size[1] * after - own->size[0] * before;
    each->pooled = later * own->sum[1] * after + (1 - later) * own->sum[0] * before;
    each->balance = own->size[0] == 0 ? odds : own->size[1] == 0 ? inverse : 1;
    *own = (PsTally){0};
  }
  return both;
}

/* The parts of a sum of squared terms, which are measured from a centre that is not yet known. */
typedef struct {
  double alongs, shares, crossed;
} Squares;

static double about_centre(Squares squares, double central) {
  return squares.alongs - 2 * squares.crossed + squares.shares * central;
}

/* Sets the shift and the centre, and the crossed parts of the plain and the balanced squares. */
static void sum_directions(PsContraster *self, Squares *plain, Squares *balanced) {
  enum { BLOCK = PS_BEARING_BLOCK };
  const PsPartner *end = self->partners + self->count;
  for (int first = 0; first < self->directions->width; first += BLOCK) {
    float shift[BLOCK] = {0}, centre[BLOCK] = {0}, cross[BLOCK] = {0}, even[BLOCK] = {0};
    for (const PsPartner *each = self->partners; each < end; each++) {
      const float *x = ps_bearing(self->directions, each->row) + first;
#pragma omp simd
      for (int c = 0; c < BLOCK; c++) {
        shift[c] += each->along * x[c];
        centre[c] += each->pooled * x[c];
        cross[c] += each->along * each->share * x[c];
        even[c] += each->along * each->share * each->balance * x[c];
      }
    }
    memcpy(self->shift + first, shift, sizeof shift);
    memcpy(self->centre + first, centre, sizeof centre);
    plain->crossed += ps_bearing_dot(cross, centre, BLOCK);
    balanced->crossed += ps_bearing_dot(even, centre, BLOCK);
  }
}

/* The sum of the squared terms is too small when a side with few ties happens to lack the unusual
 * partners. So the noise is the largest of three estimates: that sum, the sum of the balanced
 * terms, and the sum if each partner lay as far from the centre as the average one. */
PsRowContrast ps_row_contrast(PsContraster *self, PsRowTimeline line, PsSteps window) {
  int width = self->directions->width;
  tally(self, line, window);
  memset(self->shift, 0, 2 * (size_t)width * sizeof(float));
  if (!list_terms(self, line, window)) return (PsRowContrast){0};
  Squares plain = {0}, balanced = {0};
  double fourths = 0;
  for (const PsPartner *each = self->partners; each < self->partners + self->count; each++) {
    double along = (double)each->along * each->along, share = (double)each->share * each->share;
    plain.alongs += along;
    plain.shares += share;
    balanced.alongs += along * each->balance;
    balanced.shares += share * each->balance;
    fourths += share * share;
  }
  if (plain.alongs < ROUNDING) return (PsRowContrast){0};
  sum_directions(self, &plain, &balanced);
  double central = ps_bearing_dot(self->centre, self->centre, width),
         scatter = fmax(1 - central, LEAST_SCATTER),
         noise = fmax(about_centre(plain, central), about_centre(balanced, central));
  return (PsRowContrast){ps_bearing_dot(self->shift, self->shift, width),
                         fmax(noise, fmax(plain.shares, LEAST_SHARES) * scatter),
                         fourths > 0 ? plain.shares * plain.shares / fourths : 0};
}
