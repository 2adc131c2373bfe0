/* What the inputs of any operation bring to its result. */
#pragma once

#include "predsub-operation.h"

/* Checks that the inputs are set, and starts the result with the notices of their reading. */
gboolean inputs_take(PredsubOperation *self, PredsubResult *result, GError **error);

/* Ends the result's text, and its summary, with what each graph was read from. */
void inputs_report(PredsubOperation *self, PredsubResult *result);
