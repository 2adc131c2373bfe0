#include "byte-source.h"

#include <string.h>

typedef struct {
  ByteSource base;
  GBytes *bytes;
  gsize used;
} MemorySource;

static gssize pull_memory(ByteSource *source, char *buffer, gsize size, GError **error) {
  MemorySource *self = (MemorySource *)source;
  gsize length = 0;
  const char *data = g_bytes_get_data(self->bytes, &length);
  size = MIN(size, length - self->used);
  if (size > 0) memcpy(buffer, data + self->used, size);
  self->used += size;
  return (gssize)size;
}

static void clear_memory(ByteSource *source) { g_bytes_unref(((MemorySource *)source)->bytes); }

ByteSource *byte_source_of_memory(GBytes *bytes) {
  MemorySource *self = g_new0(MemorySource, 1);
  self->base.pull = pull_memory;
  self->base.clear = clear_memory;
  self->base.stored = (gint64)g_bytes_get_size(bytes);
  self->bytes = g_bytes_ref(bytes);
  return &self->base;
}

void byte_source_free(ByteSource *source) {
  if (source->clear) source->clear(source);
  g_clear_pointer(&source->below, byte_source_free);
  g_free(source);
}

static gssize pull_fully(ByteSource *source, char *buffer, gsize size, GError **error) {
  gsize got = 0;
  while (got < size && !source->ended) {
    gssize count = source->pull(source, buffer + got, size - got, error);
    if (count < 0) return -1;
    source->ended = count == 0;
    got += (gsize)count;
  }
  return (gssize)got;
}

gboolean byte_source_peek(ByteSource *source, GError **error) {
  if (source->peeked) return TRUE;
  gssize count = pull_fully(source, source->head, SOURCE_HEAD, error);
  source->peeked = TRUE;
  source->head_length = (gsize)MAX(count, 0);
  return count >= 0;
}

gboolean byte_source_starts(const ByteSource *source, const char *mark, gsize length) {
  return source->head_length >= length && memcmp(source->head, mark, length) == 0;
}

gssize byte_source_read(ByteSource *source, char *buffer, gsize size, GError **error) {
  gsize held = MIN(size, source->head_length - source->head_used);
  memcpy(buffer, source->head + source->head_used, held);
  source->head_used += held;
  gssize count = pull_fully(source, buffer + held, size - held, error);
  return count < 0 ? -1 : count + (gssize)held;
}

GBytes *byte_source_read_all(ByteSource *source, GError **error) {
  enum { STEP = 1 << 20 }; /* the room doubles up to this, so small members stay small */
  /* A file is read in one go, into huge pages. Its one spare byte shows whether it has grown. */
  gsize size = 0, room = source->on_disk > 0 ? (gsize)source->on_disk + 1 : SOURCE_HEAD;
  if (!check_memory(2.0 * (double)room, "reading this file", error)) return NULL;
  auto_free char *data = ps_alloc((int64_t)room, 1);
  if (!data) fail_memory(error);
  for (;;) {
    gssize count = data ? byte_source_read(source, data + size, room - size, error) : -1;
    if (count < 0) return NULL;
    if ((size += (gsize)count) < room) break;
    room += MIN(room, STEP);
    if (!check_memory(3.0 * (double)size, "reading this file", error) ||
        !check_status(ps_resize(&data, (int64_t)room, 1), error))
      return NULL;
  }
  char *taken = g_steal_pointer(&data);
  return g_bytes_new_with_free_func(taken, size, free, taken);
}

gboolean byte_source_finish(ByteSource *source, GError **error) {
  char block[1 << 16];
  while (!source->ended && source->on_disk == 0)
    if (byte_source_read(source, block, sizeof block, error) < 0) return FALSE;
  return TRUE;
}

gint64 byte_source_stored(const ByteSource *source) {
  while (source->below) source = source->below;
  return source->stored;
}

gboolean check_expansion(gint64 stored, gint64 unpacked, GError **error) {
  /* Edge lists shrink 3 to 20 times. Only a matrix that is nearly all zeros comes near the limit.
   */
  enum { ALWAYS_ALLOWED_MIB = 256, MOST_TIMES = 500 };
  return unpacked <= (gint64)ALWAYS_ALLOWED_MIB << 20 || unpacked / MOST_TIMES <= stored ||
         fail(error, PREDSUB_ERROR_DATA,
              "it unpacks to more than the limit, which is %d MiB or %d times its size; if you "
              "trust the file, unpack it first",
              ALWAYS_ALLOWED_MIB, MOST_TIMES);
}
