/* One pass over the rows of an edge list. */
#pragma once

#include "layout.h"
#include "row-notes.h"
#include "vertex-index.h"

/* Takes a batch of edges whose ends are codes of the index. It may change them, or keep the batch's
 * memory and leave it cleared. */
typedef gboolean (*EdgeSink)(PsEdges *batch, gpointer data, GError **error);

/* Parses the input from the layout's first row to its end, in order. Unless `notes` is NULL, it
 * gets a note for each edge, before the sink gets the edge. */
gboolean edges_parse(Input *input, const Sample *sample, const Layout *layout,
                     const ReadOptions *options, VertexIndex *index, RowNotes *notes, EdgeSink sink,
                     gpointer data, GError **error);
