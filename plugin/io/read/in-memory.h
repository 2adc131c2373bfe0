/* Tables, matrices and graphs that the calling program has in memory, read in place of a file. */
#pragma once

#include "read-options.h"

typedef enum { GIVEN_NOTHING, GIVEN_TABLE, GIVEN_MATRIX, GIVEN_EDGES } GivenKind;

/* The arguments of predsub_reader_set_table, _set_matrix or _set_edges. */
typedef struct {
  GivenKind kind;
  GPtrArray *arrays;      /* a table's columns, or the attributes of a graph's vertices */
  PredsubArray *pairs;    /* the places of a matrix's entries, or the edges */
  PredsubArray *values;   /* of those; may be NULL */
  PredsubArray *names[2]; /* of a matrix's rows and columns; may be NULL */
  gint64 size[2];         /* a matrix's rows and columns, or a graph's vertices twice */
  gboolean directed;
  int first_number;
} Given;

void given_clear(Given *given);

PredsubGraph *read_given(const Given *given, const ReadOptions *options, GError **error);
