#include "linalg/stopping.h"

/* Steps after which a pair that may be noise is taken for noise. */
enum { PATIENCE = 40 };

/* The relative residual that the statistical rule asks of a pair inside the bulk. It puts the value
 * within 2 % of the bulk's edge. */
static const double NOISE_RESIDUAL = 0.03;

/* The same for the rule of fit. About seven steps reach it, which is also enough to bring out an
 * eigenvalue that lies a fifth beyond the bulk. */
static const double ROUGH_NOISE_RESIDUAL = 0.12;

/* Inside the bulk a residual falls as steps^(-3/2). The inverse of that power is rounded down a
 * little, so that guesses from it are low. */
static const double BULK_EXPONENT = 0.62;

/* An eigenvalue near 0 is judged against this share of the norm of A, and not against itself. */
static const double LEAST_SIZE = 1e-3;

/* Under the rule of fit, a gap counts as at least this share of its eigenvalue. Mixing with values
 * that are closer costs next to nothing. */
static const double LEAST_GAP = 0.01;

/* And an eigenvalue counts up to this multiple of the least, so that a few large ones cannot hide
 * the error of the others. */
static const double MOST_COUNTED = 4;

static double size_of(const PsLanczos *lanczos, int k) {
  return fmax(fabs(lanczos->values[k]), LEAST_SIZE * lanczos->scale);
}

double ps_relative_residual(const PsLanczos *lanczos, int k) {
  return lanczos->residuals[k] / size_of(lanczos, k);
}

static int steps_in_bulk(const PsLanczos *lanczos, double excess) {
  return excess > 1 ? (int)ceil(lanczos->steps * fmin(pow(excess, BULK_EXPONENT) - 1, 2)) : 0;
}

/* The steps in which something that falls by `rate` in each loses its `excess`. */
static int steps_at_rate(const PsLanczos *lanczos, double excess, double rate) {
  return excess > 1 ? (int)ceil(fmin(log(excess) / log(rate), 2.0 * lanczos->steps)) : 0;
}

/* The steps for one pair, under the exact and the statistical rule. */
static int steps_for_pair(const PsLanczos *lanczos, PsStopping stopping, int k) {
  enum { BEST_RATE = 10 };
  double tolerance = stopping.tolerance, size = fabs(lanczos->values[k]);
  PsBulk bulk = lanczos->a->bulk;
  int steps = lanczos->steps;
  if (stopping.rule == PS_STOP_STATISTICAL) {
    if (size <= bulk.low || (size <= bulk.high && steps >= PATIENCE))
      return steps_in_bulk(lanczos, ps_relative_residual(lanczos, k) / NOISE_RESIDUAL);
    /* A clear pair that is still open after so long has neighbours closer than any sample could
     * tell apart, as in a lattice. */
    enum { LONG = 6 * PATIENCE, VERY_LONG = 12 * PATIENCE };
    const double after_long = 1e-4, after_very_long = 1e-3;
    tolerance = fmax(tolerance, steps >= VERY_LONG ? after_very_long
                                : steps >= LONG    ? after_long
                                                   : 0);
  }
  return steps_at_rate(lanczos, ps_relative_residual(lanczos, k) / tolerance, BEST_RATE);
}

static int steps_for_residuals(const PsLanczos *lanczos, PsStopping stopping, PsWanted wanted,
                               int upper, const int *chosen) {
  int order = ps_lanczos_order(lanczos), steps = 0;
  for (int k = 0; k < wanted.count; k++)
    steps = (int)ps_max(steps, steps_for_pair(lanczos, stopping, chosen[k]));
  if (steps > 0 || wanted.positive != PS_BY_MAGNITUDE) return steps;

  /* The next value at the other end must be unable to overtake the last one chosen. */
  int last = chosen[wanted.count - 1];
  int rival = last == order - upper ? wanted.count - upper : order - 1 - upper;
  return fabs(lanczos->values[rival]) + lanczos->residuals[rival] > fabs(lanczos->values[last])
             ? steps_for_pair(lanczos, stopping, rival)
             : 0;
}

/* The magnitude up to which the rule of fit takes a pair for noise. The semicircle law needs rows
 * of some length, so in a sparse graph it takes none. Unequal degrees move the edge of the bulk
 * above its lower bound, by up to a quarter in graphs without hubs. */
static double noise_edge(const PsOperator *a) {
  enum { LONG_ROW = 20 };
  const double most_moved = 1.25;
  return ps_operator_entries(a) >= LONG_ROW * ps_operator_order(a)
             ? fmin(a->bulk.high, most_moved * a->bulk.low)
             : 0;
}

/* The Ritz pairs that are not wanted, but would be next. */
enum { RIVALS = 4 };

/* An eigenvalue lies within its residual of a Ritz value. A rival seldom rises by more than this
 * share of that. */
static const double LIKELY_RISE = 0.7;

typedef struct {
  double gap; /* between its value and that of a wanted pair */
  double residual;
} Rival;

/* The rivals of the wanted pair `k`, the nearest first. `upper` wanted pairs are at the upper end.
 */
static void find_rivals(const PsLanczos *lanczos, PsWanted wanted, int upper, int k,
                        Rival rivals[RIVALS]) {
  const double *values = lanczos->values;
  int top = ps_lanczos_order(lanczos) - 1 - upper, bottom = wanted.count - upper;
  bool by_magnitude = wanted.positive == PS_BY_MAGNITUDE, is_upper = k > top;
  for (int j = 0; j < RIVALS; j++) {
    bool from_top = by_magnitude ? fabs(values[top]) >= fabs(values[bottom]) : is_upper;
    int next = from_top ? top-- : bottom++;
    rivals[j] = (Rival){by_magnitude ? fabs(values[k]) - fabs(values[next])
                                     : fabs(values[k] - values[next]),
                        lanczos->residuals[next]};
  }
}

