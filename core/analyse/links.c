#include "analyse/links.h"

#include "base/tasks.h"
#include "linalg/dense.h"

#include <math.h>
#include <stdlib.h>

/* Scores are computed in blocks of this size, which stay in the cache. A task is a block of
 * sources. */
enum { SOURCES = 32, TARGETS = 512 };

typedef struct {
  const PsEmbedding *embedding;
  const PsGraph *known;
  const int32_t *sources;
  int32_t count;
  int top;
  PsLink *links;
  int32_t target_count;
  PsLink *targets; /* each with its norm, the largest first */
  double *blocks;  /* their positions with the signs applied, each block of targets transposed */
} Job;

static int by_falling_score(const void *a, const void *b) {
  const PsLink *x = a, *y = b;
  return x->score != y->score ? (x->score < y->score) - (x->score > y->score)
                              : x->target - y->target;
}

/* Puts a link in its place among a source's best, unless it is a loop or a known edge. It must
 * score above the last of them. */
static void offer(const Job *job, int32_t source, PsLink link, PsLink *best) {
  if (link.target == source || ps_graph_find(job->known, source, link.target) >= 0) return;
  int at = job->top - 1;
  for (; at > 0 && best[at - 1].score < link.score; at--) best[at] = best[at - 1];
  best[at] = link;
}

/* Finds the links of one block of sources. By Cauchy-Schwarz no score exceeds the product of the
 * two norms, so the search ends when that is too little for every source. */
static PsStatus search(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  int64_t dim = job->embedding->dim, vertices = job->target_count, first = (int64_t)index * SOURCES,
          count = ps_min(SOURCES, job->count - first);
  double *left = ps_alloc(SOURCES * (dim + TARGETS), sizeof(double));
  if (!left) return PS_NO_MEMORY;
  double *scores = left + SOURCES * dim;
  PsLink *links = job->links + first * job->top;
  for (int64_t k = 0; k < count * dim; k++)
    left[k] = ps_embedding_row(job->embedding, job->sources[first + k / dim])[k % dim];
  for (int64_t k = 0; k < count * job->top; k++) links[k] = (PsLink){-1, -INFINITY};

  bool may_improve = true;
  for (int64_t start = 0; may_improve && start < vertices; start += TARGETS) {
    int64_t width = ps_min(TARGETS, vertices - start);
    ps_dense_multiply(left, job->blocks + start * dim, count, (int)dim, TARGETS, scores);
    may_improve = false;
    for (int64_t k = 0; k < count; k++) {
      PsLink *best = links + k * job->top, *worst = best + job->top - 1;
      for (int64_t j = 0; j < width; j++)
        if (scores[k * TARGETS + j] > worst->score)
          offer(job, job->sources[first + k],
                (PsLink){job->targets[start + j].target, scores[k * TARGETS + j]}, best);
      may_improve = may_improve || sqrt(ps_dot(left + k * dim, left + k * dim, dim)) *
                                           job->targets[start + width - 1].score >
                                       worst->score;
    }
  }
  free(left);
  return PS_OK;
}

PsStatus ps_links_top(const PsContext *context, const PsEmbedding *embedding, const PsGraph *known,
                      const int32_t *sources, int32_t count, PsTargets targets, int top,
                      PsLink *links) {
  int64_t dim = embedding->dim, vertices = targets.count;
  const double *heads = ps_embedding_row(embedding, embedding->directed ? embedding->vertices : 0);
  Job job = {embedding,
             known,
             sources,
             count,
             top,
             links,
             targets.count,
             ps_alloc(vertices, sizeof(PsLink)),
             ps_alloc_zero(ps_ceil_div(vertices, TARGETS) * TARGETS * dim, sizeof(double))};
  PsStatus status = job.targets && job.blocks ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    for (int32_t v = targets.first; v < targets.first + targets.count; v++)
      job.targets[v - targets.first] =
          (PsLink){v, sqrt(ps_dot(heads + v * dim, heads + v * dim, dim))};
    qsort(job.targets, (size_t)vertices, sizeof(PsLink), by_falling_score);
    for (int64_t k = 0; k < vertices; k++)
      for (int c = 0; c < dim; c++)
        job.blocks[(k / TARGETS * dim + c) * TARGETS + k % TARGETS] =
            ps_embedding_sign(embedding, c) * heads[job.targets[k].target * dim + c];
    status = ps_tasks_run(context, "scoring pairs", search, &job, (int)ps_ceil_div(count, SOURCES),
                          0, NULL);
  }
  free(job.targets);
  free(job.blocks);
  return status;
}
