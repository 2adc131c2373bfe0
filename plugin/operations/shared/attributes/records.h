/* The rows of --attributes, and the vertices that they describe. */
#pragma once

#include "operations.h"

/* A record is all that the table says of one vertex. */
typedef struct {
  PredsubTable *table;
  guint first_column; /* the first that holds values */
  PredsubArray *key;  /* the column of names, which is borrowed and may come later; or NULL */
  /* For a table with a row for each cell: the record of each row. Otherwise NULL, and each row is a
   * record. */
  int32_t *record_of_row;
  int32_t count;
  PredsubArray *names; /* of the records */
  PredsubArray *sides; /* the table's column "side", which is borrowed; or NULL */
  int side;            /* without that column, the one side that the key's title names; or -1 */
} Records;

/* Reads the option. Clear the records even after a failure. */
gboolean records_read(Records *records, PredsubOperation *operation, PredsubGraph *graph,
                      PredsubResult *result, GError **error);
void records_clear(Records *records);

/* A graph that also has the vertices that only the records name, without edges. Those that `known`
 * has are left out, unless that is NULL. The graph is always a new one, so labels may be added to
 * it. */
PredsubGraph *records_extend_graph(const Records *records, PredsubGraph *graph, PredsubGraph *known,
                                   PredsubResult *result, GError **error);

/* The record of each of the graph's adjacency rows, or -1. Free it. */
int32_t *records_match(const Records *records, PredsubGraph *graph, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Records, records_clear)
