/* The known labels of a graph's vertices, from the column that --by names. */
#pragma once

#include "label/trials.h"
#include "operations.h"

typedef struct {
  const char *title;   /* of the column, which the graph owns */
  PredsubArray *names; /* of the classes */
  PsLabels labels;     /* for the rows of the graph; it owns their arrays */
} KnownLabels;

/* Clear the labels even after a failure. */
gboolean known_labels_init(KnownLabels *self, PredsubOperation *operation, PredsubGraph *graph,
                           PredsubResult *result, GError **error);
void known_labels_clear(KnownLabels *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KnownLabels, known_labels_clear)
