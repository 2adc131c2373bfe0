#include "analyse/layout.h"

#include "analyse/affinity.h"
#include "analyse/margin.h"
#include "analyse/t-sne.h"
#include "divide/islands.h"
#include "embed/fit.h"
#include "linalg/dense.h"
#include "linalg/graph-operator.h"
#include "nearest/unit-features.h"

#include <string.h>

enum {
  FEATURE_DIM = 64, /* 32 lose some neighbours, and 128 gain next to none */
  /* The features use a fixed seed, and not the user's. They are only approximate, so another random
   * start would give other principal components. That could mirror the map or reorder its
   * communities. */
  FEATURE_SEED = 1,
};

void ps_layout_clear(PsLayout *layout) {
  free(layout->points);
  free(layout->marks);
  *layout = (PsLayout){0};
}

/* Adds a small random offset. Points that coincide get the same forces, and would never
 * separate. */
static PsPoint jittered(PsPoint point, double amount, uint64_t seed, int32_t index) {
  PsRandom random = {ps_derive(seed, (uint64_t)index)};
  return (PsPoint){(float)(point.x + amount * (ps_random_unit(&random) - 0.5)),
                   (float)(point.y + amount * (ps_random_unit(&random) - 0.5))};
}

/* Adds a little noise to the features. The leaves of a hub have identical features. Without noise
 * they would all choose the same few vertices as their nearest, and collapse into one spot around
 * those. */
static void break_ties(const PsContext *context, PsUnitRows features) {
  const double noise = 0.005; /* in each column, beside rows of length 1 */
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, features.count)))
  for (int32_t row = 0; row < features.count; row++) {
    PsRandom random = {ps_derive(FEATURE_SEED, (uint64_t)row)};
    float *x = ps_unit_row(features, row);
    for (int c = 0; c < features.dim; c++) x[c] += (float)(noise * (ps_random_unit(&random) - 0.5));
    float length = sqrtf(ps_cosine(features, row, row));
    for (int c = 0; c < features.dim; c++) x[c] /= length;
  }
}

/* Step 2 of layout.h. The features are centred already. Each axis has variance 1, and points the
 * way that its values are skewed. */
static PsStatus start_from_components(PsUnitRows features, uint64_t seed, PsPoint *points) {
  const double noise = 0.01;
  int64_t dim = features.dim;
  double *gram = ps_alloc_zero((dim + 1) * dim, sizeof(double));
  if (!gram) return PS_NO_MEMORY;
  for (int32_t row = 0; row < features.count; row++) {
    const float *x = ps_unit_row(features, row);
    for (int64_t i = 0; i < dim; i++)
      for (int64_t j = 0; j < dim; j++) gram[i * dim + j] += x[i] * x[j];
  }
  PsStatus status = ps_dense_eigen((int)dim, gram, gram + dim * dim);
  memset(points, 0, (size_t)features.count * sizeof(PsPoint));
  for (int axis = 0; status == PS_OK && axis < ps_min(2, dim); axis++) {
    const double *direction = gram + (dim - 1 - axis) * dim;
    double squares = 0, cubes = 0;
    for (int32_t row = 0; row < features.count; row++) {
      double value = 0;
      for (int c = 0; c < dim; c++) value += direction[c] * ps_unit_row(features, row)[c];
      *(axis == 0 ? &points[row].x : &points[row].y) = (float)value;
      squares += value * value;
      cubes += value * value * value;
    }
    double scale = squares > 0 ? copysign(1 / sqrt(squares / features.count), cubes) : 0;
    for (int32_t row = 0; row < features.count; row++)
      *(axis == 0 ? &points[row].x : &points[row].y) *= (float)scale;
  }
  for (int32_t row = 0; row < features.count; row++)
    points[row] = jittered(points[row], noise, seed, row);
  free(gram);
  return status;
}

/* An attraction of 1 is plain t-SNE. More draws groups apart as islands, as UMAP does (Boehm,
 * Berens and Kobak 2022), but collapses one that has no inner structure. A small graph gets less,
 * which spreads its points and leaves room for their names. */
