/* A series as this folder sees it: one graph for each period, in order, on shared vertices. */
#pragma once

#include "units/graph-units.h"

typedef struct {
  PsShape shape;
  const PsPlacedGraph *graphs;
  int count;
} PsPeriods;

static inline int32_t ps_placed_row(const PsPlacedGraph *graph, int64_t row) {
  return graph->place ? graph->place[row] : (int32_t)row;
}

/* The vertex of a shared row. A directed graph has two rows for each. */
static inline int32_t ps_row_vertex(PsShape shape, int64_t row) {
  return (int32_t)(row < shape.vertices ? row : row - shape.vertices);
}

/* 1 for a row of arcs in, or on the right side of a two-mode graph; otherwise 0. */
static inline int ps_row_side(PsShape shape, int64_t row) {
  return shape.kind != PS_SYMMETRIC && row >= shape.left;
}
