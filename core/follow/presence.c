#include "follow/presence.h"

#include <stdlib.h>

/* Extends the span of each vertex that has an edge in the period, and notes its longest gap. */
static void add_period(PsPeriods periods, int period, const double *clock, PsSpan *spans,
                       double *gaps) {
  const PsPlacedGraph *placed = &periods.graphs[period];
  for (int32_t own = 0; own < placed->graph.vertices; own++) {
    int64_t degree = ps_graph_degree(&placed->graph, own);
    if (degree == 0) continue;
    int32_t vertex = ps_placed_row(placed, own);
    PsSpan *span = &spans[vertex];
    if (span->edges == 0)
      span->first = period;
    else if (clock[period] - clock[span->end] > gaps[vertex])
      gaps[vertex] = clock[period] - clock[span->end];
    span->end = period + 1;
    span->edges += degree;
  }
}

/* Extends the span to an end of the series if chance can explain the vertex's absence there. */
static void allow_for_chance(PsPeriods periods, const double *clock, double gap, PsSpan *span) {
  const double chance = 0.01; /* that any steady vertex misses so many edges */
  double whole = clock[periods.count], length = clock[span->end] - clock[span->first],
         missed = log(periods.shape.vertices / chance),
         excused = fmax(gap, 2 * length < whole ? 0 : missed * length / (double)span->edges);
  if (clock[span->first] <= excused) span->first = 0;
  if (whole - clock[span->end] <= excused) span->end = periods.count;
}

PsStatus ps_find_spans(const PsContext *context, PsPeriods periods, PsSpan *spans) {
  int32_t vertices = periods.shape.vertices;
  double *gaps = ps_alloc_zero((int64_t)vertices + periods.count + 1, sizeof(double));
  if (!gaps) return PS_NO_MEMORY;
  double *clock = gaps + vertices; /* the entries before each period */
  memset(spans, 0, (size_t)vertices * sizeof(PsSpan));
  PsStatus status = PS_OK;
  for (int period = 0; status == PS_OK && period < periods.count; period++) {
    clock[period + 1] = clock[period] + (double)ps_graph_entries(&periods.graphs[period].graph);
    add_period(periods, period, clock, spans, gaps);
    status = ps_progress(context, NULL, -1);
  }
  for (int32_t v = 0; status == PS_OK && v < vertices; v++)
    if (spans[v].edges > 0) allow_for_chance(periods, clock, gaps[v], &spans[v]);
  free(gaps);
  return status;
}
