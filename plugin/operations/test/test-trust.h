/* Whether a test's p-value can be trusted: the signs that its units are not independent, or are too
 * few. */
#pragma once

#include "test-report.h"

/* The reason why the p-value cannot be trusted, as a clause for a sentence. NULL if there is
 * none. */
const char *test_doubt(const TestRun *run, const PsVerdict *verdict);

/* Adds the evidence to the summary, and warnings that name the remedy. */
void test_warn_of_units(const TestRun *run, const PsVerdict *verdict, PredsubResult *result);
