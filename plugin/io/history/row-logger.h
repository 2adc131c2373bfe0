/* Making a RowLog of a list as it is parsed. Its memory does not grow with the rows. */
#pragma once

#include "clock.h"
#include "name-table.h"
#include "row-log.h"
#include "tape.h"

typedef struct {
  Tape tapes[LOG_LAYERS + 1];
  gboolean has[LOG_LAYERS + 1];
  NameTable events, layers;
  double clock[CLOCK_FIELDS];
  gint64 rows, untimed;
} RowLogger;

/* Whether a list of this layout has more to say than its graph does. */
gboolean row_logger_is_needed(const Layout *layout);

/* Starts on a file of the list. The logger is all zero before the first. Fails if a later file has
 * other columns. */
gboolean row_logger_begin(RowLogger *logger, const Layout *layout, const ReadOptions *options,
                          GError **error);
void row_logger_clear(RowLogger *logger);

/* Every row is given to both of these, in the same order. The ends are rows of the adjacency. An
 * empty `event` stands for none. The second is an EdgeSink, whose data is the logger. */
gboolean row_logger_note(RowLogger *logger, const Layout *layout, Time time, Field event,
                         Field layer, gint64 line, GError **error);
gboolean row_logger_add_edges(PsEdges *batch, gpointer data, GError **error);

gboolean row_logger_finish(RowLogger *logger, const ReadOptions *options, RowLog *log,
                           GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RowLogger, row_logger_clear)
