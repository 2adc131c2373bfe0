/* What matio needs help with in a file of version 7.3, which is an HDF5 file. */
#pragma once

#include <glib.h>

/* Call it once matio has opened such a file. Returns the number of variables, or -1 if that is
 * not known. */
gint64 hdf5_prepare(void);
