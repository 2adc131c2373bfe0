/* Applying the codes. */
#include "attributes/encoding.h"

#include "base/tasks.h"

static int width_of(const PsColumnCode *code) {
  return 1 + (code->role == PS_CURVED_MEASURE ? PS_KNOTS : 0) + (code->flags_gaps != 0);
}

/* Numbers the counts and the measures apart, unless `places` is NULL. */
static void place_columns(const PsColumnCode *codes, int32_t count, int32_t *places,
                          int32_t *measures, int32_t *counts) {
  *measures = *counts = 0;
  for (int32_t c = 0; c < count; c++) {
    if (places) places[c] = codes[c].role == PS_COUNT ? *counts : *measures;
    *counts += codes[c].role == PS_COUNT;
    if (codes[c].role >= PS_MEASURE) *measures += width_of(&codes[c]);
  }
}

int64_t ps_codes_columns(const PsColumnCode *codes, int32_t count) {
  int32_t measures = 0, counts = 0;
  for (const PsColumnCode *code = codes; code < codes + count; code++)
    if (code->role < 0 || code->role > PS_CURVED_MEASURE || code->role != floor(code->role) ||
        (code->role != PS_LEFT_OUT && !(code->scale > 0)))
      return -1;
  place_columns(codes, count, NULL, &measures, &counts);
  return ps_ceil_div(measures, PS_LINE) * PS_LINE + counts;
}

/* Where a value lies among the knots, from 0 to PS_KNOTS - 1. */
static double place_among(const double *knots, double value) {
  int below = 0, up_to = 0;
  for (int k = 0; k < PS_KNOTS; k++) {
    below += knots[k] < value;
    up_to += knots[k] <= value;
  }
  if (up_to > below) return (below + up_to - 1) / 2.0;
  if (below == 0 || below == PS_KNOTS) return below == 0 ? 0 : PS_KNOTS - 1;
  double share = (value / 2 - knots[below - 1] / 2) / (knots[below] / 2 - knots[below - 1] / 2);
  return below - 1 + (share > 0 && share < 1 ? share : 0);
}

static void encode_measure(const PsColumnCode *code, double value, float *out) {
  bool gap = !isfinite(value);
  *out++ = gap ? 0 : (float)(code->weight * (ps_code_standardise(code, value) - code->mean));
  if (code->role == PS_CURVED_MEASURE) {
    const double height = 2; /* so that the curve has about twice the variance of the line */
    double place = gap ? 0 : place_among(code->knots, value);
    for (int k = 0; k < PS_KNOTS; k++) {
      double mean = (k == 0 || k == PS_KNOTS - 1 ? 0.5 : 1) / (PS_KNOTS - 1);
      *out++ = gap ? 0 : (float)(height * code->weight * (fmax(0, 1 - fabs(place - k)) - mean));
    }
  }
  if (code->flags_gaps != 0) *out = gap ? (float)code->weight : 0;
}

typedef struct {
  const PsRawAttributes *raw;
  const PsColumnCode *codes;
  const int32_t *places;
  const float *of_zeros; /* the measures of a record whose values are all 0 */
  PsAttributes *x;
  int parts;
  bool filling; /* otherwise the lengths of the lists of counts are found */
} Job;

static bool is_counted(const Job *job, PsCell cell) {
  return job->codes[cell.column].role == PS_COUNT && isfinite(cell.value);
}

static void encode_vertex(const Job *job, int32_t vertex, const PsCell *cells, int32_t count) {
  const double far = 1e30;
  PsGraph *lists = &job->x->counts;
  float *measures = ps_wide_row(job->x->measures, vertex);
  size_t bytes = (size_t)job->x->measures.width * sizeof(float);
  if (job->raw->record_of[vertex] < 0)
    memset(measures, 0, bytes);
  else
    memcpy(measures, job->of_zeros, bytes);
  int64_t end = lists->offsets[vertex];
  double square = 0;
  for (const PsCell *cell = cells; cell < cells + count; cell++) {
    const PsColumnCode *code = &job->codes[cell->column];
    if (code->role >= PS_MEASURE)
      encode_measure(code, cell->value, measures + job->places[cell->column]);
    if (!is_counted(job, *cell)) continue;
    double value = code->weight * log2(1 + fmin(far, fabs(cell->value) / code->scale));
    square += value * value;
    lists->targets[end] = job->places[cell->column];
    lists->weights[end++] = copysign(value, cell->value);
  }
  for (int64_t k = lists->offsets[vertex]; square > 0 && k < end; k++)
    lists->weights[k] /= sqrt(square);
}

static PsStatus encode_part(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  int64_t vertices = job->raw->vertices, end = vertices * (index + 1) / job->parts;
  PsCell *cells = ps_alloc(job->raw->columns, sizeof(PsCell));
  if (!cells) return PS_NO_MEMORY;
  for (int32_t vertex = (int32_t)(vertices * index / job->parts); vertex < end; vertex++) {
    int32_t count = ps_raw_cells(job->raw, vertex, cells);
    if (job->filling) encode_vertex(job, vertex, cells, count);
    for (int32_t k = 0; !job->filling && k < count; k++)
      job->x->counts.offsets[vertex + 1] += is_counted(job, cells[k]);
  }
  free(cells);
  return PS_OK;
}

static PsStatus encode_all(const PsContext *context, Job job) {
  PsGraph *lists = &job.x->counts;
  lists->vertices = job.raw->vertices;
  if (!(lists->offsets = ps_alloc_zero(lists->vertices + 1L, sizeof(int64_t)))) return PS_NO_MEMORY;
  if (job.x->count_columns > 0)
    PS_TRY(ps_tasks_run(context, NULL, encode_part, &job, job.parts, 0, NULL));
  for (int32_t row = 0; row < lists->vertices; row++)
    lists->offsets[row + 1] += lists->offsets[row];
  lists->targets = ps_alloc(ps_graph_entries(lists), sizeof(int32_t));
  lists->weights = ps_alloc(ps_graph_entries(lists), sizeof(double));
  if (!lists->targets || !lists->weights) return PS_NO_MEMORY;
  job.filling = true;
  return ps_tasks_run(context, "encoding attributes", encode_part, &job, job.parts, 0, NULL);
}

PsStatus ps_attributes_encode(const PsContext *context, const PsRawAttributes *raw,
                              const PsColumnCode *codes, PsAttributes *x) {
  *x = (PsAttributes){0};
  int32_t measures = 0, *places = ps_alloc(raw->columns, sizeof(int32_t));
  if (!places) return PS_NO_MEMORY;
  place_columns(codes, raw->columns, places, &measures, &x->count_columns);
  PsStatus status = ps_wide_init(&x->measures, raw->vertices, measures);
  float *of_zeros = ps_alloc_zero(x->measures.width, sizeof(float));
  if (!of_zeros) status = PS_NO_MEMORY;
  for (int32_t c = 0; status == PS_OK && c < raw->columns; c++)
    if (codes[c].role >= PS_MEASURE) encode_measure(&codes[c], 0, of_zeros + places[c]);
  if (status == PS_OK)
    status =
        encode_all(context, (Job){raw, codes, places, of_zeros, x, ps_stripe_count(raw->vertices)});
  free(places);
  free(of_zeros);
  return status;
}
