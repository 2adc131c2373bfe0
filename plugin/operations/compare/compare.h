/* compare: whether graphs differ between groups or along a trend, by exchanging whole graphs. */
#pragma once

#include "compare/groups.h"
#include "design.h"

typedef struct {
  Collection collection;
  Design design;
  PsUnits *edges; /* NULL if single edges are not tested */
  PsComparisonPlan plan;
  PsComparison found;
} Compare;

/* The summary, and the tables of vertices, groups and components. */
gboolean compare_report(Compare *self, PredsubResult *result, GError **error);

/* The tables "pairs", "pair_vertices" and "ties". */
gboolean compare_report_pairs(const Compare *self, PredsubResult *result, GError **error);

/* The table "edges". */
gboolean compare_report_edges(const Compare *self, PredsubResult *result, GError **error);
