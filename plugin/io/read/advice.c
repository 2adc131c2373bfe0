#include "advice.h"

#include "graph-private.h"
#include "read-graph.h"

/* The value of --columns under an offer. The roles that the user has named are kept. */
static char *columns_of_offer(const Offer *offer, const ReadOptions *options) {
  if (offer->ends[0] == 0) return g_strdup(options->columns);
  return g_strdup_printf("%d,%d%s%s", offer->ends[0], offer->ends[1], options->columns ? "," : "",
                         options->columns ? options->columns : "");
}

static int lines_skipped(const Offer *offer, const Sample *sample) {
  return offer->last_skipped > 0 ? (int)(offer->last_skipped - sample->first_line + 1) : 0;
}

/* The graph of the sample's head under an offer. It has all the rows, whatever their layers, times
 * and weights. */
static PredsubGraph *try_offer(const Offer *offer, const Source *source, const Sample *sample,
                               const ReadOptions *options, Reading *reading, GError **error) {
  static const char *const gaps[] = {"NA", NULL};
  g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *columns = columns_of_offer(offer, options);
  char separator[] = {sample->dialect.separator, '\0'};
  ReadOptions own = {options->operation,
                     options->context,
                     notices,
                     reading,
                     .directed = options->directed,
                     .bipartite = options->bipartite || offer->bipartite,
                     .numeric_names = options->numeric_names,
                     .separator = separator,
                     .comments = options->comments,
                     .columns = columns,
                     .missing = offer->skips_gaps ? (char **)gaps : options->missing,
                     .decimal = options->decimal,
                     .header = options->header,
                     .skip = lines_skipped(offer, sample),
                     .format = offer->format,
                     .phase = options->phase,
                     .trial = TRUE,
                     .partial = !sample->complete};
  own.context.threads = 1;
  own.context.peers = (PsPeers){0};
  g_auto(Source) head = {.format = offer->format ? format_of(offer->format) : source->format,
                         .rendered = source->rendered};
  if (!input_open(&head.input, byte_source_of_memory(sample->text), "UTF-8", error)) return NULL;
  head.input.line = sample->first_line;
  return read_graph(&head, &own, error);
}

/* Appends a sentence that starts with the offer's meaning and its flags. */
static void describe_offer(GString *text, const Offer *offer, const Reading *reading,
                           const ReadOptions *options) {
  g_string_append_printf(text, ". %s%s", offer->meaning ? offer->meaning : "With",
                         offer->meaning ? "," : "");
  if (offer->bipartite) g_string_append(text, " --bipartite");
  if (offer->format)
    g_string_append_printf(text, " --format %s", format_word(format_of(offer->format)));
  if (offer->skips_gaps) g_string_append(text, " --missing NA");
  if (offer->last_skipped > 0)
    g_string_append_printf(text, " --skip %" G_GINT64_FORMAT, offer->last_skipped);
  if (offer->ends[0] == 0) return;
  g_autofree char *columns = columns_of_offer(offer, options);
  char *const *titles = reading->column_title;
  g_string_append_printf(text, " --columns %s", columns);
  if (titles[ROLE_SOURCE] && *titles[ROLE_SOURCE] && titles[ROLE_TARGET])
    g_string_append_printf(text, " (%s and %s)", quoted(titles[ROLE_SOURCE], -1).text,
                           quoted(titles[ROLE_TARGET], -1).text);
}

gboolean advise(const Source *source, const Sample *sample, const ReadOptions *options,
                GError **error) {
  GArray *offers = options->reading->offers;
  if (options->trial || offers->len == 0 || !error || !*error) return FALSE;
  g_autoptr(GString) text = g_string_new((*error)->message), failure = g_string_new(NULL);
  gboolean any = FALSE;
  for (guint k = 0; k < offers->len; k++) {
    const Offer *offer = &g_array_index(offers, Offer, k);
    g_autoptr(Reading) reading = reading_new();
    g_autoptr(GError) fault = NULL;
    g_autoptr(PredsubGraph) graph = try_offer(offer, source, sample, options, reading, &fault);
    gint64 edges = graph ? predsub_graph_get_edge_count(graph) : 0;
    if (fault && failure->len == 0) {
      describe_offer(failure, offer, reading, options);
      g_string_append_printf(failure, " %s too: %s", offer->meaning ? "fails" : "it fails",
                             fault->message);
    }
    if (edges == 0) continue;
    describe_offer(text, offer, reading, options);
    g_string_append_printf(
        text, " %s %s and %s", offer->meaning ? "gives" : "there are",
        counted(predsub_graph_get_vertex_count(graph), "vertex", "vertices").text,
        counted(edges, "edge", "edges").text);
    if (reading->tally.missing > 0)
      g_string_append_printf(text, ", and %s skipped",
                             counted(reading->tally.missing, "row is", "rows are").text);
    any = TRUE;
  }
  if (!any) g_string_append(text, failure->str);
  if (any && !sample->complete)
    g_string_append_printf(text, ". These counts are for the first %s",
                           counted(sample->head, "row", "rows").text);
  g_free((*error)->message);
  (*error)->message = g_string_free(g_steal_pointer(&text), FALSE);
  g_array_set_size(offers, 0);
  return FALSE;
}
