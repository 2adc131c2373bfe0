/* Writing a file whole or not at all. Nothing appears under its name until output_commit; a failure
 * on the way is remembered, and reported then. */
#pragma once

#include <gio/gio.h>
#include <string.h>

typedef struct Output Output;

/* Opens `path`, or standard output for "-". A name that ends in .gz is compressed. */
Output *output_open(const char *path, GCancellable *cancellable, GError **error);

gboolean output_commit(Output *output, GError **error);

/* Discards what was not committed. */
void output_free(Output *output);

/* FALSE once writing has failed or been cancelled, so that long loops can stop. */
gboolean output_ok(const Output *output);

void output_bytes(Output *output, const void *bytes, gsize length);
void output_printf(Output *output, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A finite number, in digits that read back exactly. */
void output_number(Output *output, double value);

static inline void output_text(Output *output, const char *text) {
  output_bytes(output, text, strlen(text));
}

typedef struct {
  guint64 size;
  guint32 crc; /* CRC-32, as in gzip and zip */
} Tally;

/* Counts the bytes between these calls. Unless `keep` is set, they are counted and not written. */
void output_tally_begin(Output *output, gboolean keep);
Tally output_tally_end(Output *output);

/* Refuses a path whose folder is missing or closed to writing, before any work is done for it. */
gboolean output_check(const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Output, output_free)
