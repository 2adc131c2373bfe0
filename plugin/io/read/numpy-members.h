/* An archive of NumPy arrays, as from numpy.savez. Their shapes tell which holds the graph. */
#pragma once

#include "container.h"
#include "read-options.h"

/* Chooses as choose_member does, and sets `member`. But if several arrays make up one stack, it
 * loads them as the stack of the options' Reading, and leaves `member` NULL. */
gboolean choose_arrays(Container *archive, const ReadOptions *options, const char **member,
                       GError **error);
