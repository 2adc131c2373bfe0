#include "graph/run-file.h"

#include "base/scratch.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* A piece ends at whichever of these it reaches first, unless it is one long row. */
enum { PIECE_ENTRIES = 48 << 10, PIECE_ROWS = 8 << 10 };

/* Where a piece is. Each run is stored as its three arrays, one after another. */
typedef struct {
  int64_t first_row, rows, entries;
  int64_t offsets_at, targets_at, weights_at; /* in bytes */
  bool ends_run;
} Extent;

struct PsRunFile {
  int descriptor;
  int64_t size;
  int32_t vertices;
  bool directed;
  bool weighted;
  Extent *extents;
  int64_t count, capacity;
  int64_t most_entries; /* in any piece */
  PsStored *stored;     /* if set, it takes the place of all the above */
};

static double expected_bytes(const PsContext *context, const PsStream *stream) {
  double edges = (double)stream->edges / ps_peers_count(&context->peers),
         runs = 1 + edges / (double)ps_stream_run_length(stream),
         rows = (double)ps_shape_order(ps_shape_square(stream->vertices, stream->directed));
  return 2 * edges * (double)(sizeof(int32_t) + (stream->weighted ? sizeof(double) : 0)) +
         runs * rows * sizeof(int64_t);
}

PsRunFile *ps_run_file_new(const PsContext *context, const PsStream *stream) {
  int descriptor = ps_scratch_open();
  if (descriptor < 0) return NULL;
  PsRunFile *file = 2 * expected_bytes(context, stream) <= ps_scratch_room(descriptor)
                        ? malloc(sizeof *file)
                        : NULL;
  if (file)
    *file = (PsRunFile){descriptor, 0, stream->vertices, stream->directed, stream->weighted};
  else
    close(descriptor);
  return file;
}

PsRunFile *ps_run_file_of_stored(PsStored *stored) {
  PsRunFile *file = malloc(sizeof *file);
  if (file) *file = (PsRunFile){.stored = stored};
  return file;
}

void ps_run_file_free(PsRunFile *file) {
  if (!file) return;
  if (!file->stored) close(file->descriptor);
  free(file->extents);
  free(file);
}

static bool add_extent(PsRunFile *file, Extent extent) {
  if (file->count == file->capacity) {
    if (ps_resize(&file->extents, 2 * file->count + 64, sizeof(Extent)) != PS_OK) return false;
    file->capacity = 2 * file->count + 64;
  }
  file->extents[file->count++] = extent;
  file->most_entries = ps_max(file->most_entries, extent.entries);
  return true;
}

bool ps_run_file_add(PsRunFile *file, const PsGraph *run) {
  const int64_t offset_size = sizeof(int64_t), target_size = sizeof(int32_t),
                weight_size = file->weighted ? sizeof(double) : 0;
  int64_t rows = ps_graph_rows(run), entries = ps_graph_entries(run), offsets_at = file->size,
          targets_at = offsets_at + (rows + 1) * offset_size,
          weights_at = targets_at + entries * target_size;
  if (!ps_scratch_write(file->descriptor, run->offsets, (rows + 1) * offset_size, &file->size) ||
      !ps_scratch_write(file->descriptor, run->targets, entries * target_size, &file->size) ||
      !ps_scratch_write(file->descriptor, run->weights, entries * weight_size, &file->size))
    return false;
  for (int64_t first = 0, end = 1; first < rows; first = end++) {
    int64_t entry = run->offsets[first];
    while (end < ps_min(rows, first + PIECE_ROWS) && run->offsets[end + 1] - entry <= PIECE_ENTRIES)
      end++;
    Extent extent = {first,
                     end - first,
                     run->offsets[end] - entry,
                     offsets_at + first * offset_size,
                     targets_at + entry * target_size,
                     weights_at + entry * weight_size,
                     run->offsets[end] == entries};
    if (extent.entries > 0 && !add_extent(file, extent)) return false;
  }
  return true;
}

/* Reads a piece into `room`, a graph whose arrays are large enough for any. */
static PsStatus read_piece(const PsRunFile *file, Extent extent, PsGraph *room, PsRunPiece *piece) {
  if (!ps_scratch_read(file->descriptor, room->offsets,
                       (extent.rows + 1) * (int64_t)sizeof(int64_t), &extent.offsets_at) ||
      !ps_scratch_read(file->descriptor, room->targets, extent.entries * (int64_t)sizeof(int32_t),
                       &extent.targets_at) ||
      !ps_scratch_read(file->descriptor, room->weights,
                       file->weighted ? extent.entries * (int64_t)sizeof(double) : 0,
                       &extent.weights_at))
    return PS_SCRATCH_LOST;
  for (int64_t row = 0, first = room->offsets[0]; row <= extent.rows; row++)
    room->offsets[row] -= first;
  *piece = (PsRunPiece){extent.first_row, extent.rows, ps_graph_sparse(room)};
  return PS_OK;
}

