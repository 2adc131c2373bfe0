/* What follows from the form of a table in memory: whether it is a data frame, an array or a list
 * of rows, and how its rows are named. A file has no such form. What is left open here is decided
 * as for a file (see layout.h). */
#pragma once

#include "columns.h"
#include "in-memory.h"

typedef struct {
  Columns *columns;
  gboolean is_matrix;     /* an adjacency matrix, whose columns all hold numbers */
  PredsubArray *names[2]; /* of its rows and of its columns; either may be NULL */
  const char *roles;      /* of the columns of an edge list, as for --columns; or NULL */
} Form;

/* Clear the form in any case. */
gboolean form_decide(Form *form, const Given *given, const ReadOptions *options, GError **error);
void form_clear(Form *form);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Form, form_clear)
