#include "community-report.h"
#include "following.h"
#include "report.h"

enum { EVENTS_IN_TEXT = 6 };

static const char *const WORDS[] = {[PS_GROUP_SPLIT] = "split",
                                    [PS_GROUP_MERGED] = "merged",
                                    [PS_GROUP_BORN] = "born",
                                    [PS_GROUP_DIED] = "died",
                                    [PS_GROUP_MOVED] = "moved"};

/* A row for each vertex in each period of its span. */
static gboolean tabulate(const Track *track, const PsSpan *spans, PsLabels labels,
                         PredsubResult *result, GError **error) {
  PredsubGraph *graph = track->collection.graph;
  const PredsubAdjacency *adjacency = predsub_graph_get_adjacency(graph);
  int64_t rows = 0, at = 0;
  for (int32_t row = 0; row < adjacency->vertices; row++) rows += spans[row].end - spans[row].first;
  auto_free int32_t *vertices = ps_alloc(rows, sizeof(int32_t));
  auto_free int32_t *groups = ps_alloc(rows, sizeof(int32_t));
  g_auto(TextList) periods = {0};
  if (!vertices || !groups) return fail_memory(error);
  for (int32_t row = 0; row < adjacency->vertices; row++)
    for (int period = spans[row].first; period < spans[row].end; period++, at++) {
      vertices[at] = adjacency->vertex_of[row];
      groups[at] = ps_label(labels, row, period) + 1;
      if (!text_list_add(&periods, track_title(track, period), -1, error)) return FALSE;
    }
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  predsub_result_add_table(result, "membership", table);
  if (!table_take_column(
          table, array_select(predsub_graph_get_names(graph), "name", vertices, rows, error),
          error) ||
      !table_take_column(table, text_list_finish(&periods, "period", error), error) ||
      !table_take_column(
          table, array_take("group", PREDSUB_ARRAY_INT32, rows, 0, g_steal_pointer(&groups), error),
          error))
    return FALSE;
  if (!predsub_graph_get_sides(graph)) return TRUE;
  g_autoptr(PredsubArray) sides = column_of_sides(graph, error);
  return sides &&
         table_take_column(table, array_select(sides, "side", vertices, rows, error), error);
}

static GPtrArray *leaders_of(const Track *track, const PsGroupEvent *event) {
  GPtrArray *names = g_ptr_array_new();
  for (int k = 0; k < MIN(event->vertices, PS_EVENT_LEADERS); k++)
    g_ptr_array_add(names, (gpointer)name_of_row(track->collection.graph, event->leaders[k]));
  return names;
}

static gboolean tabulate_events(const Track *track, const PsMembership *found,
                                PredsubResult *result, GError **error) {
  g_autoptr(TableDraft) table = table_draft_new(
      COLUMNS(TEXT_COLUMN("period"), TEXT_COLUMN("change"), COUNT_COLUMN("earlier"),
              COUNT_COLUMN("group"), COUNT_COLUMN("vertices"), TEXT_COLUMN("leaders")));
  for (int64_t k = 0; k < found->event_count; k++) {
    const PsGroupEvent *event = &found->events[k];
    g_autoptr(GPtrArray) leaders = leaders_of(track, event);
    table_draft_text(table, track_title(track, event->period));
    table_draft_text(table, WORDS[event->kind]);
    table_draft_number(table, event->earlier + 1);
    table_draft_number(table, event->group + 1);
    table_draft_number(table, event->vertices);
    table_draft_leaders(table, leaders);
  }
  return table_draft_report(table, result, "events", error);
}

static void describe_event(const Track *track, const PsGroupEvent *event, PredsubResult *result) {
  g_autoptr(GPtrArray) leaders = leaders_of(track, event);
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < leaders->len; k++)
    g_ptr_array_add(items, g_strdup(quoted(leaders->pdata[k], -1).text));
  int earlier = event->earlier + 1, group = event->group + 1;
  g_autofree char *names = listed_of(items, event->vertices),
                  *what = event->kind == PS_GROUP_SPLIT
                              ? g_strdup_printf("%d split from group %d, with", group, earlier)
                          : event->kind == PS_GROUP_MERGED
                              ? g_strdup_printf("%d merged into group %d, with", earlier, group)
                          : event->kind == PS_GROUP_BORN
                              ? g_strdup_printf("%d was born, with", group)
                          : event->kind == PS_GROUP_DIED
                              ? g_strdup_printf("%d died; it had", earlier)
                              : g_strdup_printf("%d gained from group %d:", group, earlier);
  report_line(result, "  In %s, group %s %s.", quoted(track_title(track, event->period), -1).text,
              what, names);
}

/* Tells the events that have most vertices, in the order of time. */
static void describe_largest(const Track *track, const PsMembership *found, PredsubResult *result) {
  int64_t chosen[EVENTS_IN_TEXT];
  int count = 0;
  for (int64_t k = 0; k < found->event_count; k++) {
    if (count == EVENTS_IN_TEXT) {
      int least = 0;
      for (int j = 1; j < count; j++)
        if (found->events[chosen[j]].vertices <= found->events[chosen[least]].vertices) least = j;
      if (found->events[k].vertices <= found->events[chosen[least]].vertices) continue;
      memmove(chosen + least, chosen + least + 1, (gsize)(--count - least) * sizeof *chosen);
    }
    chosen[count++] = k;
  }
  for (int k = 0; k < count; k++) describe_event(track, &found->events[chosen[k]], result);
  if (count < found->event_count)
    report_line(result, "  Those are the largest of the %s in the table 'events'.",
                counted(found->event_count, "event", "events").text);
}

static void summarise(const Track *track, const PsMembership *found, PredsubResult *result) {
  gint64 counts[PS_GROUP_EVENT_KINDS] = {0};
  for (int64_t k = 0; k < found->event_count; k++) counts[found->events[k].kind]++;
  GVariantDict summary;
  g_variant_dict_init(&summary, NULL);
  g_variant_dict_insert(&summary, "groups", "x", (gint64)found->labels.groups);
  for (int kind = 0; kind < PS_GROUP_EVENT_KINDS; kind++)
    g_variant_dict_insert(&summary, WORDS[kind], "x", counts[kind]);
  predsub_result_set_value(result, "membership", g_variant_dict_end(&summary));
  if (found->labels.groups < 2) {
    report_line(result, "There are no communities to follow: no division is clearer than chance.");
    return;
  }
  g_autofree char *range =
      found->fewest < found->most
          ? g_strdup_printf(", %s to %s at a time", grouped(found->fewest).text,
                            grouped(found->most).text)
          : g_strdup("");
  report_line(result, "The table 'membership' follows %s groups%s%s",
              grouped(found->labels.groups).text, range,
              found->event_count > 0 ? "."
                                     : ". None split or merged, and no vertex changed its group.");
  describe_largest(track, found, result);
}

gboolean report_membership(const Track *track, const PsSpan *spans, const PsMembership *membership,
                           PredsubResult *result, GError **error) {
  summarise(track, membership, result);
  return tabulate(track, spans, membership->labels, result, error) &&
         tabulate_events(track, membership, result, error);
}
