/* Waiting for the other end of a pipe. */
#pragma once

#include <glib.h>
#include <poll.h>

/* Whether `fd` became ready for POLLIN or POLLOUT. It waits only briefly, so that the caller can
 * notice a cancelled run before it tries again. */
static inline gboolean pipe_wait(int fd, short event) {
  enum { MILLISECONDS = 100 };
  return poll(&(struct pollfd){.fd = fd, .events = event}, 1, MILLISECONDS) > 0;
}
