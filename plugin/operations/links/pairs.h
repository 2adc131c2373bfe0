/* Pairs of a graph's vertices with their scores: looking them up by name, and reporting them as a
 * table. */
#pragma once

#include "operations.h"

typedef struct {
  int64_t count;
  int32_t *ends[2]; /* rows of the graph, or -1 for a name that it lacks */
  double *scores;
  PredsubArray *given; /* the names, two for each pair; NULL for pairs that were found */
} Pairs;

gboolean pairs_init(Pairs *pairs, int64_t room, GError **error);
void pairs_clear(Pairs *pairs);

/* Looks up the names, which it borrows. */
gboolean pairs_from_names(Pairs *pairs, const PsContext *context, PredsubGraph *graph,
                          PredsubArray *names, GError **error);

/* Counts the pairs with a name that the graph lacks, and warns of any. `input` is the word for the
 * graph. */
void pairs_warn_of_unknown(const Pairs *pairs, PredsubGraph *graph, const char *input,
                           PredsubResult *result);

/* What the table holds beside the names and the scores. */
typedef struct {
  double (*probability)(double score); /* NULL for no such column */
  gboolean knows_edges;                /* whether to add the column "edge" */
} PairColumns;

/* Adds the table to the result. This overwrites or takes the pairs' arrays, so only their count and
 * names remain valid. */
gboolean pairs_report(Pairs *pairs, const PsContext *context, PredsubGraph *graph,
                      PairColumns columns, PredsubResult *result, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pairs, pairs_clear)
