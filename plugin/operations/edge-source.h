/* A graph as the core embeds it, whether it is held or streamed. */
#pragma once

#include "graph/stream.h"
#include "operations.h"

typedef struct {
  PsGraph rows;
  int passes; /* over the edges of a streamed graph, with those that reading it took */
  /*< private >*/
  PredsubOperation *operation;
  PredsubGraph *graph;
  PsStreamed streamed;
  GError *error;
} EdgeSource;

gboolean edge_source_open(EdgeSource *source, PredsubOperation *operation, PredsubGraph *graph,
                          GError **error);
void edge_source_clear(EdgeSource *source);

/* check_status, with the reason if a pass failed. */
gboolean edge_source_check(EdgeSource *source, PsStatus status, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EdgeSource, edge_source_clear)