static PsStatus choose_attraction(const PsContext *context, const PsGraph *graph,
                                  double *attraction) {
  const double small = 1000, for_islands = 4;
  bool islands = false;
  PS_TRY(ps_has_islands(context, graph, FEATURE_SEED, &islands));
  *attraction = (islands ? for_islands : 1) * fmin(1, pow(graph->vertices / small, 0.25));
  return PS_OK;
}

static PsStatus lay_out(const PsContext *context, PsUnitRows features, const PsGraph *affinities,
                        double last, uint64_t seed, PsPoint *points) {
  const double early = fmax(12, last); /* as is usual in t-SNE */
  const PsStage stages[] = {{30, early, early}, {80, early, last}, {160, last, last}, {0}};
  PS_TRY(start_from_components(features, seed, points));
  return ps_t_sne(context, "laying out", affinities, stages, points);
}

/* The row that is member k of a subsample of `size`. Similar rows are adjacent, so taking them at
 * even intervals gives a stratified sample. */
static int64_t sampled_row(PsUnitRows features, int32_t size, int64_t k) {
  return (2 * k + 1) * features.count / (2L * size);
}

/* Places each row at the point of the most similar sampled row, among those near it in the order of
 * the rows. The map is also enlarged, to about the size that t-SNE would give this many points. */
static void place_rest(const PsContext *context, PsUnitRows features, PsUnitRows sample,
                       const PsPoint *sampled, uint64_t seed, PsPoint *points) {
  enum { REACH = 64 };
  float growth = powf((float)features.count / (float)sample.count, 0.25F);
#pragma omp parallel for num_threads(context->threads) schedule(static)
  for (int32_t row = 0; row < features.count; row++) {
    int64_t middle = (int64_t)row * sample.count / features.count, nearest = middle;
    float most = -INFINITY;
    for (int64_t k = ps_max(0, middle - REACH); k < ps_min(sample.count, middle + REACH); k++) {
      float cosine = ps_float_dot(ps_unit_row(features, row), ps_unit_row(sample, k), sample.dim);
      if (cosine <= most) continue;
      most = cosine;
      nearest = k;
    }
    points[row] = jittered((PsPoint){growth * sampled[nearest].x, growth * sampled[nearest].y},
                           growth, seed, row);
  }
}

static PsStatus lay_out_subsample(const PsContext *context, PsUnitRows features, int32_t size,
                                  double attraction, uint64_t seed, PsPoint *points) {
  PsUnitRows sample = {ps_alloc((int64_t)size * features.dim, sizeof(float)), size, features.dim};
  PsPoint *sampled = ps_alloc(size, sizeof(PsPoint));
  PsGraph affinities = {0};
  PsStatus status = sample.values && sampled ? PS_OK : PS_NO_MEMORY;
  for (int32_t k = 0; status == PS_OK && k < size; k++)
    memcpy(ps_unit_row(sample, k), ps_unit_row(features, sampled_row(features, size, k)),
           (size_t)features.dim * sizeof(float));
  if (status == PS_OK) status = ps_affinities(context, sample, NULL, NULL, &affinities);
  if (status == PS_OK) status = lay_out(context, sample, &affinities, attraction, seed, sampled);
  if (status == PS_OK) place_rest(context, features, sample, sampled, seed, points);
  ps_graph_clear(&affinities);
  free(sample.values);
  free(sampled);
  return status;
}

/* Steps 1 to 3 of layout.h, for an undirected graph in which no vertex stands apart. Point k is
 * that of vertex `vertices[k]`. */
