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
  int width;         /* the numbers in this line */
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
                 weighted == 1, count};
  return count >= 2 && numbers[0] > 0 && has_sizes <= 1 && has_vertex_weights <= 1 && weighted <= 1;
}

static void skip_leading(const Head *head, Line *line) {
  for (gint64 k = 0; k < head->leading && line_word(line).text; k++) continue;
}

/* How well the first lines of a file keep the rules of METIS. */
typedef struct {
  gint64 rows, mentions;
  gint64 mirrored; /* mentions of v by u, where v also mentions u */
  gint64 faults;   /* mentions that are not mirrored though they should be, or are no vertex */
  gint64 late;     /* those faults that a cut in the last row would explain */
  gboolean even;   /* each row is as wide as the first line, as in an edge list */
  gboolean wide;   /* some row has more than an edge and its weight */
} Signs;

static void add_fault(Signs *signs, gint64 row, gint64 other) {
  signs->faults++;
  signs->late += row == signs->rows || (other == signs->rows && other != row);
}

static int compare_keys(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) -
         (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Surveys the rows below `line`. A neighbour whose own row is not among them tells nothing. */
static Signs survey_lists(const Input *input, Line line, const Head *head) {
  enum { HOPELESS = 100 }; /* bad words, after which the rest is not worth the time */
  Signs signs = {.even = TRUE};
  g_autoptr(GArray) arcs = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  for (Line rest = line; signs.rows < LINES_LOOKED_AT && line_peek(input, &rest);)
    signs.rows += !line_starts_with(rest, "%");
  for (gint64 row = 0, other = 0; row < signs.rows && line_peek(input, &line);) {
    if (line_starts_with(line, "%")) continue;
    row++;
    int width = line_numbers(&(Line){line.at, line.end}, (gint64[4]){0}, 4);
    signs.even &= width == head->width;
    signs.wide |= width < 0 || width > 3;
    skip_leading(head, &line);
    for (Field word = line_word(&line); word.text; word = line_word(&line), signs.mentions++) {
      if (!number_whole(word, &other) || other < 1 || MAX(row, other) > head->vertices ||
          other == row)
        add_fault(&signs, row, row);
      else if (other <= signs.rows)
        g_array_append_vals(arcs, &(uint64_t){ps_arc_key((int32_t)row, (int32_t)other)}, 1);
      if (signs.faults > HOPELESS) return signs;
      if (head->weighted) line_word(&line);
    }
  }
  g_array_sort(arcs, compare_keys);
  for (guint k = 0; k < arcs->len; k++) {
    uint64_t arc = g_array_index(arcs, uint64_t, k), back = arc << 32 | arc >> 32;
    if (g_array_binary_search(arcs, &back, compare_keys, NULL))
      signs.mirrored += k == 0 || arc != g_array_index(arcs, uint64_t, k - 1);
    else
      add_fault(&signs, (uint32_t)back, (uint32_t)arc);
  }
  return signs;
}

/* METIS shows in the symmetry of its lists, which an edge list has only by chance. The symmetry
 * outlasts a cut or a few faults, so a damaged file is recognised too, and gets its error. */
static Likeness resembles(const Source *source) {
  enum { BEYOND_CHANCE = 6, MIRRORED_PER_FAULT = 4 };
  Head head = {0};
  Line line = {0};
  while (line_peek(&source->input, &line) && line_is_blank_or_comment(line, "%")) continue;
  if (!line.end || !read_head(line, &head)) return IS_NOT;
  Signs signs = survey_lists(&source->input, line, &head);
  gboolean whole = source->input.last && signs.rows < LINES_LOOKED_AT,
           named = has_extension(source->name, ".graph") || has_extension(source->name, ".metis");
  if (signs.faults == 0 && signs.mentions > 0 && (signs.mirrored > 0 || (named && !whole)) &&
      (!whole || signs.mentions == 2 * head.edges))
    return IS;
  gint64 faults = signs.faults - signs.late;
  if (head.edges == 0 ||
      2.0 * (double)head.edges > (double)head.vertices * (double)(head.vertices - 1))
    return IS_NOT;
  /* A short edge list may be partly symmetric by chance, and may start with its counts too. */
  gboolean trusted = named && (signs.faults == 0 || (!signs.even && signs.rows != head.edges));
  if (signs.mirrored >= (trusted ? 1 : BEYOND_CHANCE) &&
      signs.mirrored >= MIRRORED_PER_FAULT * faults)
    return IS;
  /* It may have been cut before many edges came a second time. */
  if (!whole || faults > 0 || signs.rows >= MIN(head.vertices, head.edges)) return IS_NOT;
  if (signs.even) return named && signs.rows == 0 ? MAY_BE : IS_NOT;
  return named || signs.mirrored > 0 || (signs.wide && signs.faults == 0) ? IS : IS_NOT;
}

/* What the lists that were read add up to. */
typedef struct {
  int64_t mentions; /* with those of weight 0, which are no cells */
  uint64_t balance; /* a pair's hash is added at one end and subtracted at the other */
} Sums;

/* Reads the neighbours of one vertex. */
static gboolean read_list(const Head *head, Line *line, int64_t row, Cells *cells, Sums *sums,
                          GError **error) {
  skip_leading(head, line);
  for (Field word = line_word(line); word.text; word = line_word(line), sums->mentions++) {
    gint64 other = 0;
    double weight = 1;
    if (row >= head->vertices)
      return fail_at(error, line->number,
                     "there are more lists than the %s that the first line promises",
                     counted(head->vertices, "vertex", "vertices").text);
    if (!number_whole(word, &other) || other < 1 || other > head->vertices)
      return fail_at(error, line->number, "the neighbour %s is not a number from 1 to %s",
                     field_shown(word).text, grouped(head->vertices).text);
    sums->balance += (uint64_t)((other - 1 > row) - (other - 1 < row)) *
                     ps_mix(ps_edge_key((int32_t)row, (int32_t)other - 1));
    if (head->weighted && line_is_blank(*line))
      return fail_at(error, line->number,
                     "the last neighbour lacks the weight that METIS's first line promises");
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
  Sums sums = {0};
  for (int64_t row = 0; line.at;) {
    if (!line_read(&source->input, &line, error)) return FALSE;
    if (line.at && !line_starts_with(line, "%") &&
        !read_list(&head, &line, row++, &cells, &sums, error))
      return FALSE;
  }
  if (sums.mentions != 2 * head.edges)
    return fail(error, PREDSUB_ERROR_DATA,
                "the first line promises %s, each listed twice, and the lists have %s; the METIS "
                "file is %s",
                counted(head.edges, "edge", "edges").text,
                counted(sums.mentions, "entry", "entries").text,
                sums.mentions < 2 * head.edges ? "truncated" : "damaged");
  if (sums.balance != 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "some edge is listed at only one of its ends; the METIS file is damaged");
  return cells_describe(&cells, options, described, error);
}

const Format METIS_FORMAT = {PREDSUB_FORMAT_METIS, "METIS", ".graph .metis ",
                             .resembles = resembles, .parse = parse};
