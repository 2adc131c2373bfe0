/* Turning the rows of an edge list into edges, one row at a time. */
#pragma once

#include "name-queue.h"
#include "row-filter.h"
#include "row-notes.h"

typedef struct {
  const Sample *sample;
  const Layout *layout;
  const ReadOptions *options;
  VertexIndex *index;
  RowNotes *notes; /* may be NULL */
  Record record;   /* the row in hand */
  PsEdges batch;   /* its ends are set once the queues are flushed */
  NameQueue *queues[2];
  RowFilter filter;
  GString *marked;
  gint64 doubtful_comments; /* which look like edges */
  gint64 first_doubtful;
} Rows;

/* Clear `rows` in any case. It must not move. */
gboolean rows_init(Rows *rows, const Sample *sample, const Layout *layout,
                   const ReadOptions *options, VertexIndex *index, RowNotes *notes, GError **error);
void rows_clear(Rows *rows);

/* Adds the edges of the record to the batch. */
gboolean rows_take(Rows *rows, gint64 line, GError **error);

/* Takes a record that is a comment, which may declare a vertex. Its line ends at `end`. */
gboolean rows_take_comment(Rows *rows, const char *end, gint64 line, GError **error);

gboolean rows_flush(Rows *rows, GError **error);

/* Whether a KONECT file's second column is told from its first by a prefix, for want of
 * --bipartite. */
static inline gboolean rows_mark_right(const Rows *rows) {
  return rows->sample->bipartite && !rows->options->bipartite;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rows, rows_clear)
