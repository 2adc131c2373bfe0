/* DIMACS: a line "p KIND n m", then "e u v" for an edge and "a u v w" for an arc. Lines that start
 * with another letter are comments, or are about the vertices. */
#include "draft.h"
#include "format.h"
#include "graph-private.h"
#include "lines.h"
#include "number.h"

static gboolean read_edge(Draft *draft, Line *line, gboolean arc, GError **error) {
  gint64 ends[2];
  for (int k = 0; k < 2; k++)
    if (!number_whole(line_word(line), &ends[k]) || ends[k] < 1 || ends[k] > draft->numbered)
      return fail_at(error, line->number,
                     "an edge needs two vertices from 1 to the %s of the line \"p\"",
                     grouped(draft->numbered).text);
  return draft_add_edge(draft, (int32_t)ends[0] - 1, (int32_t)ends[1] - 1, arc, error) &&
         draft_set_weight(draft, line_word(line), error);
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  g_auto(Draft) draft = {0};
  gint64 promised = 0;
  for (Line line; line_read(&source->input, &line, error);) {
    /* Files differ on whether an edge that is listed both ways counts twice. */
    if (!line.at && draft.edges.count < promised && 2 * draft.edges.count != promised)
      return fail(error, PREDSUB_ERROR_DATA, "the file ends after %s of the %s that it promises",
                  grouped(draft.edges.count).text, counted(promised, "edge", "edges").text);
    if (!line.at) return draft_finish(&draft, PREDSUB_ARRAY_TEXT, described, error);
    /* A line that starts with a digit is an edge without its "e", as in the PACE challenges. */
    gboolean bare = line_starts_with(line, "0123456789");
    Field kind = bare ? field_of("e") : line_word(&line);
    if (field_is(kind, "p") && draft.numbered == 0) {
      line_word(&line);
      if (!number_whole(line_word(&line), &draft.numbered) ||
          !number_whole(line_word(&line), &promised))
        return fail_at(error, line.number, "this line should be \"p edge VERTICES EDGES\"");
      if (!graph_check_size((double)draft.numbered, error)) break;
    }
    if ((field_is(kind, "e") || field_is(kind, "a")) &&
        !read_edge(&draft, &line, field_is(kind, "a"), error))
      break;
  }
  return FALSE;
}

const Format DIMACS_FORMAT = {PREDSUB_FORMAT_DIMACS, "DIMACS", ".col .clq .gr .dimacs ",
                              .pattern =
                                  "\\A(?:\\s|c(?:[ \\t][^\\n]*+)?\\r?\\n)*+p[ \\t]++[a-z]++[ "
                                  "\\t]++\\d++[ \\t]++\\d++\\s++(?:[ceandvx]\\s|\\d|\\z)",
                              .parse = parse};
