/* The bytes of a file or of standard input, with gzip undone. */
#pragma once

#include "base/base.h"

#include <gio/gio.h>

typedef struct ByteSource ByteSource;

/* Opens `path`, or standard input for "-". Progress is reported as `phase` to `context`, which may
 * be NULL. */
ByteSource *byte_source_open(const char *path, const PsContext *context, const char *phase,
                             GError **error);
void byte_source_free(ByteSource *source);

enum { MOST_SLICES = 16 };

/* The slices in which threads read and parse so many bytes. */
static inline int slices_for(const PsContext *context, int64_t bytes) {
  return MIN(MOST_SLICES, ps_threads_for(context, bytes / 8));
}

/* Reads `size` bytes, or fewer at the end. -1 on failure. */
gssize byte_source_read(ByteSource *source, char *buffer, gsize size, GError **error);

/* Whether it is a plain file, which the next two need. */
gboolean byte_source_can_seek(const ByteSource *source);

/* Sets `start` to that of the first line at or after `offset`, or to the size of the file. */
gboolean byte_source_find_line(const ByteSource *source, gint64 offset, gint64 *start,
                               GError **error);

/* Goes on with the bytes [from, to) alone. */
void byte_source_narrow(ByteSource *source, gint64 from, gint64 to);

/* Sets `error` from errno, after `action` if that is not NULL, and returns FALSE. */
gboolean fail_errno(GError **error, const char *action);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ByteSource, byte_source_free)
