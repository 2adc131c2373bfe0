/* The sets of kernels, for tests in C++. Every function returns -1 if this processor lacks the set.
 */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __aarch64__
#define SHIM_VECTOR_SETS "neon"
#else
#define SHIM_VECTOR_SETS "avx2", "avx512"
#endif

enum { SHIM_KERNEL_ROOM = 1 << 16, SHIM_PANEL_VARIANTS = 4 };

/* Runs a kernel on panels, and the plain loop that it stands for. The variants differ in weights,
 * in the number of panels, and in whether the result is added. Returns the count of numbers. */
int shim_run_panel_kernel(const char *set, const char *kernel, bool single, int rows, int variant,
                          double *ours, double *plain);

/* Runs any other kernel on inputs fixed by `rows` and `weighted`. Returns as above. */
int shim_run_kernel(const char *set, const char *kernel, int rows, bool weighted, double *out);

/* Variates from a set's kernel, and the same from the plain generator and libm. Returns as above.
 */
int shim_variates(const char *set, int batches, double *ours, double *plain);

/* Leaves the eigenvectors in the rows of the matrix. Returns 0 on success. */
int shim_small_eigen(const char *set, int order, double *matrix, double *values);

#ifdef __cplusplus
}
#endif
