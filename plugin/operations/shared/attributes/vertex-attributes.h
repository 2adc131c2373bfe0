/* The option --attributes: from its table to encoded rows for a graph's vertices. */
#pragma once

#include "attributes/encoding.h"
#include "records.h"

void attributes_add_option(PredsubOperationClass *klass, const char *help);

typedef struct {
  PredsubGraph *graph; /* the one given, with the vertices that only the attributes name */
  Records records;     /* their table is NULL if the option was not given */
  int32_t *record_of;  /* for each row of the graph, or -1 */
  /* Set by vertex_attributes_encode: */
  PredsubArray *keys;  /* of the columns; see attribute-columns.h */
  PredsubArray *codes; /* a PsColumnCode for each */
  PsAttributes encoded;
} VertexAttributes;

/* Reads the option, if it was given. `known` is as for records_extend_graph. Clear the attributes
 * even after a failure. */
gboolean vertex_attributes_read(VertexAttributes *self, PredsubOperation *operation,
                                PredsubGraph *graph, PredsubGraph *known, PredsubResult *result,
                                GError **error);

/* Encodes them as `model` does, or else as suits them. The column titled `left_out` is skipped.
 * Both may be NULL. This frees the records. */
gboolean vertex_attributes_encode(VertexAttributes *self, PredsubOperation *operation,
                                  PredsubModel *model, const char *left_out, PredsubResult *result,
                                  GError **error);
void vertex_attributes_clear(VertexAttributes *self);

/* Says how many there are, if they have been encoded. */
void vertex_attributes_report(const VertexAttributes *self, PredsubResult *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VertexAttributes, vertex_attributes_clear)