/* A pair explains the square of its value. Two things can be lacking from that.
 *
 * A Ritz value l with the residual r lies within about r^2 / gap of its eigenvalue (Kato and
 * Temple), so its square lacks some l r^2 / gap. The gap is that to the third rival: the block
 * converges to the first two as well, so they mix little with a wanted pair.
 *
 * And a rival may still rise, and take the pair's place. */
static int steps_for_fit(const PsLanczos *lanczos, PsStopping stopping, PsWanted wanted, int upper,
                         const int *chosen) {
  enum { BEST_RATE = 2, THIRD = 2 };
  double least = fabs(lanczos->values[chosen[wanted.count - 1]]), edge = noise_edge(lanczos->a);
  /* Near the bulk, a pair that lacks little of the fit can still be much mixed with noise. Hubs
   * leave no clear bulk to be near. */
  bool near_bulk = fmax(least, lanczos->a->bulk.high) < 2 * edge;
  double most_counted = near_bulk ? least : MOST_COUNTED * least;
  double lacking = 0, overtaking = 0, explained = 0;
  int steps = 0;
  for (const int *k = chosen; k < chosen + wanted.count; k++) {
    if (fabs(lanczos->values[*k]) <= edge) {
      double excess = ps_relative_residual(lanczos, *k) / ROUGH_NOISE_RESIDUAL;
      steps = (int)ps_max(steps, steps_in_bulk(lanczos, excess));
      continue;
    }
    Rival rivals[RIVALS];
    find_rivals(lanczos, wanted, upper, *k, rivals);
    double size = size_of(lanczos, *k), residual = lanczos->residuals[*k],
           counted = fmin(size, fmax(most_counted, LEAST_SIZE * lanczos->scale));
    lacking += size * residual * residual / fmax(rivals[THIRD].gap, LEAST_GAP * size);
    for (int j = 0; j < RIVALS; j++)
      overtaking = fmax(overtaking, 2 * size * (LIKELY_RISE * rivals[j].residual - rivals[j].gap));
    explained += counted * counted;
  }
  if (explained == 0) return steps;
  double excess = sqrt((lacking + overtaking) / explained) / stopping.tolerance;
  /* A rival drops out all at once, so it says nothing of how many steps that takes. */
  int own = steps_at_rate(lanczos, sqrt(lacking / explained) / stopping.tolerance, BEST_RATE);
  return (int)ps_max(steps, ps_max(own, excess > 1));
}

int ps_steps_to_go(const PsLanczos *lanczos, PsStopping stopping, PsWanted wanted, int *chosen) {
  int upper = ps_spectrum_choose(lanczos->values, ps_lanczos_order(lanczos), wanted, chosen);
  if (lanczos->steps < stopping.steps) return stopping.steps - lanczos->steps;
  if (stopping.rule == PS_STOP_STEPS) return 0;
  return stopping.rule == PS_STOP_FIT
             ? steps_for_fit(lanczos, stopping, wanted, upper, chosen)
             : steps_for_residuals(lanczos, stopping, wanted, upper, chosen);
}

/* Whether a block's width of Ritz values, from index `first` on in the direction `step`, may all be
 * one eigenvalue, which is greater than that of the last wanted pair, `least`. `lesser` wanted
 * values come after them. */
static bool copies_fill_block(const PsLanczos *lanczos, PsStopping stopping, int first, int step,
                              int least, int lesser) {
  /* Ritz values with greater residuals than this say little about where eigenvalues lie. */
  const double converged = 2e-3;
  int last = first + step * (ps_lanczos_block_width(lanczos) - 1);
  double error = 0, size = fabs(lanczos->values[last]),
         rounding = (lanczos->basis.precision == PS_SINGLE ? 1e-5 : 1e-10) * lanczos->scale,
         spread = fabs(lanczos->values[first] - lanczos->values[last]),
         lead = fabs(size - fabs(lanczos->values[least]));
  for (int k = first; k != last + step; k += step) error = fmax(error, lanczos->residuals[k]);
  /* The rule of fit stops while residuals are too large to tell values apart. Copies then show by
   * lying, all together, closer than two neighbours among the lesser values do. */
  if (stopping.rule == PS_STOP_FIT)
    return lead > LEAST_GAP * size && spread <= fmin(3 * error, lead / lesser) + rounding;
  return error <= converged * size + rounding && spread <= 10 * error + rounding && lead > rounding;
}

bool ps_may_miss_copies(const PsLanczos *lanczos, PsStopping stopping, PsWanted wanted,
                        int *chosen) {
  int order = ps_lanczos_order(lanczos), width = ps_lanczos_block_width(lanczos);
  int upper = ps_spectrum_choose(lanczos->values, order, wanted, chosen);
  for (int end = 0; width < wanted.count && end < 2; end++) {
    int count = end == 0 ? upper : wanted.count - upper, step = end == 0 ? -1 : 1,
        outer = end == 0 ? order - 1 : 0;
    int least =
        wanted.positive == PS_BY_MAGNITUDE ? chosen[wanted.count - 1] : outer + step * (count - 1);
    for (int k = 0; k + width <= count; k++)
      if (copies_fill_block(lanczos, stopping, outer + step * k, step, least,
                            (int)ps_max(1, count - k - width)))
        return true;
  }
  return false;
}

bool ps_pair_is_rough(const PsLanczos *lanczos, PsStopping stopping, int k) {
  if (stopping.rule == PS_STOP_EXACT || stopping.rule == PS_STOP_STATISTICAL)
    return ps_relative_residual(lanczos, k) > stopping.tolerance;
  return fabs(lanczos->values[k]) <= fmax(lanczos->a->bulk.low, noise_edge(lanczos->a));
}
