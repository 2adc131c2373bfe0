#include "launcher.h"

#include <fcntl.h>
#include <unistd.h>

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

static gboolean has_controlling_terminal(void) {
  int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (terminal >= 0) close(terminal);
  return terminal >= 0;
}

/* Whether this process was started from the shell of `srun --pty`. That shell is task 0 of its
 * step, and the other tasks do not run what is typed in it. SLURM_PTY_PORT alone does not tell,
 * since the tasks of a further srun inherit it. But those have no controlling terminal. In
 * `srun --pty predsub`, this process is the task itself. */
static gboolean is_in_slurm_shell(void) {
  return g_getenv("SLURM_PTY_PORT") && number_of("SLURM_PROCID") == 0 &&
         number_of("SLURM_TASK_PID") != getpid() && has_controlling_terminal();
}

/* Whether the variables of PMI or PMIx come from a launcher other than srun. MPI_LOCALNRANKS is set
 * by Hydra, the mpiexec of MPICH and Intel MPI. */
static gboolean has_other_launcher(void) {
  const char *space = g_getenv("PMIX_NAMESPACE");
  return g_getenv("OMPI_COMM_WORLD_SIZE") || g_getenv("MV2_COMM_WORLD_SIZE") ||
         g_getenv("MPI_LOCALNRANKS") || (space && !g_str_has_prefix(space, "slurm."));
}

Launcher launcher_find(void) {
  static const char *const sizes[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"};
  /* Unsetting Open MPI's size is the older way to ask for separate runs. */
  if (g_strcmp0(g_getenv("PREDSUB_MPI"), "off") == 0 ||
      (g_getenv("OMPI_COMM_WORLD_RANK") && !g_getenv(sizes[0])))
    return (Launcher){0};
  gboolean in_shell = is_in_slurm_shell();
  if (in_shell && !has_other_launcher()) return (Launcher){0};
  for (gsize k = 0; k < G_N_ELEMENTS(sizes); k++)
    if (number_of(sizes[k]) > 0)
      return (Launcher){number_of(sizes[k]), number_of(sizes[k]) > 1, TRUE};
  int rank = MAX(number_of("PMIX_RANK"), MAX(number_of("PMI_RANK"), number_of("PMI_ID"))),
      tasks = in_shell ? 0 : slurm_tasks();
  if (tasks > 0) return (Launcher){tasks, tasks > 1, rank >= 0};
  return (Launcher){rank + 1, rank >= 0, rank >= 0};
}
