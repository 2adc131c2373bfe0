/* Gathering the rows of a list into events. `chunks` are the rows in order, as lists of edges whose
 * ends are rows of the graph. An event's time is the earliest of its rows'. */
#pragma once

#include "graph/events.h"
#include "row-notes.h"

/* Gives a graph the events of its edge list, if the notes have events or times. */
gboolean events_of_edges(PredsubGraph *graph, GArray *chunks, RowNotes *notes,
                         const ReadOptions *options, GError **error);

/* Rows of `event vertex` are read as a two-mode graph. This is the graph of its right side, without
 * edges. */
PredsubGraph *members_graph(PredsubGraph *both, GError **error);

/* The events of such rows, whose first ends are less than `count` and whose second ends are `count`
 * more than a member. Clear the events in any case. */
gboolean members_gather(const PsContext *context, const PsEdges *lists, int list_count,
                        int32_t count, int32_t vertices, PsEvents *events, GError **error);

/* Gives the graph those events, and unless a test will exchange them, their pairs as its edges. */
gboolean events_of_members(PredsubGraph *graph, GArray *chunks, RowNotes *notes, int32_t count,
                           const ReadOptions *options, GError **error);
