/* The design of a study, from the table of --groups: which graphs take part, what is tested, what
 * is held fixed, and how graphs may be exchanged. */
#pragma once

#include "group-table.h"
#include "regress/model.h"

/* A column of --adjust, and the covariates that stand for it. */
typedef struct {
  char *title;
  int categories; /* 0 for a quantity */
  int first, count;
} Term;

typedef struct {
  int32_t *chosen; /* the members that take part, in the order of the table */
  PsCohort cohort; /* what is known of each of them */
  PsLinearModel model;
  char *title;         /* of the column of groups or of the trend; NULL if groups have none */
  char *range;         /* of a trend, in words */
  GPtrArray *groups;   /* their names, in the order of the table; empty for a trend */
  GPtrArray *blocks;   /* the same; empty without blocks */
  GPtrArray *subjects; /* the same; empty unless a subject has several graphs */
  char *block_title;   /* of the columns that make the blocks, or NULL */
  GArray *terms;
  int with_gaps; /* the graphs that a gap in their row left out */
} Design;

static inline int design_graphs(const Design *self) { return (int)self->cohort.design.units; }

void design_add_options(PredsubOperationClass *klass);

/* Warnings go to the result. Clear the design even after a failure. */
gboolean design_init(Design *self, const Collection *collection, PredsubResult *result,
                     GError **error);
void design_clear(Design *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Design, design_clear)
