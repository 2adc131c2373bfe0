/* Putting what a test found into a result: its table, its values and its sentences. */
#pragma once

#include "findings.h"
#include "test-units.h"

typedef struct {
  PredsubOperation *operation;
  const PsTestOptions *options;
  const Matching *matching;
  const TestUnits *units;
  const TieGroups *groups;
  gint64 edges[2]; /* before any thinning; of events whose pairs were not formed, with repeats */
  gboolean scaled;
  double alpha;
} TestRun;

/* Takes over the verdict's arrays. */
gboolean test_report(const TestRun *run, PsVerdict *verdict, PredsubResult *result, GError **error);
