/* Opening a file: through its compression and any archive, to its format. */
#pragma once

#include "columns.h"
#include "format.h"
#include "layout.h"

/* Opens `path`, or standard input for "-", and tells its format from its content unless the options
 * name one. Clear the source in any case. */
gboolean source_open(Source *source, const char *path, const ReadOptions *options, GError **error);

/* The same for a file that can only be a table, such as a list of names. Its text is left open. */
gboolean source_open_text(Source *source, const char *path, const ReadOptions *options,
                          GError **error);

/* The same for attributes, which may also be a matrix: of NumPy, of scipy, or in Matrix Market's
 * format. The source has a format only then. */
gboolean source_open_attributes(Source *source, const char *path, const ReadOptions *options,
                                GError **error);

/* Opens columns in memory, which it borrows, as the text of a table. That text is only an excerpt,
 * which is enough to tell what they mean. The edges of a list are taken from the columns. */
gboolean source_open_columns(Source *source, Columns *columns, GError **error);

/* Opens such a source again, as text that has all its rows. */
gboolean source_render_whole(Source *source, GError **error);

void source_clear(Source *source);

static inline gboolean source_is_table(const Source *source) {
  return !source->format || (!source->format->parse && !source->format->open);
}

/* Samples a source that is a table, and decides what it means. Clear the sample in any case. */
gboolean source_lay_out(Source *source, const ReadOptions *options, Sample *sample, Layout *layout,
                        GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Source, source_clear)
