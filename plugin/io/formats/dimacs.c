/* DIMACS: a line "p KIND n m", then "e u v" for an edge and "a u v w" for an arc. Lines that start
 * with another letter are comments, or are about the vertices. */
#include "draft.h"
#include "graph-private.h"
#include "lines.h"
#include "number.h"
#include "opening.h"

typedef struct {
  Draft draft;
  gint64 promised;   /* edges; -1 before the line "p" */
  gboolean arcs;     /* there are lines "a" */
  gboolean min_cost; /* an arc has a lower bound, a capacity and a cost */
} Dimacs;

static gboolean read_problem(Dimacs *file, Line *line, GError **error) {
  Field kind = line_word(line);
  if (field_is(kind, "cnf") || field_is(kind, "wcnf"))
    return fail_at(error, line->number, "this DIMACS file holds a formula, not a graph");
  file->min_cost = field_is(kind, "min");
  if (!number_whole(line_word(line), &file->draft.numbered) ||
      !number_whole(line_word(line), &file->promised))
    return fail_at(error, line->number, "this line should be \"p edge VERTICES EDGES\"");
  return graph_check_size((double)file->draft.numbered, error);
}

/* The weight is the capacity, as in a problem of maximum flow. */
static gboolean read_bounds(Draft *draft, Line *line, GError **error) {
  static const char *const titles[] = {"lower", "weight", "cost"};
  for (gsize k = 0; k < G_N_ELEMENTS(titles); k++) {
    Field value = line_word(line);
    if (!value.text)
      return fail_at(error, line->number, "an arc needs a lower bound, a capacity and a cost");
    if (!attributes_set(&draft->edge_attributes, field_of(titles[k]), PREDSUB_ARRAY_FLOAT64,
                        draft->edges.count - 1, value, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_edge(Dimacs *file, Line *line, gboolean arc, GError **error) {
  Draft *draft = &file->draft;
  gint64 ends[2];
  for (int k = 0; k < 2; k++)
    if (!number_whole(line_word(line), &ends[k]) || ends[k] < 1 || ends[k] > draft->numbered)
      return fail_at(error, line->number,
                     "an edge needs two vertices from 1 to the %s of the line \"p\"",
                     grouped(draft->numbered).text);
  file->arcs |= arc;
  return draft_add_edge(draft, (int32_t)ends[0] - 1, (int32_t)ends[1] - 1, arc, error) &&
         (file->min_cost ? read_bounds(draft, line, error)
                         : draft_set_weight(draft, line_word(line), error));
}

static gboolean read_lines(Dimacs *file, Input *input, GError **error) {
  for (Line line; line_read(input, &line, error);) {
    if (!line.at) return TRUE;
    /* A line that starts with a digit is an edge without its "e", as in the PACE challenges. */
    Field kind = line_starts_with(line, "0123456789") ? field_of("e") : line_word(&line);
    if (field_is(kind, "p") && file->promised < 0 && !read_problem(file, &line, error)) break;
    if ((field_is(kind, "e") || field_is(kind, "a")) &&
        !read_edge(file, &line, field_is(kind, "a"), error))
      break;
  }
  return FALSE;
}

static gboolean check_count(const Dimacs *file, const ReadOptions *options, GError **error) {
  gint64 count = file->draft.edges.count;
  if (file->promised < 0)
    return fail(error, PREDSUB_ERROR_DATA, "the file ends before the line \"p\" of DIMACS");
  if (count >= file->promised) return TRUE;
  /* Some files count an edge once for each of its ends. */
  if (file->arcs || 2 * count != file->promised)
    return fail(error, PREDSUB_ERROR_DATA, "the file ends after %s of the %s that it promises",
                grouped(count).text, counted(file->promised, "edge", "edges").text);
  read_notice(options,
              "the file has half of the %s that it promises; it counts each twice, or is "
              "truncated",
              counted(file->promised, "edge", "edges").text);
  return TRUE;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  Dimacs file = {.promised = -1};
  gboolean done = read_lines(&file, &source->input, error) && check_count(&file, options, error) &&
                  draft_finish(&file.draft, PREDSUB_ARRAY_TEXT, described, error);
  draft_clear(&file.draft);
  if (file.min_cost && options->weighted && !options->columns)
    read_notice(options, "took the capacities for weights; --columns weight=cost takes the costs");
  return done;
}

#define EXTENSIONS ".col .clq .gr .dimacs "
#define COMMENTS "\\A(?:\\s|c(?:[ \\t][^\\n]*+)?\\r?\\n)*+"

static Likeness resembles(const Source *source) {
  return named_and_opens(source, EXTENSIONS,
                         COMMENTS "(?:p[ \\t]++(?:edges?|col|sp|max|min)\\b|(?:p[^\\n]*+\\n)?\\z)");
}

const Format DIMACS_FORMAT = {
    PREDSUB_FORMAT_DIMACS,
    "DIMACS",
    EXTENSIONS,
    .pattern = COMMENTS
    "p[ \\t]++(?:[a-z]++[ \\t]++\\d++[ \\t]++\\d++\\s++(?:[ceandvx]\\s|\\d|\\z)|cnf\\s++\\d)",
    .resembles = resembles,
    .parse = parse};
