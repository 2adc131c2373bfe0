/* The attributes of vertices as they were given: columns of numbers, where NaN or an infinity is a
 * gap. A category is a column of its own, with 1 for the vertices that have it. */
#pragma once

#include "kernels/kernels.h"

/* A column that has a number for every record. */
typedef struct {
  const double *values;
  int64_t stride;
  int32_t column;
} PsDenseColumn;

/* It borrows all its arrays. */
typedef struct {
  int32_t columns;
  int32_t vertices;
  const int32_t *record_of; /* for each vertex, or -1 if it has no attributes */
  const PsDenseColumn *dense;
  int32_t dense_count;
  /* The other columns, with a list for each record. No list has a column twice. The offsets are
   * NULL if there are no such columns. */
  PsSparse sparse;
} PsRawAttributes;

typedef struct {
  int32_t column;
  double value;
} PsCell;

/* Lists the cells of a vertex that are not 0, and returns their number. `cells` must have room for
 * all the columns. */
static inline int32_t ps_raw_cells(const PsRawAttributes *raw, int32_t vertex, PsCell *cells) {
  int64_t record = raw->record_of[vertex];
  int32_t count = 0;
  if (record < 0) return 0;
  for (const PsDenseColumn *own = raw->dense; own < raw->dense + raw->dense_count; own++) {
    cells[count] = (PsCell){own->column, own->values[record * own->stride]};
    count += cells[count].value != 0;
  }
  const PsSparse *lists = &raw->sparse;
  if (!lists->offsets) return count;
  for (int64_t k = lists->offsets[record]; k < lists->offsets[record + 1]; k++)
    if (lists->weights[k] != 0) cells[count++] = (PsCell){lists->targets[k], lists->weights[k]};
  return count;
}
