#include "review.h"

#include "lookalikes.h"
#include "name-order.h"
#include "number.h"

enum { ENOUGH_ROWS = 10 }; /* fewer are too little evidence that a row or a name is unusual */

FirstRow first_row_of(const Sample *sample, const Layout *layout, const ReadOptions *options) {
  FirstRow first = {.two_mode = layout->two_mode && !sample->bipartite,
                    .doubtful = layout->doubtful,
                    .lists = layout_has_lists(layout)};
  if (sample->head == 0 || layout_has_lists(layout) || layout->joined) return first;
  guint row = (guint)MAX(layout->place.row, 0);
  for (int end = 0; end < 2; end++)
    first.ends[end] = g_strdup(
        sample_field(sample, row, MAX(0, layout->column[ROLE_SOURCE + end] - layout->shift)));
  first.line = sample_row(sample, row)->line;
  number_whole(field_of(sample_field(sample, row, sample_row(sample, row)->count - 1)),
               &first.last_number);
  first.is_header = layout->place.by_words || layout->place.by_looks;
  first.is_edge = layout->place.first_row == 0 && options->header == HEADER_AUTO;
  return first;
}

void first_row_clear(FirstRow *first) {
  for (int end = 0; end < 2; end++) g_clear_pointer(&first->ends[end], g_free);
}

static void note_tally(const ReadOptions *options) {
  const RowTally *tally = &options->reading->tally;
  if (tally->missing > 0)
    read_notice(options, "skipped %s with a missing end, such as NA%s",
                counted(tally->missing, "row", "rows").text,
                options->missing ? "" : "; --missing none reads such words as names");
  if (tally->unplaced > 0)
    read_notice(options, "skipped %s whose event, layer or time is missing, such as NA%s",
                counted(tally->unplaced, "row", "rows").text,
                options->missing ? "" : "; --missing none reads such words as names");
  note_remarks(options);
  if (tally->zeros > 0)
    read_notice(options, "took %s of weight 0 for no edge",
                counted(tally->zeros, "row", "rows").text);
  if (tally->loops > 0)
    read_notice(options, "dropped %s", counted(tally->loops, "loop", "loops").text);
}

static void note_names(PredsubGraph *graph, const FirstRow *first, const ReadOptions *options) {
  enum { FEW = 4 }; /* the names in two stray headers */
  g_autoptr(GString) gaps = g_string_new(NULL);
  for (const char *const *word = first->doubtful; word && *word; word++)
    if (predsub_graph_find_vertex(graph, *word) >= 0)
      g_string_append_printf(gaps, "%s%s", gaps->len > 0 ? "," : "", *word);
  gboolean several = strchr(gaps->str, ',') != NULL, plain = !strpbrk(gaps->str, "#<\\");
  if (gaps->len > 0)
    read_notice(options, "took %s for %s a missing end, give --missing %s",
                quoted(gaps->str, -1).text,
                several ? "vertices; if they mark" : "a vertex; if it marks",
                plain ? gaps->str : quoted(gaps->str, -1).text);
  /* A few words among numbers are often a stray header. Words come last in the order of names. */
  PredsubArray *names = predsub_graph_get_names(graph);
  gint64 vertices = predsub_array_get_rows(names), words = 0;
  for (; words <= MIN(FEW, vertices - 1); words++) {
    const char *name = predsub_array_get_text(names, vertices - 1 - words);
    if (name_is_number(name, strlen(name))) break;
  }
  if (words > 0 && words <= FEW && vertices - words >= ENOUGH_ROWS && !options->bipartite)
    read_notice(options, "all names are plain numbers but %s, such as %s; is that row an edge?",
                grouped(words).text, quoted(predsub_array_get_text(names, vertices - 1), -1).text);
  /* The sides of a two-mode graph may share names. */
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  if (!options->bipartite) note_lookalikes(names, NULL, vertices, "vertices", options);
  for (int side = 0; options->bipartite && side < 2; side++)
    note_lookalikes(names, view->vertex_of + (side ? view->left : 0),
                    side ? vertices - view->left : view->left, "vertices", options);
}

static gboolean has_one_edge(PredsubGraph *graph, const char *name) {
  gint64 vertex = predsub_graph_find_vertex(graph, name);
  PsGraph rows = adjacency_of(graph);
  return vertex >= 0 &&
         ps_graph_degree(&rows, predsub_graph_get_adjacency(graph)->row_of[vertex]) == 1;
}

/* Checks the guess about the first row. A title should not be a vertex. An edge should not match
 * the graph's counts of vertices and edges, nor be two words that have no other edge. */
static gboolean review_first_row(PredsubGraph *graph, const FirstRow *first,
                                 const ReadOptions *options, GError **error) {
  gint64 rows = options->reading->tally.rows, vertices = predsub_graph_get_vertex_count(graph),
         number = 0;
  for (int end = 0; first->is_header && end < 2; end++)
    if (predsub_graph_find_vertex(graph, first->ends[end]) >= 0)
      return fail_at(
          error, first->line,
          "the row reads as a header, but %s is also a vertex; give --header yes or --header no",
          quoted(first->ends[end], -1).text);
  if (!first->is_edge || rows < ENOUGH_ROWS) return TRUE;
  gboolean numeric = number_whole(field_of(first->ends[0]), &number),
           counts = numeric && first->last_number == rows - 1 && llabs(number - vertices) <= 2;
  /* The counts of a tree, "n n-1", may well be one of its edges, so they only get a notice. */
  if (counts && first->last_number != number - 1)
    return fail_at(error, first->line,
                   "the row could give the size of the graph, or an edge; give --header yes to "
                   "pass it, or --header no");
  if (counts || (!g_ascii_isdigit(*first->ends[0]) && has_one_edge(graph, first->ends[0]) &&
                 has_one_edge(graph, first->ends[1])))
    read_notice(options,
                "read %s and %s in line %" G_GINT64_FORMAT
                " as an edge; if that line is a header, give --header yes",
                quoted(first->ends[0], -1).text, quoted(first->ends[1], -1).text, first->line);
  return TRUE;
}

void review_members(PredsubGraph *graph, const Layout *layout, const ReadOptions *options) {
  note_tally(options);
  note_names(graph, &(FirstRow){.doubtful = layout->doubtful}, options);
}

gboolean review_list(PredsubGraph *graph, const FirstRow *first, const ReadOptions *options,
                     GError **error) {
  gint64 kept = options->reading->tally.kept;
  if (first->ends[0] && !review_first_row(graph, first, options, error)) return FALSE;
  note_tally(options);
  note_names(graph, first, options);
  if (kept >= ENOUGH_ROWS && predsub_graph_get_vertex_count(graph) == 2 * kept)
    read_notice(options,
                "no two edges share a vertex; if the ends are other columns, give --columns");
  if (!options->bipartite && (first->two_mode || options->reading->tally.two_mode > 0))
    read_notice(
        options,
        "the two ends look like two kinds of vertex, and were read as one; "
        "--bipartite keeps the sides apart, and --format %s joins the members of each event",
        first->lists ? "baskets" : "members");
  return TRUE;
}
