/* The inside of a result, for the code that runs operations and the code that writes files. */
#pragma once

#include "predsub-result.h"

struct _PredsubResult {
  GObject parent;
  PredsubOutput output;
  PredsubGraph *graph;
  PredsubModel *model;
  PredsubResult *second;  /* see released.h */
  char *main_name;        /* of the main table; NULL for the usual one */
  GPtrArray *columns;     /* of the main table */
  GPtrArray *table_names; /* of the further tables, in the order that they were added */
  GHashTable *tables;
  GPtrArray *arrays;
  GPtrArray *keys; /* of `values`, in the order that they were set */
  GHashTable *values;
  GPtrArray *warnings; /* NULL-terminated */
  char *text;
  int threads; /* of the operation that made it, which the writers use too; 0 for the default */
  double read_seconds, compute_seconds, write_seconds;
};

/* The rows of the table. */
gint64 result_row_count(PredsubResult *self);

/* Refuses a result whose parts do not fit together, as a faulty module might leave it. */
gboolean result_check(PredsubResult *self, GError **error);

/* Starts the table of a two-mode graph with the column "side". A result without columns
 * gets it only if `even_alone`. */
gboolean result_add_sides(PredsubResult *self, gboolean even_alone, GError **error);

/* The vertices of a graph with their names, then `columns`, and then the graph's labels, or with
 * `all` all its attributes. `columns` may be NULL. */
PredsubTable *table_of_vertices(PredsubGraph *graph, GPtrArray *columns, gboolean all,
                                GError **error);

/* The main table, in the order of the result's own rows. */
PredsubTable *result_main_table(PredsubResult *self, GError **error);
