/* Reading the rows of a log again, as those of the list itself would be read. */
#pragma once

#include "read-options.h"

/* The graph that --window, --layer, --every and --unit make of the log of `whole`. It has the
 * weights, directions, sides and attributes that `whole` has. */
PredsubGraph *replay_log(PredsubGraph *whole, const ReadOptions *options, GError **error);
