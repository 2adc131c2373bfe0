/* Independent tasks, such as the replicates of a test, shared among threads and peers. */
#pragma once

#include "base/base.h"

/* Computes task `index` of a job into `out`, on one thread. */
typedef PsStatus (*PsTask)(const PsContext *serial, const void *job, int index, double *out);

/* Runs tasks 0 to count - 1, each of which fills its row of `width` numbers in `results`. A task
 * must depend on its index alone. Peers take the tasks in turn, and all get every row. If `results`
 * is NULL, each peer runs all the tasks. */
PsStatus ps_tasks_run(const PsContext *context, const char *phase, PsTask task, const void *job,
                      int count, int width, double *results);
