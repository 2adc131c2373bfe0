/* Putting what a test found into a result: its table, its values and its sentences. */
#pragma once

#include "findings.h"
#include "test-units.h"

typedef struct {
  PredsubOperation *operation;
  const PsTestOptions *options;
  const GraphPair *pair;
  const TestUnits *units;
  const TieGroups *groups;
  /* The edges of A and B, before any thinning. For a graph that holds only events, this counts the
   * pairs in each event, including repeats. */
  gint64 edges[2];
  gboolean rows_in_doubt; /* see warn_of_unnamed_rows */
  gboolean scaled;
  double alpha;
} TestRun;

/* Takes over the verdict's arrays. */
gboolean test_report(const TestRun *run, PsVerdict *verdict, PredsubResult *result, GError **error);
