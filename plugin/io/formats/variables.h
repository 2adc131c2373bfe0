/* Choosing the graph among the named arrays of a MATLAB file or of an .npz. */
#pragma once

#include "mat-helper/answer.h"
#include "npy-array.h"
#include "read-options.h"

typedef struct {
  char *name; /* such as A, Problem.A, A{2} or subjects(2).A */
  VariableKind kind;
  NpyShape shape;
  gboolean prominent; /* it is preferred to another of a like shape */
  gboolean named;     /* its name says that it is the graph */

  /* Set by variables_choose: */
  char *layer; /* its name in the stack that it belongs to */
  gboolean chosen;
} Variable;

/* An empty list of Variable, which owns their texts. */
GArray *variables_new(void);

static inline Variable *variable_at(GArray *variables, guint k) {
  return &g_array_index(variables, Variable, k);
}

/* Marks the variable that holds the graph, or those that make up one stack: the elements of a cell
 * array, one field of a struct array, or matrices whose names differ only in a number. `wish` is
 * the value of --member, or NULL. Returns how many it chose, and 0 on failure.
 *
 * It records the choice as the member that was read, and gives a notice of the other variables. */
guint variables_choose(GArray *variables, const char *wish, const ReadOptions *options,
                       GError **error);

/* Whether it has the shape of what is wanted. A graph has its first two or its last two sides
 * equal, unless it is two-mode. A matrix of attributes seldom has. */
gboolean variable_fits(const Variable *variable, const ReadOptions *options);
