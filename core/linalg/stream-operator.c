#include "linalg/stream-operator.h"

#include "graph/components.h"
#include "graph/stream-survey.h"
#include "linalg/graph-operator.h"
#include "linalg/stream-lists.h"
#include "linalg/stream-product.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct StreamOperator StreamOperator;

/* The source of a stream that reads an operator's edges: from its scratch file if it has one, and
 * otherwise from its original stream. */
typedef struct {
  const PsContext *context;
  StreamOperator *of;
  const PsVertexSet *only; /* as for ps_run_file_visit_edges */
} Reader;

/* The edges of a subgraph, or of a sample, as a stream. */
typedef struct {
  Reader reader;
  PsStreamFilter filter;
} Part;

struct StreamOperator {
  PsOperator base;
  PsStream stream;
  Part *part; /* if not NULL, the stream is this part of another operator's */
  PsStreamCost *cost;
  bool will_multiply;
  bool tried_file;
  PsRunFile *file; /* may be NULL */
  PsStreamSurvey survey;
};

typedef struct {
  char text[64];
} Phase;

/* Counts a pass over the operator's edges, and names it for progress reports. */
static Phase begin_pass(const StreamOperator *self, const char *name) {
  Phase phase;
  snprintf(phase.text, sizeof phase.text, "%s (%d)", name, ++self->cost->passes);
  self->cost->scratch_passes += self->file != NULL;
  return phase;
}

static PsStatus read_edges(void *source, const char *name, PsVisit visit, void *state) {
  const Reader *reader = source;
  const StreamOperator *self = reader->of;
  if (self->file)
    return ps_run_file_visit_edges(reader->context, self->file, reader->only,
                                   begin_pass(self, name).text, visit, state);
  /* If this operator's stream is filtered from another operator's, that other one counts the
   * pass. */
  return self->stream.pass(self->stream.source, self->part ? name : begin_pass(self, name).text,
                           visit, state);
}

static PsStream stream_of(Reader *reader) {
  PsStream stream = reader->of->stream;
  stream.pass = read_edges;
  stream.source = reader;
  return stream;
}

/* A pass that writes the scratch file. */
typedef struct {
  PsRunFile *file;
  PsStreamSurvey *survey; /* to fill on the way; may be NULL */
} Writing;

static PsStatus write_run(const PsGraph *run, void *state) {
  Writing *job = state;
  if (job->survey) ps_stream_survey_run(job->survey, run);
  if (job->file && !ps_run_file_add(job->file, run)) {
    ps_run_file_free(job->file);
    job->file = NULL;
  }
  return PS_OK;
}

/* All peers must make the same passes, so they keep their files only if each of them has one. */
static void keep_if_all_have(const PsPeers *peers, PsRunFile **file) {
  double lacking = *file == NULL;
  ps_peers_sum(peers, &lacking, 1);
  if (lacking == 0) return;
  ps_run_file_free(*file);
  *file = NULL;
}

/* Tries to write the scratch file, and fills `survey`, unless it is NULL, in the same pass. */
static PsStatus write_file(const PsContext *context, StreamOperator *self, PsStreamSurvey *survey) {
  Reader reader = {context, self};
  PsStream stream = stream_of(&reader);
  Writing job = {ps_run_file_new(context, &stream), survey};
  PsStatus status = PS_OK;
  keep_if_all_have(&context->peers, &job.file);
  if (job.file || survey)
    status = ps_stream_visit_runs(context, &stream, "storing the edges", write_run, &job);
  if (status == PS_OK) keep_if_all_have(&context->peers, &job.file);
  self->tried_file = true;
  self->file = job.file;
  self->cost->lacked_scratch |= !job.file;
  return status;
}

static PsStatus sum_rows(const PsContext *context, PsOperator *a) {
  StreamOperator *self = (StreamOperator *)a;
  PS_TRY(ps_stream_survey_init(&self->survey, a->shape, self->stream.weighted));
  PS_TRY(self->stream.stored ? ps_stream_survey_stored(context, &self->survey, self->stream.stored,
                                                       begin_pass(self, "counting degrees").text)
         : self->will_multiply && !self->tried_file
             ? write_file(context, self, &self->survey)
             : read_edges(&(Reader){context, self}, "counting degrees", ps_stream_survey_batch,
                          &self->survey));
  PS_TRY(ps_stream_survey_finish(&self->survey, &context->peers));
  a->sums = (PsRowSums){self->survey.offsets, self->survey.moments};
  return PS_OK;
}

