/* The block model that the options of `generate` describe. */
#pragma once

#include "operations.h"

/* An estimate of the bytes that it takes to hold an undirected model and to draw from it. */
static inline double model_bytes(int32_t vertices, int dim) {
  enum { BYTES_PER_COORDINATE = 24, OTHER_BYTES_PER_VERTEX = 64 };
  return vertices * ((double)BYTES_PER_COORDINATE * dim + OTHER_BYTES_PER_VERTEX);
}

void block_model_add_options(PredsubOperationClass *klass);

/* The names of those options, which end with NULL. */
extern const char *const BLOCK_MODEL_OPTIONS[];

/* Warns of the options that others overrode, in a model of so many vertices. */
void block_model_report_unused(PredsubOperation *operation, int32_t vertices,
                               PredsubResult *result);

/* Makes the model. `labels` receives each vertex's block, counted from 1. The caller frees it, even
 * after a failure. */
gboolean block_model_read(PredsubOperation *operation, PsEmbedding *model, int32_t **labels,
                          GError **error);
