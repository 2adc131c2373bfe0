/* What started this process, if it is one of several tasks of a job: mpirun, mpiexec, srun or
 * another launcher that speaks PMI or PMIx. They tell their tasks through the environment. */
#pragma once

#include <glib.h>

typedef struct {
  /* A lower bound on the number of tasks, or 0 without a launcher. PMIx tells a task only its own
   * rank, so this can be 1 in a larger job. */
  int tasks;
  gboolean may_be_several;
  gboolean connects; /* whether the launcher offers a way to reach the other tasks */
} Launcher;

Launcher launcher_find(void);
