/* Several graphs brought onto one set of vertices, by name. Every operation that takes more than
 * one graph matches them here. */
#pragma once

#include "roster.h"

/* Which vertices are kept. All zero keeps every vertex that any graph has. */
typedef struct {
  gboolean common;  /* only those that all graphs have */
  int least_degree; /* if positive, only those with at least so many edges in each graph */
} MatchRule;

typedef struct {
  GPtrArray *graphs;     /* the inputs, or copies of them that are named by `attribute` */
  const char *attribute; /* the attribute that matched them in place of their names, or NULL */
  Roster roster;         /* the vertices that were kept, and where each graph's rows are in it */
  gint64 shared;         /* the number of names that all graphs have */
} Matching;

/* `titles` are for the errors. Clear the matching even after a failure. */
gboolean matching_init(Matching *self, PredsubGraph *const *graphs, const char *const *titles,
                       guint count, MatchRule rule, GError **error);
void matching_clear(Matching *self);

/* Warns if matrices without names differ in size, and returns whether they do. They are matched by
 * row, which goes wrong from the first row that one of them lacks. */
gboolean warn_of_unnamed_rows(PredsubGraph *const *graphs, guint count, PredsubResult *result);

/* The clause that says so in a verdict. */
#define UNNAMED_ROWS_DOUBT                                                                         \
  "the matrices have no names and differ in size, so their rows may not correspond"

/* For each matched vertex, the vertex that it is in one of the graphs, or -1. NULL without memory;
 * free the result. */
int32_t *matching_origins(const Matching *self, guint graph);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Matching, matching_clear)
