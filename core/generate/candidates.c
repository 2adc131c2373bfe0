#include "generate/candidates.h"

#include <stdlib.h>

/* The integer that a box's norm is scaled to. The inner product of two rounded rows then fits in 32
 * bits, with one to spare. */
static const double FULL_SCALE = INT16_MAX;

static int64_t rounded_width(int dim) {
  return ps_ceil_div(dim, PS_SHORT_VECTOR) * PS_SHORT_VECTOR;
}

PsStatus ps_ends_init(PsEnds *ends, const double *positions, int32_t count, int dim, int positive,
                      const PsBoxes *boxes) {
  int64_t width = rounded_width(dim);
  *ends = (PsEnds){boxes->order, ps_alloc((int64_t)count * dim, sizeof(double)),
                   ps_alloc_zero(count * width, sizeof(int16_t))};
  if (!ends->exact || !ends->rounded) return PS_NO_MEMORY;
  for (const PsBox *box = boxes->boxes; box < boxes->boxes + boxes->count; box++)
    for (int64_t slot = box->begin; slot < box->end; slot++)
      for (int c = 0; c < dim; c++) {
        double value = (c < positive ? 1 : -1) * positions[(int64_t)boxes->order[slot] * dim + c],
               share = box->norm > 0 ? value / box->norm : 0;
        ends->exact[slot * dim + c] = value;
        ends->rounded[slot * width + c] = (int16_t)lrint(FULL_SCALE * fmax(-1, fmin(1, share)));
      }
  return PS_OK;
}

void ps_ends_clear(PsEnds *ends) {
  free(ends->exact);
  free(ends->rounded);
  *ends = (PsEnds){0};
}

/* Candidates, each a pair of slots. There is room to pad the list to whole SIMD vectors. */
typedef struct {
  int count;
  int32_t slots[2 * (PS_VARIATES + PS_SCREEN_STEP)];
} Batch;

/* A division is computed as (number * (2^SHIFT / divisor + 1)) >> SHIFT, which is far quicker. That
 * is exact if the number times the divisor is below 2^SHIFT, and the quotient is below 2^(63 -
 * SHIFT). */
enum { SHIFT = 44 };

static bool quotients_fit(const PsBlock *block) {
  double tails = (double)block->tails.count, heads = (double)block->heads.count;
  return tails * heads * heads < ldexp(1, SHIFT) && tails < ldexp(1, 63 - SHIFT);
}

/* Collects candidates by geometric skips from the pair numbered `pair`, until the block ends or the
 * variates run out. Returns the number of the pair that it reached. It also prefetches the
 * candidates' rows. */
static inline int64_t skip_on(PsBlockSampler *sampler, const PsBlock *block, bool by_shift,
                              double stretch, int64_t pair, Batch *restrict batch) {
  const PsSlots tails = block->tails, heads = block->heads;
  int64_t pairs = tails.count * heads.count, unused = sampler->unused,
          inverse = (INT64_C(1) << SHIFT) / heads.count + 1;
  double all = (double)pairs;
  const int16_t *left = sampler->tails->rounded, *right = sampler->heads->rounded;
  int64_t width = rounded_width(sampler->dim);
  int32_t *slots = batch->slots;
  while (unused > 0) {
    double skip = stretch * sampler->skips[PS_VARIATES - unused--];
    pair += 1 + (int64_t)(skip < all ? skip : all);
    if (pair >= pairs) break;
    int64_t row = by_shift ? pair * inverse >> SHIFT : pair / heads.count;
    int32_t tail = *slots++ = tails.slots[row],
            head = *slots++ = heads.slots[pair - row * heads.count];
    __builtin_prefetch(left + tail * width);
    __builtin_prefetch(right + head * width);
  }
  batch->count = (int)(slots - batch->slots) / 2;
  sampler->unused = (int)unused;
  return pair;
}

static void keep_triangle(Batch *batch) {
  int64_t kept = 0;
  for (int64_t k = 0; k < batch->count; k++) {
    int32_t tail = batch->slots[2 * k], head = batch->slots[2 * k + 1];
    batch->slots[2 * kept] = tail;
    batch->slots[2 * kept + 1] = head;
    kept += tail < head;
  }
  batch->count = (int)kept;
}

static double exact_probability(const PsBlockSampler *sampler, const int32_t *slots) {
  int64_t dim = sampler->dim;
  return ps_dot(sampler->tails->exact + slots[0] * dim, sampler->heads->exact + slots[1] * dim,
                dim);
}

/* Keeps each candidate whose probability exceeds the bound times its coin, a uniform variate. The
 * rounded rows decide nearly all candidates. If a probability is within the rounding error of its
 * threshold, it is computed again exactly. */
static PsStatus keep_edges(PsBlockSampler *sampler, const PsBlock *block, Batch *batch,
                           const double *coins, PsEdges *edges) {
  enum { WORD = 64 };
  /* A bound on the error of an inner product. Rounding moves each of the two rows by up to sqrt(d)
   * / 2. The extra 1 covers the arithmetic in floats. */
  float error = (float)((sqrt(sampler->dim) + 1) * FULL_SCALE), margins[WORD];
  PsScreen screen = {sampler->tails->rounded, sampler->heads->rounded, rounded_width(sampler->dim),
                     (float)(block->bound / block->norms * FULL_SCALE * FULL_SCALE), error};
  PS_TRY(ps_edges_reserve(edges, batch->count));
  memset(batch->slots + 2L * batch->count, 0, sizeof(int32_t[2 * PS_SCREEN_STEP]));
  const int32_t *tails = sampler->tails->vertices, *heads = sampler->heads->vertices;
  int32_t *ends = edges->ends + 2 * edges->count;
  for (int64_t first = 0; first < batch->count; first += WORD)
    for (uint64_t likely =
             ps_kernels()->screen_pairs(&screen, batch->slots + 2 * first, coins + first,
                                        (int)ps_min(WORD, batch->count - first), margins);
         likely; likely &= likely - 1) {
      int k = __builtin_ctzll(likely);
      const int32_t *slots = batch->slots + 2 * (first + k);
      int32_t tail = tails[slots[0]], head = heads[slots[1]];
      bool kept = margins[k] > 2 * error ||
                  exact_probability(sampler, slots) > block->bound * coins[first + k];
      if (!kept || tail == head) continue;
      *ends++ = tail;
      *ends++ = head;
    }
  edges->count = (ends - edges->ends) / 2;
  sampler->candidates += batch->count;
  return PS_OK;
}

PsStatus ps_block_draw(PsBlockSampler *sampler, const PsBlock *block, PsEdges *edges) {
  int64_t pairs = block->tails.count * block->heads.count;
  /* An exponential variate times this, rounded down, is a geometric one. */
  double stretch = block->bound < 1 ? -1 / log1p(-block->bound) : 0;
  bool by_shift = quotients_fit(block);
  for (int64_t pair = -1; pairs > 0 && pair < pairs;) {
    if (sampler->unused == 0) {
      ps_kernels()->draw_variates(&sampler->random, sampler->coins, sampler->skips);
      sampler->unused = PS_VARIATES;
    }
    const double *coins = sampler->coins + PS_VARIATES - sampler->unused;
    Batch batch;
    pair = by_shift ? skip_on(sampler, block, true, stretch, pair, &batch)
                    : skip_on(sampler, block, false, stretch, pair, &batch);
    if (block->triangle) keep_triangle(&batch);
    if (batch.count > 0) PS_TRY(keep_edges(sampler, block, &batch, coins, edges));
  }
  return PS_OK;
}
