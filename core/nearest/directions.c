#include "nearest/directions.h"

#include "base/tasks.h"

#include <float.h>
#include <stdlib.h>

enum { VERTICES_A_TASK = 4096 };

static const double *position(const PsPositions *positions, int part, int32_t vertex) {
  int64_t own = positions->first + vertex;
  return positions->parts[part] +
         (positions->row_of ? positions->row_of[own] : own) * positions->dim;
}

static int part_count(const PsPositions *positions) { return positions->parts[1] ? 2 : 1; }

/* There are many partial sums, so that no addition waits for the one before. */
static double product(const PsPositions *positions, int32_t a, int32_t b) {
  typedef double Two
      __attribute__((vector_size(2 * sizeof(double)), aligned(sizeof(double)), may_alias));
  enum { SUMS = 4, STEP = 2 * SUMS };
  Two sums[SUMS] = {0};
  double rest = 0;
  for (int part = 0; part < part_count(positions); part++) {
    const double *x = position(positions, part, a), *y = position(positions, part, b);
    int64_t c = 0;
    for (; c + STEP <= positions->dim; c += STEP)
      for (int k = 0; k < SUMS; k++)
        sums[k] += ((const Two *)(x + c))[k] * ((const Two *)(y + c))[k];
    for (; c < positions->dim; c++) rest += x[c] * y[c];
  }
  Two sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  return sum[0] + sum[1] + rest;
}

static bool same_position(const PsPositions *positions, int32_t a, int32_t b) {
  for (int part = 0; part < part_count(positions); part++)
    if (memcmp(position(positions, part, a), position(positions, part, b),
               (size_t)positions->dim * sizeof(double)) != 0)
      return false;
  return true;
}

static uint64_t hash_point(const PsPoints *points, int32_t point) {
  uint64_t hash = 0, word = 0;
  for (int64_t c = 0; c < points->width; c += (int64_t)(sizeof word / sizeof(int16_t))) {
    memcpy(&word, ps_point(points, point) + c, sizeof word);
    hash = (hash ^ hash >> 29 ^ word) * PS_GOLDEN;
  }
  return ps_mix(hash);
}

typedef struct {
  PsDirections *directions;
  uint64_t *hashes;
} Rounding;

static PsStatus round_task(const PsContext *context, const void *job, int index, double *unused) {
  const Rounding *rounding = job;
  PsDirections *directions = rounding->directions;
  const PsPositions *positions = &directions->positions;
  int64_t end = ps_min(directions->points.count, (index + 1L) * VERTICES_A_TASK);
  for (int32_t vertex = index * VERTICES_A_TASK; vertex < end; vertex++) {
    double squares = product(positions, vertex, vertex);
    directions->lengths[vertex] = isnormal(squares) ? sqrt(squares) : 0;
    int16_t *point = ps_point(&directions->points, vertex);
    if (!isnormal(squares)) memset(point, 0, (size_t)directions->points.dim * sizeof(int16_t));
    for (int part = 0; isnormal(squares) && part < part_count(positions); part++) {
      const double *x = position(positions, part, vertex), scale = 1 / sqrt(squares);
      for (int c = 0; c < positions->dim; c++) *point++ = ps_point_round(scale * x[c]);
    }
    ps_point_finish(&directions->points, vertex);
    rounding->hashes[vertex] = hash_point(&directions->points, vertex);
  }
  return PS_OK;
}

/* A slot of the hash table of groups. */
typedef struct {
  int32_t size; /* the vertices that are linked; 0 in an empty slot */
  int32_t last;
} Group;

