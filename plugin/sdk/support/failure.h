/* Failures as GErrors. */
#pragma once

#include "base/base.h"
#include "predsub-base.h"

/* Sets `error` and returns FALSE. */
gboolean fail(GError **error, PredsubError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

gboolean fail_memory(GError **error);

/* Sets `error` from errno, after `action` if that is not NULL, and returns FALSE. */
gboolean fail_errno(GError **error, const char *action);

/* Says that a store is damaged, and how. Returns FALSE. */
gboolean fail_store(const char *fault, GError **error);

/* TRUE for PS_OK; any other status becomes an error. */
gboolean check_status(PsStatus status, GError **error);

/* Fails if a job would need more memory than the machine has, or than the process may use. Call it
 * before allocating. `what` is the subject of the message "... would need about 3 GB". */
gboolean check_memory(double bytes, const char *what, GError **error);

/* The bytes that the process may map, under ulimit -v or -d; infinite without those. */
double address_space_limit(void);

/* Fails if such a limit leaves no room to map `megabytes` more for each of `threads` threads.
 * `what` names the use of that memory in the message. */
gboolean check_address_space(int threads, int megabytes, const char *what, GError **error);
