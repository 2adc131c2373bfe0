/* The user's side of a run: progress, messages and Ctrl-C. */
#pragma once

#include "predsub.h"

/* Draws the operation's progress on standard error, if that is a terminal. */
void terminal_watch(PredsubOperation *operation);

/* Erases any progress bar, and prints "predsub: KIND: TEXT" on standard error. */
void terminal_message(const char *kind, const char *text);

/* Writes to standard error. */
void terminal_tell(const char *text);

/* Writes to standard output, and fails if the text did not get there. */
gboolean terminal_print(const char *text, GError **error);

/* Returns a cancellable that SIGINT, SIGTERM and SIGHUP cancel from now on. The same signal a
 * second time ends the process. */
GCancellable *terminal_catch_signals(void);

/* Whether one of those signals has come. */
gboolean terminal_interrupted(void);

enum { EXIT_USAGE = 2 };

/* Reports an error and returns the exit status, pointing to the help of `command` (which may be
 * NULL) after bad usage. After a signal it ends the process by that signal, so that the shell
 * knows. */
int terminal_fail(const GError *error, const char *command);
