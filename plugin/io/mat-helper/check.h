/* Finding the damage in a MATLAB file of version 5 to 7 that matio would pass over. It reads
 * missing values as zeros, and stops before the checksum of compressed data. */
#pragma once

#include <glib.h>

/* Whether every variable of the file is whole, matches its checksum if it is compressed, and has
 * as many values as its dimensions say. */
gboolean mat_is_intact(int fd);
