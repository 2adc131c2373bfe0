#include "follow/timelines.h"

#include "follow/activity.h"

#include <stdlib.h>

void ps_timelines_clear(PsTimelines *lines) {
  free(lines->first_step);
  free(lines->period_of);
  free(lines->first_entry);
  free(lines->targets);
  free(lines->weights);
  free(lines->activity);
  *lines = (PsTimelines){0};
}

int ps_timelines_parts(const PsTimelines *lines) {
  enum { LEAST_ENTRIES = 1 << 14, MOST_PARTS = 128 };
  return (int)ps_min(ps_min(MOST_PARTS, lines->periods.shape.vertices),
                     1 + ps_timelines_entries(lines) / LEAST_ENTRIES);
}

/* Sets the first step and the first entry of each row. Returns the largest magnitude of a weight,
 * or 0 if there are no weights. */
static double count_rows(PsTimelines *lines, int64_t *row_entries) {
  double largest = 0;
  for (int period = 0; period < lines->periods.count; period++) {
    const PsPlacedGraph *placed = &lines->periods.graphs[period];
    const PsGraph *graph = &placed->graph;
    for (int64_t own = 0; own < ps_graph_rows(graph); own++) {
      lines->first_step[ps_placed_row(placed, own) + 1] += ps_graph_length(graph, own) > 0;
      row_entries[ps_placed_row(placed, own) + 1] += ps_graph_length(graph, own);
    }
    for (int64_t entry = 0; graph->weights && entry < ps_graph_entries(graph); entry++)
      if (fabs(graph->weights[entry]) > largest) largest = fabs(graph->weights[entry]);
  }
  for (int64_t row = 0; row < lines->rows; row++) {
    lines->first_step[row + 1] += lines->first_step[row];
    row_entries[row + 1] += row_entries[row];
  }
  return largest;
}

static void add_period(PsTimelines *lines, int period, double largest, int64_t *next_step,
                       int64_t *next_entry) {
  const PsPlacedGraph *placed = &lines->periods.graphs[period];
  const PsGraph *graph = &placed->graph;
  for (int64_t own = 0; own < ps_graph_rows(graph); own++) {
    if (ps_graph_length(graph, own) == 0) continue;
    int64_t row = ps_placed_row(placed, own), step = next_step[row]++, at = next_entry[row];
    lines->period_of[step] = period;
    lines->first_entry[step] = at;
    for (int64_t entry = graph->offsets[own]; entry < graph->offsets[own + 1]; entry++, at++) {
      lines->targets[at] = ps_placed_row(placed, graph->targets[entry]);
      if (lines->weights) lines->weights[at] = (float)(ps_graph_weight(graph, entry) / largest);
    }
    next_entry[row] = at;
  }
}

static float typical_weight(const PsTimelines *lines) {
  double sum = 0, squares = 0;
  if (!lines->weights) return 1;
  for (int64_t entry = 0; entry < ps_timelines_entries(lines); entry++) {
    double weight = lines->weights[entry] > 0 ? lines->weights[entry] : 0;
    sum += weight;
    squares += weight * weight;
  }
  return sum > 0 ? (float)(squares / sum) : 0;
}

static PsStatus fill(const PsContext *context, PsTimelines *lines, int64_t *next_step,
                     int64_t *next_entry) {
  double largest = count_rows(lines, next_entry);
  int64_t steps = lines->first_step[lines->rows], entries = next_entry[lines->rows];
  lines->period_of = ps_alloc(steps, sizeof(int32_t));
  lines->first_entry = ps_alloc(steps + 1, sizeof(int64_t));
  lines->targets = ps_alloc(entries, sizeof(int32_t));
  if (largest > 0) lines->weights = ps_alloc(entries, sizeof(float));
  if (!lines->period_of || !lines->first_entry || !lines->targets ||
      (largest > 0 && !lines->weights))
    return PS_NO_MEMORY;
  lines->first_entry[steps] = entries;
  memcpy(next_step, lines->first_step, (size_t)lines->rows * sizeof(int64_t));
  for (int period = 0; period < lines->periods.count; period++) {
    add_period(lines, period, largest, next_step, next_entry);
    PS_TRY(ps_progress(context, NULL, -1));
  }
  lines->typical = typical_weight(lines);
  return PS_OK;
}

PsStatus ps_timelines_init(const PsContext *context, PsPeriods periods, PsTimelines *lines) {
  int64_t rows = ps_shape_order(periods.shape), *next = ps_alloc_zero(2 * rows + 1, sizeof *next);
  *lines = (PsTimelines){periods, rows, ps_alloc_zero(rows + 1, sizeof(int64_t))};
  PsStatus status =
      next && lines->first_step ? fill(context, lines, next, next + rows) : PS_NO_MEMORY;
  free(next);
  return status == PS_OK ? ps_fit_activity(context, lines) : status;
}