/* Checks by a hash that all peers have the same x. Each peer has computed x by itself. If one had
 * rounded differently, an eigenvector might have the opposite sign there, and the sum of the peers'
 * partial products would be meaningless. */
static PsStatus check_agreement(const PsPeers *peers, const void *x, int64_t bytes) {
  uint64_t digest = 0;
  for (int64_t at = 0; peers->count > 1 && at < bytes; at += (int64_t)sizeof digest) {
    uint64_t bits = 0;
    memcpy(&bits, (const char *)x + at, sizeof bits);
    digest += ps_mix(bits + (uint64_t)at);
  }
  return ps_peers_number(peers, 0, (int64_t)digest) == (int64_t)digest ? PS_OK : PS_PEERS_DIFFER;
}

/* ps_peers_sum takes only doubles, so the floats are converted and summed in batches. */
static PsStatus sum_floats_over_peers(const PsPeers *peers, float *numbers, int64_t count) {
  enum { AT_ONCE = 1 << 18 };
  if (peers->count < 2) return PS_OK;
  double *room = ps_alloc(AT_ONCE, sizeof(double));
  if (!room) return PS_NO_MEMORY;
  for (; count > 0; numbers += AT_ONCE, count -= AT_ONCE) {
    int64_t some = ps_min(count, AT_ONCE);
    for (int64_t k = 0; k < some; k++) room[k] = numbers[k];
    ps_peers_sum(peers, room, some);
    for (int64_t k = 0; k < some; k++) numbers[k] = (float)room[k];
  }
  free(room);
  return PS_OK;
}

static PsStatus sum_over_peers(const PsPeers *peers, PsPanels y) {
  int64_t count = y.stride * y.count / ps_number_size(y.precision);
  if (y.precision == PS_SINGLE) return sum_floats_over_peers(peers, (void *)y.data, count);
  ps_peers_sum(peers, (void *)y.data, count);
  return PS_OK;
}

static PsStatus multiply(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y) {
  StreamOperator *self = (StreamOperator *)a;
  Reader reader = {context, self};
  PsStream stream = stream_of(&reader);
  PS_TRY(check_agreement(&context->peers, x.data, x.stride * x.count));
  if (!self->tried_file) PS_TRY(write_file(context, self, NULL));
  ps_panels_zero(y);
  PS_TRY(self->file ? ps_run_file_add_product(context, self->file,
                                              begin_pass(self, "multiplying").text, x, y)
                    : ps_stream_add_product(context, &stream, "multiplying", x, y));
  return sum_over_peers(&context->peers, y);
}

static PsStatus multiply_wide(const PsContext *context, PsOperator *a, PsWideProduct product) {
  StreamOperator *self = (StreamOperator *)a;
  Reader reader = {context, self};
  PsStream stream = stream_of(&reader);
  int64_t count = product.x.rows * product.x.width;
  PS_TRY(check_agreement(&context->peers, product.x.data, count * (int64_t)sizeof(float)));
  if (!self->tried_file) PS_TRY(write_file(context, self, NULL));
  Phase phase = self->file ? begin_pass(self, "multiplying") : (Phase){"multiplying"};
  PS_TRY(ps_stream_multiply_wide(context, &stream, self->file, phase.text, product));
  return sum_floats_over_peers(&context->peers, product.y.data, count);
}

static PsStatus multiply_columns(const PsContext *context, PsOperator *a, const PsSubsample *s,
                                 const double *x, int columns, double *y) {
  Reader reader = {context, (StreamOperator *)a};
  PsStream stream = stream_of(&reader);
  int width = ps_padded_width(columns);
  int64_t rows = ps_operator_order(a), row_bytes = width * (int64_t)sizeof(double);
  PS_TRY(check_agreement(&context->peers, x,
                         ps_shape_order(ps_shape_square(s->size, stream.directed)) * row_bytes));
  memset(y, 0, (size_t)(rows * row_bytes));
  PS_TRY(ps_stream_add_column_product(context, &stream, s, x, width, y));
  ps_drop_padding(y, rows, width, columns, y);
  ps_peers_sum(&context->peers, y, rows * columns);
  return PS_OK;
}

/* The share of the edges that would have both ends in S if edges were placed at random, given the
 * degrees. */
static double expected_share(const PsOperator *a, const PsSubsample *s) {
  double ends = 0;
  if (!a->surveyed) return pow((double)s->size / a->shape.vertices, 2);
  for (int32_t k = 0; k < s->size; k++)
    ends += (double)ps_vertex_degree(a->shape, a->sums, s->members[k]);
  return pow(ends / (double)ps_operator_entries(a), 2);
}

