#include "turnover-report.h"

#include "common-vertices.h"
#include "follow/turnover.h"
#include "report.h"
#include "table-draft.h"

enum { ARRIVED, DEPARTED, KINDS };
enum { NAMES_IN_TEXT = 3, CHANGES_IN_TEXT = 5 };

typedef struct {
  int period, kind;
  int32_t row;
  int64_t edges;
} Passage;

void turnover_clear(Turnover *self) {
  free(self->spans);
  g_free(self->busiest);
}

gboolean turnover_find_spans(Turnover *self, const Track *track, GError **error) {
  const Collection *collection = &track->collection;
  PsContext context = context_of(collection->operation);
  PsShape shape = shape_of(collection->graph);
  g_autofree PsPlacedGraph *graphs = g_new(PsPlacedGraph, (gsize)track->count);
  for (int k = 0; k < track->count; k++)
    graphs[k] = collection_member(collection, track->chosen[k])->placed;
  if (!(self->spans = ps_alloc(shape.vertices, sizeof(PsSpan)))) return fail_memory(error);
  return check_status(
      ps_find_spans(&context, (PsPeriods){shape, graphs, track->count}, self->spans), error);
}

static int by_time(const void *a, const void *b) {
  const Passage *first = a, *second = b;
  return first->period != second->period ? first->period - second->period
         : first->kind != second->kind   ? first->kind - second->kind
         : first->edges != second->edges ? (first->edges < second->edges ? 1 : -1)
                                         : first->row - second->row;
}

/* The names of `count` vertices, of which the first few are given. */
static char *list_names(PredsubGraph *graph, const Passage *passages, gint64 count) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (gint64 k = 0; k < MIN(count, NAMES_IN_TEXT); k++)
    g_ptr_array_add(names, g_strdup(quoted(name_of_row(graph, passages[k].row), -1).text));
  return listed_of(names, count);
}

static void describe_busiest(const Track *track, const Passage *passages, gint64 count, int kind,
                             GString *text) {
  gint64 best = 0, most = 0;
  for (gint64 first = 0, end = 0; first < count; first = end) {
    while (end < count && passages[end].period == passages[first].period &&
           passages[end].kind == passages[first].kind)
      end++;
    if (passages[first].kind == kind && end - first > most) best = first, most = end - first;
  }
  if (most == 0) return;
  g_autofree char *names = list_names(track->collection.graph, passages + best, most);
  g_string_append_printf(text, "  The most %s are in %s: %s.\n",
                         kind == ARRIVED ? "arrivals" : "departures",
                         quoted(track_title(track, passages[best].period), -1).text, names);
}

gboolean turnover_tabulate(Turnover *self, const Track *track, PredsubResult *result,
                           GError **error) {
  PredsubGraph *graph = track->collection.graph;
  gint64 vertices = predsub_graph_get_vertex_count(graph), count = 0;
  auto_free Passage *passages = ps_alloc(KINDS * vertices, sizeof(Passage));
  if (!passages) return fail_memory(error);
  for (int32_t row = 0; row < vertices; row++) {
    PsSpan span = self->spans[row];
    if (span.first > 0) passages[count++] = (Passage){span.first, ARRIVED, row, span.edges};
    if (span.edges > 0 && span.end < track->count)
      passages[count++] = (Passage){span.end, DEPARTED, row, span.edges};
    self->arrivals += span.first > 0;
  }
  self->departures = count - self->arrivals;
  qsort(passages, (size_t)count, sizeof(Passage), by_time);
  g_autoptr(TableDraft) table = table_draft_new(COLUMNS(
      TEXT_COLUMN("name"), TEXT_COLUMN("period"), TEXT_COLUMN("change"), REAL_COLUMN("edges")));
  if (predsub_graph_get_sides(graph)) table_draft_add_columns(table, COLUMNS(TEXT_COLUMN("side")));
  for (const Passage *each = passages; each < passages + count; each++) {
    table_draft_text(table, name_of_row(graph, each->row));
    table_draft_text(table, track_title(track, each->period));
    table_draft_text(table, each->kind == ARRIVED ? "arrived" : "departed");
    table_draft_number(table, (double)each->edges);
    if (predsub_graph_get_sides(graph))
      table_draft_text(table, side_word(is_right_row(graph, each->row)));
  }
  GString *text = g_string_new(NULL);
  for (int kind = 0; kind < KINDS; kind++) describe_busiest(track, passages, count, kind, text);
  self->busiest = g_string_free(text, FALSE);
  return table_draft_report(table, result, "turnover", error);
}

