/* The margin of a map: rows below it for the vertices that stand apart (apart.h). */
#pragma once

#include "analyse/repulsion.h"
#include "graph/graph.h"

/* Places the vertices of an undirected graph whose marks are negative, below all the others. Each
 * component is a disc, with its vertex of highest degree in the middle. The largest components come
 * first. */
PsStatus ps_fill_margin(const PsGraph *graph, const int32_t *marks, PsPoint *points);
