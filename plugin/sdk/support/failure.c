#include "failure.h"

#include "base/scratch.h"
#include "control-group.h"
#include "phrases.h"

#include <errno.h>
#include <math.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

gboolean fail(GError **error, PredsubError code, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(PREDSUB_ERROR, (int)code, format, arguments));
  va_end(arguments);
  return FALSE;
}

gboolean fail_memory(GError **error) {
  return fail(error, PREDSUB_ERROR_MEMORY, "there is not enough memory");
}

gboolean fail_errno(GError **error, const char *action) {
  int code = errno;
  g_set_error(error, G_IO_ERROR, (int)g_io_error_from_errno(code), "%s%s%s", action ? action : "",
              action ? ": " : "", g_strerror(code));
  return FALSE;
}

gboolean fail_store(const char *fault, GError **error) {
  return fail(error, PREDSUB_ERROR_DATA,
              "the store is damaged: %s; copy it again, or convert the graph again", fault);
}

gboolean check_status(PsStatus status, GError **error) {
  switch (status) {
  case PS_OK:
    return TRUE;
  case PS_NO_MEMORY:
    return fail_memory(error);
  case PS_CANCELLED:
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED, "cancelled");
    return FALSE;
  case PS_NO_EDGES:
    return fail(error, PREDSUB_ERROR_DATA,
                "the subsample has no edges among its vertices; raise --size, give a larger "
                "--subsample, or use --method ase");
  case PS_NOT_CONVERGED:
    return fail(
        error, PREDSUB_ERROR_FAILED,
        "the eigenvalues lie too close together to be resolved; raise --tol or leave it out");
  case PS_PEERS_DIFFER:
    return fail(error, PREDSUB_ERROR_FAILED,
                "the ranks computed different numbers from the same input; run them on one kind of "
                "processor, with one build");
  case PS_SCRATCH_LOST:
    return fail(error, PREDSUB_ERROR_FAILED,
                "a scratch file in %s could not be read back; TMPDIR names another folder",
                ps_scratch_folder());
  case PS_DAMAGED:
    return fail_store("an adjacency list does not match its checksum", error);
  case PS_MALFORMED:
    return fail_store("its adjacency lists are not those of a simple graph", error);
  case PS_OUT_OF_SCALE:
    return fail(error, PREDSUB_ERROR_DATA,
                "the weights are too large or too small to compute with; multiply them all by one "
                "number, so that those of the strongest vertex add up to between %s and %s",
                rounded(1 / PS_MOST_TESTED_STRENGTH, 1).text,
                rounded(PS_MOST_TESTED_STRENGTH, 1).text);
  case PS_TOO_MANY_EVENTS:
    return fail(error, PREDSUB_ERROR_DATA,
                "there are more than the limit of %s events, or rows with a time or an event",
                grouped(G_MAXINT32 - 1).text);
  case PS_TOO_LARGE:
    return fail(error, PREDSUB_ERROR_DATA,
                "one step would need an array of more than the limit of %s items; try a lower "
                "--dim or a smaller input",
                grouped(G_MAXINT32).text);
  default:
    return fail(error, PREDSUB_ERROR_FAILED,
                "the computation overflowed; are some weights extremely large or small?");
  }
}

double address_space_limit(void) {
  struct rlimit space = {RLIM_INFINITY}, data = {RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &space);
  getrlimit(RLIMIT_DATA, &data);
  rlim_t least = MIN(space.rlim_cur, data.rlim_cur);
  return least == RLIM_INFINITY ? INFINITY : (double)least;
}

gboolean check_address_space(int threads, int megabytes, const char *what, GError **error) {
  if (isinf(address_space_limit())) return TRUE;
  size_t bytes = (size_t)threads * (size_t)megabytes << 20;
  void *probe = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return (probe != MAP_FAILED && munmap(probe, bytes) == 0) ||
         fail(error, PREDSUB_ERROR_MEMORY,
              "the limit of %s MB on virtual memory (ulimit -v or -d) leaves no room for %s, which "
              "takes %d MB for each thread; raise the limit%s",
              grouped((int64_t)address_space_limit() >> 20).text, what, megabytes,
              threads > 1 ? ", or lower --threads" : "");
}

/* The least of the machine's memory, the process's limit and its control group's. */
static double memory_limit(void) {
  double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  return fmin(limit, fmin(address_space_limit(), control_group_own().bytes));
}

gboolean check_memory(double bytes, const char *what, GError **error) {
  const double too_small_to_check = 1e8;
  if (bytes < too_small_to_check || bytes <= memory_limit()) return TRUE;
  return fail(error, PREDSUB_ERROR_MEMORY,
              "%s would need about %s GB of memory, and there are %s GB", what,
              rounded(bytes / 1e9, 3).text, rounded(memory_limit() / 1e9, 3).text);
}