static PsStatus map_graph(const PsContext *context, const PsGraph *graph, PsShape shape,
                          uint64_t seed, PsLayout *layout, int32_t *vertices, PsPoint *points) {
  const double last = layout->attraction;
  const PsStage settling[] = {{30, 2 * last, last}, {50, last, last}, {0}};
  uint64_t noise = ps_derive(seed, PS_STREAM_LAYOUT);
  PsUnitRows features = {0};
  PsGraph affinities = {0};
  for (int32_t v = 0; v < graph->vertices; v++) vertices[v] = v;
  PsStatus status = ps_unit_features(context, graph, shape, FEATURE_DIM, FEATURE_SEED, &features);
  layout->dim = features.dim;
  if (status == PS_OK) break_ties(context, features);
  if (status == PS_OK) status = ps_rows_arrange(context, &features, vertices);
  if (status == PS_OK) status = ps_affinities(context, features, graph, vertices, &affinities);
  if (status == PS_OK && layout->size == graph->vertices) {
    status = lay_out(context, features, &affinities, last, noise, points);
  } else if (status == PS_OK) {
    status = lay_out_subsample(context, features, layout->size, last, noise, points);
    if (status == PS_OK) status = ps_t_sne(context, "settling", &affinities, settling, points);
  }
  free(features.values);
  ps_graph_clear(&affinities);
  return status;
}

/* A subsample halves the time, and costs a little detail. */
static int32_t choose_size(int32_t vertices) {
  enum { SUBSAMPLE = 20000, PAYS_FROM = 50000 };
  return vertices < PAYS_FROM ? vertices : SUBSAMPLE;
}

/* Maps the subgraph of the vertices that do not stand apart. */
static PsStatus map_main_part(const PsContext *context, const PsGraph *graph, PsShape shape,
                              PsLayoutOptions options, PsLayout *layout) {
  int32_t count = graph->vertices - ps_apart_count(layout->apart);
  if (count == 0) return PS_NO_EDGES;
  int32_t *members = ps_alloc(2L * count, sizeof(int32_t)), *vertices = members + count;
  PsPoint *points = ps_alloc(count, sizeof(PsPoint));
  PsGraph part = {0};
  PsStatus status = members && points ? PS_OK : PS_NO_MEMORY;
  for (int32_t v = 0, k = 0; status == PS_OK && v < graph->vertices; v++)
    if (layout->marks[v] >= 0) members[k++] = v;
  bool whole = count == graph->vertices;
  if (status == PS_OK && !whole) status = ps_graph_induce(context, graph, members, count, &part);
  layout->size =
      options.size == PS_AUTO_SIZE ? choose_size(count) : (int32_t)ps_min(options.size, count);
  layout->attraction = options.attraction;
  if (status == PS_OK && options.attraction == 0)
    status = choose_attraction(context, whole ? graph : &part, &layout->attraction);
  if (status == PS_OK)
    status = map_graph(context, whole ? graph : &part, ps_shape_restrict(shape, members, count),
                       options.seed, layout, vertices, points);
  for (int32_t k = 0; status == PS_OK && k < count; k++)
    layout->points[members[vertices[k]]] = points[k];
  ps_graph_clear(&part);
  free(members);
  free(points);
  return status;
}

static PsStatus map_undirected(const PsContext *context, const PsGraph *graph, PsShape shape,
                               PsLayoutOptions options, PsLayout *layout) {
  PsOperator *a = ps_graph_operator(graph);
  PsStatus status = a ? ps_operator_survey(context, a) : PS_NO_MEMORY;
  if (status == PS_OK) status = ps_mark_apart(context, a, layout->marks, &layout->apart);
  ps_operator_free(a);
  PS_TRY(status);
  PS_TRY(map_main_part(context, graph, shape, options, layout));
  return ps_fill_margin(graph, layout->marks, layout->points);
}

PsStatus ps_layout(const PsContext *context, const PsGraph *graph, PsShape shape,
                   PsLayoutOptions options, PsLayout *layout) {
  *layout = (PsLayout){ps_alloc(graph->vertices, sizeof(PsPoint)),
                       ps_alloc(graph->vertices, sizeof(int32_t))};
  if (!layout->points || !layout->marks) return PS_NO_MEMORY;
  if (!graph->directed) return map_undirected(context, graph, shape, options, layout);
  PsGraph undirected = {0};
  PsStatus status = ps_graph_drop_directions(context, graph, &undirected);
  if (status == PS_OK)
    status = map_undirected(context, &undirected, ps_shape_square(graph->vertices, false), options,
                            layout);
  ps_graph_clear(&undirected);
  return status;
}
