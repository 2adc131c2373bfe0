/* Finding the damage in a MATLAB file of version 5 to 7 that matio would pass over. It reads
 * missing values as zeros, and stops before the checksum of compressed data. */
#pragma once

#include <glib.h>

/* The number of variables. It is -1 unless each is whole, matches its checksum if it is compressed,
 * and has as many values as its dimensions say. */
gint64 mat_check(int fd);
