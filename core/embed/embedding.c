#include "embed/embedding.h"

#include "graph/stream.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double ps_embedding_entry(const PsEmbedding *embedding, int32_t from, int32_t to) {
  const double *x = ps_embedding_row(embedding, from);
  const double *y =
      ps_embedding_row(embedding, embedding->directed ? (int64_t)embedding->vertices + to : to);
  int p = embedding->positive;
  return ps_dot(x, y, p) - ps_dot(x + p, y + p, embedding->dim - p);
}

PsStatus ps_embedding_init(PsEmbedding *embedding, int32_t vertices, bool directed, int dim) {
  *embedding =
      (PsEmbedding){vertices, directed, dim, dim, .values = ps_alloc_zero(dim, sizeof(double))};
  embedding->positions = ps_alloc_zero(ps_embedding_rows(embedding) * dim, sizeof(double));
  return embedding->values && embedding->positions ? PS_OK : PS_NO_MEMORY;
}

void ps_embedding_clear(PsEmbedding *embedding) {
  free(embedding->values);
  free(embedding->positions);
  *embedding = (PsEmbedding){0};
}

PsStatus ps_embedding_select(const PsEmbedding *embedding, const int32_t *vertices, int32_t count,
                             PsEmbedding *selected) {
  PS_TRY(ps_embedding_init(selected, count, embedding->directed, embedding->dim));
  size_t row_bytes = (size_t)embedding->dim * sizeof(double);
  selected->positive = embedding->positive;
  memcpy(selected->values, embedding->values, row_bytes);
  for (int64_t k = 0; k < ps_embedding_rows(selected); k++)
    memcpy(ps_embedding_row(selected, k),
           ps_embedding_row(embedding, ps_member_row(embedding->vertices, vertices, count, k)),
           row_bytes);
  return PS_OK;
}

/* These two leave `faint` set only in the components where it is set throughout. */
static void brighten_by_search(const PsGraph *graph, bool *faint, int32_t *queue) {
  int64_t rows = ps_graph_rows(graph), found = 0;
  for (int64_t row = 0; row < rows; row++)
    for (int64_t entry = graph->offsets[row]; faint[row] && entry < graph->offsets[row + 1];
         entry++)
      if (!faint[graph->targets[entry]]) {
        faint[row] = false;
        queue[found++] = (int32_t)row;
      }
  for (int64_t next = 0; next < found; next++)
    for (int64_t entry = graph->offsets[queue[next]]; entry < graph->offsets[queue[next] + 1];
         entry++)
      if (faint[graph->targets[entry]]) {
        faint[graph->targets[entry]] = false;
        queue[found++] = graph->targets[entry];
      }
}

static void brighten_by_component(const int32_t *components, int64_t rows, bool *faint) {
  for (int64_t row = 0; row < rows; row++) faint[components[row]] &= faint[row];
  for (int64_t row = 0; row < rows; row++) faint[row] = faint[components[row]];
}

/* An iterative solver leaves dust on the components that hold none of its vectors. A component that
 * holds one has a row of squared norm 1/n or more, so those with only faint rows hold none. */
static PsStatus sweep_dust(const PsGraph *graph, PsSpectrum *spectrum) {
  int64_t rows = spectrum->rows;
  int rank = 0;
  while (rank < spectrum->count && spectrum->values[rank] != 0) rank++;
  int32_t *queue = ps_alloc(rows, sizeof(int32_t) + sizeof(bool));
  if (!queue) return PS_NO_MEMORY;
  bool *faint = (bool *)(queue + rows);
  for (int64_t row = 0; row < rows; row++) {
    const double *u = spectrum->vectors + row * spectrum->count;
    faint[row] = ps_graph_length(graph, row) == 0 || ps_dot(u, u, rank) < 1e-4 / (double)rows;
  }
  if (graph->streamed)
    brighten_by_component(graph->streamed->components, rows, faint);
  else
    brighten_by_search(graph, faint, queue);
  for (int64_t row = 0; row < rows; row++)
    if (faint[row])
      memset(spectrum->vectors + row * spectrum->count, 0,
             (size_t)spectrum->count * sizeof(double));
  free(queue);
  return PS_OK;
}

