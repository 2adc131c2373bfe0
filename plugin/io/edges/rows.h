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
  Record record;   /* the current row */
  PsEdges batch;   /* its ends are set once the queues are flushed */
  NameQueue *queues[2];
  RowFilter filter;
  GString *marked;          /* room for a name with the prefix "right:" */
  GString *time;            /* room for a time that is joined from several fields */
  gint64 doubtful_comments; /* the number of comments that look like edges */
  gint64 first_doubtful;    /* the line of the first */
} Rows;

/* Clear `rows` in any case. It must not move. */
gboolean rows_init(Rows *rows, const Sample *sample, const Layout *layout,
                   const ReadOptions *options, VertexIndex *index, RowNotes *notes, GError **error);
void rows_clear(Rows *rows);

/* Adds the edges of the record to the batch. */
gboolean rows_take(Rows *rows, gint64 line, GError **error);

/* Takes a record that is a comment, which may declare a vertex. Its line ends at `end`. */
gboolean rows_take_comment(Rows *rows, const char *end, gint64 line, GError **error);

/* Looks up the queued names, which completes the ends of the batch. */
gboolean rows_flush(Rows *rows, GError **error);

/* Whether the names in the second column get the prefix "right:". That keeps the sides apart when a
 * KONECT file is marked two-mode and --bipartite was not given. */
static inline gboolean rows_mark_right(const Rows *rows) {
  return rows->sample->bipartite && !rows->options->bipartite;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rows, rows_clear)
