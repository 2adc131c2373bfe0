/* Putting what a test found into a result: its table, its values and its sentences. */
#pragma once

#include "compare/verdict.h"
#include "matching.h"

typedef struct {
  PredsubOperation *operation;
  const PsTestOptions *options;
  const Matching *matching;
  gint64 edges[2]; /* before any thinning */
  gboolean scaled;
  double alpha;
} TestRun;

/* Takes over the verdict's arrays. */
gboolean test_report(const TestRun *run, PsVerdict *verdict, PredsubResult *result, GError **error);
