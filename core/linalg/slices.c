#include "linalg/slices.h"

#include <stdlib.h>

/* Rows are sorted by length only within windows of this many, so that each thread still writes a
 * compact range of the result. */
enum { WINDOW = 1024, CLASSES = 256 };

/* A class that rises with the length of a row. It keeps the five leading bits of the length, so the
 * rows of a class differ by a sixteenth at most. */
static int class_of(int64_t length) {
  int shift = 59 - __builtin_clzll((uint64_t)length | 16);
  return (int)ps_min(16L * shift + (length >> shift), CLASSES - 1);
}

static void sort_window(const PsGraph *graph, int64_t first, int32_t *rows) {
  int count = (int)ps_min(WINDOW, ps_graph_rows(graph) - first), start[CLASSES + 1] = {0};
  uint8_t classes[WINDOW];
  for (int k = 0; k < count; k++) {
    classes[k] = (uint8_t)class_of(ps_graph_length(graph, first + k));
    start[classes[k] + 1]++;
  }
  for (int k = 1; k < CLASSES; k++) start[k] += start[k - 1];
  for (int k = 0; k < count; k++) rows[first + start[classes[k]]++] = (int32_t)(first + k);
}

static int64_t length_of(const PsGraph *graph, int32_t row) {
  return row < ps_graph_rows(graph) ? ps_graph_length(graph, row) : 0;
}

static void fill_slice(const PsGraph *graph, const PsSlices *slices, int64_t slice) {
  int64_t first = slices->offsets[slice], depth = (slices->offsets[slice + 1] - first) / PS_SLICE;
  int32_t filler = (int32_t)ps_graph_rows(graph);
  int64_t begin[PS_SLICE], length[PS_SLICE], last = ps_graph_entries(graph) - 1;
  for (int lane = 0; lane < PS_SLICE; lane++) {
    begin[lane] = graph->offsets[slices->rows[slice * PS_SLICE + lane]];
    length[lane] = length_of(graph, slices->rows[slice * PS_SLICE + lane]);
  }
  for (int64_t k = 0; k < depth; k++)
    for (int lane = 0; lane < PS_SLICE; lane++) {
      int64_t from = ps_min(begin[lane] + k, last), to = first + k * PS_SLICE + lane;
      int32_t target = graph->targets[from];
      slices->targets[to] = k < length[lane] ? target : filler;
      if (slices->weights) slices->weights[to] = graph->weights[from];
    }
}

PsStatus ps_slices_init(PsSlices *slices, const PsContext *context, const PsGraph *graph) {
  int64_t rows = ps_graph_rows(graph), count = ps_ceil_div(rows, PS_SLICE);
  *slices = (PsSlices){count, ps_alloc(count * PS_SLICE, sizeof(int32_t)),
                       ps_alloc(count + 1, sizeof(int64_t))};
  if (!slices->rows || !slices->offsets) return PS_NO_MEMORY;
  for (int64_t first = 0; first < rows; first += WINDOW) sort_window(graph, first, slices->rows);
  for (int64_t k = rows; k < count * PS_SLICE; k++) slices->rows[k] = (int32_t)rows;

  slices->offsets[0] = 0;
  for (int64_t slice = 0; slice < count; slice++) {
    int64_t depth = 0;
    for (int lane = 0; lane < PS_SLICE; lane++)
      depth = ps_max(depth, length_of(graph, slices->rows[slice * PS_SLICE + lane]));
    slices->offsets[slice + 1] = slices->offsets[slice] + depth * PS_SLICE;
  }
  slices->targets = ps_alloc(slices->offsets[count], sizeof(int32_t));
  slices->weights = graph->weights ? ps_alloc(slices->offsets[count], sizeof(double)) : NULL;
  if (!slices->targets || (graph->weights && !slices->weights)) return PS_NO_MEMORY;

  int threads = ps_threads_for(context, slices->offsets[count]);
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)
  for (int part = 0; part < threads; part++)
    for (int64_t slice = ps_slices_split(slices, part, threads),
                 end = ps_slices_split(slices, part + 1, threads);
         slice < end; slice++)
      fill_slice(graph, slices, slice);
  return PS_OK;
}

void ps_slices_clear(PsSlices *slices) {
  free(slices->rows);
  free(slices->offsets);
  free(slices->targets);
  free(slices->weights);
  *slices = (PsSlices){0};
}

int64_t ps_slices_split(const PsSlices *slices, int64_t part, int64_t parts) {
  enum { SLICE_COST = 24 }; /* in entries */
  return ps_split_evenly(slices->offsets, slices->count, SLICE_COST, part, parts);
}
