/* Labels that name no vertices, and stand in their order. Such is an atlas beside a matrix. */
#pragma once

#include "predsub-table.h"

/* Turns a table of text that has one row, with a field for each vertex, into one column. */
gboolean labels_stand_up(PredsubTable **table, PredsubGraph *graph, GError **error);

/* The row of the first vertex, if the table's rows go to the vertices in order; or -1. Column `key`
 * is the likeliest to hold names. It names `found` vertices, and has `repeats` further rows for
 * them. */
int32_t labels_first_in_order(PredsubTable *table, guint key, gint64 found, gint64 repeats,
                              PredsubGraph *graph);