static void free_part(Part *part) {
  if (part) ps_vertex_set_clear(&part->filter.members);
  free(part);
}

/* The subgraph is normally loaded into memory. It is streamed instead if it is expected to have
 * more edges than one run, and also a large share of all the edges. */
static PsStatus induce(const PsContext *context, PsOperator *a, const PsSubsample *s,
                       PsOperator **submatrix) {
  const double most_loaded_share = 0.25;
  StreamOperator *self = (StreamOperator *)a;
  Part *part = ps_alloc_zero(1, sizeof(Part));
  if (!part) return PS_NO_MEMORY;
  part->reader = (Reader){context, self, &part->filter.members};
  part->filter.whole = stream_of(&part->reader);
  double share = expected_share(a, s);
  PsShape shape = ps_shape_restrict(a->shape, s->members, s->size);
  PsStream stream =
      ps_stream_filtered(&part->filter, s->size, (int64_t)(share * (double)self->stream.edges));
  PsStatus status =
      ps_vertex_set_init(&part->filter.members, a->shape.vertices, s->members, s->size);
  *submatrix = NULL;
  if (status == PS_OK && share > most_loaded_share &&
      stream.edges > ps_stream_run_length(&stream)) {
    *submatrix = ps_stream_operator(stream, shape, true, self->cost);
    if (*submatrix) {
      ((StreamOperator *)*submatrix)->part = part;
      return PS_OK;
    }
  } else if (status == PS_OK) {
    PsGraph subgraph = {0};
    status = ps_stream_load(context, &stream, "reading the subgraph", &subgraph);
    if (status == PS_OK) *submatrix = ps_graph_operator_take(&subgraph, shape);
  }
  free_part(part);
  return status == PS_OK && !*submatrix ? PS_NO_MEMORY : status;
}

static void join_components(const PsContext *context, const PsOperator *a, int32_t *parents) {
  const PsStreamSurvey *survey = &((const StreamOperator *)a)->survey;
  for (int32_t row = 0; row < survey->rows; row++)
    ps_components_join(parents, row, survey->components[row]);
}

static PsStatus sample_edges(const PsContext *context, PsOperator *a, double share, uint64_t seed,
                             PsGraph *sample) {
  Reader reader = {context, (StreamOperator *)a};
  PsStreamFilter filter = {stream_of(&reader), .share = share, .seed = seed};
  PsStream stream =
      ps_stream_filtered(&filter, a->shape.vertices, (int64_t)(share * (double)filter.whole.edges));
  return ps_stream_load(context, &stream, "holding out edges", sample);
}

/* A pass that shows each run of a stream as one piece. */
typedef struct {
  PsVisitPiece visit;
  void *state;
} WholeRuns;

static PsStatus visit_whole_run(const PsGraph *run, void *state) {
  const WholeRuns *job = state;
  return job->visit(&(PsRunPiece){0, ps_graph_rows(run), ps_graph_sparse(run)}, job->state);
}

static PsStatus read_rows(void *source, const char *name, PsVisitPiece visit, void *state) {
  Reader *reader = source;
  const StreamOperator *self = reader->of;
  if (self->file)
    return ps_run_file_visit(reader->context, self->file, begin_pass(self, name).text, visit,
                             state);
  PsStream stream = stream_of(reader);
  return ps_stream_visit_runs(reader->context, &stream, name, visit_whole_run,
                              &(WholeRuns){visit, state});
}

static PsStatus list_entries(const PsContext *context, PsOperator *a, const PsSubsample *columns,
                             PsEntryLists *lists) {
  StreamOperator *self = (StreamOperator *)a;
  return ps_stream_list_entries(context, a, self->stream.weighted, read_rows,
                                &(Reader){context, self}, columns, lists);
}

static void free_operator(PsOperator *a) {
  StreamOperator *self = (StreamOperator *)a;
  ps_run_file_free(self->file);
  ps_stream_survey_clear(&self->survey);
  free_part(self->part);
  free(self);
}

PsOperator *ps_stream_operator(PsStream stream, PsShape shape, bool will_multiply,
                               PsStreamCost *cost) {
  static const PsOperatorMethods methods = {multiply,      multiply_columns, sum_rows,
                                            induce,        join_components,  sample_edges,
                                            free_operator, multiply_wide,    list_entries};
  StreamOperator *self = malloc(sizeof *self);
  if (self)
    *self = (StreamOperator){
        {&methods, shape, .by_passes = true}, stream, .cost = cost, .will_multiply = will_multiply};
  if (self && stream.stored) self->tried_file = (self->file = ps_run_file_of_stored(stream.stored));
  return (PsOperator *)self;
}
