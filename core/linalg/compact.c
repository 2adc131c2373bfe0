#include "linalg/compact.h"

#include <stdlib.h>

PsStatus ps_compact_dots(const PsContext *context, const PsCompactForm *form, PsPanels v,
                         PsPanels w, double *products) {
  int64_t count = (int64_t)ps_panels_columns(v) * ps_panels_columns(w);
  double *lower = ps_alloc(count, sizeof(double));
  PsStatus status = lower ? ps_panels_dots(context, ps_compact_section(form, v, PS_SECTION_X),
                                           ps_compact_section(form, w, PS_SECTION_X), products)
                          : PS_NO_MEMORY;
  if (status == PS_OK)
    status = ps_panels_dots(context, ps_compact_section(form, v, PS_SECTION_G),
                            ps_compact_section(form, w, PS_SECTION_Z), lower);
  for (int64_t k = 0; status == PS_OK && k < count; k++) products[k] += lower[k];
  free(lower);
  return status;
}
