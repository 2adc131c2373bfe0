#include "shim-layout.h"

#include "analyse/repulsion.h"
#include "nearest/nearest.h"

#include <string.h>

static const PsContext context = {.threads = 2};

int shim_repulsion(const float *points, int count, float *forces, double *total) {
  PsRepulsion *tree = ps_repulsion_new(count);
  if (!tree) return PS_NO_MEMORY;
  *total = ps_repulsion_sum(&context, tree, (const PsPoint *)points, (PsPoint *)forces);
  ps_repulsion_free(tree);
  return PS_OK;
}

int shim_nearest(const float *rows, int count, int dim, int wanted, int32_t *nearest) {
  int64_t entries = (int64_t)count * wanted;
  PsUnitRows own = {ps_alloc((int64_t)count * dim, sizeof(float)), count, dim};
  int32_t *names = ps_alloc(count, sizeof(int32_t)), *found = ps_alloc(entries, sizeof(int32_t));
  PsStatus status = own.values && names && found ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    memcpy(own.values, rows, (size_t)count * (size_t)dim * sizeof(float));
    for (int32_t row = 0; row < count; row++) names[row] = row;
    status = ps_rows_arrange(&context, &own, names);
  }
  if (status == PS_OK) status = ps_rows_nearest(&context, own, wanted, found);
  for (int64_t k = 0; status == PS_OK && k < entries; k++)
    nearest[(int64_t)names[k / wanted] * wanted + k % wanted] = names[found[k]];
  free(own.values);
  free(names);
  free(found);
  return (int)status;
}
