/* The inside of a table, for the library's readers and writers. */
#pragma once

#include "predsub-table.h"

struct _PredsubTable {
  GObject parent;
  GPtrArray *columns;
  PredsubGraph *graph;
  GPtrArray *unread; /* titles of the columns that were left empty, as no type could hold them */
  int threads;       /* for writing it; 0 for the default */
  GWeakRef result;   /* that it came from, which gets the warnings of writing it */
};

/* A table of these arrays, whose lengths are not checked. `columns` may be NULL. */
PredsubTable *table_of_arrays(GPtrArray *columns);
