#include "generate/boxes.h"

#include <math.h>
#include <stdlib.h>

enum { BY_NORM = -1 };

/* Sets box `index` to the bounding box of the points order[begin, end), and chooses where it would
 * be split. */
static void enclose(PsBoxes *all, int64_t index, const double *points, int dim, int32_t begin,
                    int32_t end) {
  PsBox box = {.begin = begin, .end = end};
  double *low = all->low + index * dim, *high = all->high + index * dim;
  for (int c = 0; c < dim; c++) low[c] = high[c] = points[(int64_t)all->order[begin] * dim + c];
  double least = INFINITY;
  for (int32_t k = begin; k < end; k++) {
    const double *x = points + (int64_t)all->order[k] * dim;
    double square = ps_dot(x, x, dim);
    box.norm = square > box.norm ? square : box.norm;
    least = square < least ? square : least;
    for (int c = 0; c < dim; c++) {
      low[c] = x[c] < low[c] ? x[c] : low[c];
      high[c] = x[c] > high[c] ? x[c] : high[c];
    }
  }
  box.norm = sqrt(box.norm);
  /* A split by norm is favoured by the factor `dim`. In many dimensions, splitting coordinates
   * hardly tightens the bound from a box's corners. The bound from norms works in any dimension. */
  box.axis = BY_NORM;
  box.extent = dim * (box.norm - sqrt(least));
  box.middle = (box.norm + sqrt(least)) / 2;
  for (int c = 0; c < dim; c++)
    if (high[c] - low[c] > box.extent) {
      box.extent = high[c] - low[c];
      box.middle = (high[c] + low[c]) / 2;
      box.axis = c;
    }
  all->boxes[index] = box;
}

/* A rough measure of how many candidate edges the box will cause to be drawn and then rejected. */
static double looseness(PsBox box) { return box.extent * (box.end - box.begin); }

static void halve(PsBoxes *all, int64_t index, const double *points, int dim) {
  PsBox box = all->boxes[index];
  int32_t cut = box.begin;
  /* If all points coincide, the box is split into two equal halves anyway, so that threads can
   * share the work. */
  const double rounding = 1e-9;
  bool coincide = !(box.extent > rounding * box.norm);
  for (int32_t k = box.begin; !coincide && k < box.end; k++) {
    int32_t point = all->order[k];
    const double *x = points + (int64_t)point * dim;
    if ((box.axis == BY_NORM ? sqrt(ps_dot(x, x, dim)) : x[box.axis]) >= box.middle) continue;
    all->order[k] = all->order[cut];
    all->order[cut++] = point;
  }
  if (cut == box.begin || cut == box.end) cut = box.begin + (box.end - box.begin) / 2;
  enclose(all, index, points, dim, box.begin, cut);
  enclose(all, all->count++, points, dim, cut, box.end);
}

PsStatus ps_boxes_find(const double *points, int32_t count, int dim, int most, PsBoxes *boxes) {
  enum { LARGE = 2048 }; /* a box of identical points is split only if it has this many */
  *boxes = (PsBoxes){0, ps_alloc(most, sizeof(PsBox)), ps_alloc(count, sizeof(int32_t)),
                     ps_alloc((int64_t)most * dim, sizeof(double)),
                     ps_alloc((int64_t)most * dim, sizeof(double))};
  if (!boxes->boxes || !boxes->order || !boxes->low || !boxes->high) return PS_NO_MEMORY;
  for (int32_t point = 0; point < count; point++) boxes->order[point] = point;
  if (count > 0) enclose(boxes, boxes->count++, points, dim, 0, count);
  while (count > 0 && boxes->count < most) {
    const PsBox *list = boxes->boxes;
    int loosest = 0, largest = 0;
    for (int k = 1; k < boxes->count; k++) {
      if (looseness(list[k]) > looseness(list[loosest])) loosest = k;
      if (list[k].end - list[k].begin > list[largest].end - list[largest].begin) largest = k;
    }
    bool tight = !(list[loosest].extent > 0);
    if (tight && list[largest].end - list[largest].begin < LARGE) break;
    halve(boxes, tight ? largest : loosest, points, dim);
  }
  return PS_OK;
}

void ps_boxes_clear(PsBoxes *boxes) {
  free(boxes->boxes);
  free(boxes->order);
  free(boxes->low);
  free(boxes->high);
  *boxes = (PsBoxes){0};
}
