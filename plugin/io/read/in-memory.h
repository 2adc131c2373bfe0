/* Tables, matrices and graphs that the calling program has in memory, read in place of a file. */
#pragma once

#include "predsub-reader.h"
#include "read-options.h"

typedef enum {
  GIVEN_NOTHING,
  GIVEN_TABLE, /* whose form says nothing, so it is read just as a file is */
  GIVEN_FRAME,
  GIVEN_MATRIX,
  GIVEN_GRAPH,
} GivenKind;

/* The arguments of one of the functions predsub_reader_set_*. Any pointer may be NULL. */
typedef struct {
  GivenKind kind;
  PredsubTableForm form;
  PredsubTable *table;       /* or the attributes of a graph's vertices */
  PredsubTable *edge_table;  /* the attributes of its edges */
  PredsubTable *graph_table; /* and its own */
  PredsubArray *pairs;       /* the places of a matrix's entries, or the edges */
  PredsubArray *values;      /* of those */
  PredsubArray *names[2];    /* of the rows and of the columns */
  gint64 size[2];            /* a matrix's rows and columns, or a graph's vertices twice */
  gboolean directed;
  int first_number;
} Given;

/* Makes `to` a copy of `from`, with references of its own. */
void given_set(Given *to, Given from);

PredsubGraph *read_given(const Given *given, const ReadOptions *options, GError **error);
