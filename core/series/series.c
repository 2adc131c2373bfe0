#include "series/series.h"

#include "series/lasting.h"

#include <stdlib.h>

void ps_series_clear(PsSeries *series) {
  for (int k = 0; k < series->count; k++) ps_verdict_clear(&series->changes[k].verdict);
  free(series->changes);
  *series = (PsSeries){0};
}

static PsStatus find_cuts(const PsContext *context, PsGram gram, PsScanOptions options,
                          PsCuts *cuts, PsFilter *filter, PsLasting *lasting) {
  bool last = false, outlasts = false;
  PS_TRY(ps_scan(context, gram, options, cuts));
  if (cuts->count > 0) PS_TRY(ps_edges_last(gram, cuts, options.seed, &last));
  if (!last) return PS_OK;
  PS_TRY(ps_lasting_filter(gram, filter, &outlasts));
  *lasting = filter->taps ? PS_LASTING_ALLOWED_FOR : PS_LASTING_UNMEASURED;
  if (!filter->taps) return PS_OK;

  PsGram filtered;
  free(cuts->cuts);
  *cuts = (PsCuts){0};
  /* The first periods are filtered with fewer lags, so their noise differs. */
  options.even_noise = true;
  PsStatus status = ps_gram_filter(gram, *filter, &filtered);
  if (status == PS_OK) status = ps_scan(context, filtered, options, cuts);
  if (outlasts && cuts->count > 0) *lasting = PS_LASTING_OUTLASTS;
  ps_gram_clear(&filtered);
  return status;
}

static PsStatus compare_stretches(const PsContext *context, const PsStudy *study, PsFilter filter,
                                  PsChange *change) {
  int count = change->end - change->first;
  PS_TRY(ps_verdict_init(&change->verdict, study->units->shape.vertices, study->replicates));
  int32_t *chosen = ps_alloc(2 * (int64_t)count, sizeof(int32_t));
  if (!chosen) return PS_NO_MEMORY;
  int32_t *group = chosen + count;
  for (int k = 0; k < count; k++) {
    chosen[k] = change->first + k;
    group[k] = chosen[k] >= change->cut.period;
  }
  PsStatus status = ps_test_anchored(context, study, &(PsSelection){chosen, count, filter},
                                     &(PsDesign){count, 2, group, 1, NULL}, &change->verdict);
  free(chosen);
  return status;
}

static int rank_of(const PsCuts *cuts, int index) {
  const PsCut *own = &cuts->cuts[index];
  int rank = 1;
  for (const PsCut *other = cuts->cuts; other < cuts->cuts + cuts->count; other++)
    rank += other->strength != own->strength ? other->strength > own->strength : other < own;
  return rank;
}

PsStatus ps_track(const PsContext *context, const PsStudy *study, PsGram gram,
                  PsScanOptions options, PsSeries *series) {
  PsCuts cuts = {0};
  PsFilter filter = {0};
  *series = (PsSeries){0};
  PsStatus status = find_cuts(context, gram, options, &cuts, &filter, &series->lasting);
  series->p_value = cuts.p_value;
  if (status == PS_OK && !(series->changes = ps_alloc(cuts.count, sizeof(PsChange))))
    status = PS_NO_MEMORY;
  for (int k = 0; status == PS_OK && k < cuts.count; k++) {
    series->changes[series->count++] =
        (PsChange){cuts.cuts[k], rank_of(&cuts, k), k > 0 ? cuts.cuts[k - 1].period : 0,
                   k + 1 < cuts.count ? cuts.cuts[k + 1].period : gram.order};
    status = compare_stretches(context, study, filter, &series->changes[k]);
  }
  free(cuts.cuts);
  free(filter.taps);
  return status;
}
