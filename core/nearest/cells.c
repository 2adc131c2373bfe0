#include "nearest/cells.h"

#include "base/tasks.h"

#include <stdlib.h>

enum {
  FEW = 256,    /* points, which are not divided */
  MANY = 10000, /* points; more get larger cells and fewer rounds, with only the last on all */
  THINNING = 8, /* the other rounds then take one point in so many */
  SMALL_CELL = 24,
  PROBES = 4, /* in the index above, to find a point's cell */
  POINTS_A_TASK = 1024,
  CELLS_A_TASK = 64,
  PACKS_A_TASK = 256,
};

static void drop_above(PsCells *cells) {
  if (cells->above) ps_cells_clear(cells->above);
  free(cells->above);
  cells->above = NULL;
}

void ps_cells_clear(PsCells *cells) {
  drop_above(cells);
  free(cells->members.points);
  ps_packs_clear(&cells->packs);
  ps_points_clear(&cells->centres);
  free(cells->cells);
  *cells = (PsCells){0};
}

/* One round of k-means. */
typedef struct {
  PsCells *cells;
  PsPointList list;
  int32_t *cell_of; /* for each listed point */
  bool last;        /* whether to fill the packs too */
} Round;

static PsStatus assign_task(const PsContext *context, const void *job, int index, double *unused) {
  const Round *round = job;
  int64_t first = (int64_t)index * POINTS_A_TASK;
  PsQueries queries = {round->cells->points, round->list.points + first,
                       (int)ps_min(POINTS_A_TASK, round->list.count - first)};
  PsNear *found = ps_cells_search(round->cells->above, queries, PROBES, 1);
  if (!found) return PS_NO_MEMORY;
  for (int64_t k = 0; k < queries.count; k++)
    round->cell_of[first + k] = ps_near_point(found[k * ps_places_for(1)]);
  free(found);
  return PS_OK;
}

/* Lists the points by their cells, which come in the order of the index above. Returns the number
 * of packs that they need. */
static int32_t list_members(const Round *round) {
  PsCells *cells = round->cells;
  PsPointList order = cells->above->members;
  int32_t packs = 0;
  memset(cells->cells, 0, (size_t)cells->centres.count * sizeof(PsCell));
  for (int32_t k = 0; k < round->list.count; k++) cells->cells[round->cell_of[k]].size++;
  for (int32_t k = 0, first = 0; k < order.count; k++) {
    PsCell *cell = &cells->cells[order.points[k]];
    int32_t size = cell->size;
    *cell = (PsCell){first, 0, packs};
    first += size;
    packs += (int32_t)ps_ceil_div(size, PS_PACK);
  }
  for (int32_t k = 0; k < round->list.count; k++) {
    PsCell *cell = &cells->cells[round->cell_of[k]];
    cells->members.points[cell->first + cell->size++] = round->list.points[k];
  }
  cells->members.count = round->list.count;
  return packs;
}

/* Moves a centre to the mean direction of its points, if they have one. */
static void move_centre(PsCells *cells, int64_t centre, PsPointList own, float *sum) {
  int dim = cells->centres.dim;
  memset(sum, 0, (size_t)dim * sizeof(float));
  for (int32_t k = 0; k < own.count; k++) {
    const int16_t *x = ps_point(cells->points, own.points[k]);
    for (int c = 0; c < dim; c++) sum[c] += (float)x[c];
  }
  double squares = 0;
  for (int c = 0; c < dim; c++) squares += (double)sum[c] * sum[c];
  if (squares == 0) return;
  double scale = 1 / sqrt(squares);
  for (int c = 0; c < dim; c++)
    ps_point(&cells->centres, centre)[c] = ps_point_round(scale * sum[c]);
  ps_point_finish(&cells->centres, centre);
}

static int32_t find_radius(const PsCells *cells, int32_t centre, PsPointList own) {
  int32_t least = cells->centres.halves[centre];
  for (int32_t k = 0; k < own.count; k++)
    least = (int32_t)ps_min(
        least, ps_point_score(cells->points, ps_point(&cells->centres, centre), own.points[k]));
  return ps_point_distance(&cells->centres, centre, least);
}

static PsStatus cell_task(const PsContext *context, const void *job, int index, double *unused) {
  const Round *round = job;
  PsCells *cells = round->cells;
  PsPointList order = cells->above->members;
  float *sum = ps_alloc(cells->centres.dim, sizeof(float));
  if (!sum) return PS_NO_MEMORY;
  for (int64_t k = (int64_t)index * CELLS_A_TASK;
       k < ps_min(order.count, (index + 1L) * CELLS_A_TASK); k++) {
    PsCell cell = cells->cells[order.points[k]];
    PsPointList own = {cells->members.points + cell.first, cell.size};
    move_centre(cells, order.points[k], own, sum);
    if (!round->last) continue;
    ps_packs_fill(ps_cell_packs(cells, cell), cells->points, own);
    cells->cells[order.points[k]].radius = find_radius(cells, order.points[k], own);
  }
  free(sum);
  return PS_OK;
}

