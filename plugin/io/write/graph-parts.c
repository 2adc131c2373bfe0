/* What the writers of graphs share: a graph's lists, and what a format cannot hold of it. */
#include "writers.h"

#include "graph-private.h"
#include "result-private.h"
#include "worker.h"

static bool go_on(void *cancellable, const char *phase, double fraction) {
  return !g_cancellable_is_cancelled(cancellable);
}

PsContext writing_context(PredsubResult *result) {
  return (PsContext){result->threads > 0 ? result->threads : worker_default_threads(), go_on,
                     g_cancellable_get_current()};
}

gboolean lists_of_graph(PredsubGraph *graph, const PsContext *context, PsGraph *formed,
                        PsGraph *lists, GError **error) {
  PsStored *stored = stored_of(graph);
  if (graph->parts)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the graph was split into layers or periods; read it again as a whole");
  if (stored && !check_stored_status(stored, ps_stored_check(context, stored), error)) return FALSE;
  if (graph->events_view.only && !events_form_pairs(context, &graph->events, graph->view.vertices,
                                                    graph->weighted_apart, formed, error))
    return FALSE;
  *lists = stored ? stored->graph : graph->events_view.only ? *formed : graph->rows;
  return TRUE;
}

static gint64 count_isolated(PredsubGraph *graph) {
  gint64 count = 0;
  for (int32_t row = 0; !graph->events_view.only && row < graph->view.vertices; row++)
    count += ps_graph_degree(&graph->rows, row) == 0;
  return count;
}

/* Lists the titles of the attributes that say more than the graph itself does. Ids and weights do
 * not, nor do the names. */
static void list_attributes(GPtrArray *titles, GPtrArray *attributes, PredsubGraph *graph) {
  for (guint k = 0; k < attributes->len; k++) {
    const char *title = predsub_array_get_name(attributes->pdata[k]);
    gboolean known = strcmp(title, "id") == 0 ||
                     (attributes == graph->edge_attributes && strcmp(title, "weight") == 0) ||
                     (graph->sides && strcmp(title, "side") == 0) ||
                     g_bytes_equal(predsub_array_get_bytes(attributes->pdata[k]),
                                   predsub_array_get_bytes(graph->names));
    if (!known) g_ptr_array_add(titles, (gpointer)title);
  }
}

static void warn_of_attributes(PredsubResult *result, const char *format, GPtrArray *titles,
                               const char *whose, const char *advice) {
  if (titles->len == 0) return;
  g_autofree char *list = listed_choices(titles);
  g_autofree char *warning = g_strdup_printf("%s holds no attributes of %s, so it lacks %s; %s",
                                             format, whose, list, advice);
  warn_once(result, warning);
}

void warn_of_losses(PredsubResult *result, const char *format, Holds holds) {
  if (!is_graph_alone(result)) return;
  PredsubGraph *graph = result->graph;
  g_autoptr(GPtrArray) of_vertices = g_ptr_array_new(), others = g_ptr_array_new(),
                       of_rows = g_ptr_array_new();
  if (!(holds & HOLDS_VERTEX_ATTRIBUTES))
    list_attributes(of_vertices, graph->vertex_attributes, graph);
  if (!(holds & HOLDS_OTHER_ATTRIBUTES)) {
    list_attributes(others, graph->edge_attributes, graph);
    list_attributes(others, graph->graph_attributes, graph);
  }
  warn_of_attributes(result, format, of_vertices, "vertices",
                     "--out-vertices writes them as a table, and .psg holds them");
  warn_of_attributes(result, format, others, "edges or of the graph", ".graphml holds them");

  if (graph->log.arrays[LOG_TIMES]) g_ptr_array_add(of_rows, "times");
  if (graph->log.arrays[LOG_EVENT_NAMES]) g_ptr_array_add(of_rows, "events");
  if (graph->log.arrays[LOG_LAYERS]) g_ptr_array_add(of_rows, "layers");
  if (!(holds & HOLDS_ROWS) && of_rows->len > 0) {
    g_autofree char *list = listed(of_rows, of_rows->len);
    g_autofree char *warning = g_strdup_printf(
        "%s has each edge once, and not the rows' %s; .psg and .csv hold them", format, list);
    warn_once(result, warning);
  }
  gint64 isolated = holds & HOLDS_ISOLATED ? 0 : count_isolated(graph);
  if (isolated > 0) {
    g_autofree char *warning =
        g_strdup_printf("%s lacks the %s without edges; .psg and .csv hold them", format,
                        counted(isolated, "vertex", "vertices").text);
    warn_once(result, warning);
  }
}
