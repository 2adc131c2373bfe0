#include "kernels/kernels.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

const PsKernels *ps_kernels_named(const char *name) {
#ifdef __x86_64__
  bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                __builtin_cpu_supports("avx512dq");
  if (avx2 && avx512 && strcmp(name, "avx512") == 0) return &ps_kernels_avx512;
  if (avx2 && strcmp(name, "avx2") == 0) return &ps_kernels_avx2;
#elif defined(__aarch64__)
  if (strcmp(name, "neon") == 0) return &ps_kernels_neon;
#endif
  return strcmp(name, "portable") == 0 ? &ps_kernels_portable : NULL;
}

const PsKernels *ps_kernels(void) {
  static const PsKernels *_Atomic chosen;
  const PsKernels *kernels = chosen;
  if (kernels) return kernels;
  const char *wishes[] = {getenv("PREDSUB_KERNELS"), "avx512", "avx2", "neon", "portable"};
  for (int i = 0; !kernels; i++) kernels = wishes[i] ? ps_kernels_named(wishes[i]) : NULL;
  chosen = kernels;
  return kernels;
}
