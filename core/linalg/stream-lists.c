#include "linalg/stream-lists.h"

#include <stdlib.h>
#include <string.h>

/* The memory allowed for the lists and for the block of the hubs that is built from them. It is
 * BYTES_A_ROW for each row, comparable to the 256 to 768 bytes that the eigensolver's basis takes
 * on the whole graph. LEAST_BYTES are always allowed, as any machine has that much. */
enum { BYTES_A_ROW = 384, LEAST_BYTES = 64 << 20 };

typedef struct {
  PsVertexSet columns;
  /* For each row of this peer's share: */
  int32_t *wanted;  /* its entries in the columns */
  int32_t *lengths; /* all its entries, and then those that are listed so far */
  double *totals;   /* `wanted` summed over all peers; ps_peers_sum takes only doubles */
  PsGraph own;
} Job;

static bool fits(const PsOperator *a, bool weighted, int64_t entries) {
  enum { ENTRY_BYTES = 7, WEIGHT_BYTES = 12 }; /* in the lists and in the block together */
  return entries * (ENTRY_BYTES + (weighted ? WEIGHT_BYTES : 0)) <=
         ps_max(LEAST_BYTES, BYTES_A_ROW * ps_operator_order(a));
}

static PsStatus count_piece(const PsRunPiece *piece, void *state) {
  const Job *job = state;
  const PsSparse lists = piece->lists;
  for (int64_t k = 0; k < piece->rows; k++) {
    int32_t count = 0;
    for (int64_t entry = lists.offsets[k]; entry < lists.offsets[k + 1]; entry++)
      count += ps_vertex_set_has(&job->columns, lists.targets[entry]);
    job->wanted[piece->first_row + k] += count;
    job->lengths[piece->first_row + k] += (int32_t)(lists.offsets[k + 1] - lists.offsets[k]);
  }
  return PS_OK;
}

static PsStatus list_piece(const PsRunPiece *piece, void *state) {
  const Job *job = state;
  const PsSparse lists = piece->lists;
  for (int64_t k = 0, row = piece->first_row; k < piece->rows; k++, row++) {
    int64_t at = job->own.offsets[row] + job->lengths[row], end = job->own.offsets[row + 1];
    bool all = job->totals[row] == 0;
    for (int64_t entry = lists.offsets[k]; entry < lists.offsets[k + 1] && at < end; entry++) {
      job->own.targets[at] = lists.targets[entry];
      if (lists.weights) job->own.weights[at] = lists.weights[entry];
      at += all | ps_vertex_set_has(&job->columns, lists.targets[entry]);
    }
    job->lengths[row] = (int32_t)(at - job->own.offsets[row]);
  }
  return PS_OK;
}

/* Appends each row of `part` to that of `whole`, which has lengths[row] entries so far. */
static void append_rows(const PsGraph *part, int32_t *lengths, PsGraph *whole) {
  for (int64_t row = 0; row < ps_graph_rows(part); row++) {
    int64_t at = whole->offsets[row] + lengths[row], from = part->offsets[row];
    size_t count = (size_t)ps_graph_length(part, row);
    memcpy(whole->targets + at, part->targets + from, count * sizeof(int32_t));
    if (part->weights) memcpy(whole->weights + at, part->weights + from, count * sizeof(double));
    lengths[row] += (int32_t)count;
  }
}

/* Joins the lists of all peers, in their order. */
static PsStatus gather(const PsPeers *peers, const PsOperator *a, const Job *job, int64_t entries,
                       PsGraph *whole) {
  const PsGraph *own = &job->own;
  int64_t rows = ps_graph_rows(own);
  PS_TRY(ps_graph_init(whole, own->vertices, own->directed, own->weights, entries));
  for (int64_t row = 0; row < rows; row++) {
    int64_t length = job->totals[row] > 0 ? (int64_t)job->totals[row] : ps_row_length(a->sums, row);
    whole->offsets[row + 1] = whole->offsets[row] + length;
    job->lengths[row] = 0;
  }
  for (int from = 0; from < peers->count; from++) {
    int64_t count = ps_peers_number(peers, from, ps_graph_entries(own));
    PsGraph other = {0};
    if (from != peers->index)
      PS_TRY(ps_graph_init(&other, own->vertices, own->directed, own->weights, count));
    const PsGraph *part = from == peers->index ? own : &other;
    ps_peers_share(peers, from, part->offsets, (rows + 1) * (int64_t)sizeof(int64_t));
    ps_peers_share(peers, from, part->targets, count * (int64_t)sizeof(int32_t));
    if (part->weights) ps_peers_share(peers, from, part->weights, count * (int64_t)sizeof(double));
    append_rows(part, job->lengths, whole);
    ps_graph_clear(&other);
  }
  return PS_OK;
}

static PsStatus make_lists(const PsContext *context, const PsOperator *a, bool weighted,
                           PsPassOverRows pass, void *source, Job *job, PsGraph *lists) {
  int64_t rows = ps_operator_order(a), entries = 0, own_entries = 0;
  PS_TRY(pass(source, "counting the edges of the hubs", count_piece, job));
  for (int64_t row = 0; row < rows; row++) job->totals[row] = job->wanted[row];
  ps_peers_sum(&context->peers, job->totals, rows);
  for (int64_t row = 0; row < rows; row++) {
    if (job->totals[row] == 0) job->wanted[row] = job->lengths[row];
    entries += job->totals[row] > 0 ? (int64_t)job->totals[row] : ps_row_length(a->sums, row);
    own_entries += job->wanted[row];
    job->lengths[row] = 0;
  }
  if (!fits(a, weighted, entries)) return PS_OK;
  PS_TRY(ps_graph_init(&job->own, a->shape.vertices, a->shape.kind == PS_DIRECTED, weighted,
                       own_entries));
  for (int64_t row = 0; row < rows; row++)
    job->own.offsets[row + 1] = job->own.offsets[row] + job->wanted[row];
  PS_TRY(pass(source, "reading the edges of the hubs", list_piece, job));
  for (int64_t row = 0; row < rows; row++)
    if (job->lengths[row] != job->wanted[row]) return PS_SCRATCH_LOST; /* the two passes disagree */
  if (context->peers.count > 1) return gather(&context->peers, a, job, entries, lists);
  *lists = job->own;
  job->own = (PsGraph){0};
  return PS_OK;
}

PsStatus ps_stream_list_entries(const PsContext *context, const PsOperator *a, bool weighted,
                                PsPassOverRows pass, void *source, const PsSubsample *columns,
                                PsEntryLists *lists) {
  int64_t rows = ps_operator_order(a), entries = 0;
  *lists = (PsEntryLists){.owned = true};
  for (int32_t k = 0; k < columns->size; k++)
    entries += ps_row_length(a->sums, columns->members[k]);
  if (!fits(a, weighted, entries)) return PS_OK;
  Job job = {.wanted = ps_alloc_zero(rows, sizeof(int32_t)),
             .lengths = ps_alloc_zero(rows, sizeof(int32_t)),
             .totals = ps_alloc(rows, sizeof(double))};
  PsStatus status =
      job.wanted && job.lengths && job.totals
          ? ps_vertex_set_init(&job.columns, (int32_t)rows, columns->members, columns->size)
          : PS_NO_MEMORY;
  if (status == PS_OK) status = make_lists(context, a, weighted, pass, source, &job, &lists->graph);
  lists->graph.unsorted = true;
  ps_vertex_set_clear(&job.columns);
  ps_graph_clear(&job.own);
  free(job.wanted);
  free(job.lengths);
  free(job.totals);
  return status;
}
