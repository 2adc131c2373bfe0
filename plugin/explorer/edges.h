/* The graphs that the page shows, as lists of edges between the vertices of a result. */
#pragma once

#include "command.h"

#include <stdint.h>

typedef struct {
  char *title;
  PredsubArray *ends;    /* two an edge; -1 is a vertex that the result left out */
  PredsubArray *weights; /* or NULL */
} EdgeList;

static inline void *data_of(PredsubArray *array) {
  return (void *)(uintptr_t)predsub_array_get_address(array);
}

/* The graph whose vertices a result of embed, test, compare or track is about. */
PredsubGraph *edges_vertices(PredsubResult *result);

/* Lists of type EdgeList: the command's inputs, or the graphs that compare or track kept. */
GArray *edges_list(const Command *command, PredsubResult *result, GError **error);

/* Whether two such arrays have the same edges. */
gboolean edges_equal(GArray *a, GArray *b);

/* The sum of the lists without their negative edges, on the vertices of `like`. It may be `like`.
 */
PredsubGraph *edges_pool(GArray *lists, PredsubGraph *like, GError **error);

/* The same with an edge wherever a list has one, whatever its sign. */
PredsubGraph *edges_join(GArray *lists, PredsubGraph *like, GError **error);
