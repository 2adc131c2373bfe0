#include "follow/pooling.h"

#include "divide/subject.h"
#include "follow/finer-groups.h"

#include <stdlib.h>

typedef struct {
  const PsTimelines *lines;
  int first, end;
  double *sums; /* for each row; 0 between rows */
  int32_t *partners;
  int64_t *next; /* entry of each row */
} Pool;

/* Sums a row's weights by partner, and returns the number of partners. */
static int32_t sum_row(const Pool *pool, int64_t row) {
  const PsTimelines *lines = pool->lines;
  PsRowTimeline line = ps_timeline(lines, row);
  int64_t end = line.first_entry[ps_step_at(line, pool->end)];
  int32_t count = 0;
  for (int64_t entry = line.first_entry[ps_step_at(line, pool->first)]; entry < end; entry++) {
    if (!(ps_tie_bond(lines, entry) > 0)) continue;
    pool->partners[count] = lines->targets[entry];
    count += pool->sums[lines->targets[entry]] == 0;
    pool->sums[lines->targets[entry]] += ps_tie_bond(lines, entry);
  }
  return count;
}

/* The sum is symmetric. So each row is written as a column, which leaves the lists in order. */
static PsStatus sum_periods(const Pool *pool, PsGraph *graph) {
  PsShape shape = pool->lines->periods.shape;
  int64_t rows = pool->lines->rows, entries = 0;
  for (int64_t row = 0; row < rows; row++) {
    pool->next[row] = entries;
    for (int32_t k = sum_row(pool, row); k-- > 0; entries++) pool->sums[pool->partners[k]] = 0;
  }
  PS_TRY(ps_graph_init(graph, shape.vertices, shape.kind == PS_DIRECTED, true, entries));
  memcpy(graph->offsets, pool->next, (size_t)rows * sizeof(int64_t));
  graph->offsets[rows] = entries;
  for (int64_t row = 0; row < rows; row++)
    for (int32_t k = sum_row(pool, row); k-- > 0;) {
      int32_t partner = pool->partners[k];
      graph->targets[pool->next[partner]] = (int32_t)row;
      graph->weights[pool->next[partner]++] = pool->sums[partner];
      pool->sums[partner] = 0;
    }
  return PS_OK;
}

PsStatus ps_pool_periods(const PsTimelines *lines, int first, int end, PsGraph *pooled) {
  Pool pool = {lines,
               first,
               end,
               ps_alloc_zero(lines->rows, sizeof(double)),
               ps_alloc(lines->rows + 1, sizeof(int32_t)),
               ps_alloc(lines->rows, sizeof(int64_t))};
  *pooled = (PsGraph){0};
  PsStatus status =
      pool.sums && pool.partners && pool.next ? sum_periods(&pool, pooled) : PS_NO_MEMORY;
  free(pool.sums);
  free(pool.partners);
  free(pool.next);
  return status;
}

static PsStatus divide_fully(const PsContext *context, const PsGraph *pooled, PsProposer proposer,
                             PsLabels *labels) {
  PsShape shape = proposer.lines->periods.shape;
  PsDivision division;
  PsStatus status = ps_division_find(context, pooled, shape,
                                     &(PsDivisionOptions){.seed = proposer.seed}, &division);
  if (status == PS_OK)
    status = ps_take_finer_groups(context, pooled, shape, &division, proposer.unit, labels);
  ps_division_clear(&division);
  return status;
}

static PsStatus divide_quickly(const PsContext *context, const PsGraph *pooled, PsShape shape,
                               double resolution, uint64_t seed, PsLabels *labels) {
  PsSubject subject;
  PsGrouping grouping = {labels->of};
  ps_grouping_reset(&grouping, shape.vertices);
  PsStatus status = ps_subject_init(&subject, context, pooled, shape, seed);
  if (status == PS_OK) status = ps_subject_search(&subject, resolution, &grouping, NULL);
  ps_subject_clear(&subject);
  labels->groups = grouping.groups;
  for (int32_t v = 0; v < shape.vertices; v++)
    if (ps_graph_degree(pooled, v) == 0) labels->of[v] = PS_NO_GROUP;
  return status;
}

PsStatus ps_divide_pooled(const PsContext *context, const PsGraph *pooled, PsProposer proposer,
                          double resolution, PsLabels *labels) {
  PsShape shape = proposer.lines->periods.shape;
  if (ps_graph_entries(pooled) > 0)
    return resolution > 0
               ? divide_quickly(context, pooled, shape, resolution, proposer.seed, labels)
               : divide_fully(context, pooled, proposer, labels);
  labels->groups = 0;
  for (int32_t v = 0; v < shape.vertices; v++) labels->of[v] = PS_NO_GROUP;
  return PS_OK;
}
