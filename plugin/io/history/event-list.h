/* Gathering the rows of a list into events. `chunks` holds the list's rows in order, as PsEdges
 * whose ends are row numbers of the graph's adjacency matrix. An event's time is the earliest time
 * of its rows. */
#pragma once

#include "graph/events.h"
#include "row-notes.h"

/* Gives a graph the events of its edge list, if the notes have events or times. */
gboolean events_of_edges(PredsubGraph *graph, GArray *chunks, RowNotes *notes,
                         const ReadOptions *options, GError **error);

/* Rows of `event vertex` are read as a two-mode graph. This is the graph of its right side, without
 * edges. It takes over the log. */
PredsubGraph *members_graph(PredsubGraph *both, GError **error);

/* Gathers such rows into `count` events. The first end of a row is the number of its event, and the
 * second is `count` plus the number of its member. Clear the events in any case. */
gboolean members_gather(const PsContext *context, const PsEdges *lists, int list_count,
                        int32_t count, int32_t vertices, PsEvents *events, GError **error);

/* Gives the graph those events. It also gets an edge for each pair of members of an event, unless
 * --unit is given and is not "edge". A test then works on the events alone. */
gboolean events_of_members(PredsubGraph *graph, GArray *chunks, RowNotes *notes, int32_t count,
                           const ReadOptions *options, GError **error);
