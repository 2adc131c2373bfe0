/* The numbers that a regression explains: the rows of some units' products, such as the positions
 * of vertices or the weights of edges. They are read a chunk of rows at a time. */
#pragma once

#include "regress/nuisance.h"
#include "units/basis.h"

typedef struct {
  PsProducts products;
  const PsBasis *basis;
  double *held; /* if not NULL, the residuals of `basis->dim` rows, in place of products */
} PsResponses;

/* Borrows both. Clear the responses, whatever the status. */
PsStatus ps_responses_init(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                           PsResponses *responses);
void ps_responses_clear(PsResponses *responses);

static inline int64_t ps_responses_rows(const PsResponses *responses) {
  return responses->held ? responses->basis->dim : ps_units_rows(responses->products.units);
}

/* The most rows in a chunk. */
int ps_chunk_room(const PsResponses *responses);

/* Consecutive rows, without those that the blocks and covariates explain in full. */
typedef struct {
  int count;
  int dim;
  int64_t *rows;
  double *residuals; /* for each row and dimension, a number for each subject */
  double *totals;    /* the sum of each row's squared residuals */
  double size;       /* the squared norm of the subjects' mean, over all rows that were read */
} PsChunk;

typedef void (*PsChunkVisit)(void *data, const PsChunk *chunk);

/* Visits the chunks of stripe `stripe` of `stripes`, on the calling thread. */
PsStatus ps_responses_visit(const PsContext *context, const PsResponses *responses,
                            const PsNuisance *nuisance, int stripe, int stripes, PsChunkVisit visit,
                            void *data);

/* Makes the responses X'Y of the positions Y, which show the shifts between communities. They hold
 * residuals, and may be read only with the same nuisance. Clear them, whatever the status. */
PsStatus ps_responses_project(const PsContext *context, const PsResponses *positions,
                              const PsNuisance *nuisance, PsResponses *projected);

/* Writes the model's adjusted means for each row, of responses with one dimension. */
PsStatus ps_responses_levels(const PsContext *context, const PsResponses *responses,
                             const PsLinearModel *model, double *levels);
