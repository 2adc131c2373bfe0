#include "shim-kernels.h"

#include "linalg/panels.h"
#include "linalg/slices.h"

#include <stdlib.h>
#include <string.h>

static const PsContext SERIAL = {.threads = 1};

enum { NUMBERS = 8192 };

/* Fills x with normal numbers, and returns a graph whose rows have all sorts of lengths. */
static PsGraph make_inputs(int rows, bool weighted, double x[NUMBERS]) {
  PsRandom random = {(uint64_t)rows};
  PsEdges edges = {.weighted = weighted};
  PsGraph graph = {0};
  for (int k = 0; k < NUMBERS; k++) x[k] = ps_random_normal(&random);
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < i; j++)
      if (ps_random_unit(&random) * rows < j) ps_edges_add(&edges, i, j, x[i + j]);
  if (ps_graph_build(&SERIAL, rows, false, &edges, 1, &graph, NULL) != PS_OK) abort();
  ps_edges_clear(&edges);
  return graph;
}

static PsPanels make_panels(PsPrecision precision, int rows, int count, const double *x) {
  PsPanels panels;
  if (ps_panels_init(&panels, precision, rows, count) != PS_OK) abort();
  ps_panels_zero(panels);
  for (int c = 0; c < ps_panels_columns(panels); c++)
    for (int row = 0; row < rows; row++)
      ps_panels_set(panels, row, c, x[(37 * c + row) % (NUMBERS / 2)]);
  return panels;
}

static int copy_panel(PsPanels w, double *out) {
  int width = ps_panel_width(w.precision);
  for (int k = 0; k < w.rows * width; k++) out[k] = ps_panels_get(w, k / width, k % width);
  return (int)w.rows * width;
}

static int check_multiply(const PsPanelKernels *kernels, bool sliced, bool add,
                          const PsGraph *graph, PsPanels v, PsPanels w, double *ours,
                          double *plain) {
  int width = ps_panel_width(w.precision);
  if (add) copy_panel(w, plain);
  for (int k = 0; k < w.rows * width; k++)
    for (int64_t at = graph->offsets[k / width]; at < graph->offsets[k / width + 1]; at++)
      plain[k] += ps_graph_weight(graph, at) * ps_panels_get(v, graph->targets[at], k % width);
  if (sliced) {
    PsSlices slices;
    if (ps_slices_init(&slices, &SERIAL, graph) != PS_OK) abort();
    kernels->multiply_slices(&slices, 0, slices.count, v.data, w.data);
    ps_slices_clear(&slices);
  } else {
    kernels->multiply(ps_graph_sparse(graph), 0, w.rows, v.data, add, w.data);
  }
  return copy_panel(w, ours);
}

static PsGroup group_of(PsPanels v) {
  return (PsGroup){v.data, v.stride / PS_PANEL_ROW_BYTES, v.stride / ps_number_size(v.precision),
                   v.count};
}

static int check_dots(const PsPanelKernels *kernels, PsPanels v, PsPanels w, double *ours,
                      double *plain) {
  int width = ps_panel_width(w.precision), count = ps_panels_columns(v) * width;
  for (int k = 0; k < count; k++) {
    ours[k] = plain[k] = k;
    for (int row = 0; row < w.rows; row++)
      plain[k] += ps_panels_get(v, row, k / width) * ps_panels_get(w, row, k % width);
  }
  kernels->dots(group_of(v), w.data, ours);
  return count;
}

static int check_combine(const PsPanelKernels *kernels, bool add, PsPanels v, PsPanels w,
                         const double *x, double *ours, double *plain) {
  int width = ps_panel_width(w.precision);
  PsPanels tiles = make_panels(v.precision, ps_panels_columns(v), 1, x);
  if (add) copy_panel(w, plain);
  for (int k = 0; k < w.rows * width; k++)
    for (int c = 0; c < tiles.rows; c++)
      plain[k] += ps_panels_get(v, k / width, c) * ps_panels_get(tiles, c, k % width);
  kernels->combine(group_of(v), tiles.data, add, w.data);
  free(tiles.data);
  return copy_panel(w, ours);
}

int shim_run_panel_kernel(const char *set, const char *kernel, bool single, int rows, int variant,
                          double *ours, double *plain) {
  if (!ps_kernels_named(set)) return -1;
  PsPrecision precision = single ? PS_SINGLE : PS_DOUBLE;
  const PsPanelKernels *kernels = &ps_kernels_named(set)->panels[precision];
  double x[NUMBERS];
  bool add = variant % 2, sliced = strcmp(kernel, "multiply_slices") == 0;
  PsGraph graph = make_inputs(rows, variant >= 2, x);
  PsPanels v = make_panels(precision, rows, 1 + variant, x),
           w = make_panels(precision, rows, 1, x + 2000);
  memset(plain, 0, SHIM_KERNEL_ROOM * sizeof(double));
  int count = strcmp(kernel, "dots") == 0 ? check_dots(kernels, v, w, ours, plain)
              : strcmp(kernel, "combine") == 0
                  ? check_combine(kernels, add, v, w, x + 4000, ours, plain)
                  : check_multiply(kernels, sliced, add && !sliced, &graph, v, w, ours, plain);
  free(v.data);
  free(w.data);
  ps_graph_clear(&graph);
  return count;
}

