#include "series/segments.h"

typedef struct {
  const PsContext *context;
  const PsPath *path;
  PsScanOptions options;
  double share;
  PsCuts *cuts;
} Search;

static PsStatus split(const Search *search, int first, int end, PsCut parent) {
  /* A filtered period also holds those before it, which must lie in the same stretch. */
  int start = first + search->path->filter.order;
  double factor = search->path->calendar.count / (search->share * (end - first)),
         least = fmax(ps_scan_least_p(end - start), 1.0 / (search->options.replicates + 1));
  if (end - start < PS_SHORTEST_PART ||
      (parent.adjusted > 0 && least * factor > search->options.alpha))
    return PS_OK;
  PsCut cut;
  PS_TRY(ps_scan(search->context, search->path, start, end, search->options, &cut));
  cut.adjusted = fmax(parent.adjusted, cut.adjusted * factor);
  cut.strength = fmin(nextafter(parent.strength, 0), cut.strength);
  search->cuts->p_value = fmin(search->cuts->p_value, cut.adjusted);
  if (cut.adjusted > search->options.alpha || cut.period == start) return PS_OK;
  PS_TRY(split(search, first, cut.period, cut));
  search->cuts->cuts[search->cuts->count++] = cut;
  return split(search, cut.period, end, cut);
}

PsStatus ps_segment(const PsContext *context, const PsPath *path, int first, int end,
                    PsScanOptions options, double share, PsCuts *cuts) {
  return split(&(Search){context, path, options, share, cuts}, first, end, (PsCut){0, 0, INFINITY});
}
