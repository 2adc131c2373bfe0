/* All that the page shows of one run: the operation's result, the graphs, their map and their
 * communities. A study does not change once it is made, so threads may share it. */
#pragma once

#include "edges.h"

typedef struct {
  PredsubOperation *operation; /* one that has a view */
  char *communities_option;    /* the value of --communities */
  PredsubResult *result;
  GArray *lists;             /* of EdgeList */
  PredsubGraph *pooled;      /* their sum */
  PredsubResult *map;        /* of layout; NULL if that failed */
  PredsubArray *communities; /* each vertex's, from 1, or 0 for none; NULL if none were found */
  PredsubResult *clustering; /* of cluster, if the communities are from that */
  PredsubResult *prediction; /* of classify, if one graph has labels for only some vertices */
  GPtrArray *notes;          /* what failed, and why */
} Study;

/* How the operations of a study are run. */
typedef struct {
  GCancellable *cancellable;
  void (*watch)(PredsubOperation *operation, gpointer data); /* before each one; may be NULL */
  gpointer data;
} Runner;

/* Runs an operation that has the command's inputs, and then the others. The map is that of
 * `earlier`, which may be NULL, if the graphs are the same: a new seed should not move what the
 * reader is looking at. */
Study *study_new(const Command *command, PredsubOperation *operation,
                 const char *communities_option, const Study *earlier, const Runner *runner,
                 GError **error);
Study *study_ref(Study *study);
void study_unref(Study *study);

/* The lists that each vertex of an embedding has. */
typedef enum {
  LIST_LINKS, /* its likeliest missing links: by the blend, or if the graph is too small, the model
               */
  LIST_SIMILAR, /* its nearest: by the model if that is of features, or else by the default features
                 */
  LIST_KINDS,
} ListKind;

/* The most vertices in a list of each kind. */
extern const int STUDY_TOPS[LIST_KINDS];

/* Finds one kind of list for every vertex. */
PredsubResult *study_find_lists(const Study *study, ListKind kind, const Runner *runner,
                                GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Study, study_unref)
