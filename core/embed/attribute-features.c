#include "embed/attribute-features.h"

#include "attributes/smoothed.h"
#include "embed/feature-rows.h"

/* The length of the graph's columns beside the attributes'. Smoothed attributes already hold much
 * of what the edges say, with less noise. */
static const double GRAPH_SHARE = 0.6;

/* Step 1. The messages of a directed graph are the same along its arcs and against them. */
static PsStatus make_messages(const PsContext *context, const PsGraph *graph, PsWide z,
                              PsWide *messages) {
  PsGraph undirected = {0};
  PsSmoother smoother = {0};
  PsWide smooth = {0};
  PsStatus status = graph->directed ? ps_graph_drop_directions(context, graph, &undirected) : PS_OK;
  if (status == PS_OK) status = ps_smoother_init(graph->directed ? &undirected : graph, &smoother);
  if (status == PS_OK)
    status = ps_components_smooth(context, &smoother, z, graph->directed ? &smooth : messages);
  if (status == PS_OK && graph->directed) status = ps_wide_init(messages, 2 * z.rows, z.width);
  for (int64_t side = 0; status == PS_OK && graph->directed && side < 2; side++)
    memcpy(ps_wide_row(*messages, side * z.rows), smooth.data,
           (size_t)(z.rows * z.width) * sizeof(float));
  ps_wide_clear(&smooth);
  ps_smoother_clear(&smoother);
  ps_graph_clear(&undirected);
  return status;
}

/* Step 2. It fills the positions of `own`. */
static PsStatus make_columns(const PsContext *context, const PsGraph *graph, PsWide z,
                             PsWide messages, PsEmbedding *own, double *centre) {
  PsSmoother smoother;
  PsWide sums = {0};
  PsStatus status = ps_smoother_init(graph, &smoother);
  if (status == PS_OK) status = ps_neighbour_means(context, &smoother, messages, &sums);
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_wide_team(context, sums)) schedule(static)
    for (int64_t row = 0; row < sums.rows; row++) {
      const float *components = ps_wide_row(z, row % z.rows);
      for (int c = 0; c < z.width; c++) ps_wide_row(sums, row)[c] += components[c];
    }
    status = ps_rows_scale_and_centre(context, sums, own, centre);
  }
  ps_wide_clear(&sums);
  ps_smoother_clear(&smoother);
  return status;
}

/* The rows move in place, so the last goes first. */
static PsStatus widen_positions(const PsEmbedding *own, PsEmbedding *x) {
  int64_t old = x->dim, dim = old + own->dim;
  PS_TRY(ps_resize(&x->positions, ps_embedding_rows(x) * dim, sizeof(double)));
  PS_TRY(ps_resize(&x->values, dim, sizeof(double)));
  for (int64_t row = ps_embedding_rows(x) - 1; row >= 0; row--) {
    double *to = x->positions + row * dim;
    memmove(to, x->positions + row * old, (size_t)old * sizeof(double));
    for (int c = 0; c < old; c++) to[c] *= GRAPH_SHARE;
    memcpy(to + old, ps_embedding_row(own, row), (size_t)own->dim * sizeof(double));
  }
  for (int64_t c = old; c < dim; c++) x->values[c] = 0;
  x->positive = x->dim = (int)dim;
  return PS_OK;
}

static PsStatus widen_messages(PsWide own, int64_t old, int64_t count, float **messages) {
  PS_TRY(ps_resize(messages, own.rows * (old + count), sizeof(float)));
  for (int64_t row = own.rows - 1; row >= 0; row--) {
    float *to = *messages + row * (old + count);
    memmove(to, *messages + row * old, (size_t)old * sizeof(float));
    memcpy(to + old, ps_wide_row(own, row), (size_t)count * sizeof(float));
  }
  return PS_OK;
}

PsStatus ps_features_add_attributes(const PsContext *context, const PsGraph *graph, PsWide z,
                                    int count, PsEmbedding *x, PsMessages *messages) {
  PsWide own_messages = {0};
  PsEmbedding own = {x->vertices, x->directed, count};
  PS_TRY(ps_resize(&messages->centre, x->dim + count, sizeof(double)));
  PsStatus status = make_messages(context, graph, z, &own_messages);
  if (status == PS_OK)
    status = make_columns(context, graph, z, own_messages, &own, messages->centre + x->dim);
  if (status == PS_OK && messages->messages)
    status = widen_messages(own_messages, x->dim, count, &messages->messages);
  ps_wide_clear(&own_messages);
  if (status == PS_OK) status = widen_positions(&own, x);
  ps_embedding_clear(&own);
  return status;
}

void ps_attribute_features_finish(const PsGraph *graph, PsWide z, int count, const double *centre,
                                  PsEmbedding *sums) {
  int first = sums->dim - count;
  for (int64_t row = 0; row < ps_embedding_rows(sums); row++) {
    double *x = ps_embedding_row(sums, row), strength = ps_graph_strength(graph, row);
    ps_features_finish(x, first, centre);
    for (int c = 0; c < first; c++) x[c] *= GRAPH_SHARE;
    for (int c = 0; c < count; c++)
      x[first + c] = (strength > 0 ? x[first + c] / strength : 0) + ps_wide_row(z, row % z.rows)[c];
    ps_features_finish(x + first, count, centre + first);
  }
}
