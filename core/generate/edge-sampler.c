#include "generate/edge-sampler.h"

#include "generate/boxes.h"
#include "generate/candidates.h"

#include <stdlib.h>
#include <string.h>

/* In a directed model, the tails and the heads have separate boxes. Otherwise `heads` is the same
 * as `tails`. */
struct PsEdgeSampler {
  int32_t vertices;
  bool directed;
  int dim;
  PsBoxes tails;
  PsBoxes heads;
  PsEnds left;    /* X I(p,q), box by box */
  PsEnds right;   /* X or Y, likewise */
  double *bounds; /* tails.count x heads.count */
};

/* The sum of all entries: the edges to expect, were nothing clipped. */
static double rough_edges(const PsEmbedding *model, const double *heads) {
  double total = 0;
  for (int c = 0; c < model->dim; c++) {
    double left = 0, right = 0;
    for (int64_t row = 0; row < model->vertices; row++) {
      left += model->positions[row * model->dim + c];
      right += heads[row * model->dim + c];
    }
    total += ps_embedding_sign(model, c) * left * right;
  }
  return total / 2;
}

/* An upper bound on the probabilities between tail box g and head box h. It is the lesser of the
 * Cauchy-Schwarz bound and the bound from the boxes' corners. */
static double bound_between(const PsEdgeSampler *sampler, const PsEmbedding *model, int64_t g,
                            int64_t h) {
  const PsBoxes *tails = &sampler->tails, *heads = &sampler->heads;
  double sum = 0, norms = tails->boxes[g].norm * heads->boxes[h].norm;
  for (int c = 0; c < sampler->dim; c++) {
    double sign = ps_embedding_sign(model, c);
    double a = sign * tails->low[g * sampler->dim + c],
           b = sign * tails->high[g * sampler->dim + c];
    double x = heads->low[h * sampler->dim + c], y = heads->high[h * sampler->dim + c];
    sum += fmax(fmax(a * x, a * y), fmax(b * x, b * y));
  }
  const double rounding = 1e-13; /* more than the relative error of any product */
  return fmin(1, fmin(sum, norms) + rounding * norms);
}

static PsStatus prepare(PsEdgeSampler *sampler, const PsEmbedding *model) {
  /* More boxes give tighter bounds, but each pair of them has a fixed cost. */
  enum { EDGES_A_BLOCK = 256, MOST_BOXES = 1024 };
  const double *heads = ps_embedding_row(model, model->directed ? model->vertices : 0);
  int most = (int)fmin(MOST_BOXES,
                       model->dim +
                           sqrt(fmax(rough_edges(model, heads), model->vertices) / EDGES_A_BLOCK));
  PS_TRY(ps_boxes_find(model->positions, model->vertices, model->dim, most, &sampler->tails));
  if (model->directed)
    PS_TRY(ps_boxes_find(heads, model->vertices, model->dim, most, &sampler->heads));
  else
    sampler->heads = sampler->tails;

  PS_TRY(ps_ends_init(&sampler->left, model->positions, model->vertices, model->dim,
                      model->positive, &sampler->tails));
  PS_TRY(ps_ends_init(&sampler->right, heads, model->vertices, model->dim, model->dim,
                      &sampler->heads));

  sampler->bounds = ps_alloc((int64_t)sampler->tails.count * sampler->heads.count, sizeof(double));
  if (!sampler->bounds) return PS_NO_MEMORY;
  for (int64_t g = 0; g < sampler->tails.count; g++)
    for (int64_t h = 0; h < sampler->heads.count; h++)
      sampler->bounds[g * sampler->heads.count + h] = bound_between(sampler, model, g, h);
  return PS_OK;
}

PsEdgeSampler *ps_edge_sampler_new(const PsEmbedding *model) {
  PsEdgeSampler *sampler = malloc(sizeof *sampler);
  if (!sampler) return NULL;
  *sampler = (PsEdgeSampler){model->vertices, model->directed, model->dim};
  if (prepare(sampler, model) == PS_OK) return sampler;
  ps_edge_sampler_free(sampler);
  return NULL;
}

void ps_edge_sampler_free(PsEdgeSampler *sampler) {
  if (!sampler) return;
  if (sampler->directed) ps_boxes_clear(&sampler->heads);
  ps_boxes_clear(&sampler->tails);
  ps_ends_clear(&sampler->left);
  ps_ends_clear(&sampler->right);
  free(sampler->bounds);
  free(sampler);
}

/* The slots of each box, reordered so that the marked vertices come first. Marked vertices are
 * those that the drawn edges must touch. */
typedef struct {
  const PsBoxes *boxes;
  int32_t *order;
  int32_t *marked; /* how many, for each box */
} Arrangement;

static PsStatus arrange(const PsBoxes *boxes, int32_t vertices, const bool *marks,
                        Arrangement *out) {
  *out = (Arrangement){boxes, ps_alloc((int64_t)vertices + boxes->count, sizeof(int32_t)), NULL};
  if (!out->order) return PS_NO_MEMORY;
  out->marked = out->order + vertices;
  for (int g = 0; g < boxes->count; g++) {
    PsBox box = boxes->boxes[g];
    int32_t front = box.begin, back = box.end;
    for (int32_t k = box.begin; k < box.end; k++)
      out->order[!marks || marks[boxes->order[k]] ? front++ : --back] = k;
    out->marked[g] = front - box.begin;
  }
  return PS_OK;
}

