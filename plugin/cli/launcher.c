#include "launcher.h"

/* The value of an environment variable if it is a whole number from 0, and otherwise -1. */
static int number_of(const char *name) {
  guint64 number = 0;
  const char *text = g_getenv(name);
  return text && g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT - 1, &number, NULL) ? (int)number
                                                                                      : -1;
}

/* The number of tasks that srun started, or 0 if it did not start this process. SLURM_NTASKS alone
 * does not tell: a batch script and the shell of salloc have it too, though each is one process.
 * Only the tasks of srun belong to a job step with an ordinary number. */
static int slurm_tasks(void) {
  if (number_of("SLURM_STEP_ID") < 0 && number_of("SLURM_STEPID") < 0 &&
      number_of("SLURM_PROCID") <= 0)
    return 0;
  int step = number_of("SLURM_STEP_NUM_TASKS");
  return MAX(step > 0 ? step : number_of("SLURM_NTASKS"), number_of("SLURM_PROCID") + 1);
}

Launcher launcher_find(void) {
  static const char *const sizes[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"};
  /* Unsetting Open MPI's size is the older way to ask for separate runs. */
  if (g_strcmp0(g_getenv("PREDSUB_MPI"), "off") == 0 ||
      (g_getenv("OMPI_COMM_WORLD_RANK") && !g_getenv(sizes[0])))
    return (Launcher){0};
  for (gsize k = 0; k < G_N_ELEMENTS(sizes); k++)
    if (number_of(sizes[k]) > 0)
      return (Launcher){number_of(sizes[k]), number_of(sizes[k]) > 1, TRUE};
  int rank = MAX(number_of("PMIX_RANK"), MAX(number_of("PMI_RANK"), number_of("PMI_ID"))),
      tasks = slurm_tasks();
  if (tasks > 0) return (Launcher){tasks, tasks > 1, rank >= 0};
  return (Launcher){rank + 1, rank >= 0, rank >= 0};
}
