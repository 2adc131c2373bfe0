/* Between a model and the core's embedding. */
#pragma once

#include "embed/features.h"
#include "operations.h"

typedef enum { KIND_ADJACENCY, KIND_LAPLACIAN, KIND_FEATURES, KINDS } Kind;

extern const char *const KIND_WORDS[KINDS];

/* What a model holds beside its positions. The arrays have the rows of the operator. */
typedef struct {
  Kind kind;
  gboolean ranked;
  guint8 *anchors; /* a byte for each vertex: whether prediction uses edges to it */
  PsLaplacian laplacian;
  PsMessages messages;
} Fitted;

void fitted_clear(Fitted *fitted);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fitted, fitted_clear)

/* Gives the result a model of its columns "x" and "y". Takes over the arrays that it needs. */
gboolean fitted_report(PredsubResult *result, const PsEmbedding *embedding, Fitted *fitted,
                       GError **error);

Kind fitted_kind(PredsubModel *model);

/* These give embeddings in the rows of the adjacency of the model's graph. Clear them in any case.
 */

/* The positions whose products estimate the adjacency matrix. Features have none. */
gboolean fitted_estimate(const PsContext *context, PredsubModel *model, PsEmbedding *embedding,
                         GError **error);

/* What each vertex gives to a new neighbour, once it is divided by the embedding's values. */
gboolean fitted_contributions(const PsContext *context, PredsubModel *model, PsEmbedding *embedding,
                              GError **error);

/* Turns the sums of those into positions, for the vertices of the graph whose edges were summed. */
void fitted_finish(PredsubModel *model, const PsGraph *edges, PsEmbedding *sums);

/* Whether a model has one of the flags that docs/models.md lists. */
gboolean fitted_has(PredsubModel *model, const char *flag);
