/* The two approximate steps of a layout, for C++ tests. Each returns a status, where 0 is success.
 */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* `points` and `forces` have two numbers for each point. */
int shim_repulsion(const float *points, int count, float *forces, double *total);

/* Lists the `wanted` nearest of each of `count` rows of length 1. */
int shim_nearest(const float *rows, int count, int dim, int wanted, int32_t *nearest);

#ifdef __cplusplus
}
#endif
