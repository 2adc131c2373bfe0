/* The number of tests that a p-value is adjusted for.
 *
 * Bonferroni's bound would count every window of every row. That is nearly right where edges are
 * many and do not last. Otherwise it is far too strict: neighbouring windows then say the same, and
 * few terms cannot reach far into the tail. So the count is lowered to what the rows' own least
 * p-values show, as in an empirical null (Efron 2004). Rows that do move can only raise it. Rows
 * are compared only with those that have about as many terms. */
#pragma once

#include "base/base.h"

typedef struct {
  double count; /* of the windows that could have been chosen */
  double terms; /* their mean number of terms */
  double least; /* p-value */
} PsRowTests;

PsStatus ps_count_tests(const PsRowTests *rows, int64_t count, double *tests);