PsStatus ps_embedding_from_spectrum(const PsGraph *graph, PsSpectrum *spectrum,
                                    PsEmbedding *embedding) {
  int dim = spectrum->count, column = 0;
  PS_TRY(sweep_dust(graph, spectrum));
  *embedding = (PsEmbedding){
      graph->vertices, graph->directed, dim, 0, ps_alloc(dim, sizeof(double)), spectrum->vectors};
  spectrum->vectors = NULL;
  double *scales = ps_alloc(dim, 2 * sizeof(double) + sizeof(int));
  if (!scales || !embedding->values) {
    free(scales);
    return PS_NO_MEMORY;
  }
  double *copy = scales + dim;
  int *source = (int *)(copy + dim);

  for (int k = 0; k < dim; k++)
    if (spectrum->values[k] > 0) source[column++] = k;
  embedding->positive = graph->directed ? dim : column;
  for (int k = 0; k < dim; k++)
    if (!(spectrum->values[k] > 0)) source[column++] = k;
  for (int c = 0; c < dim; c++) {
    embedding->values[c] =
        graph->directed ? fmax(0, spectrum->values[source[c]]) : spectrum->values[source[c]];
    /* Each half of an eigenvector of [0 A; A' 0] is a singular vector over sqrt 2. */
    scales[c] = sqrt(ps_graph_sides(graph) * fabs(embedding->values[c]));
  }
  for (int64_t row = 0; row < spectrum->rows; row++) {
    double *x = ps_embedding_row(embedding, row);
    memcpy(copy, x, (size_t)dim * sizeof(double));
    for (int c = 0; c < dim; c++) x[c] = scales[c] * copy[source[c]];
  }
  free(scales);
  return PS_OK;
}

PsStatus ps_embedding_orient(PsEmbedding *embedding) {
  int64_t rows = ps_embedding_rows(embedding);
  double *peaks = ps_alloc_zero(embedding->dim, sizeof(double));
  if (!peaks) return PS_NO_MEMORY;
  /* Among entries that are equal but for the solver's error, the first decides. */
  for (int64_t row = 0; row < rows; row++)
    for (int c = 0; c < embedding->dim; c++)
      if (fabs(ps_embedding_row(embedding, row)[c]) > 1.0001 * fabs(peaks[c]))
        peaks[c] = ps_embedding_row(embedding, row)[c];
  for (int c = 0; c < embedding->dim; c++) peaks[c] = peaks[c] < 0 ? -1 : 1;
  /* Adding 0 turns -0 into 0. */
  for (int64_t row = 0; row < rows; row++)
    for (int c = 0; c < embedding->dim; c++)
      ps_embedding_row(embedding, row)[c] = peaks[c] * ps_embedding_row(embedding, row)[c] + 0.0;
  free(peaks);
  return PS_OK;
}

static bool at_origin(const PsEmbedding *embedding, int64_t row) {
  for (int c = 0; c < embedding->dim; c++)
    if (ps_embedding_row(embedding, row)[c] != 0) return false;
  return true;
}

int64_t ps_embedding_unreached(const PsEmbedding *embedding) {
  int64_t count = 0;
  for (int64_t vertex = 0; vertex < embedding->vertices; vertex++)
    count += at_origin(embedding, vertex) &&
             (!embedding->directed || at_origin(embedding, embedding->vertices + vertex));
  return count;
}

PsStatus ps_embedding_hubs(const PsEmbedding *embedding, int32_t *hubs) {
  /* (sum x^2)^2 / sum x^4 is the number of vertices that a column effectively spreads over. */
  enum { FEW = 10, SMALL_GRAPH = 20 * FEW };
  int dim = embedding->dim;
  double *squares = ps_alloc_zero(2L * dim, sizeof(double));
  if (!squares) return PS_NO_MEMORY;
  double *fourths = squares + dim;
  int64_t rows = ps_embedding_rows(embedding);
  for (int64_t row = 0; row < rows; row++)
    for (int c = 0; c < dim; c++) {
      double square = ps_embedding_row(embedding, row)[c] * ps_embedding_row(embedding, row)[c];
      squares[c] += square;
      fourths[c] += square * square;
    }
  for (int c = 0; c < dim; c++) {
    hubs[c] = -1;
    if (embedding->vertices < SMALL_GRAPH || squares[c] * squares[c] >= FEW * fourths[c]) continue;
    int64_t peak = 0;
    for (int64_t row = 1; row < rows; row++)
      if (fabs(ps_embedding_row(embedding, row)[c]) > fabs(ps_embedding_row(embedding, peak)[c]))
        peak = row;
    hubs[c] = (int32_t)(peak % embedding->vertices);
  }
  free(squares);
  return PS_OK;
}
