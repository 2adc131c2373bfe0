#include "nearest/nearest.h"

#include "base/tasks.h"
#include "nearest/cells.h"

enum { FEW_ROWS = 4000, PROBES = 16 };

typedef struct {
  PsQueries all;
  const PsCells *cells;
  int wanted;
  int32_t *nearest;
} Job;

static PsStatus search_task(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  int64_t first = (int64_t)index * PS_QUERIES;
  PsQueries queries = {job->all.points, job->all.list + first,
                       (int)ps_min(PS_QUERIES, job->all.count - first)};
  PsNear *found = ps_cells_search(job->cells, queries, PROBES, job->wanted + 1);
  if (!found) return PS_NO_MEMORY;
  for (int64_t k = 0; k < queries.count; k++) {
    const PsNear *near = found + k * ps_places_for(job->wanted + 1);
    int32_t *own = job->nearest + (first + k) * job->wanted;
    for (int listed = 0; listed < job->wanted; near++)
      if (ps_near_point(*near) != queries.list[k]) own[listed++] = ps_near_point(*near);
  }
  free(found);
  return PS_OK;
}

static void round_rows(const PsContext *context, PsUnitRows rows, PsPoints *points, int32_t *list) {
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, rows.count)))        \
    schedule(static)
  for (int32_t row = 0; row < rows.count; row++) {
    for (int c = 0; c < rows.dim; c++)
      ps_point(points, row)[c] = ps_point_round(ps_unit_row(rows, row)[c]);
    ps_point_finish(points, row);
    list[row] = row;
  }
}

PsStatus ps_rows_nearest(const PsContext *context, PsUnitRows rows, int wanted, int32_t *nearest) {
  PsPoints points;
  PsCells cells = {0};
  PsPointList list = {ps_alloc(rows.count, sizeof(int32_t)), rows.count};
  Job job = {{&points, list.points, list.count}, &cells, wanted};
  job.nearest = nearest;
  PsStatus status = ps_points_init(&points, rows.count, rows.dim);
  if (!list.points) status = PS_NO_MEMORY;
  if (status == PS_OK) {
    round_rows(context, rows, &points, list.points);
    status = rows.count <= FEW_ROWS
                 ? ps_cells_build_one(context, &points, list, &cells)
                 : ps_cells_build(context, &points, list, PS_STREAM_CENTRES, &cells);
  }
  if (status == PS_OK)
    status = ps_tasks_run(context, "finding neighbours", search_task, &job,
                          (int)ps_ceil_div(rows.count, PS_QUERIES), 0, NULL);
  ps_cells_clear(&cells);
  ps_points_clear(&points);
  free(list.points);
  return status;
}
