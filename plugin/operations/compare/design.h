/* Which graphs of a collection are in which group and block, from the table of --groups. */
#pragma once

#include "collection.h"

typedef struct {
  int32_t *chosen;   /* the members that have a group */
  PsDesign design;   /* the group and the block of each chosen member */
  char *title;       /* of the column of groups; NULL if it has none */
  GPtrArray *groups; /* their names, in the order of the table */
  GPtrArray *blocks; /* the same; empty without --blocks */
} Design;

void design_add_options(PredsubOperationClass *klass);

/* Warnings go to the result. Clear the design even after a failure. */
gboolean design_init(Design *self, const Collection *collection, PredsubResult *result,
                     GError **error);
void design_clear(Design *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Design, design_clear)
