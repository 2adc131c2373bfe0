#include "generate/clipping.h"

PsClipping ps_model_clipping(const PsEmbedding *model) {
  enum { SAMPLE = 1000000 };
  /* A smaller excess is rounding error, and does not count as clipping. */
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
