/* The hubs S: the rows of an operator whose strength passes a cut. T is the other rows.
 *
 * The norm of A[T,T] is at most the greatest strength in T. So when that lies well below an
 * eigenvalue, the eigenvector hardly depends on the entries within T. */
#pragma once

#include "linalg/operator.h"
#include "linalg/spectrum.h"

typedef struct {
  PsSubsample rows; /* of the operator, of which a directed graph has two for each vertex */
  double rest;      /* the greatest strength in T */
} PsHubs;

/* A cheap guess at the least magnitude among the wanted eigenvalues, which is mostly too low. Each
 * row and its neighbours make a star, whose two eigenvalues are the row's length as a vector and
 * the negative of that. The operator must have been surveyed. */
double ps_hubs_guess_eigenvalue(const PsOperator *a, PsWanted wanted);

/* Finds the rows whose strength is more than `cut`, or about the `least` strongest if those are
 * more. Leaves the hubs empty if they would be too large a share of the rows to save time. Clear
 * `hubs->rows`, whatever the status. */
PsStatus ps_hubs_choose(const PsOperator *a, double cut, int32_t least, PsHubs *hubs);

/* The vertices that have a row among the hubs. */
PsStatus ps_hubs_vertices(const PsHubs *hubs, PsShape shape, PsSubsample *vertices);