/* Each thread takes the next piece in [begin, end) until there are none. */
static PsStatus visit_run(const PsContext *context, const PsRunFile *file, int64_t begin,
                          int64_t end, PsGraph *rooms, PsVisitPiece visit, void *state) {
  atomic_int outcome = PS_OK;
  _Atomic int64_t next = begin;
#pragma omp parallel for num_threads(ps_team(context, (int)ps_min(end - begin, 2))) schedule(static)
  for (int thread = 0; thread < context->threads; thread++)
    for (int64_t index = next++; index < end && outcome == PS_OK; index = next++) {
      PsRunPiece piece;
      PsStatus status = read_piece(file, file->extents[index], &rooms[thread], &piece);
      if (status == PS_OK) status = visit(&piece, state);
      if (status != PS_OK) outcome = status;
    }
  return (PsStatus)outcome;
}

typedef struct {
  PsVisitPiece visit;
  void *state;
} Visitor;

static PsStatus visit_stored(const PsGraph *graph, int64_t begin, int64_t end, void *state) {
  const Visitor *visitor = state;
  PsRunPiece piece = {begin, end - begin, {graph->offsets + begin, graph->targets, graph->weights}};
  return visitor->visit(&piece, visitor->state);
}

PsStatus ps_run_file_visit(const PsContext *context, const PsRunFile *file, const char *phase,
                           PsVisitPiece visit, void *state) {
  if (file->stored)
    return ps_stored_visit(context, file->stored, NULL, phase, visit_stored,
                           &(Visitor){visit, state});
  PsGraph *rooms = ps_alloc_zero(context->threads, sizeof(PsGraph));
  if (!rooms) return PS_NO_MEMORY;
  PsStatus status = PS_OK;
  for (int thread = 0; status == PS_OK && thread < context->threads; thread++)
    status = ps_graph_init(&rooms[thread], PIECE_ROWS, false, file->weighted, file->most_entries);
  for (int64_t begin = 0, end = 1; status == PS_OK && begin < file->count; begin = end++) {
    while (!file->extents[end - 1].ends_run) end++;
    status = ps_progress(context, phase, (double)begin / (double)file->count);
    if (status == PS_OK) status = visit_run(context, file, begin, end, rooms, visit, state);
  }
  for (int thread = 0; thread < context->threads; thread++) ps_graph_clear(&rooms[thread]);
  free(rooms);
  return status;
}

/* A pass that turns pieces back into lists of edges. */
typedef struct {
  const PsRunFile *file;
  const PsVertexSet *only;
  PsEdges batch;
  PsVisit visit;
  void *state;
} Listing;

static PsStatus list_piece(const PsRunPiece *piece, void *state) {
  Listing *job = state;
  const PsSparse lists = piece->lists;
  int32_t vertices = job->file->vertices, heads = job->file->directed ? vertices : 0;
  int64_t count = 0;
  for (int64_t k = 0; k < ps_min(piece->rows, vertices - piece->first_row); k++) {
    int32_t row = (int32_t)(piece->first_row + k);
    int64_t begin = lists.offsets[k], end = lists.offsets[k + 1];
    if (job->only && !ps_vertex_set_has(job->only, row)) continue;
    for (int64_t entry = begin + ps_lower_bound(lists.targets + begin, end - begin, row);
         entry < end; entry++, count++) {
      job->batch.ends[2 * count] = row;
      job->batch.ends[2 * count + 1] = lists.targets[entry] - heads;
      if (lists.weights) job->batch.weights[count] = lists.weights[entry];
    }
  }
  job->batch.count = count;
  return count > 0 ? job->visit(&job->batch, job->state) : PS_OK;
}

PsStatus ps_run_file_visit_edges(const PsContext *context, const PsRunFile *file,
                                 const PsVertexSet *only, const char *phase, PsVisit visit,
                                 void *state) {
  if (file->stored)
    return ps_stored_visit_edges(context, file->stored, only, false, phase, visit, state);
  PsContext serial = *context;
  serial.threads = 1;
  Listing job = {file, only, {.weighted = file->weighted}, visit, state};
  PsStatus status = ps_edges_reserve(&job.batch, file->most_entries);
  if (status == PS_OK) status = ps_run_file_visit(&serial, file, phase, list_piece, &job);
  ps_edges_clear(&job.batch);
  return status;
}
