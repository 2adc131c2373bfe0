#include "units/graph-units.h"

#include "linalg/graph-operator.h"

#include <stdlib.h>
#include <string.h>

/* Visiting every graph for each row would miss the cache at every step. So the terms of a range of
 * rows are computed one graph at a time, and kept in a buffer called a window. If the terms of all
 * rows fit in SHARED_BYTES, all threads share one window. Otherwise each PsTerms has its own
 * window, which is refilled when a row outside it is requested. */

enum {
  SHARED_BYTES = 128 << 20,
  OWN_BYTES = 16 << 20,
  ENTRIES_AT_ONCE = 1024,
};

typedef struct {
  PsUnits base;
  const PsPlacedGraph *graphs;
  int64_t *offsets; /* the terms before each row: one for each graph in which it has an entry */
} GraphUnits;

/* The header of a window. It is followed in memory by the values of its terms, and then by the
 * graph number of each term. `offsets` gives the positions of each row's terms. Positions left
 * unused, because a graph was not needed, have the graph number -1. */
typedef struct {
  _Alignas(64) int64_t first;
  int64_t end; /* rows */
  int64_t capacity;
} Window;

static double *numbers_in(Window *window) { return (double *)(window + 1); }

static int32_t *graphs_in(Window *window, int width) {
  return (int32_t *)(numbers_in(window) + window->capacity * width);
}

static int64_t term_bytes(int width) {
  return width * (int64_t)sizeof(double) + (int64_t)sizeof(int32_t);
}

static inline int64_t shared_row(const PsPlacedGraph *graph, int64_t row) {
  return graph->place ? graph->place[row] : row;
}

/* The first of a graph's own rows whose shared row is `row` or later. */
static int64_t own_row(const PsPlacedGraph *placed, int64_t row) {
  return placed->place ? ps_lower_bound(placed->place, ps_graph_rows(&placed->graph), row) : row;
}

/* Adds a graph's terms in rows `first` to `end`. Each goes to the first free place of its row. */
static void add_graph(const PsProducts *products, int32_t index, int64_t first, int64_t end,
                      int32_t *taken, Window *window) {
  const GraphUnits *self = (const GraphUnits *)products->units;
  const PsPlacedGraph *placed = &self->graphs[index];
  const PsGraph *graph = &placed->graph;
  int32_t pairs[2 * ENTRIES_AT_ONCE], *graphs = graphs_in(window, products->width);
  int64_t row = own_row(placed, first), last = graph->offsets[own_row(placed, end)];
  for (int64_t start = graph->offsets[row], row_end = start, term = 0; start < last;
       start += ENTRIES_AT_ONCE) {
    int64_t count = ps_min(ENTRIES_AT_ONCE, last - start);
    for (int64_t k = 0; k < count; k++)
      pairs[2 * k + 1] = (int32_t)shared_row(placed, graph->targets[start + k]);
    for (int64_t k = 0; k < count;) {
      if (start + k == row_end) {
        while (graph->offsets[row + 1] == row_end) row++;
        int64_t shared = shared_row(placed, row);
        term = self->offsets[shared] - self->offsets[window->first] + taken[shared - first]++;
        graphs[term] = index;
        row_end = graph->offsets[++row];
      }
      for (int64_t stop = ps_min(count, row_end - start); k < stop; k++)
        pairs[2 * k] = (int32_t)term;
    }
    ps_kernels()->add_entries(
        (PsEntries){count, pairs, pairs + 1, ps_graph_weights_at(graph, start)}, products->x,
        numbers_in(window), products->width);
  }
}

enum { MOST_ROWS = 8192 }; /* that are filled together */

static void fill_rows(const PsProducts *products, const bool *needed, int64_t first, int64_t end,
                      Window *window) {
  const int64_t *offsets = ((const GraphUnits *)products->units)->offsets;
  int64_t start = offsets[first] - offsets[window->first], count = offsets[end] - offsets[first];
  int32_t taken[MOST_ROWS];
  memset(taken, 0, (size_t)(end - first) * sizeof(int32_t));
  memset(numbers_in(window) + start * products->width, 0,
         (size_t)(count * products->width) * sizeof(double));
  memset(graphs_in(window, products->width) + start, -1, (size_t)count * sizeof(int32_t));
  for (int32_t index = 0; index < products->units->count; index++)
    if (!needed || needed[index]) add_graph(products, index, first, end, taken, window);
}

static PsStatus prepare(const PsContext *context, PsProducts *products) {
  const GraphUnits *self = (const GraphUnits *)products->units;
  int64_t rows = ps_units_rows(&self->base), terms = self->offsets[rows];
  if (terms * term_bytes(products->width) > SHARED_BYTES) {
    products->scratch =
        (int64_t)sizeof(Window) + ps_max(OWN_BYTES, self->base.count * term_bytes(products->width));
    return PS_OK;
  }
  Window *window = products->shared =
      ps_alloc((int64_t)sizeof(Window) + terms * term_bytes(products->width), 1);
  if (!window) return PS_NO_MEMORY;
  *window = (Window){0, rows, terms};
  int64_t step = ps_min(MOST_ROWS, ps_ceil_div(rows, 2L * context->threads));
#pragma omp parallel for num_threads(                                                              \
    ps_team(context, ps_threads_for(context, terms * products->width))) schedule(dynamic)
  for (int64_t first = 0; first < rows; first += step)
    if (ps_progress(context, NULL, -1) == PS_OK)
      fill_rows(products, NULL, first, ps_min(rows, first + step), window);
  return ps_progress(context, NULL, -1);
}

