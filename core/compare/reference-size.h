/* What effect sizes and distances are shares of. */
#pragma once

/* The squared size of the mean of so many units, unless that mean nearly cancels, as it can where
 * weights have both signs. The mean of the units' squared sizes then stands in for it. So a graph
 * and its negative are 200 % apart.
 *
 * Weights that are not negative cannot cancel so far. In a basis of d leading eigenvectors, the
 * square of their sum is at least 1 / d of the sum of their squares, and usually exceeds it. */
static inline double ps_reference_size(double squared_mean, double mean_square, double units) {
  const double cancelled = 0.01;
  return units * squared_mean < cancelled * mean_square ? mean_square : squared_mean;
}
