/* The steps before and after every run that deal with the operation's inputs. */
#pragma once

#include "predsub-operation.h"

/* Checks that the required inputs are set, and that the operation can use its graphs. Then copies
 * the graphs' notices to the result's warnings. */
gboolean inputs_take(PredsubOperation *self, PredsubResult *result, GError **error);

/* Adds to the result's text, and to its summary, what each graph was read from. */
void inputs_report(PredsubOperation *self, PredsubResult *result);

/* Checks the input graphs that lie in stores, and those of input models. Before the run that
 * covers their lists. `after` it, only that the files have not changed. */
gboolean inputs_check_stores(PredsubOperation *self, gboolean after, GError **error);
