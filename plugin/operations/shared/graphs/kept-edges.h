/* The option "keep-edges" of compare and track: the graphs as they were matched and cut, for a
 * program that draws them. docs/extending.md lists the arrays. */
#pragma once

#include "collection.h"

#define KEPT_EDGES_TABLE                                                                           \
  { "kept_edges", "Each graph's edges, as they were matched and cut", "keep-edges" }

void kept_edges_add_option(PredsubOperationClass *klass);

/* Adds the arrays for the chosen members, if the option was given. If `chosen` is NULL, those are
 * the first `count` members. */
gboolean kept_edges_report(const Collection *collection, const int32_t *chosen, int count,
                           PredsubResult *result, GError **error);
