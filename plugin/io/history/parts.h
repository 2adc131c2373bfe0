/* Making the parts of a graph. A part is the graph of one layer or one period. */
#pragma once

#include "row-notes.h"

/* `chunks` has a list of edges for each of the notes' parts, and is used up. Their ends are rows of
 * the graph. If `events` is not negative they are rows of `event vertex` instead, as members_gather
 * takes them.
 *
 * Periods come in the order of time, the empty ones between them included. Layers come in the order
 * of their names if those are dates or differ in one number alone, and otherwise as the list has
 * them. */
gboolean parts_build(PredsubGraph *graph, GArray *chunks, const RowNotes *notes, int32_t events,
                     const ReadOptions *options, GError **error);
