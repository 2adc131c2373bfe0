/* Choosing each column's code from its values. */
#include "attributes/encoding.h"

#include "base/sort.h"

/* Dense columns are surveyed on about SURVEYED vertices. Quantiles come from about SORTED. */
enum { SURVEYED = 50000, SORTED = 4000 };

/* Up to this many measures are curved. More would drown a few labels in columns. */
enum { MOST_CURVED = 16 };

/* The measures and the counts of a vertex share its length by how many of each it has, up to this
 * many. So one stray number does not outweigh a text, nor one category a hundred measures. */
static const double MOST_SHARE = 32;

typedef struct {
  double records, filled, gaps; /* filled: neither 0 nor a gap */
  double magnitude;             /* the mean of those */
  double first;
  bool varies; /* among those */
} Survey;

/* Surveys every `step`th vertex. Returns how many of those have a record. */
static double survey_part(const PsRawAttributes *raw, int64_t step, PsCell *cells, Survey *all) {
  double records = 0;
  for (int64_t vertex = 0; vertex < raw->vertices; vertex += step) {
    int32_t count = ps_raw_cells(raw, (int32_t)vertex, cells);
    records += raw->record_of[vertex] >= 0;
    for (const PsCell *cell = cells; cell < cells + count; cell++) {
      Survey *own = &all[cell->column];
      if (!isfinite(cell->value)) {
        own->gaps++;
        continue;
      }
      if (own->filled++ == 0) own->first = cell->value;
      own->varies |= cell->value != own->first;
      own->magnitude += (fabs(cell->value) - own->magnitude) / own->filled;
    }
  }
  return records;
}

static int64_t count_records(const PsRawAttributes *raw) {
  int64_t records = 0;
  for (int32_t vertex = 0; vertex < raw->vertices; vertex++) records += raw->record_of[vertex] >= 0;
  return records;
}

/* An odd step takes both of two kinds of vertex that alternate. */
static int64_t step_for(const PsRawAttributes *raw, int64_t wanted) {
  return count_records(raw) / wanted | 1;
}

/* Sparse columns are surveyed on all vertices, as a sample would miss rare words. */
static void survey_columns(const PsRawAttributes *raw, PsCell *cells, Survey *all) {
  PsRawAttributes dense = *raw, sparse = *raw;
  dense.sparse.offsets = NULL;
  sparse.dense_count = 0;
  double records = survey_part(&sparse, 1, cells, all);
  for (int32_t c = 0; c < raw->columns; c++) all[c].records = records;
  records = survey_part(&dense, step_for(raw, SURVEYED), cells, all);
  for (int32_t k = 0; k < raw->dense_count; k++) all[raw->dense[k].column].records = records;
}

static PsColumnCode choose_role(Survey survey) {
  double zeros = survey.records - survey.filled - survey.gaps;
  if (survey.filled < 2 || (!survey.varies && survey.records - survey.filled < 2))
    return (PsColumnCode){PS_LEFT_OUT};
  if (survey.varies && zeros < survey.filled) return (PsColumnCode){PS_MEASURE, survey.gaps > 0};
  return (PsColumnCode){PS_COUNT, .weight = 1 + log((1 + survey.records) / (1 + survey.filled)),
                        .scale = survey.magnitude};
}

