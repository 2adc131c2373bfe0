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

/* Several numbers, each after a separator, as number_format_row writes them. */
void output_numbers(Output *output, const double *values, int count, gboolean single,
                    char separator);

static inline void output_text(Output *output, const char *text) {
  output_bytes(output, text, strlen(text));
}

/* A piece is an output that is kept in memory, so that another thread can fill it. It is later
 * added to the output that it was made for. */
Output *output_new_piece(const Output *whole);

/* Finishes a full piece, by compressing it if the output is compressed. That needs no other piece,
 * so threads can do it in parallel. */
void output_seal_piece(Output *piece);

/* Adds a sealed piece, or its failure, and leaves the piece empty. */
void output_add_piece(Output *output, Output *piece);

/* output_checksum gives the CRC-32, as in gzip, of all that was written since
 * output_checksum_begin. */
void output_checksum_begin(Output *output);
guint32 output_checksum(Output *output);

/* Writes all the bytes to an open file or pipe, whether that blocks or not. It waits for a full
 * pipe until `cancellable`, which may be NULL, is cancelled. On failure it sets errno. */
gboolean write_fully(int fd, const void *bytes, gsize length, GCancellable *cancellable);

/* The descriptor of this process that a path stands for, as "-" and /dev/fd/1 do for 1; else -1. */
int output_descriptor(const char *path);

/* Refuses a path whose folder is missing or closed to writing, before any work is done for it. */
gboolean output_check(const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Output, output_free)
