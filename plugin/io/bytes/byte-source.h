/* A sequence of bytes: those of a file, of a block of memory, or the unpacked bytes of another
 * source.
 *
 * A kind of source embeds a ByteSource as its first member, and is allocated by g_new0. */
#pragma once

#include "support.h"

typedef struct ByteSource ByteSource;

enum { SOURCE_HEAD = 4096 }; /* the bytes that can be looked at before reading */

struct ByteSource {
  /* Reads up to `size` bytes. 0 at the end, and -1 on failure. */
  gssize (*pull)(ByteSource *source, char *buffer, gsize size, GError **error);
  void (*clear)(ByteSource *source); /* may be NULL */
  ByteSource *below;                 /* what it unpacks, which it owns; or NULL */
  gint64 stored;                     /* if `below` is NULL, the value of byte_source_stored */
  gint64 on_disk;                    /* the size of a regular file, or 0 */

  /* Set by byte_source_peek, and followed by a NUL byte: */
  char head[SOURCE_HEAD + 1];
  gsize head_length;
  /*< private >*/
  gsize head_used;
  gboolean peeked, ended;
};

/* The source keeps its own reference to the bytes. */
ByteSource *byte_source_of_memory(GBytes *bytes);
void byte_source_free(ByteSource *source);

/* Fills `head` with the first bytes, which are still to be read. Call it before any read. */
gboolean byte_source_peek(ByteSource *source, GError **error);

/* Whether the head starts with these bytes. */
gboolean byte_source_starts(const ByteSource *source, const char *mark, gsize length);

/* Reads `size` bytes, or fewer at the end. -1 on failure. */
gssize byte_source_read(ByteSource *source, char *buffer, gsize size, GError **error);

/* Reads all that is left. But for a plain file, memory grows as bytes arrive, so no declared size
 * is trusted. */
GBytes *byte_source_read_all(ByteSource *source, GError **error);

/* Reads what is left of unpacked bytes, and drops it. Their checksum comes at their end, so a
 * parser that stops early has not seen any damage. */
gboolean byte_source_finish(ByteSource *source, GError **error);

/* How many bytes of the user's file, before any unpacking, have been consumed to give the bytes
 * read so far. For memory or a member of an archive, it is the whole size. */
gint64 byte_source_stored(const ByteSource *source);

/* Guards against decompression bombs. Refuses data that has grown from `stored` bytes to
 * `unpacked`, if that is far more than a graph would. */
gboolean check_expansion(gint64 stored, gint64 unpacked, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ByteSource, byte_source_free)
