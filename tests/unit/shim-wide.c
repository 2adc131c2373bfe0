#include "shim-wide.h"

#include "linalg/wide.h"

#include <stdlib.h>
#include <string.h>

bool shim_multiply_wide(const char *set, ShimWideProduct given, float *x, float *y) {
  const PsKernels *kernels = ps_kernels_named(set);
  PsWideProduct product = {{x, given.rows, given.width},
                           {y, given.rows, given.width},
                           given.scale,
                           given.keep,
                           given.left,
                           given.right};
  for (int part = 0; kernels && part < 2; part++) {
    int first = given.rows * part / 2, rows = given.rows * (part + 1) / 2 - first;
    kernels->multiply_wide((PsSparse){given.offsets + first, given.targets, given.weights}, rows,
                           first, &product);
  }
  return kernels != NULL;
}

bool shim_multiply_line(const char *set, int rows, const float *a, const float *b, float *out) {
  const PsKernels *kernels = ps_kernels_named(set);
  if (kernels) kernels->multiply_line((PsStrided){a, PS_LINE, rows, 1, PS_LINE}, b, out, PS_LINE);
  return kernels != NULL;
}

int shim_orthonormalise(int rows, int width, int threads, float *x) {
  size_t size = (size_t)rows * (size_t)width * sizeof(float);
  PsWide copy;
  PS_TRY(ps_wide_init(&copy, rows, width));
  memcpy(copy.data, x, size);
  PsStatus status = ps_wide_orthonormalise(&(PsContext){.threads = threads}, copy);
  memcpy(x, copy.data, size);
  free(copy.data);
  return status;
}
