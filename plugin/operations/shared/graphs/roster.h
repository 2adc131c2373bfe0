/* A roster is the union of the vertices of several graphs, matched by name. */
#pragma once

#include "operations.h"

typedef struct {
  const char *name; /* borrowed from a graph */
  gboolean right;   /* in a two-mode graph */
  int holders;      /* the number of graphs that have it */
} RosterEntry;

typedef struct {
  RosterEntry *entries; /* sorted as a graph's rows are: by side, and then by name */
  int32_t count;
  GPtrArray *places; /* for each graph, the entry of each of its rows, or -1 */
} Roster;

/* Refuses graphs of different kinds, and names that cannot be matched. `titles` are for the
 * errors. Clear the roster even after a failure. */
gboolean roster_init(Roster *roster, PredsubGraph **graphs, const char *const *titles, guint count,
                     GError **error);
void roster_clear(Roster *roster);

static inline int32_t *roster_places(const Roster *roster, guint graph) {
  return roster->places->pdata[graph];
}

/* Drops the entries whose `holders` has been set to 0, and renumbers the places. */
gboolean roster_compact(Roster *roster, PredsubGraph **graphs, GError **error);

/* The entries on the left side; all, unless the graphs are two-mode. */
int32_t roster_count_left(const Roster *roster);

/* The graph of the entries with these edges, which is directed or two-mode as `like` is. */
PredsubGraph *roster_graph(const Roster *roster, PredsubGraph *like, PredsubArray *edges,
                           GError **error);

/* Gives that graph the attributes that the first of the graphs has. Each vertex gets the value of
 * the first graph that has one for it. */
gboolean roster_merge_attributes(const Roster *roster, PredsubGraph **graphs, PredsubGraph *merged,
                                 GError **error);
