#include "compare/effect.h"

#include "compare/reference-size.h"

static const double NORMAL_QUANTILE = 1.96;

/* The basis is fitted to noisy data, which biases the effect size downwards. In a spiked model with
 * equal eigenvalues, the relative bias is 1.5 times the share of noise in the pooled rows. A real
 * change tends to lie along the weaker eigenvectors, where the bias is larger. So the interval's
 * upper end is raised by this multiple of that share. */
static const double ATTENUATION = 2.5;

/* An estimate of a squared norm. If the truth is t, its variance is `variance` + t `slope`. */
typedef struct {
  double signal, variance, slope;
  double noise; /* that was subtracted */
} Estimate;

static Estimate estimate(const double *values, int replicates, int square, int along) {
  double observed = values[square], noise = 0, noise_squares = 0, along_squares = 0, kept = 0;
  for (int64_t k = 1; k <= replicates; k++) {
    const double *own = values + k * PS_MEASURES;
    double overlap = own[PS_OVERLAP], inner = own[along] - overlap * observed,
           residual = own[square] - 2 * overlap * own[along] + overlap * overlap * observed;
    noise += residual;
    noise_squares += residual * residual;
    along_squares += inner * inner;
    kept += 1 - overlap * overlap; /* the share of the noise that the residual keeps */
  }
  const double least_kept = 1e-9 * replicates;
  /* Every replicate is the observed one, up to sign, so the noise cannot be estimated. */
  if (kept < least_kept) return (Estimate){0, observed * observed, 0};
  double variance = (noise_squares - noise * noise / replicates) / fmax(1, replicates - 1),
         restored = replicates / kept;
  return (Estimate){observed - noise / kept, fmax(0, variance) * restored * restored,
                    observed > 0 ? 4 * along_squares / kept / observed : 0, noise / kept};
}

/* One end of the confidence interval: the lower for `direction` -1, and the upper for 1. The
 * interval holds each true value t with (signal - t)^2 <= z^2 (variance + t slope). Its ends are
 * the roots of that quadratic. */
static double bound(Estimate estimate, double direction) {
  double signal = fmax(0, estimate.signal), z = NORMAL_QUANTILE, half = z * z * estimate.slope / 2;
  return fmax(0, signal + half +
                     direction * sqrt(half * (half + 2 * signal) + z * z * estimate.variance));
}

static double clear_signal(Estimate estimate) {
  return estimate.signal > 2 * sqrt(estimate.variance) ? estimate.signal : 0;
}

PsEffectScale ps_effect_scale(const PsExchange *exchange) {
  /* Z is the difference between the two groups' means, times half the exchange's `spread`. The sum
   * of all units is their mean times their number. */
  double share = ps_design_tosses_coins(&exchange->design)
                     ? 1
                     : exchange->spread / (double)exchange->design.units;
  return (PsEffectScale){share / 2, share > 0 ? 1 / share : 0};
}

PsEffect ps_effect_of(const PsMeasures *measures, PsEffectScale scale, int replicates) {
  double factor = scale.signal * scale.signal, mean = factor * measures->pooled;
  if (!(factor > 0)) return (PsEffect){0};
  /* Each of two samples lies half their difference from the mean. `balance` is the product of their
   * shares of the units. A small sample may be far larger than the mean, though nothing cancels. */
  double balance = factor * scale.noise,
         size = ps_reference_size(mean, mean + measures->values[PS_WHOLE] / 4,
                                  1 / (4 * balance * balance));
  if (!(size > 0)) return (PsEffect){0};
  /* Two estimates of the same squared difference. `within` has less noise, but sees only the part
   * of the difference that lies in the span of X. */
  Estimate within = estimate(measures->values, replicates, PS_COMMUNITIES, PS_ALONG_COMMUNITIES),
           whole = estimate(measures->values, replicates, PS_WHOLE, PS_ALONG_WHOLE);
  double attenuation = 1 + ATTENUATION * whole.noise * scale.noise * factor / size;
  return (PsEffect){sqrt(fmax(clear_signal(within), clear_signal(whole)) / size),
                    sqrt(fmax(bound(within, -1), bound(whole, -1)) / size),
                    attenuation * sqrt(fmax(bound(within, 1), bound(whole, 1)) / size)};
}
