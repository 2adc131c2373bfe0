/* Converts the core's embedding to a PredsubModel, and back. docs/models.md lists a model's
 * arrays. */
#pragma once

#include "embed/features.h"
#include "operations.h"

typedef enum { KIND_ADJACENCY, KIND_LAPLACIAN, KIND_FEATURES, KINDS } Kind;

extern const char *const KIND_WORDS[KINDS];

/* What a model holds beside its positions. The arrays are indexed by the rows of the operator, and
 * not by vertex. */
typedef struct {
  Kind kind;
  gboolean ranked;
  guint8 *anchors; /* a byte for each vertex: whether prediction uses edges to it */
  PsLaplacian laplacian;
  PsMessages messages;
  GPtrArray *attributes; /* the arrays that describe the attributes, which are borrowed; or NULL */
  double *rotation;      /* by which the positions were turned from the eigenvectors; or NULL */
} Fitted;

void fitted_clear(Fitted *fitted);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fitted, fitted_clear)

/* Gives the result a model of its columns "x" and "y". Takes over the arrays that it needs. */
gboolean fitted_report(PredsubResult *result, const PsEmbedding *embedding, Fitted *fitted,
                       GError **error);

Kind fitted_kind(PredsubModel *model);

/* The next two functions give embeddings that are indexed by the adjacency rows of the model's
 * graph. Clear the embedding even after a failure. */

/* The positions whose products estimate the adjacency matrix. Features have none. */
gboolean fitted_estimate(const PsContext *context, PredsubModel *model, PsEmbedding *embedding,
                         GError **error);

/* The vectors from which new vertices are placed. A new vertex gets the weighted sum of its
 * neighbours' vectors, with each column divided by the embedding's value for it. */
gboolean fitted_contributions(const PsContext *context, PredsubModel *model, PsEmbedding *embedding,
                              GError **error);

/* Turns those sums into positions, in place. `edges` is the graph that they were summed over. `z`
 * has the components of its vertices' attributes, if the model has any. */
gboolean fitted_finish(PredsubModel *model, const PsGraph *edges, PsWide z, PsEmbedding *sums,
                       GError **error);

/* Refuses a graph that was not read as the model's was. */
gboolean fitted_check_graph(PredsubModel *model, PredsubGraph *graph, GError **error);

/* Adds a flag to the arrays of a model. */
void fitted_add_flag(GPtrArray *arrays, const char *flag);

/* Whether a model has one of the flags that docs/models.md lists. */
gboolean fitted_has(PredsubModel *model, const char *flag);