static void move_window(const PsProducts *products, int64_t row, PsRequest request,
                        Window *window) {
  const int64_t *offsets = ((const GraphUnits *)products->units)->offsets;
  int64_t limit =
      ps_min(row + MOST_ROWS, request.end > 0 ? request.end : ps_units_rows(products->units));
  *window = (Window){row, row + 1,
                     (products->scratch - (int64_t)sizeof(Window)) / term_bytes(products->width)};
  while (window->end < limit && offsets[window->end + 1] - offsets[row] <= window->capacity)
    window->end++;
  fill_rows(products, request.needed, row, window->end, window);
}

static void gather(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out) {
  const GraphUnits *self = (const GraphUnits *)products->units;
  Window *window = products->shared ? products->shared : out->scratch;
  if (row < window->first || row >= window->end) move_window(products, row, request, window);
  const int32_t *graphs = graphs_in(window, products->width);
  for (int64_t term = self->offsets[row] - self->offsets[window->first];
       term < self->offsets[row + 1] - self->offsets[window->first] && graphs[term] >= 0; term++) {
    const double *numbers = numbers_in(window) + term * products->width;
    if (products->shared)
      out->terms[out->count++] =
          (PsTerm){(uint64_t)graphs[term], self->graphs[graphs[term]].gain, numbers};
    else
      ps_terms_add_copy(out,
                        (PsTerm){(uint64_t)graphs[term], self->graphs[graphs[term]].gain, numbers});
  }
}

/* Each graph is multiplied in its own numbering, by the kernels that embed a graph. */
static PsStatus add_product(const PsContext *context, const PsUnits *units, PsPanels x,
                            PsPanels y) {
  const PsPlacedGraph *graphs = ((const GraphUnits *)units)->graphs;
  PsPanels both;
  PsStatus status = ps_panels_init(&both, x.precision, x.rows, 2);
  for (const PsPlacedGraph *placed = graphs; status == PS_OK && placed < graphs + units->count;
       placed++) {
    PsPanels own_x = ps_panels_view(both, 0, 1), own_y = ps_panels_view(both, 1, 1);
    int64_t rows = own_x.rows = own_y.rows = ps_graph_rows(&placed->graph);
    own_x.stride = own_y.stride = rows * PS_PANEL_ROW_BYTES;
    int team = ps_team(context, ps_threads_for(context, rows));
#pragma omp parallel for num_threads(team) schedule(static)
    for (int64_t row = 0; row < rows; row++) {
      memcpy(ps_panels_row(own_x, 0, row), ps_panels_row(x, 0, shared_row(placed, row)),
             PS_PANEL_ROW_BYTES);
      memset(ps_panels_row(own_y, 0, row), 0, PS_PANEL_ROW_BYTES);
    }
    ps_graph_add_product(context, &placed->graph, own_x, own_y);
#pragma omp parallel for num_threads(team) schedule(static)
    for (int64_t row = 0; row < rows; row++)
      ps_panel_row_add(y.precision, ps_panels_row(y, 0, shared_row(placed, row)), placed->gain,
                       ps_panels_row(own_y, 0, row));
    status = ps_progress(context, NULL, -1);
  }
  free(both.data);
  return status;
}

static PsStatus list_edges(const PsUnits *units, int64_t most, PsEdges *edges) {
  const PsPlacedGraph *graphs = ((const GraphUnits *)units)->graphs;
  int64_t count = 0;
  for (int64_t k = 0; k < units->count; k++) count += ps_graph_entries(&graphs[k].graph) / 2;
  if (count > most) return PS_OK;
  PS_TRY(ps_edges_reserve(edges, count));
  for (const PsPlacedGraph *placed = graphs; placed < graphs + units->count; placed++) {
    const PsGraph *graph = &placed->graph;
    for (int32_t row = 0; row < graph->vertices; row++)
      for (int64_t entry = graph->offsets[row + 1] - 1;
           entry >= graph->offsets[row] && graph->targets[entry] > row; entry--)
        PS_TRY(ps_edges_add(edges, (int32_t)shared_row(placed, row),
                            (int32_t)shared_row(placed, graph->targets[entry]),
                            placed->gain * ps_graph_weight(graph, entry)));
  }
  return PS_OK;
}

static void free_units(PsUnits *units) {
  free(((GraphUnits *)units)->offsets);
  free(units);
}

PsUnits *ps_graph_units(PsShape shape, const PsPlacedGraph *graphs, int count) {
  static const PsUnitsMethods methods = {prepare, gather, free_units, add_product, list_edges};
  GraphUnits *self = malloc(sizeof *self);
  int64_t *offsets = ps_alloc_zero(ps_shape_order(shape) + 1, sizeof(int64_t));
  if (!self || !offsets) {
    free(self);
    free(offsets);
    return NULL;
  }
  for (const PsPlacedGraph *placed = graphs; placed < graphs + count; placed++)
    for (int64_t row = 0; row < ps_graph_rows(&placed->graph); row++)
      offsets[shared_row(placed, row) + 1] += ps_graph_length(&placed->graph, row) > 0;
  for (int64_t row = 0; row < ps_shape_order(shape); row++) offsets[row + 1] += offsets[row];
  *self = (GraphUnits){{&methods, shape, count, count}, graphs, offsets};
  return &self->base;
}
