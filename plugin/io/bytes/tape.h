/* Bytes that are written once, from first to last, and then read as a block. A short tape stays in
 * memory. A long one goes to a scratch file, which is mapped at the end. */
#pragma once

#include "support.h"

/* All zero is an empty tape. */
typedef struct {
  GByteArray *waiting;
  gint64 spilled; /* the bytes in the file */
  gboolean has_file;
  int fd;
} Tape;

gboolean tape_add(Tape *tape, const void *bytes, gsize size, GError **error);

/* All the bytes, or NULL. The tape is then empty. */
GBytes *tape_finish(Tape *tape, GError **error);
void tape_clear(Tape *tape);

/* Maps the whole of an open file, which may then be closed. The bytes cannot be written. */
GBytes *map_file(int fd, GError **error);

/* Sets an error from errno that names the folder of scratch files. Returns FALSE. */
gboolean fail_scratch(GError **error);
