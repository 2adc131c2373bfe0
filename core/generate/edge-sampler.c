#include "generate/edge-sampler.h"

#include "generate/boxes.h"
#include "kernels/kernels.h"

#include <stdlib.h>
#include <string.h>

/* In a directed model the tails and the heads are grouped in boxes apart; else `heads` is `tails`.
 */
struct PsEdgeSampler {
  int32_t vertices;
  bool directed;
  int dim;
  PsBoxes tails;
  PsBoxes heads;
  int width;      /* dim, filled up to whole panels */
  double *left;   /* X I(p,q), box by box */
  double *right;  /* X or Y, likewise */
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

/* The lesser of the Cauchy-Schwarz bound and the most that the two boxes allow. */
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
  return fmin(1, fmin(sum, norms) + 1e-13 * norms);
}

static PsStatus prepare(PsEdgeSampler *sampler, const PsEmbedding *model) {
  enum { EDGES_A_BLOCK = 256, MOST_BOXES = 1024 };
  int64_t dim = model->dim, width = sampler->width;
  const double *heads = ps_embedding_row(model, model->directed ? model->vertices : 0);
  int most = (int)fmin(MOST_BOXES,
                       model->dim +
                           sqrt(fmax(rough_edges(model, heads), model->vertices) / EDGES_A_BLOCK));
  PS_TRY(ps_boxes_find(model->positions, model->vertices, model->dim, most, &sampler->tails));
  if (model->directed)
    PS_TRY(ps_boxes_find(heads, model->vertices, model->dim, most, &sampler->heads));
  else
    sampler->heads = sampler->tails;

  sampler->left = ps_alloc_zero(model->vertices * width, sizeof(double));
  sampler->right = ps_alloc_zero(model->vertices * width, sizeof(double));
  if (!sampler->left || !sampler->right) return PS_NO_MEMORY;
  for (int64_t slot = 0; slot < model->vertices; slot++)
    for (int c = 0; c < dim; c++) {
      sampler->left[slot * width + c] =
          ps_embedding_sign(model, c) * model->positions[sampler->tails.order[slot] * dim + c];
      sampler->right[slot * width + c] = heads[sampler->heads.order[slot] * dim + c];
    }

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
  *sampler = (PsEdgeSampler){.vertices = model->vertices,
                             .directed = model->directed,
                             .dim = model->dim,
                             .width = ps_padded_width(model->dim)};
  if (prepare(sampler, model) == PS_OK) return sampler;
  ps_edge_sampler_free(sampler);
  return NULL;
}

void ps_edge_sampler_free(PsEdgeSampler *sampler) {
  if (!sampler) return;
  if (sampler->directed) ps_boxes_clear(&sampler->heads);
  ps_boxes_clear(&sampler->tails);
  free(sampler->left);
  free(sampler->right);
  free(sampler->bounds);
  free(sampler);
}

/* Some vertices of one box, by their slots in the boxes' order. */
typedef struct {
  const int32_t *slots;
  int64_t count;
} Run;

/* One box's share of a draw. Each candidate uses up a skip and a coin. */
typedef struct {
  const PsEdgeSampler *sampler;
  PsRandom random;
  PsEdges edges;
  int64_t candidates;
  int unused; /* of the variates, which are taken from the end */
  double skips[PS_VARIATES], coins[PS_VARIATES];
} Stream;

/* Keeps each candidate, a pair of slots, with its probability over the bound it was drawn at. */
static PsStatus settle(Stream *stream, const int32_t *slots, const double *coins, int count,
                       double bound) {
  const PsEdgeSampler *sampler = stream->sampler;
  double probabilities[PS_VARIATES];
  PS_TRY(ps_edges_reserve(&stream->edges, count));
  ps_kernels()->row_products(sampler->left, sampler->right, sampler->width, slots, count,
                             probabilities);
  const int32_t *tails = sampler->tails.order, *heads = sampler->heads.order;
  int32_t *ends = stream->edges.ends;
  int64_t kept = stream->edges.count;
  for (int64_t k = 0; k < count; k++) {
    int32_t from = tails[slots[2 * k]], to = heads[slots[2 * k + 1]];
    ends[2 * kept] = from;
    ends[2 * kept + 1] = to;
    kept += (bound * coins[-k] < probabilities[k]) & (from != to);
  }
  stream->edges.count = kept;
  stream->candidates += count;
  return PS_OK;
}

/* Draws the pairs of `tails` x `heads`; with `triangle`, only those whose tail is the lesser. */
static PsStatus draw_block(Stream *stream, Run tails, Run heads, double bound, bool triangle) {
  int64_t pairs = tails.count * heads.count, pair = -1;
  if (pairs == 0) return PS_OK;
  double stretch = bound < 1 ? -1 / log1p(-bound) : 0, per_row = 1 / (double)heads.count,
         all = (double)pairs;
  int32_t slots[2 * PS_VARIATES];
  while (pair < pairs) {
    if (stream->unused == 0) {
      ps_kernels()->draw_variates(&stream->random, stream->coins, stream->skips);
      stream->unused = PS_VARIATES;
    }
    int64_t count = 0, unused = stream->unused;
    const double *coins = stream->coins + unused - 1;
    while (unused > 0) {
      double skip = stretch * stream->skips[--unused];
      pair += 1 + (int64_t)(skip < all ? skip : all);
      if (pair >= pairs) break;
      /* Below 2^48 the product is exact, and far quicker than a quotient. */
      int64_t row =
          pairs < INT64_C(1) << 48 ? (int64_t)(((double)pair + 0.5) * per_row) : pair / heads.count;
      int32_t from = tails.slots[row], to = heads.slots[pair - row * heads.count];
      slots[2 * count] = from;
      slots[2 * count + 1] = to;
      count += !triangle | (from < to);
    }
    stream->unused = (int)unused;
    PS_TRY(settle(stream, slots, coins, (int)count, bound));
  }
  return PS_OK;
}

