/* The hubs S are the rows of an operator whose strength exceeds a threshold, called the cut. T is
 * the other rows.
 *
 * The norm of A[T,T] is at most the greatest strength in T. So if that strength is well below an
 * eigenvalue, its eigenvector hardly depends on the entries within T. */
#pragma once

#include "linalg/operator.h"
#include "linalg/spectrum.h"

typedef struct {
  PsSubsample rows; /* of the operator, of which a directed graph has two for each vertex */
  double rest;      /* the greatest strength in T, rounded up */
} PsHubs;

/* A cheap guess at the least magnitude among the wanted eigenvalues. It is usually too low. It
 * treats each row and its neighbours as a separate star. A star's two nonzero eigenvalues are plus
 * and minus the Euclidean norm of that row. The operator must have been surveyed. */
double ps_hubs_guess_eigenvalue(const PsOperator *a, PsWanted wanted);

/* Chooses the rows whose strength exceeds `cut`. If those are fewer than `least`, it takes about
 * the `least` strongest instead. Leaves the hubs empty if they would be too large a share of the
 * rows to save time. Clear `hubs->rows`, whatever the status. */
PsStatus ps_hubs_choose(const PsOperator *a, double cut, int32_t least, PsHubs *hubs);

/* The vertices that have a row among the hubs. */
PsStatus ps_hubs_vertices(const PsHubs *hubs, PsShape shape, PsSubsample *vertices);
