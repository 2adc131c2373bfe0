/* A series as a path: a point for each period. Every test of the series reads it. */
#pragma once

#include "compare/gram.h"
#include "series/calendar.h"
#include "series/coordinates.h"
#include "series/edge-noise.h"

enum { PS_MOST_LAGS = 10 };

/* Replaces period t with the sum of taps[k] times period t - k, for k from 0 to the order. */
typedef struct {
  int order;
  double taps[PS_MOST_LAGS + 1];
} PsTaps;

#define PS_NO_FILTER ((PsTaps){0, {1}})

typedef struct {
  PsCalendar calendar;
  PsCoordinates points;
  PsEdgeNoise *edges;
  int32_t *unit;  /* the number of each period among the units of the study */
  int32_t *place; /* the array behind the calendar */
  /* The filter for edges that last. It applies in ps_path_add and ps_path_gram, which must then be
   * given no period before its order. */
  PsTaps filter;
} PsPath;

/* `graphs` are the study's units, and `place` says where they lie in time. Sets `steps` as
 * ps_coordinates_find does. Clear the path, whatever the status. */
PsStatus ps_path_init(PsPath *path, const PsContext *context, const PsStudy *study,
                      const PsPlacedGraph *graphs, const int32_t *place, double *steps);
void ps_path_clear(PsPath *path);

static inline double *ps_path_point(const PsPath *path, int64_t period) {
  return path->points.x + period * path->points.width;
}

/* Leaves out the periods whose event is PS_ODD. Then subtracts from each of the rest the mean of
 * its phase, if there is a rhythm. */
PsStatus ps_path_keep_usual(PsPath *path, const PsEvent *events);

double ps_path_square_distance(const PsPath *path, int s, int t);

/* The difference between the noises of two periods, as a share of the larger. */
double ps_volume_gap(const PsPath *path, int s, int t);

/* out += weight times the filtered period, in `count` of its coordinates from `from` on. */
void ps_path_add(const PsPath *path, int period, double weight, int from, int count, double *out);

/* The inner products of `count` blocks of `block` filtered periods each, from period `first` on. A
 * block is the sum of its periods over the square root of their number. Clear the matrix, whatever
 * the status. */
PsStatus ps_path_gram(const PsPath *path, int first, int count, int block, PsGram *gram);

/* What is known of the size of a contrast. */
typedef struct {
  double noise;    /* the noise of its periods, as in PsEdgeNoise */
  double heaviest; /* a bound on what its few heaviest edges add to its squared length */
  double changed;  /* the most pairs of vertices that change in one of its own steps */
} PsContrastSize;

/* Writes the contrast of the unfiltered periods to `out`. */
PsContrastSize ps_path_contrast(const PsPath *path, const PsContrast *contrast, double *out);
