#include "analyse/links.h"

#include "analyse/target-index.h"
#include "base/tasks.h"
#include "linalg/dense.h"

#include <stdlib.h>

/* A task takes this many sources. It bounds this many leaves at once. */
enum { SOURCES = 256, LEAVES = 64 };

typedef struct {
  const PsEmbedding *embedding;
  const PsGraph *known;
  PsShape shape;
  const int32_t *sources;
  int32_t count;
  int top;
  PsLink *links;
  PsTargets targets; /* sources with other targets are passed over */
  PsTargetIndex index;
} Job;

/* One task's sources that may still find better links. */
typedef struct {
  int count;
  struct {
    int32_t vertex;
    double length;
    PsBest best;
  } sources[SOURCES];
  double *parts;  /* a column for each: its positive coordinates, and then its negative ones */
  double *bounds; /* a row for each leaf */
  double *rows;   /* the positions of those that a leaf may serve */
  double *scores;
} Search;

static void score_leaf(const Job *job, Search *search, int64_t leaf, const double *bounds) {
  const PsTargetIndex *index = &job->index;
  int64_t dim = index->dim, width = ps_min(PS_LEAF, index->count - leaf * PS_LEAF), count = 0;
  int chosen[SOURCES];
  for (int k = 0; k < search->count; k++) {
    double bar = search->sources[k].best.bar;
    chosen[count] = k;
    count += (bounds[k] > bar) & (search->sources[k].length * index->lengths[leaf] > bar);
  }
  if (count == 0) return;
  for (int64_t k = 0; k < count; k++)
    memcpy(search->rows + k * dim,
           ps_embedding_row(job->embedding, search->sources[chosen[k]].vertex),
           (size_t)dim * sizeof(double));
  ps_dense_multiply(search->rows, index->leaves + leaf * dim * PS_LEAF, count, (int)dim, PS_LEAF,
                    search->scores);
  for (int64_t k = 0; k < count; k++) {
    int32_t source = search->sources[chosen[k]].vertex;
    PsBest *best = &search->sources[chosen[k]].best;
    const double *scores = search->scores + k * PS_LEAF;
    double most = -INFINITY;
#pragma omp simd reduction(max : most)
    for (int j = 0; j < PS_LEAF; j++) most = scores[j] > most ? scores[j] : most;
    for (int64_t j = 0; most > best->bar && j < width; j++) {
      int32_t target = index->targets[leaf * PS_LEAF + j].target;
      if (scores[j] > best->bar && target != source &&
          ps_graph_find(job->known, source, target) < 0)
        ps_best_offer(best, (PsLink){target, scores[j]});
    }
  }
}

static void finish_source(PsBest best) {
  qsort(best.links, (size_t)best.count, sizeof(PsLink), ps_links_by_score);
  for (int k = best.count; k < best.room; k++) best.links[k] = (PsLink){-1, -INFINITY};
}

/* Finishes the sources that no position of this length can serve, and lays out the others. */
static void drop_finished(const Job *job, Search *search, double length) {
  int64_t dim = job->index.dim, kept = 0;
  for (int k = 0; k < search->count; k++)
    if (search->sources[k].length * length > search->sources[k].best.bar)
      search->sources[kept++] = search->sources[k];
    else
      finish_source(search->sources[k].best);
  search->count = (int)kept;
  for (int64_t k = 0; k < kept; k++)
    for (int64_t c = 0; c < dim; c++) {
      double value = ps_embedding_row(job->embedding, search->sources[k].vertex)[c];
      search->parts[c * kept + k] = value > 0 ? value : 0;
      search->parts[(dim + c) * kept + k] = value < 0 ? value : 0;
    }
}

static PsStatus search_shell(const PsContext *context, const Job *job, Search *search,
                             PsShell shell) {
  int64_t dim = job->index.dim, end = shell.first_leaf + shell.leaves;
  drop_finished(job, search, shell.length);
  for (int64_t first = shell.first_leaf; search->count > 0 && first < end; first += LEAVES) {
    int64_t count = ps_min(LEAVES, end - first);
    ps_dense_multiply(job->index.boxes + first * 2 * dim, search->parts, count, 2 * (int)dim,
                      search->count, search->bounds);
    for (int64_t k = 0; k < count; k++)
      score_leaf(job, search, first + k, search->bounds + k * search->count);
    PS_TRY(ps_progress(context, NULL, -1));
  }
  return PS_OK;
}

