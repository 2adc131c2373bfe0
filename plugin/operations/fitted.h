/* Between a model and the core's embedding. */
#pragma once

#include "operations.h"

/* Gives the result a model of its columns "x" and "y". Takes over `anchors`, a byte for each row of
 * the adjacency: whether prediction uses edges to that vertex. */
gboolean fitted_report(PredsubResult *result, const PsEmbedding *embedding, guint8 *anchors,
                       gboolean ranked, GError **error);

/* The model's embedding, in the rows of its graph's adjacency. Clear it in any case. */
gboolean fitted_embedding(PredsubModel *model, PsEmbedding *embedding, GError **error);

/* Whether a model has one of the flags that docs/models.md lists. */
gboolean fitted_has(PredsubModel *model, const char *flag);
