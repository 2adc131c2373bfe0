#include "base/sort.h"

#include <stdlib.h>

static int compare(const void *a, const void *b) {
  double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

void ps_sort(double *values, int64_t count) {
  qsort(values, (size_t)count, sizeof(double), compare);
}

int64_t ps_count_below(const double *values, int64_t count, double value) {
  int64_t low = 0;
  while (low < count) {
    int64_t middle = (low + count) / 2;
    if (values[middle] < value)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

int32_t *ps_order_by_key(const int32_t *key, int64_t count, int64_t keys) {
  int32_t *order = ps_alloc(count, sizeof(int32_t)),
          *next = ps_alloc_zero(keys + 2, sizeof(int32_t));
  if (!order || !next) {
    free(order);
    free(next);
    return NULL;
  }
  for (int64_t k = 0; k < count; k++) next[(key[k] < 0 ? keys : key[k]) + 1]++;
  for (int64_t k = 0; k < keys; k++) next[k + 1] += next[k];
  for (int64_t k = 0; k < count; k++) order[next[key[k] < 0 ? keys : key[k]]++] = (int32_t)k;
  free(next);
  return order;
}
