#include "failure.h"

#include "base/scratch.h"
#include "phrases.h"

#include <errno.h>
#include <math.h>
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
  default:
    return fail(error, PREDSUB_ERROR_FAILED,
                "the computation overflowed; are some weights extremely large?");
  }
}

/* The least of the machine's memory, the process's limit and its control group's. */
static double memory_limit(void) {
  double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    limit = fmin(limit, (double)space.rlim_cur);
  g_autofree char *group = NULL;
  if (g_file_get_contents("/sys/fs/cgroup/memory.max", &group, NULL, NULL) &&
      g_ascii_isdigit(group[0]))
    limit = fmin(limit, g_ascii_strtod(group, NULL));
  return limit;
}

gboolean check_memory(double bytes, const char *what, GError **error) {
  if (bytes < 1e8 || bytes <= memory_limit()) return TRUE;
  return fail(error, PREDSUB_ERROR_MEMORY,
              "%s would need about %s GB of memory, and there are %s GB", what,
              rounded(bytes / 1e9, 3).text, rounded(memory_limit() / 1e9, 3).text);
}
