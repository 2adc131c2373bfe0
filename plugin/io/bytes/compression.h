/* Undoing the compression of a single stream: gzip, bzip2, xz, zstd or lz4. */
#pragma once

#include "byte-source.h"

/* Whether the head of a source shows one of these. */
gboolean is_compressed(const ByteSource *source);

/* The unpacked bytes of such a source, which it takes over even when it fails. */
ByteSource *decompress(ByteSource *source, GError **error);

struct archive;

/* Reports a failure of libarchive's reader, and returns FALSE. If `cause` holds an error from
 * reading the packed bytes, that error is moved to `error` instead. */
gboolean fail_unpacking(const char *what, struct archive *reader, GError **cause, GError **error);