/* The boxes' slots, with the marked ones first in each. */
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

static Run run_of(const Arrangement *arrangement, int g, bool marked) {
  PsBox box = arrangement->boxes->boxes[g];
  int32_t cut = box.begin + arrangement->marked[g];
  return marked ? (Run){arrangement->order + box.begin, cut - box.begin}
                : (Run){arrangement->order + cut, box.end - cut};
}

static PsStatus draw_box(const PsContext *context, Stream *stream, const Arrangement *tails,
                         const Arrangement *heads, int g) {
  const PsEdgeSampler *sampler = stream->sampler;
  for (int h = sampler->directed ? 0 : g; h < sampler->heads.count; h++) {
    double bound = sampler->bounds[(int64_t)g * sampler->heads.count + h];
    if (!(bound > 0)) continue;
    if (h % 16 == 0) PS_TRY(ps_progress(context, NULL, -1));
    bool same = !sampler->directed && g == h;
    PS_TRY(draw_block(stream, run_of(tails, g, true), run_of(heads, h, true), bound, same));
    PS_TRY(draw_block(stream, run_of(tails, g, true), run_of(heads, h, false), bound, false));
    if (!same)
      PS_TRY(draw_block(stream, run_of(tails, g, false), run_of(heads, h, true), bound, false));
  }
  return PS_OK;
}

static PsStatus draw_boxes(const PsContext *context, const PsEdgeSampler *sampler,
                           const Arrangement *tails, const Arrangement *heads, uint64_t seed,
                           PsDraw *draw) {
  int worst = PS_OK;
  int64_t candidates = 0;
#pragma omp parallel for num_threads(context->threads) schedule(dynamic) reduction(max : worst) reduction(+ : candidates)
  for (int g = 0; g < draw->count; g++) {
    if (worst > PS_OK) continue;
    Stream stream = {sampler, {ps_derive(ps_derive(seed, PS_STREAM_EDGES), (uint64_t)g)}};
    worst = ps_progress(context, "drawing edges", (double)g / draw->count);
    if (worst == PS_OK) worst = draw_box(context, &stream, tails, heads, g);
    draw->lists[g] = stream.edges;
    candidates += stream.candidates;
  }
  draw->candidates = candidates;
  return (PsStatus)worst;
}

PsStatus ps_edge_sampler_draw(const PsContext *context, const PsEdgeSampler *sampler,
                              const PsSubsample *touching, uint64_t seed, PsDraw *draw) {
  *draw = (PsDraw){.lists = ps_alloc_zero(sampler->tails.count, sizeof(PsEdges))};
  if (!draw->lists) return PS_NO_MEMORY;
  draw->count = sampler->tails.count;
  bool *marks = touching ? ps_alloc_zero(sampler->vertices, sizeof(bool)) : NULL;
  if (touching && !marks) return PS_NO_MEMORY;
  for (int32_t k = 0; touching && k < touching->size; k++) marks[touching->members[k]] = true;

  Arrangement tails = {0}, heads = {0};
  PsStatus status = arrange(&sampler->tails, sampler->vertices, marks, &tails);
  if (status == PS_OK && sampler->directed)
    status = arrange(&sampler->heads, sampler->vertices, marks, &heads);
  if (status == PS_OK)
    status = draw_boxes(context, sampler, &tails, sampler->directed ? &heads : &tails, seed, draw);
  free(tails.order);
  free(heads.order);
  free(marks);
  return status;
}

void ps_draw_clear(PsDraw *draw) {
  for (int k = 0; k < draw->count; k++) ps_edges_clear(&draw->lists[k]);
  free(draw->lists);
  *draw = (PsDraw){0};
}

PsClipping ps_model_clipping(const PsEmbedding *model) {
  enum { SAMPLE = 1000000 };
  const double slack = 1e-12;
  int64_t n = model->vertices, ordered = n * (n - 1), count = ps_min(ordered, SAMPLE);
  PsClipping clipping = {.pairs = (double)ordered / (model->directed ? 1 : 2),
                         .exact = ordered <= SAMPLE};
  PsRandom random = {ps_derive(0, PS_STREAM_CLIPPING)};
  for (int64_t k = 0; k < count; k++) {
    int64_t pair = clipping.exact ? k : (int64_t)(ps_random_bits(&random) % (uint64_t)ordered);
    int64_t from = pair / (n - 1), to = pair % (n - 1);
    double p = ps_embedding_entry(model, (int32_t)from, (int32_t)(to + (to >= from))),
           share = clipping.pairs / (double)count;
    clipping.below += p < -slack ? share : 0;
    clipping.above += p > 1 + slack ? share : 0;
    clipping.edges += share * fmin(1, fmax(0, p));
  }
  return clipping;
}
