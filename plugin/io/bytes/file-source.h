/* The bytes of a file or of standard input, as they are stored. */
#pragma once

#include "byte-source.h"

/* Opens `path`, or standard input for "-". Progress is reported as `phase` to `context`, which may
 * be NULL. */
ByteSource *file_source_open(const char *path, const PsContext *context, const char *phase,
                             GError **error);

/* The same for an open file or pipe, which it takes over. */
ByteSource *file_source_take(int fd, const PsContext *context, const char *phase, GError **error);

enum { MOST_SLICES = 16 };

/* The number of slices into which so many bytes are cut, for threads to read and parse. For
 * ps_threads_for, 8 bytes count as one memory operation. */
static inline int slices_for(const PsContext *context, int64_t bytes) {
  return MIN(MOST_SLICES, ps_threads_for(context, bytes / 8));
}

/* Whether a source gives a file's bytes as they are, with nothing unpacked. */
gboolean is_file_source(const ByteSource *source);

/* Whether a source reads a regular file from its start. file_source_find_line and
 * file_source_narrow require that. */
gboolean file_source_can_seek(const ByteSource *source);

/* Sets `start` to that of the first line at or after `offset`, or to the size of the file. */
gboolean file_source_find_line(const ByteSource *source, gint64 offset, gint64 *start,
                               GError **error);

/* Restricts further reading to the bytes [from, to) of the file. */
void file_source_narrow(ByteSource *source, gint64 from, gint64 to);

/* Returns a new file descriptor for all the bytes of a source, which must not have been read from.
 * That is the source's own file if it is a plain one, and otherwise a copy in the scratch folder.
 * -1 on failure. */
int source_as_file(ByteSource *source, GError **error);
