/* What scores pairs for links: a model's estimate, or the blend. */
#pragma once

#include "links/blend-fit.h"
#include "operations.h"

typedef enum { BY_MODEL, BY_BLEND } LinkMethod;

typedef struct {
  PredsubOperation *operation;
  PredsubModel *model; /* NULL if a graph was given */
  PredsubGraph *graph; /* that graph, or the model's */
  LinkMethod method;
  PsEmbedding estimate;
  PsFittedBlend blend;
} Scorer;

/* Takes the input and the method from the operation. Clear the scorer, even after a failure. */
gboolean scorer_read(Scorer *scorer, PredsubOperation *operation, GError **error);
void scorer_clear(Scorer *scorer);

/* "graph" or "model", for messages. */
static inline const char *scorer_input(const Scorer *scorer) {
  return scorer->model ? "model" : "graph";
}

/* Whether the graph has its edges. That of a model from --stream has not. */
gboolean scorer_knows_edges(const Scorer *scorer);

/* If the blend cannot be fitted and was not asked for, this changes the method, with a warning. */
gboolean scorer_fit(Scorer *scorer, PredsubResult *result, GError **error);

/* Says how far the scores can be trusted: the blend's trial, or a warning about the model. */
void scorer_report(const Scorer *scorer, PredsubResult *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scorer, scorer_clear)
