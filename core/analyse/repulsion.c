#include "analyse/repulsion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  LEAF = 4,          /* the most points in a cell that is not divided */
  GROUP = 48,        /* the most points that share a list */
  LANES = 8,         /* points that are summed together */
  LIST = 512,        /* sources that are gathered before they are summed */
  BITS_AN_AXIS = 16, /* of the grid that orders the points */
};

/* A cell is far if its diagonal is less than this share of its distance. */
static const float OPENING = 0.9F;

/* The t-SNE kernel is nearly flat within this distance. So a cell that is smaller always counts as
 * far, and is never opened. */
static const float FLAT = 0.5F;

typedef struct {
  PsPoint low, high;
} Box;

/* The cells are listed depth first, so a cell's first child follows it. */
typedef struct {
  PsPoint centre;
  float reach; /* the squared distance within which it is not far */
  int32_t first, count;
  int32_t after; /* the next cell that is not inside it */
} Cell;

struct PsRepulsion {
  int32_t count, cell_count, group_count;
  uint64_t *keys, *spare_keys; /* a point's place on the Morton curve, and then its index */
  PsPoint *sorted;
  Cell *cells;
  Box *boxes;
  int32_t *groups; /* cells */
  double *totals;  /* of each group */
};

PsRepulsion *ps_repulsion_new(int32_t count) {
  PsRepulsion *tree = malloc(sizeof *tree);
  if (!tree) return NULL;
  *tree = (PsRepulsion){count,
                        .keys = ps_alloc(count, sizeof(uint64_t)),
                        .spare_keys = ps_alloc(count, sizeof(uint64_t)),
                        .sorted = ps_alloc(count, sizeof(PsPoint)),
                        .cells = ps_alloc(2L * count, sizeof(Cell)),
                        .boxes = ps_alloc(2L * count, sizeof(Box)),
                        .groups = ps_alloc(count, sizeof(int32_t)),
                        .totals = ps_alloc(count, sizeof(double))};
  if (tree->keys && tree->spare_keys && tree->sorted && tree->cells && tree->boxes &&
      tree->groups && tree->totals)
    return tree;
  ps_repulsion_free(tree);
  return NULL;
}

void ps_repulsion_free(PsRepulsion *tree) {
  if (!tree) return;
  free(tree->keys);
  free(tree->spare_keys);
  free(tree->sorted);
  free(tree->cells);
  free(tree->boxes);
  free(tree->groups);
  free(tree->totals);
  free(tree);
}

/* fminf and fmaxf are calls, as they must allow for NaN. */
static float lesser(float a, float b) { return a < b ? a : b; }
static float greater(float a, float b) { return a > b ? a : b; }

static Box join_boxes(Box a, Box b) {
  return (Box){{lesser(a.low.x, b.low.x), lesser(a.low.y, b.low.y)},
               {greater(a.high.x, b.high.x), greater(a.high.y, b.high.y)}};
}

static Box box_around(const PsPoint *points, int32_t count) {
  Box box = {points[0], points[0]};
  for (int32_t k = 1; k < count; k++) box = join_boxes(box, (Box){points[k], points[k]});
  return box;
}

/* Puts a zero before each of 16 bits. */
static uint64_t spread_bits(uint64_t bits) {
  bits = (bits | bits << 8) & 0x00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f;
  bits = (bits | bits << 2) & 0x33333333;
  return (bits | bits << 1) & 0x55555555;
}

/* A radix sort on the upper half of the keys, a byte at a time. */
static void sort_points(PsRepulsion *tree, const PsPoint *points) {
  Box box = box_around(points, tree->count);
  float side = greater(box.high.x - box.low.x, box.high.y - box.low.y);
  double scale = side > 0 ? ((1 << BITS_AN_AXIS) - 1.0) / side : 0;
  for (int32_t k = 0; k < tree->count; k++)
    tree->keys[k] = spread_bits((uint64_t)((points[k].x - box.low.x) * scale)) << 33 |
                    spread_bits((uint64_t)((points[k].y - box.low.y) * scale)) << 32 | (uint32_t)k;
  for (int shift = 32; shift < 64; shift += 8) {
    int32_t starts[UINT8_MAX + 2] = {0};
    uint64_t *from = tree->keys, *to = tree->spare_keys;
    for (int32_t k = 0; k < tree->count; k++) starts[(uint8_t)(from[k] >> shift) + 1]++;
    for (int byte = 0; byte < UINT8_MAX; byte++) starts[byte + 1] += starts[byte];
    for (int32_t k = 0; k < tree->count; k++) to[starts[(uint8_t)(from[k] >> shift)]++] = from[k];
    tree->keys = to;
    tree->spare_keys = from;
  }
}

/* Where to split some sorted Morton keys: the number of them that have a 0 in the highest bit in
 * which they differ. If all lie in one cell of the grid, they are split in the middle. */
static int32_t first_half(const uint64_t *keys, int32_t count) {
  uint64_t differing = (keys[0] ^ keys[count - 1]) >> 32 << 32;
  if (differing == 0) return count / 2;
  uint64_t bit = 1ULL << (63 - __builtin_clzll(differing));
  int32_t low = 0, high = count - 1;
  while (high - low > 1)
    *(keys[low + (high - low) / 2] & bit ? &high : &low) = low + (high - low) / 2;
  return high;
}

