/* Each compression goes straight to its own library. libarchive's filters would take some cut or
 * damaged data for a clean end, and do not check all the checksums. */
#include "compression.h"

#include "file-source.h"

#include <bzlib.h>
#include <lz4frame.h>
#include <lzma.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

enum { STAGE_SIZE = 1 << 16 }; /* packed bytes that are read at a time */

typedef enum { GOES_ON, STREAM_ENDED, DAMAGED, NO_MEMORY } Step;

typedef union {
  z_stream gzip;
  bz_stream bzip2;
  lzma_stream xz;
  ZSTD_DStream *zstd;
  LZ4F_dctx *lz4;
} Decoder;

/* The bytes that a step may read and write. It sets both sizes to those that it did. */
typedef struct {
  char *in, *out;
  size_t in_size, out_size;
} Buffers;

typedef struct {
  const char *name;
  gboolean (*begin)(Decoder *decoder); /* which is all zero; FALSE without memory */
  Step (*step)(Decoder *decoder, Buffers *buffers);
  void (*end)(Decoder *decoder);
} Codec;

/* Adding 16 to the window's bits selects the gzip format. */
static gboolean begin_gzip(Decoder *decoder) {
  return inflateInit2(&decoder->gzip, MAX_WBITS + 16) == Z_OK;
}

static Step step_gzip(Decoder *decoder, Buffers *buffers) {
  z_stream *stream = &decoder->gzip;
  stream->next_in = (Bytef *)buffers->in;
  stream->avail_in = (uInt)buffers->in_size;
  stream->next_out = (Bytef *)buffers->out;
  stream->avail_out = (uInt)buffers->out_size;
  int status = inflate(stream, Z_NO_FLUSH);
  buffers->in_size -= stream->avail_in;
  buffers->out_size -= stream->avail_out;
  if (status == Z_OK || status == Z_BUF_ERROR) return GOES_ON;
  return status == Z_STREAM_END ? STREAM_ENDED : status == Z_MEM_ERROR ? NO_MEMORY : DAMAGED;
}

static void end_gzip(Decoder *decoder) { inflateEnd(&decoder->gzip); }

static gboolean begin_bzip2(Decoder *decoder) {
  return BZ2_bzDecompressInit(&decoder->bzip2, 0, 0) == BZ_OK;
}

static Step step_bzip2(Decoder *decoder, Buffers *buffers) {
  bz_stream *stream = &decoder->bzip2;
  stream->next_in = buffers->in;
  stream->avail_in = (unsigned)buffers->in_size;
  stream->next_out = buffers->out;
  stream->avail_out = (unsigned)buffers->out_size;
  int status = BZ2_bzDecompress(stream);
  buffers->in_size -= stream->avail_in;
  buffers->out_size -= stream->avail_out;
  if (status == BZ_OK) return GOES_ON;
  return status == BZ_STREAM_END ? STREAM_ENDED : status == BZ_MEM_ERROR ? NO_MEMORY : DAMAGED;
}

static void end_bzip2(Decoder *decoder) { BZ2_bzDecompressEnd(&decoder->bzip2); }

static gboolean begin_xz(Decoder *decoder) {
  return lzma_stream_decoder(&decoder->xz, UINT64_MAX, 0) == LZMA_OK;
}

static Step step_xz(Decoder *decoder, Buffers *buffers) {
  lzma_stream *stream = &decoder->xz;
  stream->next_in = (uint8_t *)buffers->in;
  stream->avail_in = buffers->in_size;
  stream->next_out = (uint8_t *)buffers->out;
  stream->avail_out = buffers->out_size;
  lzma_ret status = lzma_code(stream, LZMA_RUN);
  buffers->in_size -= stream->avail_in;
  buffers->out_size -= stream->avail_out;
  if (status == LZMA_OK || status == LZMA_BUF_ERROR) return GOES_ON;
  return status == LZMA_STREAM_END ? STREAM_ENDED : status == LZMA_MEM_ERROR ? NO_MEMORY : DAMAGED;
}

static void end_xz(Decoder *decoder) { lzma_end(&decoder->xz); }

static gboolean begin_zstd(Decoder *decoder) {
  return (decoder->zstd = ZSTD_createDStream()) != NULL;
}

static Step step_zstd(Decoder *decoder, Buffers *buffers) {
  ZSTD_inBuffer in = {buffers->in, buffers->in_size};
  ZSTD_outBuffer out = {buffers->out, buffers->out_size};
  size_t wanted = ZSTD_decompressStream(decoder->zstd, &out, &in);
  buffers->in_size = in.pos;
  buffers->out_size = out.pos;
  return ZSTD_isError(wanted) ? DAMAGED : wanted == 0 ? STREAM_ENDED : GOES_ON;
}

static void end_zstd(Decoder *decoder) { ZSTD_freeDStream(decoder->zstd); }

static gboolean begin_lz4(Decoder *decoder) {
  return !LZ4F_isError(LZ4F_createDecompressionContext(&decoder->lz4, LZ4F_VERSION));
}

