/* Scratch files. They have no name, so they go when they are closed or the process ends. On failure
 * these functions leave the cause in errno. */
#pragma once

#include "base/base.h"

/* TMPDIR, or else /var/tmp: /tmp is often memory. */
const char *ps_scratch_folder(void);

/* The descriptor of a new, empty file; -1 on failure. */
int ps_scratch_open(void);

/* The bytes that the file could still grow to. */
double ps_scratch_room(int file);

/* Both advance `offset`. Threads may read at once. */
bool ps_scratch_write(int file, const void *bytes, int64_t size, int64_t *offset);
bool ps_scratch_read(int file, void *bytes, int64_t size, int64_t *offset);
