/* What compare and track have in common: a list of graphs on shared vertices, prepared for
 * comparison. Each graph is a member of the collection. If a graph was split into layers or
 * periods, each of those parts is a member instead. */
#pragma once

#include "compare/anchored.h"
#include "compare/gram.h"
#include "tie-groups.h"
#include "units/graph-units.h"

typedef struct {
  char *title;      /* as it is shown */
  const char *path; /* the title of the input, usually its path; NULL for a part */
  gint64 edges;
  PsPlacedGraph placed;
} Member;

typedef struct {
  PredsubOperation *operation;
  GPtrArray *inputs; /* the graphs */
  GPtrArray *owned;  /* arrays that the members point to */
  GArray *members;
  PredsubGraph *graph;    /* all the vertices with their attributes, and no edges */
  gboolean rows_in_doubt; /* see warn_of_unnamed_rows */
  gboolean scaled;
  gboolean scales_last; /* the basis is fitted before the graphs are scaled */
  double alpha;

  /* Set by collection_place, for the members that it was given: */
  PsPlacedGraph *placed;
  PsUnits *units;
  TieGroups groups;
  PsEmbedOptions embed; /* of the basis */
  PsBasis basis;
  PsStudy study;
} Collection;

/* Declares the input "graphs", which `help` describes. */
void collection_add_input(PredsubOperationClass *klass, const char *help);
void collection_add_options(PredsubOperationClass *klass);

/* Matches the graphs' vertices. Clear the collection even after a failure. */
gboolean collection_init(Collection *self, PredsubOperation *operation, PredsubResult *result,
                         GError **error);
void collection_clear(Collection *self);

static inline Member *collection_member(const Collection *self, int32_t index) {
  return &g_array_index(self->members, Member, index);
}

/* Makes the chosen members the units that a test exchanges. It fits their shared basis. Call it
 * only after serial_blas_begin. */
gboolean collection_place(Collection *self, const int32_t *chosen, int count, GError **error);

/* The replicates that were given, or else as many as suit a test that takes `work` multiplications
 * in each. */
int collection_replicates(const Collection *self, double work);

/* Sets the keys that say what was compared, and how. */
void collection_summarise(const Collection *self, PredsubResult *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Collection, collection_clear)