static Step step_lz4(Decoder *decoder, Buffers *buffers) {
  size_t wanted = LZ4F_decompress(decoder->lz4, buffers->out, &buffers->out_size, buffers->in,
                                  &buffers->in_size, NULL);
  return LZ4F_isError(wanted) ? DAMAGED : wanted == 0 ? STREAM_ENDED : GOES_ON;
}

static void end_lz4(Decoder *decoder) { LZ4F_freeDecompressionContext(decoder->lz4); }

static const Codec GZIP = {"gzip", begin_gzip, step_gzip, end_gzip},
                   BZIP2 = {"bzip2", begin_bzip2, step_bzip2, end_bzip2},
                   XZ = {"xz", begin_xz, step_xz, end_xz},
                   ZSTD = {"zstd", begin_zstd, step_zstd, end_zstd},
                   LZ4 = {"lz4", begin_lz4, step_lz4, end_lz4};

/* The compression that a head shows, or NULL. */
static const Codec *codec_of(const ByteSource *source) {
  if (byte_source_starts(source, "\x1f\x8b", 2)) return &GZIP;
  /* "BZh" could start a text, so the mark of a first block or of the stream's end must follow. */
  if (byte_source_starts(source, "BZh", 3) && (memcmp(source->head + 4, "1AY&SY", 6) == 0 ||
                                               memcmp(source->head + 4, "\x17rE8P\x90", 6) == 0))
    return &BZIP2;
  if (byte_source_starts(source, "\xfd\x37zXZ", 5)) return &XZ;
  /* Parallel zstd starts with a frame that is to be skipped. */
  if (byte_source_starts(source, "\x28\xb5\x2f\xfd", 4) || byte_source_starts(source, "P*M\x18", 4))
    return &ZSTD;
  return byte_source_starts(source, "\x04\x22M\x18", 4) ? &LZ4 : NULL;
}

typedef struct {
  ByteSource base;
  const Codec *codec;
  Decoder decoder;
  gboolean inside_stream; /* the decoder has begun */
  gboolean limited;       /* by check_expansion */
  gint64 unpacked;
  gsize staged, used; /* bytes of `stage` */
  char stage[STAGE_SIZE];
} Unpacker;

static void end_stream(ByteSource *base) {
  Unpacker *self = (Unpacker *)base;
  if (self->inside_stream) self->codec->end(&self->decoder);
  memset(&self->decoder, 0, sizeof self->decoder);
  self->inside_stream = FALSE;
}

/* Unpacks some of what is staged, and adds the bytes that it gave to `count`. */
static gboolean take_step(Unpacker *self, char *buffer, gsize size, gsize *count, GError **error) {
  Buffers buffers = {self->stage + self->used, buffer, self->staged - self->used,
                     MIN(size, G_MAXINT)};
  if (!self->inside_stream && !(self->inside_stream = self->codec->begin(&self->decoder)))
    return fail_memory(error);
  Step step = self->codec->step(&self->decoder, &buffers);
  if (step == NO_MEMORY) return fail_memory(error);
  if (step == DAMAGED || (step == GOES_ON && self->staged == 0 && buffers.out_size == 0))
    return fail(error, PREDSUB_ERROR_DATA, "the %s data is %s; copy or download the file again",
                self->codec->name, step == DAMAGED ? "damaged" : "truncated");
  if (step == STREAM_ENDED) end_stream(&self->base);
  self->used += buffers.in_size;
  *count += buffers.out_size;
  return TRUE;
}

/* A file may be several compressed streams, one after another. */
static gssize pull(ByteSource *base, char *buffer, gsize size, GError **error) {
  Unpacker *self = (Unpacker *)base;
  gsize count = 0;
  while (count == 0) {
    if (self->used == self->staged) {
      gssize staged = byte_source_read(base->below, self->stage, STAGE_SIZE, error);
      if (staged < 0) return -1;
      self->staged = (gsize)staged;
      self->used = 0;
    }
    if (!self->inside_stream && self->staged == 0) break;
    if (!self->inside_stream && self->stage[self->used] == 0)
      self->used++; /* padding, as tape archives leave */
    else if (!take_step(self, buffer, size, &count, error))
      return -1;
  }
  self->unpacked += (gint64)count;
  return !self->limited || check_expansion(byte_source_stored(base), self->unpacked, error)
             ? (gssize)count
             : -1;
}

gboolean is_compressed(const ByteSource *source) { return codec_of(source) != NULL; }

ByteSource *decompress(ByteSource *source) {
  Unpacker *self = g_new0(Unpacker, 1);
  self->base.pull = pull;
  self->base.clear = end_stream;
  self->base.below = source;
  self->codec = codec_of(source);
  /* One layer of gzip cannot shrink data more than about 1,000 times. */
  self->limited = self->codec != &GZIP || !is_file_source(source);
  return &self->base;
}
