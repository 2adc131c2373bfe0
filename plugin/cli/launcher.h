/* What started this process, if it is one of several tasks of a job: mpirun, mpiexec, srun or
 * another launcher that speaks PMI or PMIx. They tell their tasks through the environment. */
#pragma once

#include <glib.h>

typedef struct {
  /* The tasks that there are at least. It is 0 without a launcher. A task of PMIx is not told their
   * number, so it can be 1 in a larger job. */
  int tasks;
  gboolean may_be_several;
  gboolean connects; /* whether the launcher offers a way to reach the other tasks */
} Launcher;

Launcher launcher_find(void);
