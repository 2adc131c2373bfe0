#include "series/path.h"

#include "linalg/dense.h"

#include <stdlib.h>

PsStatus ps_path_init(PsPath *path, const PsContext *context, const PsStudy *study,
                      const PsPlacedGraph *graphs, const int32_t *place, double *steps) {
  int count = (int)study->units->count;
  *path = (PsPath){.edges = ps_alloc(count, sizeof(PsEdgeNoise)),
                   .unit = ps_alloc(count, sizeof(int32_t)),
                   .place = ps_alloc(count, sizeof(int32_t)),
                   .filter = PS_NO_FILTER};
  if (!path->edges || !path->unit || !path->place) return PS_NO_MEMORY;
  for (int t = 0; t < count; t++) {
    path->unit[t] = t;
    path->place[t] = place[t];
  }
  PS_TRY(ps_calendar_init(&path->calendar, path->place, count));
  PS_TRY(ps_coordinates_find(context, study, &path->points, steps));
  return ps_edge_noise_find(context, study->units, study->basis, graphs, path->points.scale,
                            path->edges);
}

void ps_path_clear(PsPath *path) {
  free(path->points.x);
  free(path->edges);
  free(path->unit);
  free(path->place);
  *path = (PsPath){0};
}

static void add_scaled(double *restrict sum, double factor, const double *restrict x, int count) {
#pragma omp simd
  for (int c = 0; c < count; c++) sum[c] += factor * x[c];
}

static PsStatus remove_rhythm(PsPath *path) {
  int width = path->points.width, count = path->calendar.count;
  double *sum = ps_alloc(width, sizeof(double));
  if (!sum) return PS_NO_MEMORY;
  for (int phase = 0; phase < path->calendar.cycle; phase++) {
    int members = 0;
    memset(sum, 0, (size_t)width * sizeof(double));
    for (int t = 0; t < count; t++) {
      if (ps_phase(&path->calendar, t) != phase) continue;
      add_scaled(sum, 1, ps_path_point(path, t), width);
      members++;
    }
    for (int t = 0; t < count; t++)
      if (ps_phase(&path->calendar, t) == phase)
        add_scaled(ps_path_point(path, t), -1.0 / members, sum, width);
  }
  free(sum);
  return PS_OK;
}

PsStatus ps_path_keep_usual(PsPath *path, const PsEvent *events) {
  int kept = 0;
  for (int t = 0; t < path->calendar.count; t++) {
    if (events[t] == PS_ODD) continue;
    memmove(ps_path_point(path, kept), ps_path_point(path, t),
            (size_t)path->points.width * sizeof(double));
    path->edges[kept] = path->edges[t];
    path->unit[kept] = path->unit[t];
    path->place[kept++] = path->place[t];
  }
  path->calendar.count = kept;
  return path->calendar.cycle > 1 ? remove_rhythm(path) : PS_OK;
}

double ps_path_square_distance(const PsPath *path, int s, int t) {
  const double *a = ps_path_point(path, s), *b = ps_path_point(path, t);
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int c = 0; c < path->points.width; c++) sum += (a[c] - b[c]) * (a[c] - b[c]);
  return sum;
}

double ps_volume_gap(const PsPath *path, int s, int t) {
  double a = path->edges[s].noise, b = path->edges[t].noise;
  return a + b > 0 ? fabs(a - b) / fmax(a, b) : 0;
}

void ps_path_add(const PsPath *path, int period, double weight, int from, int count, double *out) {
  for (int lag = 0; lag <= path->filter.order; lag++)
    add_scaled(out, weight * path->filter.taps[lag], ps_path_point(path, period - lag) + from,
               count);
}

PsStatus ps_path_gram(const PsPath *path, int first, int count, int block, PsGram *gram) {
  enum { SLAB = 128 }; /* coordinates, which go to BLAS together */
  *gram = (PsGram){count, ps_alloc_zero((int64_t)count * count, sizeof(double))};
  double *slab = ps_alloc((int64_t)SLAB * count, sizeof(double)), gain = 1 / sqrt(block);
  PsStatus status = slab && gram->values ? PS_OK : PS_NO_MEMORY;
  for (int from = 0; status == PS_OK && from < path->points.width; from += SLAB) {
    int depth = (int)ps_min(SLAB, path->points.width - from);
    for (int k = 0; k < count; k++) {
      double sum[SLAB] = {0};
      for (int t = first + k * block; t < first + (k + 1) * block; t++)
        ps_path_add(path, t, gain, from, depth, sum);
      for (int64_t c = 0; c < depth; c++) slab[c * count + k] = sum[c];
    }
    ps_dense_add_cross(slab, count, slab, count, depth, gram->values);
  }
  free(slab);
  return status;
}

PsContrastSize ps_path_contrast(const PsPath *path, const PsContrast *contrast, double *out) {
  PsContrastSize size = {0};
  double step_weight = 0, length = 0;
  memset(out, 0, (size_t)path->points.width * sizeof(double));
  for (int k = 0; k < contrast->count; k++) {
    const PsEdgeNoise *edges = &path->edges[contrast->period[k]];
    add_scaled(out, contrast->weight[k], ps_path_point(path, contrast->period[k]),
               path->points.width);
    size.noise += contrast->weight[k] * contrast->weight[k] * edges->noise;
    /* The weights of a run add up to 0, so it is also a weighted sum of its steps. */
    length += fabs(step_weight) * sqrt(edges->heaviest);
    step_weight += contrast->weight[k];
    if (k > 0 && k < contrast->run) size.changed = fmax(size.changed, edges->changed);
    if ((k + 1) % contrast->run > 0) continue;
    size.heaviest += length * length;
    length = 0;
  }
  return size;
}
