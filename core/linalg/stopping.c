#include "linalg/stopping.h"

/* A Ritz value between the low and the high edge of the bulk (see PsBulk) may be noise or signal.
 * After this many steps it is treated as noise. */
enum { PATIENCE = 40 };

/* The relative residual that the statistical rule asks of a pair inside the bulk. It puts the value
 * within 2 % of the bulk's edge. */
static const double NOISE_RESIDUAL = 0.03;

/* The same for the rule of fit. It takes about seven steps to reach. That is also enough to reveal
 * an eigenvalue that lies 20 % beyond the edge of the bulk. */
static const double ROUGH_NOISE_RESIDUAL = 0.12;

/* Inside the bulk a residual falls as steps^(-3/2). So dividing it by f takes f^(2/3) times the
 * steps. This exponent is a little below 2/3, so that the guesses at the steps needed are low. */
static const double BULK_EXPONENT = 0.62;

/* A residual is measured relative to its eigenvalue, or to this share of the norm of A if that is
 * larger. That matters for eigenvalues near 0. */
static const double LEAST_SIZE = 1e-3;

/* Under the rule of fit, the gap to another eigenvalue counts as at least this share of the
 * eigenvalue. Mixing two eigenvectors whose values are closer than that hardly changes the fit. */
static const double LEAST_GAP = 0.01;

/* In the total that the rule of fit divides by, each eigenvalue is capped at this multiple of the
 * least wanted one. Otherwise a few large eigenvalues would hide the error of the others. */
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

/* The steps needed to divide an error by `excess`, if each step divides it by `rate`. The result is
 * capped at twice the steps so far. */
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
    /* Loosen the tolerance after very many steps. A pair outside the bulk that converges so slowly
     * has other eigenvalues very close to its own, as in a lattice. No sample of a graph could tell
     * their eigenvectors apart. */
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

  /* Pairs are chosen by magnitude, so check the first unwanted Ritz value at the opposite end of
   * the spectrum. If its residual would allow it to exceed the last wanted value in magnitude, it
   * must converge too. */
  int last = chosen[wanted.count - 1];
  int rival = last == order - upper ? wanted.count - upper : order - 1 - upper;
  return fabs(lanczos->values[rival]) + lanczos->residuals[rival] > fabs(lanczos->values[last])
             ? steps_for_pair(lanczos, stopping, rival)
             : 0;
}

/* The magnitude up to which the rule of fit treats a pair as noise. It is 0 for a sparse graph,
 * because the semicircle law holds only if rows have enough entries. Otherwise it is up to a
 * quarter above the low edge of the bulk (see PsBulk). Unequal degrees move the edge that far in
 * graphs without hubs. */
static double noise_edge(const PsOperator *a) {
  enum { LONG_ROW = 20 };
  const double most_moved = 1.25;
  return ps_operator_entries(a) >= LONG_ROW * ps_operator_order(a)
             ? fmin(a->bulk.high, most_moved * a->bulk.low)
             : 0;
}

/* The rivals are the unwanted Ritz pairs that come next after the wanted ones. As a rival
 * converges, its value may grow and displace a wanted pair. This many are considered. */
enum { RIVALS = 4 };

/* Some eigenvalue lies within a Ritz pair's residual of its Ritz value, so a rival could grow by
 * about its residual. In practice it seldom grows by more than this share of it. */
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

/* The steps that the rule of fit still needs. Each pair adds the square of its value to the fit.
 * The fit can fall short of the exact one in two ways.
 *
 * 1. `lacking`: a Ritz value l with residual r is within about r^2 / gap of its eigenvalue (Kato
 *    and Temple). So the shortfall of its square is of the order of l r^2 / gap. The gap is
 *    measured to the third rival. The block also converges to the first two rivals, so they mix
 *    little with a wanted pair.
 *
 * 2. `overtaking`: a rival may still grow beyond a wanted pair, and should then replace it. */
static int steps_for_fit(const PsLanczos *lanczos, PsStopping stopping, PsWanted wanted, int upper,
                         const int *chosen) {
  enum { BEST_RATE = 2, THIRD = 2 };
  double least = fabs(lanczos->values[chosen[wanted.count - 1]]), edge = noise_edge(lanczos->a);
  /* Near the bulk, a Ritz vector can contain much noise even when its value is nearly exact. So the
   * rule is stricter there: every pair counts only as much as the least. This does not apply to
   * graphs with hubs, whose bulk has no sharp edge. */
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
  /* Only `lacking` falls at a steady rate, so only it predicts the number of steps. `overtaking`
   * drops to 0 abruptly once the rivals' residuals are small enough. If it alone keeps the rule
   * from being met, one more step is asked for. */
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

/* Whether a run of Ritz values, as many as the block is wide, may all be copies of one eigenvalue
 * that exceeds the last wanted one. The run starts at index `first`, and goes in the direction
 * `step`. `least` is the index of the last wanted pair. `lesser` is the number of wanted values
 * after the run. */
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
  /* The rule of fit stops while the residuals are still too large to tell close values apart. So
   * the run counts as copies only if its whole spread is also less than the mean spacing of the
   * lesser values. */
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
