/* A graph whose edges are not held but read again for each step that needs them. These are those
 * steps, at one pass each and O(n) memory beyond their results; the estimators are the same. */
#pragma once

#include "graph/subsample.h"
#include "linalg/panels.h"

typedef PsStatus (*PsVisit)(const PsEdges *batch, void *state);

struct PsStreamed {
  /* Shows `visit` this peer's share of the distinct edges, each once, and no loops. */
  PsStatus (*pass)(void *source, const char *phase, PsVisit visit, void *state);
  void *source;
  bool weighted;
  /* Set by ps_streamed_survey: */
  double
      *moments; /* for each row of a weighted graph, the sum of its weights and of their squares */
  int32_t *components; /* for each row, the first row of its component */
};

/* Makes a graph of `streamed`. It has no targets, and its rows seem empty until it is surveyed. */
PsStatus ps_streamed_open(PsStreamed *streamed, int32_t vertices, bool directed, PsGraph *graph);
void ps_streamed_close(PsGraph *graph);

/* Finds the lengths of the rows and the components, unless that has been done. */
PsStatus ps_streamed_survey(const PsContext *context, const PsGraph *graph);

/* As ps_graph_induce. NULL members stand for all vertices. */
PsStatus ps_streamed_induce(const PsContext *context, const PsGraph *graph, const int32_t *members,
                            int32_t size, PsGraph *subgraph);

/* out = A[.,S] C, both with rows of `width`, a multiple of 4. */
PsStatus ps_streamed_predict(const PsContext *context, const PsGraph *graph,
                             const PsSubsample *subsample, const double *scaling, int width,
                             double *out);

/* y = A x. */
PsStatus ps_streamed_multiply(const PsContext *context, const PsGraph *graph, PsPanels x,
                              PsPanels y);
