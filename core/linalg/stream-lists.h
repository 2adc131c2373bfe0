/* The entries of a streamed graph in some of its columns, as lists in memory. */
#pragma once

#include "graph/run-file.h"
#include "linalg/operator.h"

/* One pass over this peer's share of the rows. `phase` names it in progress reports. */
typedef PsStatus (*PsPassOverRows)(void *source, const char *phase, PsVisitPiece visit,
                                   void *state);

/* The method `list_entries` for a surveyed operator, in two passes. Every peer gets all the lists.
 * They are left empty if they would take more memory than solving by passes does. */
PsStatus ps_stream_list_entries(const PsContext *context, const PsOperator *a, bool weighted,
                                PsPassOverRows pass, void *source, const PsSubsample *columns,
                                PsEntryLists *lists);
