/* Undoing the compression of a single stream: gzip, bzip2, xz, zstd or lz4. */
#pragma once

#include "byte-source.h"

/* Whether the head of a source shows one of these. */
gboolean is_compressed(const ByteSource *source);

/* The unpacked bytes of such a source, which it takes over even when it fails. */
ByteSource *decompress(ByteSource *source, GError **error);

/* Sets the error of libarchive's reader, unless `cause` holds the one behind it. Returns FALSE. */
struct archive;
gboolean fail_unpacking(const char *what, struct archive *reader, GError **cause, GError **error);
