/* Which columns of an edge list hold its times, and in what form. A time may be spread over several
 * columns, and two times may bound a spell during which the edge exists. */
#pragma once

#include "extras.h"

/* Sets the table's spell. */
void times_find_spell(Extras *table);

/* Finds the times that a flag asks for. `chosen` says that --columns named their column. */
gboolean times_choose(const Extras *table, gboolean chosen, GError **error);

/* A statistical test uses times even if no flag asks for them, to warn of edges that come in
 * bundles or bursts (see docs/events.md). Such spare times are taken only where the column is
 * evident. convert keeps the same times, and fails rather than lose them. */
gboolean times_choose_spare(const Extras *table, gboolean chosen, GError **error);

/* Whether a column's title or content shows it to hold times, or the start or end of a spell. */
gboolean times_are_in(const Extras *table, int column);

/* Whether an untitled column is more likely to hold times, such as frame numbers, than weights. */
gboolean times_may_be_in(const Extras *table, int column);
