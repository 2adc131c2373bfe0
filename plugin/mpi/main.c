/* `predsub` under mpirun: a host whose ranks run one command as peers. Rank 0 alone reports. */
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

static gboolean check_arguments(char **arguments, GError **error) {
  g_autofree char *line = g_strjoinv("\n", arguments);
  guint own = g_str_hash(line), first = own;
  share(0, &first, sizeof first);

  return own == first || fail_usage(error, "under mpirun all ranks must be given the same command");
}

static gboolean run(char **arguments, const PredsubPeers *peers, GError **error) {
  g_auto(Command) command = {0};
  GCancellable *cancellable = terminal_catch_signals();
  if (!check_arguments(arguments, error) || !command_init(&command, arguments[0], error) ||
      !command_parse(&command, arguments + 1, error))
    return FALSE;
  if (g_ptr_array_find_with_equal_func(command.paths, "-", g_str_equal, NULL))
    return fail_usage(
        error, "under mpirun only one rank gets standard input; name a file that all can read");
  predsub_operation_set_peers(command.operation, peers);
  g_autoptr(PredsubResult) result = run_compute(&command, cancellable, error);
  if (!result) return FALSE;
  MPI_Barrier(MPI_COMM_WORLD); /* nothing is written unless every rank has succeeded */
  if (!work_was_shared)
    predsub_result_add_warning(
        result,
        "every rank did the whole work; ranks share only --stream, test, compare and track");
  return peers->index > 0 || run_deliver(&command, result, cancellable, error);
}

int main(int argc, char **argv) {
  enum { HEAD_START = 500000 };
  g_autoptr(GError) error = NULL;
  PredsubPeers peers = {.sum = sum, .share = share};
  int level = 0;
  process_tune();
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &level);
  MPI_Comm_rank(MPI_COMM_WORLD, &peers.index);
  MPI_Comm_size(MPI_COMM_WORLD, &peers.count);
  if (argc > 1 && run(argv + 1, &peers, &error)) return MPI_Finalize();
  if (!error) fail_usage(&error, "start this program as: mpirun predsub COMMAND");

  /* An error that all ranks meet is told once, as rank 0 ends the job first. */
  if (peers.index > 0) {
    g_usleep(HEAD_START);
    g_prefix_error(&error, "rank %d: ", peers.index);
  }
  return MPI_Abort(MPI_COMM_WORLD, terminal_fail(error, NULL));
}
