/* cluster --from: the groups of an earlier table, and what became of them. */
#pragma once

#include "divide/division.h"
#include "operations.h"
#include "table-draft.h"

typedef struct {
  int32_t *labels; /* for each row of the graph, from 0, or PS_NO_GROUP; NULL without the option */
  GArray *numbers; /* of int32_t: the number that each went by. The last have no vertex any more. */
  int32_t present; /* the count of groups that still have a vertex */
} Earlier;

void earlier_add_option(PredsubOperationClass *klass);

/* Clear `earlier` even after a failure. */
gboolean earlier_read(Earlier *earlier, PredsubOperation *operation, PredsubGraph *graph,
                      GError **error);
void earlier_clear(Earlier *earlier);

TableDraft *changes_table_new(void);

/* The number that each group goes by, or NULL on failure. Without an earlier table they count
 * from 1. With one, a group keeps the number of the earlier group with which it shares most
 * vertices. What changed is added to the table, and appended to `lines` in words. */
int32_t *earlier_follow(const Earlier *earlier, const PsDivision *found, PredsubResult *result,
                        TableDraft *table, GString *lines, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Earlier, earlier_clear)
