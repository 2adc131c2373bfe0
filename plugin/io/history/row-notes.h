/* What is kept of each row beside its edge. If the list is split into layers or periods, that is
 * the row's part. Otherwise it is the row's event and time, where the layout has those. */
#pragma once

#include "row-logger.h"
#include "vertex-index.h"

typedef struct {
  Field layer, time, event;
  const Time *known; /* in place of `time`, if that need not be parsed */
} RowFields;

/* A layer or a period. */
typedef struct {
  char *title;
  double period;
} PartName;

typedef struct {
  const Layout *layout;
  const Dialect *dialect;
  int64_t count, capacity;
  int32_t *tags; /* the part; or the event's code in `events`, and -1 for none. May be NULL. */
  double *times; /* may be NULL */
  gboolean tagged, timed; /* whether `tags` and `times` are kept */
  VertexIndex events;

  GArray *parts; /* of PartName, in the order that they came; NULL unless it is split */
  gboolean by_period;
  Every every;
  NameTable part_keys; /* finds the number of a part from its title */
  int32_t last_part;   /* that of the latest row, or -1 */

  RowLogger *logger; /* NULL unless the rows are logged too */
  RowLogger own_logger;
} RowNotes;

/* Clear the notes in any case. They must not move. */
gboolean row_notes_init(RowNotes *notes, const Sample *sample, const Layout *layout,
                        const ReadOptions *options, GError **error);
void row_notes_clear(RowNotes *notes);

static inline gboolean row_notes_wanted(const RowNotes *notes) {
  return notes->tagged || notes->timed || notes->logger;
}

gboolean row_notes_add(RowNotes *notes, RowFields fields, gint64 line, GError **error);

/* Deals with spare times (see Layout) that could not be read. Each takes the time of the row
 * before, or at the top the first good time. If most are missing, all times are dropped. */
void row_notes_finish(RowNotes *notes, const ReadOptions *options);

/* Gives the graph its log, if the rows were logged. `chunks` has their edges, as PsEdges whose ends
 * are rows of the graph. */
gboolean row_notes_give_log(RowNotes *notes, GArray *chunks, PredsubGraph *graph,
                            const ReadOptions *options, GError **error);
