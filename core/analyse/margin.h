/* The margin of a map: rows below it for the vertices that stand apart (apart.h). */
#pragma once

#include "analyse/repulsion.h"
#include "graph/graph.h"

/* Places the vertices of an undirected graph whose marks are negative, below those that have a
 * place. Each component is a disc with its strongest vertex in the middle, and the largest come
 * first. */
PsStatus ps_fill_margin(const PsGraph *graph, const int32_t *marks, PsPoint *points);
