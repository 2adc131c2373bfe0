/* Whether a test's p-value can be trusted: the signs that its units are not independent, or are too
 * few. */
#pragma once

#include "test-report.h"

/* Why it cannot be, as a clause; or NULL. */
const char *test_doubt(const TestRun *run, const PsVerdict *verdict);

/* Adds the evidence to the summary, and warnings that name the remedy. */
void test_warn_of_units(const TestRun *run, const PsVerdict *verdict, PredsubResult *result);
