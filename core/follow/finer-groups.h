/* Small groups that a division has lumped together.
 *
 * A division has one resolution for all its groups, and takes a sum of many periods for no more
 * evidence than one graph. So it can join small groups that the series tells apart. Here each group
 * gives way to its parts in the finer levels, if they gain more than their labels cost under the
 * model of census.h. */
#pragma once

#include "divide/division.h"
#include "follow/census.h"

/* Sets the labels, which must have room for each vertex. `unit` is that of evidence.h. */
PsStatus ps_take_finer_groups(const PsContext *context, const PsGraph *pooled, PsShape shape,
                              const PsDivision *division, double unit, PsLabels *labels);
