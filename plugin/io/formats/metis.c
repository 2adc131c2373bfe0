/* METIS (Karypis and Kumar): a line "n m [format [weights]]", and then a line for each vertex with
 * its neighbours, counted from 1. Every edge is listed from both ends. */
#include "base/random.h"
#include "cells.h"
#include "format.h"
#include "graph-private.h"
#include "lines.h"
#include "number.h"

typedef struct {
  gint64 vertices, edges;
  gint64 leading;    /* the numbers before a vertex's neighbours: its size and its weights */
  gboolean weighted; /* a weight follows each neighbour */
} Head;

/* Parses the first line. The three decimal digits of its format say whether vertices have sizes,
 * whether vertices have weights, and whether edges have weights. The fourth number is the count
 * of weights for each vertex. */
static gboolean read_head(Line line, Head *head) {
  gint64 numbers[4] = {0, 0, 0, 1};
  int count = line_numbers(&line, numbers, 4);
  gint64 has_sizes = numbers[2] / 100, has_vertex_weights = numbers[2] / 10 % 10,
         weighted = numbers[2] % 10;
  *head = (Head){numbers[0], numbers[1], has_sizes + has_vertex_weights * MIN(numbers[3], G_MAXINT),
                 weighted == 1};
  return count >= 2 && numbers[0] > 0 && has_sizes <= 1 && has_vertex_weights <= 1 && weighted <= 1;
}

static void skip_leading(const Head *head, Line *line) {
  for (gint64 k = 0; k < head->leading && line_word(line).text; k++) continue;
}

/* Whether the first lines are symmetric adjacency lists: u lists v exactly if v lists u. The
 * hash of a pair is added at its lower vertex and subtracted at its higher one, so symmetric
 * lists sum to 0. Neighbours whose own lines are not looked at are left out of the sum. */
static Likeness resembles(const Source *source) {
  Head head = {0};
  gint64 row = 0, mentions = 0, mirrored = 0, other = 0, lines = 0;
  uint64_t balance = 0;
  Line line = {0};
  while (line_peek(&source->input, &line) && line_is_blank_or_comment(line, "%")) continue;
  if (!line.end || !read_head(line, &head)) return IS_NOT;
  for (Line rest = line; lines < LINES_LOOKED_AT && line_peek(&source->input, &rest);)
    lines += !line_starts_with(rest, "%");
  while (row < lines && line_peek(&source->input, &line)) {
    if (line_starts_with(line, "%")) continue;
    row++;
    skip_leading(&head, &line);
    for (Field word = line_word(&line); word.text; word = line_word(&line), mentions++) {
      if (!number_whole(word, &other) || other < 1 || other > head.vertices ||
          row > head.vertices || other == row)
        return IS_NOT;
      if (head.weighted) line_word(&line);
      if (other > lines) continue;
      balance +=
          (uint64_t)(other > row ? 1 : -1) * ps_mix(ps_edge_key((int32_t)row, (int32_t)other));
      mirrored++;
    }
  }
  gboolean whole = source->input.last && lines < LINES_LOOKED_AT,
           named = has_extension(source->name, ".graph") || has_extension(source->name, ".metis");
  return balance == 0 && mentions > 0 &&
                 (whole ? mentions == 2 * head.edges : mirrored > 0 || named)
             ? IS
             : IS_NOT;
}

/* Reads the neighbours of one vertex. `mentions` counts them all, as `cells` leaves out those of
 * weight 0. */
static gboolean read_list(const Head *head, Line *line, int64_t row, Cells *cells,
                          int64_t *mentions, GError **error) {
  skip_leading(head, line);
  for (Field word = line_word(line); word.text; word = line_word(line), ++*mentions) {
    gint64 other = 0;
    double weight = 1;
    if (row >= head->vertices)
      return fail_at(error, line->number,
                     "there are more lists than the %s that the first line promises",
                     counted(head->vertices, "vertex", "vertices").text);
    if (!number_whole(word, &other) || other < 1 || other > head->vertices)
      return fail_at(error, line->number, "the neighbour %s is not a number from 1 to %s",
                     field_shown(word).text, grouped(head->vertices).text);
    if ((head->weighted &&
         !number_read(line_word(line), &(Dialect){0}, "weight", line->number, &weight, error)) ||
        !cells_add(cells, row, other - 1, weight, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  Line line;
  Head head;
  do {
    if (!line_read(&source->input, &line, error)) return FALSE;
  } while (line.at && line_is_blank_or_comment(line, "%"));
  if (!line.at || !read_head(line, &head))
    return fail_at(error, line.number,
                   "a METIS file starts with its numbers of vertices and edges");
  if (!graph_check_size((double)head.vertices, error)) return FALSE;
  g_auto(Cells) cells = {head.vertices, head.vertices, .entries.weighted = head.weighted};
  int64_t mentions = 0;
  for (int64_t row = 0; line.at;) {
    if (!line_read(&source->input, &line, error)) return FALSE;
    if (line.at && !line_starts_with(line, "%") &&
        !read_list(&head, &line, row++, &cells, &mentions, error))
      return FALSE;
  }
  if (mentions != 2 * head.edges)
    return fail(error, PREDSUB_ERROR_DATA,
                "the first line promises %s, each listed twice, and the lists have %s",
                counted(head.edges, "edge", "edges").text,
                counted(mentions, "entry", "entries").text);
  return cells_describe(&cells, options, described, error);
}

const Format METIS_FORMAT = {PREDSUB_FORMAT_METIS, "METIS", ".graph .metis ",
                             .resembles = resembles, .parse = parse};
