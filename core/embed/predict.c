#include "embed/predict.h"

#include "graph/weights.h"
#include "linalg/graph-operator.h"

#include <stdlib.h>
#include <string.h>

double *ps_predict_scaling(const PsEmbedding *known) {
  int64_t rows = ps_embedding_rows(known), width = ps_padded_width(known->dim);
  double *scaling = ps_alloc_zero(rows * width, sizeof(double));
  for (int c = 0; scaling && c < known->dim; c++) {
    double inverse = known->values[c] != 0 ? 1 / known->values[c] : 0;
    for (int64_t row = 0; row < rows; row++)
      scaling[row * width + c] = inverse * ps_embedding_row(known, row)[c];
  }
  return scaling;
}

PsStatus ps_predict_rows(const PsContext *context, PsOperator *a, const PsSubsample *subsample,
                         const PsEmbedding *known, const double *scaling, PsEmbedding *embedding) {
  int dim = known->dim;
  *embedding = (PsEmbedding){a->shape.vertices,
                             known->directed,
                             dim,
                             known->positive,
                             ps_alloc(dim, sizeof(double)),
                             ps_alloc(ps_operator_order(a) * ps_padded_width(dim), sizeof(double)),
                             known->single};
  if (!embedding->values || !embedding->positions) return PS_NO_MEMORY;
  memcpy(embedding->values, known->values, (size_t)dim * sizeof(double));
  return a->methods->multiply_columns(context, a, subsample, scaling, dim, embedding->positions);
}

PsStatus ps_predict_from_graph(const PsContext *context, const PsGraph *graph,
                               const PsSubsample *subsample, const PsEmbedding *known,
                               PsEmbedding *embedding) {
  PS_TRY(ps_graph_check_scale(graph, PS_MOST_STRENGTH));
  double *scaling = ps_predict_scaling(known);
  PsOperator *a = ps_graph_operator(graph);
  PsStatus status = scaling && a ? ps_predict_rows(context, a, subsample, known, scaling, embedding)
                                 : PS_NO_MEMORY;
  ps_operator_free(a);
  free(scaling);
  return status;
}

void ps_predict_stack(const PsSubsample *subsample, const PsEmbedding *known,
                      PsEmbedding *embedding) {
  for (int64_t k = 0; k < ps_embedding_rows(known); k++) {
    int64_t row = ps_member_row(embedding->vertices, subsample->members, subsample->size, k);
    memcpy(ps_embedding_row(embedding, row), ps_embedding_row(known, k),
           (size_t)known->dim * sizeof(double));
  }
}
