/* Wide matrices, for tests in C++. Matrices are floats stored by rows, in multiples of 16 columns.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  int rows, width;
  const int64_t *offsets;
  const int32_t *targets;
  const double *weights, *left, *right;
  double scale;
  float keep;
} ShimWideProduct;

/* These two run one set of kernels, and return false if this processor lacks it. */
bool shim_multiply_wide(const char *set, ShimWideProduct product, float *x, float *y);

/* out = a' b, where a and b have `rows` rows of 16. */
bool shim_multiply_line(const char *set, int rows, const float *a, const float *b, float *out);

/* Returns 0 on success. */
int shim_orthonormalise(int rows, int width, int threads, float *x);

#ifdef __cplusplus
}
#endif
