/* The options --sources, --targets and --top, as a query for the core. */
#pragma once

#include "links/links.h"
#include "scorer.h"

typedef struct {
  PsLinkQuery query;
  int32_t *sources; /* the query's lists, which are rows of the graph */
  int32_t *targets;
} Query;

/* Clear the query, even after a failure. */
gboolean query_read(Query *query, const Scorer *scorer, GError **error);
void query_clear(Query *query);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Query, query_clear)
