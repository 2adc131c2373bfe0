#include "units/selection.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  PsUnits base;
  const PsUnits *source;
  PsFilter filter;
  int32_t *new_unit; /* for each unit of the source, its number in the selection, or -1 */
  bool *needed;
} SelectedUnits;

static PsStatus prepare(const PsContext *context, PsProducts *products) {
  PsProducts inner;
  PsStatus status = ps_products_init(context, ((const SelectedUnits *)products->units)->source,
                                     products->x, products->width, &inner);
  products->shared = inner.shared;
  products->scratch = inner.scratch;
  return status;
}

static void gather(const PsProducts *products, int64_t row, PsRequest request, PsTerms *out) {
  const SelectedUnits *self = (const SelectedUnits *)products->units;
  const PsFilter *filter = &self->filter;
  int64_t first = out->count, spare = first + self->base.count;
  /* Gather the source's terms in the same list, after the space that the selected terms may
   * take. */
  PsTerms source = {out->terms + spare, out->room + spare * out->width, 0, out->width,
                    out->scratch};
  PsProducts inner = *products;
  inner.units = self->source;
  ps_gather(&inner, row, (PsRequest){request.pooled, self->needed, request.end}, &source);

  for (int64_t unit = 0; filter->taps && source.count > 0 && unit < self->base.count; unit++)
    ps_terms_add_blank(out, (uint64_t)unit, 1);
  for (const PsTerm *term = source.terms; term < source.terms + source.count; term++) {
    int64_t unit = (int64_t)term->unit;
    if (!filter->taps && self->new_unit[unit] >= 0)
      ps_terms_add_copy(out, (PsTerm){(uint64_t)self->new_unit[unit], term->weight, term->row});
    for (int64_t k = 0; filter->taps && k < ps_min(filter->length, self->source->count - unit); k++)
      if (self->new_unit[unit + k] >= 0)
        ps_add_scaled(out->room + (first + self->new_unit[unit + k]) * out->width,
                      term->weight * filter->taps[(unit + k) * filter->length + k], term->row,
                      out->width);
  }
}

static void free_units(PsUnits *units) {
  SelectedUnits *self = (SelectedUnits *)units;
  free(self->new_unit);
  free(self->needed);
  free(self);
}

PsUnits *ps_selected_units(const PsUnits *source, PsSelection selection) {
  static const PsUnitsMethods methods = {prepare, gather, free_units};
  SelectedUnits *self = malloc(sizeof *self);
  if (!self) return NULL;
  *self =
      (SelectedUnits){{&methods, source->shape, selection.count, selection.count + source->longest},
                      source,
                      selection.filter,
                      ps_alloc(source->count, sizeof(int32_t)),
                      ps_alloc_zero(source->count, sizeof(bool))};
  if (!self->new_unit || !self->needed) {
    free_units(&self->base);
    return NULL;
  }
  int reach = selection.filter.taps ? selection.filter.length : 1;
  memset(self->new_unit, -1, (size_t)source->count * sizeof(int32_t));
  for (int32_t k = 0; k < selection.count; k++) {
    self->new_unit[selection.chosen[k]] = k;
    for (int32_t lag = 0; lag < reach && lag <= selection.chosen[k]; lag++)
      self->needed[selection.chosen[k] - lag] = true;
  }
  return &self->base;
}
