#include "graph/stream-survey.h"

#include "graph/components.h"

#include <stdlib.h>

PsStatus ps_stream_survey_init(PsStreamSurvey *survey, PsShape shape, bool weighted) {
  int64_t rows = ps_shape_order(shape);
  *survey = (PsStreamSurvey){rows,
                             shape.kind == PS_DIRECTED ? shape.vertices : 0,
                             ps_alloc_zero(rows, sizeof(double)),
                             NULL,
                             weighted ? ps_alloc_zero(rows, sizeof(PsMoments)) : NULL,
                             ps_alloc(rows, sizeof(int32_t))};
  if (!survey->lengths || !survey->components || (weighted && !survey->moments))
    return PS_NO_MEMORY;
  for (int32_t row = 0; row < rows; row++) survey->components[row] = row;
  return PS_OK;
}

void ps_stream_survey_clear(PsStreamSurvey *survey) {
  free(survey->lengths);
  free(survey->offsets);
  free(survey->moments);
  free(survey->components);
  *survey = (PsStreamSurvey){0};
}

/* After the first edges, nearly all rows have the same parent. Most edges then cost only this
 * comparison. */
static inline void join(int32_t *parents, int32_t a, int32_t b) {
  if (parents[a] != parents[b]) ps_components_join(parents, a, b);
}

PsStatus ps_stream_survey_batch(const PsEdges *batch, void *state) {
  enum { AHEAD = 24 };
  const PsStreamSurvey survey = *(PsStreamSurvey *)state;
  for (int64_t k = 0; k < batch->count; k++) {
    int64_t soon = survey.heads + batch->ends[2 * ps_min(k + AHEAD, batch->count - 1) + 1];
    __builtin_prefetch(survey.lengths + soon);
    __builtin_prefetch(survey.components + soon);
    int32_t rows[2] = {batch->ends[2 * k], batch->ends[2 * k + 1] + survey.heads};
    join(survey.components, rows[0], rows[1]);
    for (int end = 0; end < 2; end++) {
      survey.lengths[rows[end]]++;
      if (survey.moments) ps_moments_add(&survey.moments[rows[end]], batch->weights[k]);
    }
  }
  return PS_OK;
}

/* Counts the rows [begin, end) of a graph. It is a PsVisitRows. */
static PsStatus survey_rows(const PsGraph *run, int64_t begin, int64_t end, void *state) {
  PsStreamSurvey *survey = state;
  for (int32_t row = (int32_t)begin; row < end; row++) {
    survey->lengths[row] += (double)ps_graph_length(run, row);
    for (int64_t entry = run->offsets[row]; survey->moments && entry < run->offsets[row + 1];
         entry++)
      ps_moments_add(&survey->moments[row], ps_graph_weight(run, entry));
    /* Join each edge once, from its lower end. The row is sorted, so its higher neighbours come
     * last. */
    for (int64_t entry = run->offsets[row + 1] - 1;
         entry >= run->offsets[row] && run->targets[entry] > row; entry--)
      join(survey->components, row, run->targets[entry]);
  }
  return PS_OK;
}

void ps_stream_survey_run(PsStreamSurvey *survey, const PsGraph *run) {
  (void)survey_rows(run, 0, survey->rows, survey);
}

PsStatus ps_stream_survey_stored(const PsContext *context, PsStreamSurvey *survey, PsStored *stored,
                                 const char *phase) {
  PsContext serial = *context; /* the union-find is not thread-safe */
  serial.threads = 1;
  return ps_stored_visit(&serial, stored, NULL, phase, survey_rows, survey);
}

/* Merges the components that all peers have found. `room` is workspace, with a number for each
 * row. */
static void merge_components(const PsPeers *peers, int32_t *parents, int64_t rows, int32_t *room) {
  for (int from = 0; from < peers->count; from++) {
    ps_peers_share(peers, from, from == peers->index ? parents : room,
                   rows * (int64_t)sizeof(int32_t));
    for (int32_t row = 0; from != peers->index && row < rows; row++) join(parents, row, room[row]);
  }
}

PsStatus ps_stream_survey_finish(PsStreamSurvey *survey, const PsPeers *peers) {
  int64_t rows = survey->rows;
  survey->offsets = ps_alloc(rows + 1, sizeof(int64_t));
  if (!survey->offsets) return PS_NO_MEMORY;
  ps_peers_sum(peers, survey->lengths, rows);
  if (survey->moments)
    ps_peers_sum(peers, &survey->moments->sum,
                 rows * (int64_t)(sizeof(PsMoments) / sizeof(double)));
  survey->offsets[0] = 0;
  for (int64_t row = 0; row < rows; row++)
    survey->offsets[row + 1] = survey->offsets[row] + (int64_t)survey->lengths[row];
  merge_components(peers, survey->components, rows, (void *)survey->lengths);
  free(survey->lengths);
  survey->lengths = NULL;
  return PS_OK;
}
