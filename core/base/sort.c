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
