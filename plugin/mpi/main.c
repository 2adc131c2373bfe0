/* `predsub` under mpirun or srun: a host whose ranks run one command as peers. Rank 0 alone
 * reports. */
#include "launcher.h"
#include "process.h"
#include "run.h"
#include "terminal.h"

#include <mpi.h>

enum { MOST_BYTES = 32 << 20 }; /* in one message, which bounds MPI's own buffers */

static gboolean work_was_shared;

static void sum(double *values, gint64 count) {
  const gint64 most = MOST_BYTES / sizeof(double);
  work_was_shared = TRUE;
  for (gint64 at = 0; at < count; at += most)
    MPI_Allreduce(MPI_IN_PLACE, values + at, (int)MIN(most, count - at), MPI_DOUBLE, MPI_SUM,
                  MPI_COMM_WORLD);
}

static void share(int from, void *bytes, gint64 size) {
  for (gint64 at = 0; at < size; at += MOST_BYTES)
    MPI_Bcast((char *)bytes + at, (int)MIN(MOST_BYTES, size - at), MPI_BYTE, from, MPI_COMM_WORLD);
}

/* Checks that this rank has the same command line as rank 0, by comparing hashes. */
static gboolean check_arguments(char **arguments, GError **error) {
  g_autofree char *line = g_strjoinv("\n", arguments);
  guint own = g_str_hash(line), first = own;
  share(0, &first, sizeof first);

  return own == first || fail_usage(error, "under mpirun all ranks must be given the same command");
}

/* Whether rank 0 runs the command alone. */
static gboolean works_alone(const Command *command) {
  PredsubSharing sharing = PREDSUB_OPERATION_GET_CLASS(command->operation)->sharing;
  return sharing == PREDSUB_SHARING_NEVER ||
         (sharing == PREDSUB_SHARING_STREAMED && !command_streams(command));
}

/* Says that no work was shared, and which operations would share it. */
static void warn_of_idle_ranks(PredsubResult *result, gboolean alone) {
  g_autoptr(GString) text = g_string_new("only the first rank worked; ranks share --stream");
  for (const char *const *name = predsub_list_operations(); *name; name++) {
    g_autoptr(PredsubOperation) operation = predsub_operation_new(*name, NULL);
    if (PREDSUB_OPERATION_GET_CLASS(operation)->sharing == PREDSUB_SHARING_ALWAYS)
      g_string_append_printf(text, ", %s", *name);
  }
  predsub_result_add_warning(result, alone ? text->str : "the ranks found no work to share");
}

static gboolean run(char **arguments, const PredsubPeers *peers, GError **error) {
  g_auto(Command) command = {0};
  GCancellable *cancellable = terminal_catch_signals();
  if (!check_arguments(arguments, error) || !command_init(&command, arguments[0], error) ||
      !command_parse(&command, arguments + 1, error))
    return FALSE;
  gboolean alone = peers->count == 1 || works_alone(&command);
  if (!alone && g_ptr_array_find_with_equal_func(command.paths, "-", g_str_equal, NULL))
    return fail_usage(
        error, "under mpirun only one rank gets standard input; name a file that all can read");
  if (!alone) predsub_operation_set_peers(command.operation, peers);
  if (alone) MPI_Finalize(); /* or the others would spin while they wait */
  if (alone && peers->index > 0) return TRUE;
  g_autoptr(PredsubResult) result = run_compute(&command, cancellable, error);
  if (!result) return FALSE;
  if (!alone) MPI_Barrier(MPI_COMM_WORLD); /* nothing is written unless every rank has succeeded */
  if (peers->count > 1 && !work_was_shared) warn_of_idle_ranks(result, alone);
  return peers->index > 0 || run_deliver(&command, result, cancellable, error);
}

#ifdef OPEN_MPI
#define OWN_LAUNCHERS "Open MPI's mpirun, or srun --mpi=pmix"
#else
#define OWN_LAUNCHERS "MPICH's mpiexec, or srun --mpi=pmi2"
#endif

static gboolean fail_launcher(GError **error) {
  return fail_usage(error,
                    "the tasks of this job cannot reach each other, so each would do all the "
                    "work. Start them with " OWN_LAUNCHERS "; or build for the launcher's MPI "
                    "with -Dmpi_library; or start one task; or set PREDSUB_MPI=off to run "
                    "separate commands");
}

/* An MPI that does not support the launcher treats each task as a separate job. It then counts
 * fewer ranks than the launcher has tasks. */
static gboolean check_job(Launcher launcher, const PredsubPeers *peers, int level, GError **error) {
  if (peers->count < launcher.tasks) return fail_launcher(error);
  return level >= MPI_THREAD_SERIALIZED ||
         fail_usage(error, "this MPI can be called only from the main thread, and PredSub needs "
                           "MPI_THREAD_SERIALIZED; use an MPI that was built for threads");
}

static gboolean is_finalized(void) {
  int finalized = 0;
  MPI_Finalized(&finalized);
  return finalized;
}

int main(int argc, char **argv) {
  enum { HEAD_START = 500000 }; /* microseconds that rank 0 gets to report an error first */
  g_autoptr(GError) error = NULL;
  PredsubPeers peers = {.sum = sum, .share = share};
  int level = 0;
  process_tune();
  Launcher launcher = launcher_find();
  if (launcher.may_be_several && !launcher.connects && !fail_launcher(&error))
    return terminal_fail(error, NULL);
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &level);
  MPI_Comm_rank(MPI_COMM_WORLD, &peers.index);
  MPI_Comm_size(MPI_COMM_WORLD, &peers.count);
  if (argc > 1 && check_job(launcher, &peers, level, &error) && run(argv + 1, &peers, &error))
    return is_finalized() ? EXIT_SUCCESS : MPI_Finalize();
  if (!error) fail_usage(&error, "start this program as: mpirun predsub COMMAND");
  if (peers.count == 1 && !is_finalized()) MPI_Finalize();
  if (is_finalized()) return terminal_fail(error, NULL);

  /* The other ranks wait, so that rank 0 can end the job first. An error that all ranks meet is
   * then printed only once. */
  if (peers.index > 0) {
    g_usleep(HEAD_START);
    g_prefix_error(&error, "rank %d: ", peers.index);
  }
  return MPI_Abort(MPI_COMM_WORLD, terminal_fail(error, NULL));
}
