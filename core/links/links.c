#include "links/links.h"

#include "base/tasks.h"
#include "embed/embed.h"
#include "linalg/dense.h"
#include "linalg/graph-operator.h"
#include "links/target-index.h"

#include <stdlib.h>

PsStatus ps_links_estimate(const PsContext *context, const PsGraph *graph, PsShape shape,
                           const PsEmbedOptions *options, PsEmbedding *estimate) {
  PsOperator *a = ps_shaped_operator(graph, shape);
  PsFit fit = {0};
  PsStatus status = a ? ps_embed(context, a, options, &fit) : PS_NO_MEMORY;
  *estimate = fit.embedding;
  fit.embedding = (PsEmbedding){0};
  ps_fit_clear(&fit);
  ps_operator_free(a);
  return status;
}

enum { SOURCES = 256 }; /* in a task */

typedef struct {
  const PsEmbedding *embedding;
  const PsGraph *known;
  PsShape shape;
  const int32_t *sources;
  int32_t count;
  int top;
  PsLink *links;
  bool right; /* the side of the sources that are searched; the others are passed over */
  PsTargetIndex index;
} Job;

/* Some of a task's sources. */
typedef struct {
  int count;
  int16_t sources[SOURCES];
} Choice;

typedef struct {
  const Job *job;
  const int32_t *vertices;
  double lengths[SOURCES];
  PsBest best[SOURCES];
  /* For each level of the tree, the sources whose best links the current node might improve. The
   * last element is the same for the whole shell. */
  Choice choices[PS_NODE_LEVELS + 1];
  double *positions; /* of all the sources */
  double *rows;      /* the positions of the sources that are scored against a leaf */
  double *scores;
} Search;

static void score_leaf(Search *search, int64_t leaf) {
  const PsTargetIndex *index = &search->job->index;
  const Choice *chosen = &search->choices[0];
  int64_t dim = index->dim, width = ps_min(PS_LEAF, index->count - leaf * PS_LEAF);
  for (int64_t k = 0; k < chosen->count; k++)
    memcpy(search->rows + k * dim, search->positions + chosen->sources[k] * dim,
           (size_t)dim * sizeof(double));
  ps_dense_multiply(search->rows, index->leaves + leaf * dim * PS_LEAF, chosen->count, (int)dim,
                    PS_LEAF, search->scores);
  for (int64_t k = 0; k < chosen->count; k++) {
    int32_t source = search->vertices[chosen->sources[k]];
    PsBest *best = &search->best[chosen->sources[k]];
    const double *scores = search->scores + k * PS_LEAF;
    double most = -INFINITY;
#pragma omp simd reduction(max : most)
    for (int j = 0; j < PS_LEAF; j++) most = scores[j] > most ? scores[j] : most;
    for (int64_t j = 0; most > best->bar && j < width; j++) {
      int32_t target = index->targets[leaf * PS_LEAF + j].target;
      if (scores[j] > best->bar && target != source &&
          ps_graph_find(search->job->known, source, target) < 0)
        ps_best_offer(best, (PsLink){target, scores[j]});
    }
  }
}

/* Copies from `from` to `to` the sources for which some point in the box could score above their
 * bar. */
static void narrow(const Search *search, const double *box, const Choice *from, Choice *to) {
  int64_t dim = search->job->index.dim;
  to->count = 0;
  for (int k = 0; k < from->count; k++) {
    int16_t source = from->sources[k];
    const double *x = search->positions + source * dim, bar = search->best[source].bar;
    if (search->lengths[source] * box[2 * dim] <= bar) continue;
    double bound = 0;
#pragma omp simd reduction(+ : bound)
    for (int64_t c = 0; c < dim; c++) {
      double high = x[c] * box[c], low = x[c] * box[dim + c];
      bound += high > low ? high : low;
    }
    to->sources[to->count] = source;
    to->count += bound > bar;
  }
}

/* Searches the leaves of a shell in order. At the first leaf of a node, it filters the sources by
 * that node's box, from the largest such node down to the leaf. A node is skipped if no source
 * remains. */
static void search_shell(Search *search, PsShell shell) {
  int top = 0;
  while (top + 1 < PS_NODE_LEVELS && ps_node_leaves(top + 1) <= shell.leaves) top++;
  for (int64_t leaf = shell.first_leaf; leaf < shell.first_leaf + shell.leaves;) {
    int level = top;
    while (leaf % ps_node_leaves(level) != 0) level--;
    for (;; level--) {
      narrow(search, ps_node_box(&search->job->index, level, leaf),
             &search->choices[level == top ? PS_NODE_LEVELS : level + 1], &search->choices[level]);
      if (level == 0 || search->choices[level].count == 0) break;
    }
    if (search->choices[level].count > 0) score_leaf(search, leaf);
    leaf += ps_node_leaves(level);
  }
}

static PsStatus search_some(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  int64_t dim = job->index.dim, first = (int64_t)index * SOURCES;
  Search search = {job, job->sources + first,
                   .positions = ps_alloc(SOURCES * (2 * dim + PS_LEAF), sizeof(double))};
  if (!search.positions) return PS_NO_MEMORY;
  search.rows = search.positions + dim * SOURCES;
  search.scores = search.rows + dim * SOURCES;
  Choice all = {0}, *open = &search.choices[PS_NODE_LEVELS];
  for (int64_t k = 0; k < ps_min(SOURCES, job->count - first); k++) {
    if (ps_is_right(job->shape, search.vertices[k]) != job->right) continue;
    const double *x = ps_embedding_row(job->embedding, search.vertices[k]);
    memcpy(search.positions + k * dim, x, (size_t)dim * sizeof(double));
    search.lengths[k] = sqrt(ps_dot(x, x, dim));
    search.best[k] = ps_best_begin(job->links + (first + k) * job->top, job->top, -INFINITY);
    all.sources[all.count++] = (int16_t)k;
  }
  PsStatus status = PS_OK;
  for (int shell = 0; status == PS_OK && shell < job->index.shell_count; shell++) {
    open->count = 0;
    for (const int16_t *k = all.sources; k < all.sources + all.count; k++)
      if (search.lengths[*k] * job->index.lengths[shell] > search.best[*k].bar)
        open->sources[open->count++] = *k;
    if (open->count == 0) break;
    search_shell(&search, job->index.shells[shell]);
    status = ps_progress(context, NULL, -1);
  }
  for (const int16_t *k = all.sources; k < all.sources + all.count; k++)
    ps_best_finish(&search.best[*k]);
  free(search.positions);
  return status;
}

PsStatus ps_links_top(const PsContext *context, const PsEmbedding *embedding, const PsGraph *known,
                      PsShape shape, PsLinkQuery query, PsLink *links) {
  PsStatus status = PS_OK;
  for (int side = 0; status == PS_OK && side < 2; side++) {
    Job job = {embedding, known, shape, query.sources, query.count, query.top, links, side == 1};
    bool wanted = false;
    for (int32_t k = 0; k < query.count; k++)
      wanted |= ps_is_right(shape, query.sources[k]) == job.right;
    if (!wanted) continue;
    PsTargets targets = ps_targets_of(shape, query.targets, side * shape.left);
    status = ps_target_index_init(context, embedding, targets, &job.index);
    if (status == PS_OK)
      status = ps_tasks_run(context, "scoring pairs", search_some, &job,
                            (int)ps_ceil_div(query.count, SOURCES), 0, NULL);
    ps_target_index_clear(&job.index);
  }
  return status;
}

/* Pairs come in any order, so their rows are prefetched this many pairs ahead. */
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
