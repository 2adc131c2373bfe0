#include "hubs/hubs.h"

#include <stdlib.h>
#include <string.h>

/* A vector in compact form has two numbers for each hub. With more hubs than this share of the rows
 * that have entries, the solver is quicker on the whole matrix. */
static const double MOST_SHARE = 0.5;

/* Magnitudes are counted in a histogram. Its bins, called classes, are the leading bits of a float:
 * 16 for each power of two. */
enum { CLASS_SHIFT = 19, CLASSES = 1 << (31 - CLASS_SHIFT) };

static inline int class_of(double magnitude) {
  float single = (float)magnitude;
  uint32_t bits = 0;
  memcpy(&bits, &single, sizeof bits);
  return (int)(bits >> CLASS_SHIFT) % CLASSES;
}

static double least_of_class(int class) {
  uint32_t bits = (uint32_t) class << CLASS_SHIFT;
  float single = 0;
  memcpy(&single, &bits, sizeof single);
  return single;
}

/* The class of the row that ranks `count` from the top. The result is at least 1, because class 0
 * holds the zeros. */
static int class_of_rank(const int32_t counts[CLASSES], int64_t count) {
  int class = CLASSES - 1;
  while (class > 1 && (count -= counts[class]) > 0) class --;
  return class;
}

double ps_hubs_guess_eigenvalue(const PsOperator *a, PsWanted wanted) {
  int32_t counts[CLASSES] = {0};
  for (int64_t row = 0, rows = ps_operator_order(a); row < rows; row++)
    counts[class_of(ps_row_moments(a->sums, row).squares)]++;
  /* Each star gives one positive and one negative eigenvalue. But hubs often share neighbours, and
   * their stars then do not give separate eigenvalues. So the guess goes 1.5 times as far down the
   * ranking. */
  int64_t stars = wanted.positive == PS_BY_MAGNITUDE
                      ? ps_ceil_div(wanted.count, 2)
                      : ps_max(wanted.positive, wanted.count - wanted.positive);
  return sqrt(least_of_class(class_of_rank(counts, stars + stars / 2)));
}

PsStatus ps_hubs_choose(const PsOperator *a, double cut, int32_t least, PsHubs *hubs) {
  int64_t rows = ps_operator_order(a), count = 0;
  int32_t counts[CLASSES] = {0};
  *hubs = (PsHubs){0};
  for (int64_t row = 0; row < rows; row++)
    counts[class_of(ps_row_moments(a->sums, row).absolute)]++;
  int lowest = (int)ps_min(class_of(cut) + 1, class_of_rank(counts, least));
  for (int class = lowest; class < CLASSES; class ++) count += counts[class];
  if (count < least || (double)count > MOST_SHARE * (double)(rows - counts[0])) return PS_OK;

  int32_t *members = hubs->rows.members = ps_alloc(count + 1, sizeof(int32_t)), size = 0;
  if (!members) return PS_NO_MEMORY;
  for (int32_t row = 0; row < rows; row++) {
    members[size] = row;
    size += class_of(ps_row_moments(a->sums, row).absolute) >= lowest;
  }
  hubs->rows.size = size;
  int below = lowest - 1;
  while (below > 0 && counts[below] == 0) below--;
  hubs->rest = least_of_class(below + 1);
  return PS_OK;
}

PsStatus ps_hubs_vertices(const PsHubs *hubs, PsShape shape, PsSubsample *vertices) {
  const int32_t *rows = hubs->rows.members, n = shape.vertices;
  int64_t size = hubs->rows.size, first_in = ps_lower_bound(rows, size, n);
  *vertices = (PsSubsample){ps_alloc(size, sizeof(int32_t))};
  if (!vertices->members) return PS_NO_MEMORY;
  for (int64_t out = 0, in = first_in; out < first_in || in < size;) {
    int32_t tail = out < first_in ? rows[out] : n, head = in < size ? rows[in] - n : n;
    vertices->members[vertices->size++] = (int32_t)ps_min(tail, head);
    out += tail <= head;
    in += head <= tail;
  }
  return PS_OK;
}
