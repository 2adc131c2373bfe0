/* A graph as the operator that the core embeds, whether it is held or streamed. */
#pragma once

#include "linalg/stream-operator.h"
#include "operations.h"

typedef struct {
  PsOperator *adjacency;
  PsStreamCost cost; /* of a streamed graph; its passes include those that reading it took */
  /*< private >*/
  PredsubOperation *operation;
  PredsubGraph *graph;
  double *ranks;
  GError *error;
} EdgeSource;

/* With `ranked`, the weights of a held graph give way to their ranks. A streamed one
 * that will be multiplied is worth a scratch file. */
gboolean edge_source_open(EdgeSource *source, PredsubOperation *operation, PredsubGraph *graph,
                          gboolean will_multiply, gboolean ranked, GError **error);
void edge_source_clear(EdgeSource *source);

/* check_status, with the reason if a pass failed. */
gboolean edge_source_check(EdgeSource *source, PsStatus status, GError **error);

/* Says how many passes a streamed graph took. */
void edge_source_report(const EdgeSource *source, PredsubResult *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EdgeSource, edge_source_clear)
