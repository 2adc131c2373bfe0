/* What one pass learns of a streamed graph: its row sums and its components, in O(n) memory. */
#pragma once

#include "graph/row-sums.h"
#include "graph/stored.h"

typedef struct {
  int64_t rows;
  int32_t heads;       /* what to add to an arc's head for its row */
  double *lengths;     /* of the rows, while they are counted; ps_peers_sum takes only doubles */
  int64_t *offsets;    /* from the lengths, once the survey is finished */
  PsMoments *moments;  /* NULL without weights */
  int32_t *components; /* parents, as in components.h */
} PsStreamSurvey;

/* Clear the survey afterwards, whatever the status. */
PsStatus ps_stream_survey_init(PsStreamSurvey *survey, PsShape shape, bool weighted);
void ps_stream_survey_clear(PsStreamSurvey *survey);

/* Both count some edges, given as a list or as a graph. ps_stream_survey_batch is a PsVisit, whose
 * `state` is the survey. */
PsStatus ps_stream_survey_batch(const PsEdges *batch, void *state);
void ps_stream_survey_run(PsStreamSurvey *survey, const PsGraph *run);

/* Counts this peer's share of stored lists, in one pass. */
PsStatus ps_stream_survey_stored(const PsContext *context, PsStreamSurvey *survey, PsStored *stored,
                                 const char *phase);

/* Adds up what all peers have counted. */
PsStatus ps_stream_survey_finish(PsStreamSurvey *survey, const PsPeers *peers);
