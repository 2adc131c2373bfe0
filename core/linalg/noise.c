#include "linalg/noise.h"

#include "graph/stream.h"

#include <math.h>
#include <string.h>

/* The summed variance of a row's entries, had they all one mean; unequal means give less. */
static double row_variance(const PsGraph *graph, int64_t row) {
  int64_t length = ps_graph_length(graph, row);
  double sum = (double)length, squares = sum;
  if (graph->streamed && graph->streamed->weighted) {
    sum = graph->streamed->moments[2 * row];
    squares = graph->streamed->moments[2 * row + 1];
  } else if (graph->weights) {
    const double *weights = graph->weights + graph->offsets[row];
    squares = ps_dot(weights, weights, length);
    sum = 0;
    for (int64_t k = 0; k < length; k++) sum += weights[k];
  }
  return fmax(0, squares - sum * sum / graph->vertices);
}

/* The edge for a variance, with room for the Tracy-Widom fluctuation of the last noise eigenvalue.
 */
static double edge(const PsGraph *graph, double variance) {
  return 2 * sqrt(variance) * (1.02 + 1.5 * pow(graph->vertices, -2.0 / 3));
}

PsBulk ps_noise_bulk(const PsGraph *graph) {
  double sum = 0, most = 0;
  int64_t rows = ps_graph_rows(graph);
  for (int64_t row = 0; row < rows; row++) {
    double variance = row_variance(graph, row);
    sum += variance;
    most = variance > most ? variance : most;
  }
  /* A row that has an edge has, on average, one more than a row drawn blindly. */
  double size_bias = sum / (double)ps_max(ps_graph_entries(graph), 1);
  return (PsBulk){edge(graph, fmin(most, sum / (double)rows + size_bias)), edge(graph, most)};
}

void ps_noise_levels(const PsGraph *graph, const PsSpectrum *spectrum, double *levels) {
  memset(levels, 0, (size_t)spectrum->count * sizeof(double));
  for (int64_t row = 0; row < spectrum->rows; row++) {
    double variance = row_variance(graph, row);
    const double *u = spectrum->vectors + row * spectrum->count;
    for (int k = 0; k < spectrum->count; k++) levels[k] += variance * u[k] * u[k];
  }
  for (int k = 0; k < spectrum->count; k++) levels[k] = edge(graph, levels[k]);
}

int ps_noise_signal_count(const double *values, const double *levels, int count) {
  int signal = 0;
  for (int k = 0; k < count && k < signal + PS_NOISE_RUN; k++)
    if (fabs(values[k]) > levels[k]) signal = k + 1;
  return signal;
}