static PsStatus search_some(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  int64_t dim = job->index.dim, end = ps_min(job->count, (index + 1L) * SOURCES);
  Search search = {.parts = ps_alloc(SOURCES * (3 * dim + LEAVES + PS_LEAF), sizeof(double))};
  if (!search.parts) return PS_NO_MEMORY;
  search.rows = search.parts + 2 * dim * SOURCES;
  search.bounds = search.rows + dim * SOURCES;
  search.scores = search.bounds + (int64_t)LEAVES * SOURCES;
  for (int64_t k = (int64_t)index * SOURCES; k < end; k++) {
    const double *x = ps_embedding_row(job->embedding, job->sources[k]);
    if (ps_targets_of(job->shape, job->sources[k]).first != job->targets.first) continue;
    search.sources[search.count].vertex = job->sources[k];
    search.sources[search.count].length = sqrt(ps_dot(x, x, dim));
    search.sources[search.count++].best =
        ps_best_begin(job->links + k * job->top, job->top, -INFINITY);
  }
  PsStatus status = PS_OK;
  for (int k = 0; status == PS_OK && search.count > 0 && k < job->index.shell_count; k++)
    status = search_shell(context, job, &search, job->index.shells[k]);
  for (int k = 0; k < search.count; k++) finish_source(search.sources[k].best);
  free(search.parts);
  return status;
}

PsStatus ps_links_top(const PsContext *context, const PsEmbedding *embedding, const PsGraph *known,
                      PsShape shape, const int32_t *sources, int32_t count, int top,
                      PsLink *links) {
  PsStatus status = PS_OK;
  for (int side = 0; status == PS_OK && side < (shape.kind == PS_RECTANGULAR ? 2 : 1); side++) {
    Job job = {embedding, known, shape, sources,
               count,     top,   links, ps_targets_of(shape, side * shape.left)};
    bool wanted = false;
    for (int32_t k = 0; k < count; k++)
      wanted |= ps_targets_of(shape, sources[k]).first == job.targets.first;
    if (wanted) status = ps_target_index_init(context, embedding, job.targets, &job.index);
    if (wanted && status == PS_OK)
      status = ps_tasks_run(context, "scoring pairs", search_some, &job,
                            (int)ps_ceil_div(count, SOURCES), 0, NULL);
    ps_target_index_clear(&job.index);
  }
  return status;
}

/* Pairs come in any order, so their rows are asked for this many pairs early. */
enum { AHEAD = 8 };

static void prefetch_row(const PsEmbedding *embedding, int64_t row) {
  enum { LINE = 8 };
  for (int c = 0; c < embedding->dim + LINE - 1; c += LINE)
    __builtin_prefetch(ps_embedding_row(embedding, row) + ps_min(c, embedding->dim - 1));
}

void ps_links_score(const PsContext *context, const PsEmbedding *embedding, const int32_t *sources,
                    const int32_t *targets, int64_t count, double *scores) {
  int64_t heads = embedding->directed ? embedding->vertices : 0;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, count)))             \
    schedule(static)
  for (int64_t k = 0; k < count; k++) {
    int64_t next = ps_min(k + AHEAD, count - 1);
    prefetch_row(embedding, ps_max(0, sources[next]));
    prefetch_row(embedding, heads + ps_max(0, targets[next]));
    scores[k] = sources[k] < 0 || targets[k] < 0
                    ? NAN
                    : ps_embedding_entry(embedding, sources[k], targets[k]);
  }
}

void ps_links_find(const PsContext *context, const PsGraph *graph, const int32_t *sources,
                   const int32_t *targets, int64_t count, uint8_t *present) {
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, count)))             \
    schedule(static)
  for (int64_t k = 0; k < count; k++) {
    __builtin_prefetch(graph->offsets + ps_max(0, sources[ps_min(k + 2L * AHEAD, count - 1)]));
    __builtin_prefetch(graph->targets +
                       graph->offsets[ps_max(0, sources[ps_min(k + AHEAD, count - 1)])]);
    present[k] =
        sources[k] >= 0 && targets[k] >= 0 && ps_graph_find(graph, sources[k], targets[k]) >= 0;
  }
}