/* Each level uses up a bit of the keys or halves the points, so it recurses at most 64 deep. */
// NOLINTNEXTLINE(misc-no-recursion)
static void add_cell(PsRepulsion *tree, int32_t first, int32_t count, bool grouped) {
  int32_t own = tree->cell_count++;
  if (!grouped && count <= GROUP) tree->groups[tree->group_count++] = own;
  if (count > LEAF) {
    int32_t half = first_half(tree->keys + first, count);
    add_cell(tree, first, half, count <= GROUP);
    add_cell(tree, first + half, count - half, count <= GROUP);
  }
  tree->cells[own] = (Cell){.first = first, .count = count, .after = tree->cell_count};
}

/* Its children must have been measured. */
static void measure_cell(PsRepulsion *tree, int32_t index) {
  Cell *cell = &tree->cells[index];
  Box *box = &tree->boxes[index];
  PsPoint sum = {0, 0};
  if (cell->count <= LEAF) {
    const PsPoint *points = tree->sorted + cell->first;
    *box = box_around(points, cell->count);
    for (int k = 0; k < cell->count; k++) sum = (PsPoint){sum.x + points[k].x, sum.y + points[k].y};
  } else {
    const Cell *a = cell + 1, *b = &tree->cells[a->after];
    *box = join_boxes(box[1], tree->boxes[a->after]);
    sum = (PsPoint){(float)a->count * a->centre.x + (float)b->count * b->centre.x,
                    (float)a->count * a->centre.y + (float)b->count * b->centre.y};
  }
  float width = box->high.x - box->low.x, height = box->high.y - box->low.y;
  cell->centre = (PsPoint){sum.x / (float)cell->count, sum.y / (float)cell->count};
  cell->reach = (width * width + height * height) / (OPENING * OPENING) - FLAT * FLAT;
}

typedef struct {
  PsPoint at;
  float mass;
} Source;

/* The points of a group, and their sums so far. */
typedef struct {
  int count;
  float x[GROUP], y[GROUP], force_x[GROUP], force_y[GROUP], total[GROUP];
} Targets;

static void add_sources(Targets *restrict targets, const Source *restrict sources, int count) {
  for (int first = 0; first < targets->count; first += LANES) {
    float force_x[LANES] = {0}, force_y[LANES] = {0}, total[LANES] = {0};
    const float *x = targets->x + first, *y = targets->y + first;
    for (const Source *source = sources; source < sources + count; source++) {
#pragma omp simd
      for (int lane = 0; lane < LANES; lane++) {
        float across = x[lane] - source->at.x, up = y[lane] - source->at.y;
        float kernel = 1 / (1 + across * across + up * up), part = source->mass * kernel;
        total[lane] += part;
        force_x[lane] += part * kernel * across;
        force_y[lane] += part * kernel * up;
      }
    }
    for (int lane = 0; lane < LANES; lane++) {
      targets->force_x[first + lane] += force_x[lane];
      targets->force_y[first + lane] += force_y[lane];
      targets->total[first + lane] += total[lane];
    }
  }
}

static bool is_far(const Cell *cell, Box box) {
  float across = greater(0, greater(box.low.x - cell->centre.x, cell->centre.x - box.high.x)),
        up = greater(0, greater(box.low.y - cell->centre.y, cell->centre.y - box.high.y));
  return across * across + up * up > cell->reach;
}

static double sum_group(const PsRepulsion *tree, int32_t group, PsPoint *forces) {
  const Cell *own = &tree->cells[group];
  Box box = tree->boxes[group];
  Targets targets = {own->count};
  Source sources[LIST + LEAF];
  int listed = 0;
  for (int k = 0; k < own->count; k++) {
    targets.x[k] = tree->sorted[own->first + k].x;
    targets.y[k] = tree->sorted[own->first + k].y;
  }
  for (int32_t index = 0; index < tree->cell_count;) {
    const Cell *cell = &tree->cells[index];
    bool far = is_far(cell, box);
    if (far) sources[listed++] = (Source){cell->centre, (float)cell->count};
    for (int k = 0; !far && cell->count <= LEAF && k < cell->count; k++)
      sources[listed++] = (Source){tree->sorted[cell->first + k], 1};
    index = far ? cell->after : index + 1;
    if (listed < LIST && index < tree->cell_count) continue;
    add_sources(&targets, sources, listed);
    listed = 0;
  }
  double total = 0;
  for (int k = 0; k < own->count; k++) {
    forces[(uint32_t)tree->keys[own->first + k]] =
        (PsPoint){targets.force_x[k], targets.force_y[k]};
    total += targets.total[k] - 1; /* remove the point's term with itself */
  }
  return total;
}

double ps_repulsion_sum(const PsContext *context, PsRepulsion *tree, const PsPoint *points,
                        PsPoint *forces) {
  enum { WORK_A_POINT = 100 };
  sort_points(tree, points);
  tree->cell_count = tree->group_count = 0;
  add_cell(tree, 0, tree->count, false);
  for (int32_t k = 0; k < tree->count; k++) tree->sorted[k] = points[(uint32_t)tree->keys[k]];
  for (int32_t index = tree->cell_count - 1; index >= 0; index--) measure_cell(tree, index);
  int team = ps_team(context, ps_threads_for(context, (int64_t)WORK_A_POINT * tree->count));
#pragma omp parallel for num_threads(team) schedule(dynamic, 8)
  for (int32_t k = 0; k < tree->group_count; k++)
    tree->totals[k] = sum_group(tree, tree->groups[k], forces);
  double total = 0;
  for (int32_t k = 0; k < tree->group_count; k++) total += tree->totals[k];
  return total;
}