/* Completes a measure's code from a sample of its values. Its weight makes its variance 1. */
static void fit_measure(double *values, int64_t count, PsColumnCode *code) {
  const double normal_range = 1.683; /* from the quantile 0.2 to 0.8, in standard deviations */
  int64_t kept = 0;
  for (int64_t k = 0; k < count; k++)
    if (isfinite(values[k])) values[kept++] = values[k];
  code->scale = 1;
  if (kept == 0) return;
  ps_sort(values, kept);
  for (int64_t k = 0; k < PS_KNOTS; k++) code->knots[k] = values[(kept - 1) * k / (PS_KNOTS - 1)];
  const double *knots = code->knots;
  /* Halves are subtracted, so that no difference overflows. */
  double range = knots[PS_KNOTS - 2] / 2 - knots[1] / 2, squares = 0;
  if (!isnormal(range)) range = (knots[PS_KNOTS - 1] / 2 - knots[0] / 2) / 2;
  if (!isnormal(range)) return;
  code->centre = values[kept / 2];
  code->scale = range / normal_range * (range < 1e300 ? 2 : 1);
  for (int64_t k = 0; k < kept; k++) {
    values[k] = ps_code_standardise(code, values[k]);
    code->mean += values[k] / (double)kept;
  }
  for (int64_t k = 0; k < kept; k++) squares += (values[k] - code->mean) * (values[k] - code->mean);
  code->weight = squares > 0 ? sqrt((double)kept / squares) : 0;
}

static PsStatus fit_measures(const PsRawAttributes *raw, int32_t measures, PsCell *cells,
                             PsColumnCode *codes) {
  int64_t step = step_for(raw, SORTED), room = ps_ceil_div(count_records(raw), step), taken = 0;
  double *values = ps_alloc_zero(measures * room, sizeof(double));
  int32_t *places = ps_alloc(raw->columns, sizeof(int32_t));
  PsStatus status = values && places ? PS_OK : PS_NO_MEMORY;
  for (int32_t c = 0, next = 0; status == PS_OK && c < raw->columns; c++)
    places[c] = codes[c].role == PS_MEASURE ? next++ : -1;
  for (int32_t vertex = 0, seen = 0; status == PS_OK && vertex < raw->vertices; vertex++) {
    if (raw->record_of[vertex] < 0 || seen++ % step != 0) continue;
    int32_t count = ps_raw_cells(raw, vertex, cells);
    for (const PsCell *cell = cells; cell < cells + count; cell++)
      if (places[cell->column] >= 0) values[places[cell->column] * room + taken] = cell->value;
    taken++;
  }
  for (int32_t c = 0; status == PS_OK && c < raw->columns; c++)
    if (places[c] >= 0) fit_measure(values + places[c] * room, taken, &codes[c]);
  free(values);
  free(places);
  return status;
}

/* Scales the measures against the counts, whose length is 1. */
static void weigh_measures(int32_t columns, int32_t measures, double counts_a_record,
                           PsColumnCode *codes) {
  double share = counts_a_record > 0
                     ? fmin(measures, MOST_SHARE) / fmax(1, fmin(counts_a_record, MOST_SHARE))
                     : 1;
  for (PsColumnCode *code = codes; code < codes + columns; code++) {
    if (code->role != PS_MEASURE) continue;
    code->weight *= sqrt(share / measures);
    if (measures <= MOST_CURVED) code->role = PS_CURVED_MEASURE;
  }
}

PsStatus ps_codes_fit(const PsContext *context, const PsRawAttributes *raw, PsColumnCode *codes) {
  Survey *all = ps_alloc_zero(raw->columns, sizeof(Survey));
  PsCell *cells = ps_alloc(raw->columns, sizeof(PsCell));
  PsStatus status = all && cells ? ps_progress(context, "encoding attributes", -1) : PS_NO_MEMORY;
  if (status == PS_OK) {
    int32_t measures = 0;
    double counts_a_record = 0;
    survey_columns(raw, cells, all);
    for (int32_t c = 0; c < raw->columns; c++) {
      codes[c] = choose_role(all[c]);
      measures += codes[c].role == PS_MEASURE;
      if (codes[c].role == PS_COUNT) counts_a_record += all[c].filled / all[c].records;
    }
    status = measures > 0          ? fit_measures(raw, measures, cells, codes)
             : counts_a_record > 0 ? PS_OK
                                   : PS_NO_EDGES;
    weigh_measures(raw->columns, measures, counts_a_record, codes);
  }
  free(all);
  free(cells);
  return status;
}
