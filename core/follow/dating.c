#include "follow/dating.h"

/* The weight of some ties, and the sum of their partners' places along the shift. */
typedef struct {
  double weight, sum;
} Mass;

static Mass add(Mass a, Mass b) { return (Mass){a.weight + b.weight, a.sum + b.sum}; }
static Mass subtract(Mass a, Mass b) { return (Mass){a.weight - b.weight, a.sum - b.sum}; }

/* Sets the mass of each step, and returns their sum. With `only_new`, a tie that the step before
 * also had does not count. */
static Mass project(const PsContraster *self, PsRowTimeline line, PsSteps window, bool only_new,
                    Mass *masses) {
  const PsTimelines *lines = self->lines;
  const int32_t *period = line.period_of;
  Mass total = {0};
  for (int step = window.first; step < window.end; step++) {
    float gain = ps_step_gain(self, line, step);
    int64_t start = line.first_entry[step],
            old = only_new && step > 0 ? line.first_entry[step - 1] : start;
    Mass mass = {0};
    for (int64_t entry = start; entry < line.first_entry[step + 1]; entry++) {
      int32_t partner = lines->targets[entry];
      while (old < start && lines->targets[old] < partner) old++;
      if ((old < start && lines->targets[old] == partner) ||
          ps_activity(lines, partner, period[window.first], period[window.cut]) == 0 ||
          ps_activity(lines, partner, period[window.cut], period[window.end - 1] + 1) == 0)
        continue;
      float weight = gain * ps_tie_weight(lines, entry);
      mass.weight += fabsf(weight);
      mass.sum += weight * ps_bearing_dot(ps_bearing(self->directions, partner), self->shift,
                                          self->directions->width);
    }
    total = add(total, masses[step] = mass);
  }
  return total;
}

/* The mean after, less the mean before; 0 if a side is empty. */
static double rise(Mass before, Mass after) {
  double least = 1e-9 * (before.weight + after.weight);
  return before.weight > least && after.weight > least
             ? after.sum / after.weight - before.sum / before.weight
             : 0;
}

typedef struct {
  int cut;
  double height, worth; /* the rise there, and how much of the places' variation it explains */
} Fit;

/* The best cut from `first` to `last`, or the window's own if none rises. */
static Fit best_cut(const Mass *masses, Mass total, PsSteps window, int first, int last) {
  Mass before = {0};
  Fit best = {window.cut};
  for (int cut = window.first + 1; cut <= last; cut++) {
    before = add(before, masses[cut - 1]);
    Mass after = subtract(total, before);
    double height = rise(before, after),
           worth = height * fabs(height) * before.weight * after.weight;
    if (cut >= first && worth > best.worth) best = (Fit){cut, height, worth};
  }
  return best;
}

/* New ties are few, so they overrule the others only if they fit an earlier date much better. */
int ps_date_shift(PsContraster *self, PsRowTimeline line, PsSteps window, int least) {
  const double much = 1.5;
  Mass *masses = (Mass *)self->room, all = project(self, line, window, false, masses);
  Fit late = best_cut(masses, all, window, window.first + least, window.end - least);
  Mass fresh = project(self, line, window, true, masses);
  if (2 * fresh.weight > all.weight) return late.cut;
  Fit early = best_cut(masses, fresh, window, window.first + least, late.cut);
  return early.height > late.height / 2 &&
                 early.worth > much * best_cut(masses, fresh, window, late.cut, late.cut).worth
             ? early.cut
             : late.cut;
}

int ps_find_odd_step(PsContraster *self, PsRowTimeline line, PsSteps window) {
  Mass *masses = (Mass *)self->room, total = project(self, line, window, false, masses),
       before = {0};
  for (int step = window.first; step < window.cut; step++) before = add(before, masses[step]);
  Mass after = subtract(total, before);
  double lowest = rise(before, after) / 2;
  int odd = -1;
  for (int step = window.first; step < window.end; step++) {
    bool early = step < window.cut;
    if ((early ? window.cut - window.first : window.end - window.cut) == 1) continue;
    double left = early ? rise(subtract(before, masses[step]), after)
                        : rise(before, subtract(after, masses[step]));
    if (left < lowest) lowest = left, odd = step;
  }
  return odd;
}