/* Small whole numbers and halves, which every set computes exactly. */
static void run_screen(const PsKernels *kernels, int rows, const double *x, double *out) {
  enum { MOST = 64 };
  int16_t numbers[NUMBERS];
  int32_t pairs[2 * MOST];
  double coins[MOST];
  float margins[MOST];
  for (int k = 0; k < NUMBERS; k++) numbers[k] = (int16_t)(20 * x[k]);
  for (int k = 0; k < 2 * MOST; k++) pairs[k] = k * rows % 101;
  for (int k = 0; k < MOST; k++) coins[k] = k % 3 / 2.0;
  PsScreen screen = {numbers, numbers + 1600, (1L + rows % 3) * PS_SHORT_VECTOR, 1000, 300.5F};
  int count = (int)ps_min(rows, MOST);
  uint64_t bits = kernels->screen_pairs(&screen, pairs, coins, count, margins);
  for (int k = 0; k < count; k++) out[k] = margins[k];
  for (int k = 0; k < MOST; k++) out[MOST + k] = (double)(bits >> k & 1);
}

/* Shortlists of several lengths, for a number of queries that leaves each kind of partial tile. */
static void run_nearest(const PsKernels *kernels, int rows, const double *x, double *out) {
  enum { PACKS = 11, POINTS = PACKS * PS_PACK, PAIRS = 5, QUERIES = 7, MOST = 32 };
  int16_t numbers[NUMBERS];
  int32_t points[POINTS], offsets[POINTS];
  for (int k = 0; k < NUMBERS; k++) numbers[k] = (int16_t)(3000 * x[k]);
  for (int k = 0; k < POINTS; k++) points[k] = k * 13 % POINTS, offsets[k] = 100000 * k;
  for (int room = 1, count = 1 + rows % QUERIES; room <= MOST; room += 4) {
    PsNear places[QUERIES][MOST] = {0};
    PsShortlist shortlists[QUERIES];
    for (int64_t q = 0; q < count; q++)
      shortlists[q] = (PsShortlist){numbers + 1000 + 11 * q, places[q]};
    kernels->keep_nearest((PsPacks){numbers, points, offsets, PACKS - rows % 2, PAIRS}, shortlists,
                          count, room);
    for (int q = 0; q < count; q++)
      for (int k = 0; k < room; k++)
        *out++ = ps_near_score(places[q][k]) + ps_near_point(places[q][k]) / 128.0;
  }
}

static int run_kernel(const PsKernels *kernels, const char *kernel, const PsGraph *graph,
                      const double *x, double *out) {
  enum { WIDEST = 20 };
  int rows = graph->vertices, written = 0;
  for (int row = 0; strcmp(kernel, "scatter") == 0 && row < rows; row++)
    out[WIDEST * (rows + 1) + row] = (double)kernels->scatter(
        graph->targets + graph->offsets[row], ps_graph_weights_at(graph, graph->offsets[row]),
        ps_graph_length(graph, row), -(row % 2), rows - row % 3, x + row, 4 + row % 5 * 4, out);
  for (int row = 0; strcmp(kernel, "relabel") == 0 && row < rows; row++) {
    int32_t place[256], kept[256];
    for (int k = 0; k < rows; k++) place[k] = x[k] > 0 ? 7 * k : -1;
    int64_t count = kernels->relabel(graph->targets + graph->offsets[row],
                                     ps_graph_length(graph, row), graph->targets, place, kept);
    for (int64_t k = 0; k < count; k++) out[written++] = kept[k];
  }
  for (int row = 0; strcmp(kernel, "signed_sums") == 0 && row < rows; row++) {
    PsSignedTerm terms[256];
    for (int k = 0; k < row; k++)
      terms[k] = (PsSignedTerm){ps_derive((uint64_t)row, (uint64_t)k), x[k] / 16, x + 3 * k};
    kernels->signed_sums(terms, row, row % 3 * PS_DOUBLE_PANEL, out);
  }
  if (strcmp(kernel, "screen_pairs") == 0) run_screen(kernels, rows, x, out);
  if (strcmp(kernel, "keep_nearest") == 0) run_nearest(kernels, rows, x, out);
  if (strcmp(kernel, "add_entries") == 0)
    kernels->add_entries((PsEntries){ps_graph_entries(graph) / 2, graph->targets,
                                     graph->targets + 1, graph->weights},
                         x, out, 4 + rows % 5 * 4);
  return (int)ps_max(written, (WIDEST + 1) * (rows + 1));
}

int shim_run_kernel(const char *set, const char *kernel, int rows, bool weighted, double *out) {
  const PsKernels *kernels = ps_kernels_named(set);
  if (!kernels) return -1;
  double x[NUMBERS];
  PsGraph graph = make_inputs(rows, weighted, x);
  for (int k = 0; k < SHIM_KERNEL_ROOM; k++) out[k] = 1;
  int count = run_kernel(kernels, kernel, &graph, x, out);
  ps_graph_clear(&graph);
  return count;
}

int shim_variates(const char *set, int batches, double *ours, double *plain) {
  const PsKernels *kernels = ps_kernels_named(set);
  PsRandom bulk = {1}, single = {1};
  for (int batch = 0; kernels && batch < batches; batch++) {
    kernels->draw_variates(&bulk, ours, ours + PS_VARIATES);
    for (int k = PS_VARIATES - 1; k >= 0; k--) {
      plain[k] = ps_random_unit(&single);
      plain[PS_VARIATES + k] = -log(ps_random_unit(&single));
    }
    ours += 2 * PS_VARIATES;
    plain += 2 * PS_VARIATES;
  }
  return kernels ? 2 * PS_VARIATES * batches : -1;
}

int shim_small_eigen(const char *set, int order, double *matrix, double *values) {
  const PsKernels *kernels = ps_kernels_named(set);
  return kernels ? !kernels->small_eigen(order, matrix, values) : -1;
}