static PsStatus make_packs(const PsContext *context, PsCells *cells, int64_t count) {
  PS_TRY(ps_packs_init(&cells->packs, cells->points, count));
  ps_touch(context, cells->packs.values,
           count * PS_PACK * cells->packs.pairs * (int64_t)sizeof(int16_t[2]));
  return PS_OK;
}

static PsStatus run_round(const PsContext *context, const Round *round) {
  PS_TRY(ps_tasks_run(context, NULL, assign_task, round,
                      (int)ps_ceil_div(round->list.count, POINTS_A_TASK), 0, NULL));
  int32_t packs = list_members(round);
  if (round->last) PS_TRY(make_packs(context, round->cells, packs));
  return ps_tasks_run(context, NULL, cell_task, round,
                      (int)ps_ceil_div(round->cells->centres.count, CELLS_A_TASK), 0, NULL);
}

/* Indexes the centres: all of them, or those that have points. `spare` has room to list them. */
static PsStatus index_centres(const PsContext *context, PsCells *cells, bool all, uint64_t seed,
                              int32_t *spare) {
  PsPointList list = {spare};
  drop_above(cells);
  if (!(cells->above = ps_alloc_zero(1, sizeof(PsCells)))) return PS_NO_MEMORY;
  for (int32_t cell = 0; cell < cells->centres.count; cell++)
    if (all || cells->cells[cell].size > 0) spare[list.count++] = cell;
  return ps_cells_build(context, &cells->centres, list, seed, cells->above);
}

static PsPointList draw_points(PsPointList list, int32_t count, uint64_t seed, int32_t *drawn) {
  for (int32_t k = 0; k < count; k++)
    drawn[k] = list.points[ps_stratified(seed, k, count, list.count)];
  return (PsPointList){drawn, count};
}

/* The centres start as a sample of the points. */
static PsStatus divide(const PsContext *context, PsPointList list, uint64_t seed, int32_t *spare,
                       Round round) {
  PsCells *cells = round.cells;
  PsPoints *centres = &cells->centres;
  draw_points(list, centres->count, ps_derive(seed, 0), spare);
  for (int32_t cell = 0; cell < centres->count; cell++) {
    memcpy(ps_point(centres, cell), ps_point(cells->points, spare[cell]),
           (size_t)centres->dim * sizeof(int16_t));
    ps_point_finish(centres, cell);
  }
  int rounds = list.count > MANY ? 2 : 3;
  for (int k = 1; k <= rounds; k++) {
    uint64_t own = ps_derive(seed, (uint64_t)k);
    PS_TRY(index_centres(context, cells, true, own, spare));
    round.last = k == rounds;
    round.list = round.last || list.count <= MANY
                     ? list
                     : draw_points(list, list.count / THINNING, own, spare);
    PS_TRY(run_round(context, &round));
  }
  return index_centres(context, cells, false, ps_mix(seed), spare);
}

static PsStatus pack_task(const PsContext *context, const void *job, int index, double *unused) {
  const PsCells *cells = job;
  int32_t first = index * PACKS_A_TASK;
  ps_packs_fill(
      ps_packs_part(cells->packs, first, ps_min(PACKS_A_TASK, cells->packs.count - first)),
      cells->points,
      (PsPointList){cells->members.points + (int64_t)first * PS_PACK,
                    cells->members.count - first * PS_PACK});
  return PS_OK;
}

PsStatus ps_cells_build_one(const PsContext *context, const PsPoints *points, PsPointList list,
                            PsCells *cells) {
  *cells = (PsCells){points, {ps_alloc(list.count, sizeof(int32_t)), list.count}};
  if (!cells->members.points) return PS_NO_MEMORY;
  memcpy(cells->members.points, list.points, (size_t)list.count * sizeof(int32_t));
  PS_TRY(make_packs(context, cells, ps_ceil_div(list.count, PS_PACK)));
  return ps_tasks_run(context, NULL, pack_task, cells,
                      (int)ps_ceil_div(cells->packs.count, PACKS_A_TASK), 0, NULL);
}

PsStatus ps_cells_build(const PsContext *context, const PsPoints *points, PsPointList list,
                        uint64_t seed, PsCells *cells) {
  if (list.count <= FEW) return ps_cells_build_one(context, points, list, cells);
  int32_t centres = list.count / (list.count > MANY ? PS_CELL : SMALL_CELL);
  *cells = (PsCells){
      points, {ps_alloc(list.count, sizeof(int32_t))}, .cells = ps_alloc(centres, sizeof(PsCell))};
  int32_t *memory = ps_alloc(2L * list.count, sizeof(int32_t));
  PsStatus status = memory && cells->members.points && cells->cells
                        ? ps_points_init(&cells->centres, centres, points->dim)
                        : PS_NO_MEMORY;
  if (status == PS_OK)
    status = divide(context, list, seed, memory + list.count, (Round){cells, .cell_of = memory});
  free(memory);
  return status;
}
