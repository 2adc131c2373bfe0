/* The unit that a test exchanges, and the events behind it. */
#pragma once

#include "compare/bursts.h"
#include "graph-pair.h"

typedef enum { UNIT_AUTO, UNIT_EDGE, UNIT_EVENT, UNIT_HOUR, UNIT_DAY, UNIT_WEEK, UNITS } Unit;

typedef struct {
  Unit unit;         /* never UNIT_AUTO */
  PsHistory history; /* empty unless both graphs have events */
  PsAssignment assignment;
  gboolean declared;       /* the inputs say which rows make an event */
  gboolean events_ignored; /* an input declares events, but --unit auto chose edges */
  double assumed_unit;     /* seconds in the unit assumed for bare times; else 0 */
  double sent_together;    /* see ps_share_sent_together; 0 unless edges are the units */
  PsBursts bursts;
} TestUnits;

void test_units_add_option(PredsubOperationClass *klass);

/* Settles --unit, and refuses one that the graphs or the other options do not allow. */
gboolean test_units_choose(TestUnits *units, PredsubOperation *operation, PredsubGraph *graphs[2],
                           GError **error);

/* Renumbers the graphs' events to the matched vertices, and assigns them to units. It also looks
 * for signs that the units are not independent: edges that were sent together, and bursts. */
gboolean test_units_gather(TestUnits *units, PredsubOperation *operation, PredsubGraph *graphs[2],
                           const GraphPair *pair, GError **error);
void test_units_clear(TestUnits *units);

/* "3 weeks". */
Short units_counted(Unit unit, int64_t count);

/* The unit whose periods have this length, or UNITS. */
Unit unit_of_length(double length);
const char *unit_word(Unit unit);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TestUnits, test_units_clear)
