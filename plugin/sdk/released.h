/* Released interfaces that tables have replaced, kept as wrappers of those: a result's "second"
 * table, and tables as lists of strings. Only this file and its wrappers know of them. */
#pragma once

#include "predsub-operation.h"

/* Gives a finished result its second table: the one that an option with PREDSUB_OPTION_OUTPUT asked
 * for. If the operation made a second table itself and has no other, lists that among the tables.
 */
gboolean released_link_second(PredsubOperation *operation, PredsubResult *result, GError **error);

/* A table as a list of rows, with tabs between the fields. The titles are a row too. */
char **released_rows_of_table(PredsubTable *table);

/* The reverse, which gives a table of text without titles. */
PredsubTable *released_table_of_rows(char **rows, GError **error);