static PsSlots slots_of(const Arrangement *arrangement, int g, bool marked) {
  PsBox box = arrangement->boxes->boxes[g];
  int32_t cut = box.begin + arrangement->marked[g];
  return marked ? (PsSlots){arrangement->order + box.begin, cut - box.begin}
                : (PsSlots){arrangement->order + cut, box.end - cut};
}

typedef struct {
  const PsContext *context;
  const PsEdgeSampler *sampler;
  Arrangement tails;
  Arrangement heads;
  uint64_t seed;
} Job;

/* Draws the pairs from box g to box h that have a marked end, into a list of each kind. */
static PsStatus draw_between(const Job *job, int g, int h, PsBlockSampler *blocks, PsEdges *lists) {
  const PsEdgeSampler *sampler = job->sampler;
  double bound = sampler->bounds[(int64_t)g * sampler->heads.count + h],
         norms = sampler->tails.boxes[g].norm * sampler->heads.boxes[h].norm;
  bool same = !sampler->directed && g == h;
  for (int kind = 0; bound > 0 && kind < PS_DRAW_KINDS; kind++) {
    if (same && kind == PS_DRAW_HEAD_ONLY) continue; /* the same pairs as the kind before */
    PsBlock block = {slots_of(&job->tails, g, kind != PS_DRAW_HEAD_ONLY),
                     slots_of(&job->heads, h, kind != PS_DRAW_TAIL_ONLY), bound, norms,
                     same && kind == PS_DRAW_BOTH_ENDS};
    PS_TRY(ps_block_draw(blocks, &block, &lists[kind]));
  }
  return PS_OK;
}

/* Tail boxes are processed in groups, so that a head box is fetched into the cache once for the
 * whole group. Each tail box has its own random stream. Groups are kept small enough that there are
 * several for threads to share. */
enum { MOST_IN_GROUP = 8, LEAST_GROUPS = 12 };

static int group_size(const PsEdgeSampler *sampler) {
  return (int)ps_max(1, ps_min(MOST_IN_GROUP, sampler->tails.count / LEAST_GROUPS));
}

static PsStatus draw_group(const Job *job, int group, PsEdges *lists, int64_t *candidates) {
  enum { BOXES_A_POLL = 8 };
  const PsEdgeSampler *sampler = job->sampler;
  int first = group * group_size(sampler),
      count = (int)ps_min(group_size(sampler), sampler->tails.count - first);
  PsBlockSampler blocks[MOST_IN_GROUP];
  for (int k = 0; k < count; k++)
    blocks[k] = (PsBlockSampler){&sampler->left,
                                 &sampler->right,
                                 {ps_derive(job->seed, (uint64_t)first + (uint64_t)k)},
                                 sampler->dim};
  for (int h = sampler->directed ? 0 : first; h < sampler->heads.count; h++) {
    if (h % BOXES_A_POLL == 0) PS_TRY(ps_progress(job->context, NULL, -1));
    for (int k = 0; k < count && (sampler->directed || first + k <= h); k++)
      PS_TRY(draw_between(job, first + k, h, &blocks[k], lists));
  }
  for (int k = 0; k < count; k++) *candidates += blocks[k].candidates;
  return PS_OK;
}

static PsStatus draw_groups(const Job *job, PsDraw *draw) {
  int worst = PS_OK, groups = draw->count / PS_DRAW_KINDS;
  int64_t candidates = 0;
#pragma omp parallel for num_threads(job->context->threads) schedule(dynamic) reduction(max : worst) reduction(+ : candidates)
  for (int group = 0; group < groups; group++) {
    if (worst > PS_OK) continue;
    PsEdges lists[PS_DRAW_KINDS] = {0}; /* local while they grow, to avoid false sharing */
    worst = ps_progress(job->context, "drawing edges", (double)group / groups);
    if (worst == PS_OK) worst = draw_group(job, group, lists, &candidates);
    memcpy(draw->lists + (int64_t)group * PS_DRAW_KINDS, lists, sizeof lists);
  }
  draw->candidates = candidates;
  return (PsStatus)worst;
}

PsStatus ps_edge_sampler_draw(const PsContext *context, const PsEdgeSampler *sampler,
                              const PsSubsample *touching, uint64_t seed, PsDraw *draw) {
  int count = PS_DRAW_KINDS * (int)ps_ceil_div(sampler->tails.count, group_size(sampler));
  *draw = (PsDraw){.lists = ps_alloc_zero(count, sizeof(PsEdges))};
  if (!draw->lists) return PS_NO_MEMORY;
  draw->count = count;
  bool *marks = touching ? ps_alloc_zero(sampler->vertices, sizeof(bool)) : NULL;
  if (touching && !marks) return PS_NO_MEMORY;
  for (int32_t k = 0; touching && k < touching->size; k++) marks[touching->members[k]] = true;

  Job job = {context, sampler, .seed = ps_derive(seed, PS_STREAM_EDGES)};
  PsStatus status = arrange(&sampler->tails, sampler->vertices, marks, &job.tails);
  job.heads = job.tails;
  if (status == PS_OK && sampler->directed)
    status = arrange(&sampler->heads, sampler->vertices, marks, &job.heads);
  if (status == PS_OK) status = draw_groups(&job, draw);
  if (job.heads.order != job.tails.order) free(job.heads.order);
  free(job.tails.order);
  free(marks);
  return status;
}

void ps_draw_clear(PsDraw *draw) {
  for (int k = 0; k < draw->count; k++) ps_edges_clear(&draw->lists[k]);
  free(draw->lists);
  *draw = (PsDraw){0};
}
