/* Undoing the compression of a single stream: gzip, bzip2, xz, zstd or lz4. */
#pragma once

#include "byte-source.h"

/* Whether the head of a source shows one of these. */
gboolean is_compressed(const ByteSource *source);

/* The unpacked bytes of such a source, which it takes over. */
ByteSource *decompress(ByteSource *source);