static PsStatus find_groups(PsDirections *directions, const uint64_t *hashes, int top) {
  const PsPoints *points = &directions->points;
  uint64_t mask = 1;
  while (mask < 2 * (uint64_t)points->count) mask = 2 * mask + 1;
  Group *groups = ps_alloc_zero((int64_t)mask + 1, sizeof(Group));
  int32_t *copies = ps_alloc_zero(points->count, sizeof(int32_t));
  for (int32_t vertex = 0; groups && copies && vertex < points->count; vertex++) {
    directions->leader_of[vertex] = directions->next[vertex] = -1;
    if (directions->lengths[vertex] == 0) {
      directions->at_origin++;
      continue;
    }
    uint64_t at = hashes[vertex] & mask;
    while (groups[at].size > 0 &&
           (hashes[groups[at].last] != hashes[vertex] ||
            memcmp(ps_point(points, groups[at].last), ps_point(points, vertex),
                   (size_t)points->width * sizeof(int16_t)) != 0))
      at = (at + 1) & mask;
    Group *group = &groups[at];
    int32_t leader = directions->leader_of[vertex] =
        group->size > 0 ? directions->leader_of[group->last] : vertex;
    if (leader == vertex)
      directions->leaders.points[directions->leaders.count++] = vertex;
    else if (group->size > top && same_position(&directions->positions, leader, vertex) &&
             ++copies[leader] > top)
      continue;
    else
      directions->next[group->last] = vertex;
    directions->linked++;
    *group = (Group){group->size + 1, vertex};
  }
  PsStatus status = groups && copies ? PS_OK : PS_NO_MEMORY;
  free(groups);
  free(copies);
  return status;
}

PsStatus ps_directions_init(const PsContext *context, PsPositions positions, int top,
                            PsDirections *directions) {
  int32_t count = positions.end - positions.first;
  *directions = (PsDirections){
      positions, ps_alloc(count, sizeof(double)), .leader_of = ps_alloc(count, sizeof(int32_t)),
      .next = ps_alloc(count, sizeof(int32_t)), .leaders = {ps_alloc(count, sizeof(int32_t))}};
  if (!directions->lengths || !directions->leader_of || !directions->next ||
      !directions->leaders.points)
    return PS_NO_MEMORY;
  PS_TRY(ps_points_init(&directions->points, count, part_count(&positions) * positions.dim));
  Rounding rounding = {directions, ps_alloc(count, sizeof(uint64_t))};
  if (!rounding.hashes) return PS_NO_MEMORY;
  ps_touch(context, directions->points.values,
           count * directions->points.width * (int64_t)sizeof(int16_t));
  PsStatus status = ps_tasks_run(context, NULL, round_task, &rounding,
                                 (int)ps_ceil_div(count, VERTICES_A_TASK), 0, NULL);
  if (status == PS_OK) status = find_groups(directions, rounding.hashes, top);
  free(rounding.hashes);
  return status;
}

void ps_directions_clear(PsDirections *directions) {
  free(directions->lengths);
  free(directions->leader_of);
  free(directions->next);
  ps_points_clear(&directions->points);
  free(directions->leaders.points);
  *directions = (PsDirections){0};
}

void ps_directions_prefetch(const PsDirections *directions, int32_t vertex) {
  enum { LINE = 8, MOST = 2 * LINE }; /* the hardware loads the rest */
  const PsPositions *positions = &directions->positions;
  for (int part = 0; part < part_count(positions); part++) {
    const double *x = position(positions, part, vertex);
    for (int c = 0; c < ps_min(positions->dim, MOST); c += LINE) __builtin_prefetch(x + c);
  }
  __builtin_prefetch(directions->lengths + vertex);
  __builtin_prefetch(directions->next + vertex);
}

double ps_directions_cosine(const PsDirections *directions, int32_t a, int32_t b) {
  double value =
      product(&directions->positions, a, b) / (directions->lengths[a] * directions->lengths[b]);
  return fabs(value) > 1 - 4 * DBL_EPSILON ? copysign(1, value) : value;
}

/* Rounding moves each coordinate of two points by at most a half, so their distance by at most the
 * root of the dimension. */
int32_t ps_directions_least_score(const PsDirections *directions, int32_t source, double value) {
  const PsPoints *points = &directions->points;
  double distance = PS_POINT_LENGTH * sqrt(2 - 2 * value) + sqrt(points->dim) + 1;
  return (int32_t)(points->halves[source] - distance * distance / 2 - 2);
}
