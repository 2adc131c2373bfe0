#include "test-units.h"

#include <string.h>

static const char *const WORDS[UNITS] = {
    [UNIT_AUTO] = "auto", [UNIT_EDGE] = "edge", [UNIT_EVENT] = "event",
    [UNIT_HOUR] = "hour", [UNIT_DAY] = "day",   [UNIT_WEEK] = "week"};
static const double LENGTHS[UNITS] = {
    [UNIT_EVENT] = PS_BY_EVENT, [UNIT_HOUR] = PS_HOUR, [UNIT_DAY] = PS_DAY, [UNIT_WEEK] = PS_WEEK};

const char *unit_word(Unit unit) { return WORDS[unit]; }

Short units_counted(Unit unit, int64_t count) {
  g_autofree char *plural = g_strconcat(WORDS[unit], "s", NULL);
  return counted(count, WORDS[unit], plural);
}

Unit unit_of_length(double length) {
  Unit unit = UNIT_HOUR;
  while (unit < UNITS && LENGTHS[unit] != length) unit++;
  return unit;
}

void test_units_add_option(PredsubOperationClass *klass) {
  predsub_operation_class_add_option(
      klass,
      enum_spec(
          klass, "unit",
          "What is independent, and so is exchanged whole; auto is event where the graphs have "
          "events, and otherwise edge",
          WORDS, UNITS),
      PREDSUB_OPTION_READING);
}

void test_units_clear(TestUnits *units) {
  ps_history_clear(&units->history);
  ps_assignment_clear(&units->assignment);
}

static gboolean check_graph(Unit unit, PredsubGraph *graph, char letter, GError **error) {
  const PredsubEvents *events = predsub_graph_get_events(graph);
  if (unit == UNIT_EDGE || (events && (unit == UNIT_EVENT || events->times))) return TRUE;
  return fail(error, PREDSUB_ERROR_DATA,
              "--unit %s needs %s, and graph %c was read without them; %s", WORDS[unit],
              unit == UNIT_EVENT ? "events" : "times", letter,
              unit == UNIT_EVENT ? "give an edge list with --columns event=N, or --format members"
                                 : "give an edge list with a column of times");
}

gboolean test_units_choose(TestUnits *units, PredsubOperation *operation, PredsubGraph *graphs[2],
                           GError **error) {
  const char *for_edges = first_changed(operation, OPTIONS("method", "transform"));
  *units = (TestUnits){.declared = TRUE};
  g_object_get(operation, "unit", &units->unit, NULL);
  for (int k = 0; k < 2; k++) {
    const PredsubEvents *events = predsub_graph_get_events(graphs[k]);
    units->events_ignored =
        units->events_ignored || (events && events->declared && units->unit == UNIT_AUTO);
    units->declared = units->declared && events && events->declared;
    if (events && events->times)
      units->assumed_unit = MAX(units->assumed_unit, events->assumed_unit);
  }
  if (units->unit == UNIT_AUTO)
    units->unit = units->declared && !for_edges ? UNIT_EVENT : UNIT_EDGE;
  units->events_ignored = units->events_ignored && units->unit == UNIT_EDGE;
  if (units->unit != UNIT_EDGE && for_edges)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--%s is for tests that exchange edges; leave it out, or give --unit edge",
                for_edges);
  return check_graph(units->unit, graphs[0], 'A', error) &&
         check_graph(units->unit, graphs[1], 'B', error);
}

static gboolean match_events(PredsubGraph *graph, const int32_t *vertices, PsShape shape,
                             PsEvents *matched, GError **error) {
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(graph);
  auto_free int32_t *place = ps_alloc(rows->vertices, sizeof(int32_t));
  if (!place) return fail_memory(error);
  memset(place, -1, (gsize)rows->vertices * sizeof(int32_t));
  for (int32_t row = 0; row < shape.vertices; row++)
    if (vertices[row] >= 0) place[rows->row_of[vertices[row]]] = row;
  PsEvents own = events_of(graph);
  return check_status(
      ps_events_relabel(&own, place, shape.kind == PS_DIRECTED ? shape.vertices : 0, matched),
      error);
}

gboolean test_units_gather(TestUnits *units, PredsubOperation *operation, PredsubGraph *graphs[2],
                           const GraphPair *pair, GError **error) {
  PsHistory *history = &units->history;
  if (!predsub_graph_get_events(graphs[0]) || !predsub_graph_get_events(graphs[1])) return TRUE;
  history->shape = shape_of(pair->graph);
  for (int k = 0; k < 2; k++) {
    if (!match_events(graphs[k], pair->vertices[k], history->shape, &history->sides[k], error))
      return FALSE;
    if (history->sides[k].count == 0)
      return units->unit == UNIT_EDGE ||
             fail(error, PREDSUB_ERROR_DATA,
                  "graph %c has no event that joins two of the compared vertices", 'A' + k);
  }
  if (units->unit == UNIT_EDGE && !predsub_graph_get_events(graphs[0])->declared &&
      !predsub_graph_get_events(graphs[1])->declared)
    units->sent_together = ps_share_sent_together(history);
  if (history->sides[0].times && history->sides[1].times &&
      !check_status(ps_bursts_find(history, LENGTHS[units->unit], &units->bursts), error))
    return FALSE;
  return units->unit == UNIT_EDGE ||
         check_status(ps_assign_units(history, LENGTHS[units->unit],
                                      is_changed(operation, "scaled"), seed_of(operation),
                                      &units->assignment),
                      error);
}