gboolean turnover_keep_common(Turnover *self, Track *track, GError **error) {
  gint64 vertices = predsub_graph_get_vertex_count(track->collection.graph);
  auto_free int32_t *places = ps_alloc(vertices, sizeof(int32_t));
  int32_t kept = 0;
  if (!places) return fail_memory(error);
  for (int32_t row = 0; row < vertices; row++)
    places[row] = self->spans[row].first == 0 && self->spans[row].end == track->count ? kept++ : -1;
  for (int32_t row = 0; row < vertices; row++)
    if (places[row] >= 0) self->spans[places[row]] = self->spans[row];
  self->left_out = vertices - kept;
  if (kept == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "--vertices common leaves nothing, since no vertex is there from %s to %s; take a "
                "shorter series or longer periods, or --vertices union",
                quoted(track_title(track, 0), -1).text,
                quoted(track_title(track, track->count - 1), -1).text);
  return kept == vertices || collection_keep_vertices(&track->collection, places, kept, error);
}

/* Says which of a change's changed vertices arrive or depart, and returns their number. */
static gint64 name_passing(const Turnover *self, const Track *track, const PsChange *change,
                           GString *line) {
  PredsubGraph *graph = track->collection.graph;
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  gint64 count = 0;
  for (int32_t row = 0; row < predsub_graph_get_vertex_count(graph); row++)
    if (change->verdict.adjusted[row] <= track->collection.alpha &&
        ps_span_changes(self->spans[row], change->first_compared, change->last_compared + 1) &&
        count++ < NAMES_IN_TEXT)
      g_ptr_array_add(names, g_strdup(quoted(name_of_row(graph, row), -1).text));
  g_autofree char *list = listed_of(names, count);
  if (count > 0) g_string_append_printf(line, " Of its changed vertices, %s came or went.", list);
  return count;
}

/* Returns the summary's entry on a change. Adds a line if turnover has much to do with it. */
static GVariant *explain_change(const Turnover *self, const Track *track, const PsChange *change,
                                GString *lines, GError **error) {
  const double notable = 0.25, most = 0.5;
  const Collection *collection = &track->collection;
  PsContext context = context_of(collection->operation);
  PsStretch stretch = {change->first_compared, change->cut.period, change->last_compared + 1};
  double share = 0;
  if (!check_status(ps_turnover_share(&context, track_periods(track), &collection->basis,
                                      self->spans, stretch, &share),
                    error))
    return NULL;
  const char *title = track_title(track, change->cut.period);
  g_autoptr(GString) vertices = g_string_new(NULL);
  gint64 passing = name_passing(self, track, change, vertices);
  if (change->rank <= CHANGES_IN_TEXT && (share > notable || passing > 0))
    g_string_append_printf(lines, "  Change %d, in %s, is %s arrivals and departures (%.0f%%).%s\n",
                           change->rank, quoted(title, -1).text, share > most ? "mostly" : "partly",
                           100 * share, vertices->str);
  return g_variant_new_parsed("{'change': <%x>, 'period': <%s>, 'share': <%d>, 'vertices': <%x>}",
                              (gint64)change->rank, title, share, passing);
}

static void describe_counts(const Turnover *self, PredsubResult *result) {
  report_line(result, "%s after the start, and %s before the end; the table 'turnover' lists them.",
              self->arrivals > 0 ? counted(self->arrivals, "vertex arrives", "vertices arrive").text
                                 : "No vertex arrives",
              self->departures > 0 ? counted(self->departures, "departs", "depart").text
                                   : "none departs");
  report_lines(result, self->busiest);
}

gboolean turnover_report(const Turnover *self, const Track *track, PredsubResult *result,
                         GError **error) {
  report_count(result, "arrivals", self->arrivals);
  report_count(result, "departures", self->departures);
  report_count(result, "vertices_left_out", self->left_out);
  if (self->arrivals + self->departures > 0) describe_counts(self, result);
  g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));
  g_autoptr(GString) lines = g_string_new(NULL);
  for (int rank = 1; rank <= track->series.count; rank++) {
    GVariant *entry = explain_change(self, track, track_change(track, rank), lines, error);
    if (!entry) return FALSE;
    g_variant_builder_add_value(&list, entry);
  }
  predsub_result_set_value(result, "turnover", g_variant_builder_end(&list));
  if (self->left_out > 0)
    report_line(result,
                "  --vertices common left out %s, and kept those that are there throughout.",
                counted(self->left_out, "vertex", "vertices").text);
  else if (self->arrivals + self->departures > 0)
    report_line(result, "%s  To look past arrivals and departures, give --vertices common.",
                lines->str);
  return TRUE;
}

void turnover_fill_spans(Turnover *self, const Track *track) {
  for (int32_t row = 0; row < predsub_graph_get_vertex_count(track->collection.graph); row++)
    self->spans[row].end = track->count;
}
