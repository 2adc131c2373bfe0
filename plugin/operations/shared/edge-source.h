/* A graph's adjacency matrix as an operator for the core, whether the graph is in memory or
 * streamed. */
#pragma once

#include "linalg/stream-operator.h"
#include "operations.h"

typedef struct {
  PsOperator *adjacency;
  PsStreamCost cost; /* of a streamed graph; its passes include those that reading it took */
  double *ranks;     /* that took the place of the weights, or NULL */
  /*< private >*/
  PredsubOperation *operation;
  PredsubGraph *graph;
  GError *error;
  PsStatus fault;
} EdgeSource;

/* With `ranked`, the weights of a graph in memory are replaced by their ranks. With
 * `will_multiply`, a streamed graph is copied to a scratch file, which makes products faster, and
 * all the lists of a store are checked at once. Otherwise each is checked when it is read. */
gboolean edge_source_open(EdgeSource *source, PredsubOperation *operation, PredsubGraph *graph,
                          gboolean will_multiply, gboolean ranked, GError **error);
void edge_source_clear(EdgeSource *source);

/* Like check_status. But if a pass over a streamed graph failed, it gives the error of that
 * pass. */
gboolean edge_source_check(EdgeSource *source, PsStatus status, GError **error);

/* Says how many passes a streamed graph took. */
void edge_source_report(const EdgeSource *source, PredsubResult *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EdgeSource, edge_source_clear)
