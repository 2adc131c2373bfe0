/* From a parsed command line to an operation that is ready to run. */
#pragma once

#include "command.h"

/* The number of graphs on the command line: the number of paths, or the most times that a reading
 * flag is given, whichever is larger. */
guint inputs_count(const Command *command);

/* Whether `path` is a file that the command reads. */
gboolean inputs_include(const Command *command, const char *path);

/* Sets the operation's options, and reads its inputs. */
gboolean inputs_read(const Command *command, GCancellable *cancellable, GError **error);

/* If the graphs that were read come from one file, the flag that tells them apart; or NULL. */
const Flag *inputs_dividing_flag(const Command *command);
