#include "label/profile.h"

#include "attributes/smoothed.h"
#include "nearest/unit-features.h"

enum { FEATURES = 128, ARC_FEATURES = 64, DEGREE_KNOTS = 7 };

void ps_profile_clear(PsProfile *profile) {
  for (int block = 0; block < PS_BLOCKS; block++) ps_wide_clear(&profile->of[block]);
}

/* Sets the two of DEGREE_KNOTS columns between which `share`, from 0 to 1, lies. */
static void set_curve(float *columns, float share) {
  const float height = 0.5F;
  for (int k = 0; k < DEGREE_KNOTS; k++)
    columns[k] = height * fmaxf(0, 1 - fabsf(share * (DEGREE_KNOTS - 1) - (float)k));
}

static PsStatus describe_degrees(const PsContext *context, const PsGraph *graph, PsWide *block) {
  float *logs = ps_alloc(graph->vertices, sizeof(float)), most = 1;
  PsStatus status = logs ? ps_wide_init_zero(context, block, graph->vertices, 2 + 2 * DEGREE_KNOTS)
                         : PS_NO_MEMORY;
  if (status == PS_OK) {
    for (int32_t v = 0; v < graph->vertices; v++)
      most = fmaxf(most, logs[v] = log1pf((float)ps_graph_length(graph, v)));
#pragma omp parallel for num_threads(ps_wide_team(context, *block)) schedule(static)
    for (int32_t v = 0; v < graph->vertices; v++) {
      float *row = ps_wide_row(*block, v), sum = 0;
      int64_t degree = ps_graph_length(graph, v);
      for (int64_t k = graph->offsets[v]; k < graph->offsets[v + 1]; k++)
        sum += logs[graph->targets[k]];
      row[0] = 1;
      row[1] = (float)(degree == 0);
      set_curve(row + 2, logs[v] / most);
      set_curve(row + 2 + DEGREE_KNOTS, sum / (float)ps_max(1, degree) / most);
    }
  }
  free(logs);
  return status;
}

/* The features of an undirected graph that has `sides` rows for each vertex, side by side. */
static PsStatus describe_edges(const PsContext *context, const PsGraph *graph, PsShape shape,
                               int sides, uint64_t seed, PsWide *block) {
  PsUnitRows rows = {0};
  int32_t vertices = graph->vertices / sides;
  PsStatus status =
      ps_unit_features(context, graph, shape, sides == 1 ? FEATURES : ARC_FEATURES, seed, &rows);
  if (status == PS_OK) status = ps_wide_init(block, vertices, sides * rows.dim);
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_wide_team(context, *block)) schedule(static)
    for (int32_t v = 0; v < vertices; v++) {
      float *out = ps_wide_row(*block, v);
      memset(out, 0, (size_t)block->width * sizeof(float));
      for (int64_t side = 0; side < sides; side++)
        memcpy(out + side * rows.dim, ps_unit_row(rows, side * vertices + v),
               (size_t)rows.dim * sizeof(float));
    }
  }
  free(rows.values);
  return status;
}

/* A directed graph is held as a two-mode one, with the tails on the left and the heads on the
 * right. */
static PsStatus describe_arcs(const PsContext *context, const PsGraph *graph, uint64_t seed,
                              PsWide *block) {
  PsGraph sides = *graph;
  sides.directed = false;
  sides.vertices = 2 * graph->vertices;
  PsShape shape = {.kind = PS_RECTANGULAR, .vertices = sides.vertices, .left = graph->vertices};
  return describe_edges(context, &sides, shape, 2, seed, block);
}

static PsStatus describe_attributes(const PsContext *context, const PsSubjects *subjects,
                                    const PsSmoother *smoother, uint64_t seed, PsWide *blocks) {
  PsComponents components;
  PsWide *own = &blocks[PS_BLOCK_OWN];
  PsStatus status = ps_components_fit(context, subjects->attributes, subjects->record_of,
                                      PS_MOST_COMPONENTS, seed, &components);
  if (status == PS_OK)
    status =
        ps_components_apply(context, &components, subjects->attributes, subjects->record_of, own);
  ps_components_clear(&components);
  PS_TRY(status);
  PS_TRY(ps_components_smooth(context, smoother, *own, &blocks[PS_BLOCK_SMOOTHED]));
  return ps_neighbour_means(context, smoother, *own, &blocks[PS_BLOCK_NEIGHBOURS]);
}

PsStatus ps_profile_init(const PsContext *context, const PsSubjects *subjects,
                         const PsSmoother *smoother, uint64_t seed, PsProfile *profile) {
  *profile = (PsProfile){0};
  PsShape shape = subjects->shape;
  if (shape.kind == PS_DIRECTED) {
    PS_TRY(describe_arcs(context, subjects->graph, seed, &profile->of[PS_BLOCK_ARCS]));
    shape = ps_shape_square(shape.vertices, false);
  }
  PS_TRY(describe_edges(context, smoother->graph, shape, 1, seed, &profile->of[PS_BLOCK_FEATURES]));
  PS_TRY(describe_degrees(context, smoother->graph, &profile->of[PS_BLOCK_DEGREES]));
  if (subjects->attributes)
    PS_TRY(describe_attributes(context, subjects, smoother, seed, profile->of));
  for (int block = 0; block < PS_BLOCKS; block++)
    profile->starts[block + 1] = profile->starts[block] + profile->of[block].width;
  return PS_OK;
}

PsStatus ps_profile_gather(const PsProfile *profile, const int32_t *vertices, int32_t count,
                           PsWide *rows) {
  PS_TRY(ps_wide_init(rows, count, profile->starts[PS_BLOCKS]));
  for (int block = 0; block < PS_BLOCKS; block++)
    for (int32_t k = 0; profile->of[block].width > 0 && k < count; k++)
      memcpy(ps_wide_row(*rows, k) + profile->starts[block],
             ps_wide_row(profile->of[block], vertices[k]),
             (size_t)profile->of[block].width * sizeof(float));
  return PS_OK;
}

PsStatus ps_profile_add(const PsContext *context, const PsProfile *profile, PsWide factors,
                        PsWide scores) {
  for (int block = 0; block < PS_BLOCKS; block++) {
    const float *own = ps_wide_row(factors, profile->starts[block]);
    bool used = false;
    for (int64_t k = 0; k < (int64_t)profile->of[block].width * factors.width; k++)
      used |= own[k] != 0;
    if (used) PS_TRY(ps_wide_add_product(context, profile->of[block], own, scores));
  }
  return PS_OK;
}
