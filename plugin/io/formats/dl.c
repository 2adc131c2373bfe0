/* UCINET's DL: a header of keywords and labels, then matrices or lists, of one mode or two.
 *
 * igraph's reader is not used. It accepts only one layout of the header and no label with a
 * space, and it reads a matrix digit by digit. */
#include "cells.h"
#include "format.h"
#include "graph-private.h"
#include "matrix-names.h"
#include "name-table.h"
#include "number.h"
#include "pattern.h"

#include <math.h>

enum { ROWS, COLUMNS };

typedef struct {
  const ReadOptions *options;
  const char *text;
  const char *data; /* where the header ends */
  const char *at;
  gboolean two_mode;
  int64_t size[2];
  gboolean embedded[2]; /* the labels are in the data, and not in the header */
  NameTable labels[2];  /* in one mode the columns use those of the rows */
  gboolean kept;        /* the current matrix is the one that --layer chose */
  Cells cells;
} Dl;

/* Where the first match of `pattern` in the header ends, or NULL. */
static const char *in_header(const Dl *dl, const char *pattern) {
  return pattern_end(pattern, dl->text, (gsize)(dl->data - dl->text));
}

/* Skips any characters of `skip`, and returns the next item. An item is text in double quotes,
 * which are removed, or else runs up to a character of `ends`. */
static Field next_item(Dl *dl, const char *skip, const char *ends) {
  const char *start = dl->at + strspn(dl->at, skip),
             *close = *start == '"' ? strchr(start + 1, '"') : NULL;
  dl->at = close ? close + 1 : start + strcspn(start, ends);
  return field_trimmed(close ? (Field){start + 1, (gsize)(close - start - 1)}
                             : (Field){start, (gsize)(dl->at - start)});
}

#define GAPS " \t\r\n,"

static Field next_cell(Dl *dl) { return next_item(dl, GAPS, GAPS); }

static Field next_in_line(Dl *dl) { return next_item(dl, " \t\r,", GAPS); }

static gboolean fail_here(const Dl *dl, const char *problem, GError **error) {
  return fail_at(error, line_number_at(dl->text, dl->at), "%s", problem);
}

static gboolean add_label(Dl *dl, int axis, Field label, int32_t *vertex, GError **error) {
  *vertex = name_table_add(&dl->labels[dl->two_mode ? axis : ROWS], label, 0, error);
  return *vertex >= 0 &&
         ((label.length > 0 && *vertex < dl->size[axis]) ||
          fail_here(dl, "the labels are not the n that the header promises", error));
}

/* The labels from `start` up to the header's next keyword. They are split at commas and line
 * ends if that gives `count` of them, and otherwise at blanks too. */
static GPtrArray *split_labels(Dl *dl, const char *start, int64_t count) {
  const char *end = pattern_end(
      "(?=\\b(?:(?:col(?:umn)?|row|level|matrix)\\s+)?labels\\s*[:e]|\\bdata\\s*:|\\bformat\\s*=)",
      start, (gsize)(dl->data - start));
  GPtrArray *labels = g_ptr_array_new_with_free_func(g_free);
  for (int attempt = 0; attempt < 2 && labels->len != count; attempt++) {
    g_ptr_array_set_size(labels, 0);
    for (dl->at = start; end && dl->at + strspn(dl->at, GAPS) < end;)
      g_ptr_array_add(labels, field_dup(next_item(dl, GAPS, attempt == 0 ? ",\n" : GAPS)));
  }
  return labels;
}

static gboolean read_labels(Dl *dl, int axis, const char *start, GError **error) {
  if (!start) return TRUE;
  g_autoptr(GPtrArray) labels = split_labels(dl, start, dl->size[axis]);
  for (guint k = 0; k < labels->len; k++)
    if (!add_label(dl, axis, field_of(labels->pdata[k]), &(int32_t){0}, error)) return FALSE;
  return (labels->len == dl->size[axis] && dl->labels[axis].list.count == labels->len) ||
         fail_here(dl, "the labels are not the n different ones that the header promises", error);
}

static gboolean put_cell(Dl *dl, int64_t row, int64_t column, Field text, GError **error) {
  double value = NAN;
  if (!number_parse(text, &(Dialect){.decimal = '.'}, &value)) {
    if (!field_is_word(text, "na") && !field_equals(text, "."))
      return fail_here(
          dl, text.length > 0 ? "a value is not a number" : "cells that n promises are missing",
          error);
    value = NAN;
  }
  return !dl->kept || cells_add(&dl->cells, row, column, value, error);
}

/* Reads one matrix. `lower` and `upper` say which of its triangles the file lists. */
static gboolean read_matrix(Dl *dl, gboolean lower, gboolean upper, GError **error) {
  gboolean diagonal = !in_header(dl, "diagonal\\s*=?\\s*absent");
  auto_free int32_t *columns = ps_alloc(dl->size[COLUMNS], sizeof(int32_t));
  if (!columns) return fail_memory(error);
  for (int32_t k = 0; k < dl->size[COLUMNS]; k++) {
    columns[k] = k;
    if (dl->embedded[COLUMNS] && !add_label(dl, COLUMNS, next_cell(dl), &columns[k], error))
      return FALSE;
  }
  for (int32_t row = 0; row < dl->size[ROWS]; row++) {
    int32_t vertex = row;
    if (!read_go_on(dl->options, error) ||
        (dl->embedded[ROWS] && !add_label(dl, ROWS, next_cell(dl), &vertex, error)))
      return FALSE;
    for (int64_t column = lower ? 0 : row; column < (upper ? dl->size[COLUMNS] : row + 1); column++)
      if ((column != row || diagonal) &&
          !put_cell(dl, vertex, columns[column], next_cell(dl), error))
        return FALSE;
  }
  return TRUE;
}

static gboolean find_vertex(Dl *dl, int axis, Field item, int32_t *vertex, GError **error) {
  double number = 0;
  if (dl->embedded[axis]) return add_label(dl, axis, item, vertex, error);
  if (!number_parse(item, &(Dialect){0}, &number) || number < 1 ||
      number > (double)dl->size[axis] || number != floor(number))
    return fail_here(dl, "a vertex is not a number from 1 to n", error);
  *vertex = (int32_t)number - 1;
  return TRUE;
}

/* Reads one edge list (if `weighted`) or node list, up to the "!" that separates it from the
 * next. */
static gboolean read_lists(Dl *dl, gboolean weighted, GError **error) {
  for (Field first = next_cell(dl); first.length > 0 && !field_equals(first, "!");
       first = next_cell(dl)) {
    int32_t from = 0, to = 0;
    if (!read_go_on(dl->options, error) || !find_vertex(dl, ROWS, first, &from, error))
      return FALSE;
    for (Field item = next_in_line(dl); item.length > 0; item = next_in_line(dl)) {
      Field weight = weighted ? next_in_line(dl) : field_of("");
      if (!find_vertex(dl, COLUMNS, item, &to, error) ||
          !put_cell(dl, from, to, weight.length > 0 ? weight : field_of("1"), error))
        return FALSE;
      if (weighted && next_in_line(dl).length > 0)
        return fail_here(dl, "an edge has more than its two ends and a weight", error);
    }
  }
  return TRUE;
}

static gboolean read_header(Dl *dl, GError **error) {
  const char *n = dl->data ? in_header(dl, "\\bn\\s*=?\\s*(?=\\d)") : NULL,
             *sizes[2] = {dl->data ? in_header(dl, "\\bnr\\s*=?\\s*(?=\\d)") : NULL,
                          dl->data ? in_header(dl, "\\bnc\\s*=?\\s*(?=\\d)") : NULL};
  dl->two_mode = sizes[ROWS] && sizes[COLUMNS];
  if (!n && !dl->two_mode)
    return fail(error, PREDSUB_ERROR_DATA,
                "a DL file needs \"n =\", or \"nr =\" and \"nc =\", and then \"data:\"");
  for (int axis = ROWS; axis <= COLUMNS; axis++) {
    double size = g_ascii_strtod(dl->two_mode ? sizes[axis] : n, NULL);
    if (!graph_check_size(size, error)) return FALSE;
    dl->size[axis] = (int64_t)size;
  }
  gboolean both = in_header(dl, "(?<!row |col |column )labels\\s*=?\\s*embedded") != NULL;
  dl->embedded[ROWS] = both || in_header(dl, "row labels\\s*=?\\s*embedded");
  dl->embedded[COLUMNS] = both || in_header(dl, "col(umn)? labels\\s*=?\\s*embedded");
  if (!dl->two_mode)
    return read_labels(dl, ROWS, in_header(dl, "(?<!level |matrix )labels\\s*:"), error);
  return read_labels(dl, ROWS, in_header(dl, "row labels\\s*:"), error) &&
         read_labels(dl, COLUMNS, in_header(dl, "col(umn)? labels\\s*:"), error);
}

static gboolean choose_matrix(Dl *dl, guint *count, guint *chosen, GError **error) {
  enum { MOST_MATRICES = 10000 }; /* each gets a name, so a false "nm" must not be believed */
  const char *number = in_header(dl, "\\bnm\\s*=?\\s*(?=\\d)"),
             *start = in_header(dl, "(level|matrix) labels\\s*:");
  *count = number ? (guint)CLAMP(g_ascii_strtoll(number, NULL, 10), 1, MOST_MATRICES) : 1;
  g_autoptr(GPtrArray) names = split_labels(dl, start ? start : dl->data, *count);
  if (names->len != *count) g_ptr_array_set_size(names, 0);
  while (names->len < *count) g_ptr_array_add(names, g_strdup(""));
  return choose_layer(names, "matrices", dl->options, chosen, error);
}

static gboolean read_data(Dl *dl, GError **error) {
  gboolean edges = in_header(dl, "format\\s*=?\\s*(edgelist|el)[12]") != NULL,
           nodes = in_header(dl, "format\\s*=?\\s*(nodelist|nl)[12]\\b") != NULL,
           lower = in_header(dl, "format\\s*=?\\s*(lowerhalf|lh)") != NULL,
           upper = in_header(dl, "format\\s*=?\\s*(upperhalf|uh)") != NULL;
  if (((lower || upper) && dl->two_mode) ||
      (!edges && !nodes && !lower && !upper && in_header(dl, "format\\s*+=\\s*+(?!fullmatrix|fm)")))
    return fail(error, PREDSUB_ERROR_DATA,
                "the DL formats that are read are fullmatrix, edgelist and nodelist, and in one "
                "mode lowerhalf and upperhalf");
  guint count = 0, chosen = 0;
  if (!choose_matrix(dl, &count, &chosen, error)) return FALSE;
  dl->cells.half = lower != upper;
  dl->at = dl->data;
  for (guint k = 0; k < count; k++) {
    dl->kept = k == chosen;
    if (!(edges || nodes ? read_lists(dl, edges, error) : read_matrix(dl, !upper, !lower, error)))
      return FALSE;
  }
  return next_cell(dl).length == 0 ||
         fail_here(
             dl,
             "there is more data than the header promises; \"nm =\" gives the number of matrices",
             error);
}

/* Vertices that embedded labels never mention keep their numbers. */
static gboolean finish_labels(Dl *dl, int axis, PredsubArray **names, GError **error) {
  TextList *list = &dl->labels[axis].list;
  if (list->count == 0) return TRUE;
  while (list->count < dl->size[axis])
    if (!text_list_add_number(list, list->count + 1, error)) return FALSE;
  return (*names = text_list_finish(list, "name", error)) != NULL;
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  gsize length = 0;
  auto_free char *text = input_slurp(&source->input, &length, error);
  if (!text) return FALSE;
  Dl dl = {options, text, pattern_end("\\bdata\\s*:", text, length), text,
           .cells.entries.weighted = true};
  gboolean done = read_header(&dl, error) && read_data(&dl, error) &&
                  finish_labels(&dl, ROWS, &dl.cells.row_names, error) &&
                  finish_labels(&dl, COLUMNS, &dl.cells.column_names, error);
  dl.cells.rows = dl.size[ROWS];
  dl.cells.columns = dl.size[COLUMNS];
  if (done && !dl.two_mode && dl.cells.row_names)
    dl.cells.column_names = predsub_array_ref(dl.cells.row_names);
  if (done && dl.cells.rows != dl.cells.columns && !options->bipartite)
    done = fail_not_square(&dl.cells, error);
  done = done && cells_describe(&dl.cells, options, described, error);
  for (int axis = ROWS; axis <= COLUMNS; axis++) name_table_clear(&dl.labels[axis]);
  cells_clear(&dl.cells);
  return done;
}

const Format DL_FORMAT = {PREDSUB_FORMAT_DL,
                          "UCINET DL",
                          ".dl ",
                          .pattern = "\\A\\s*+dl[\\s,]++(?:(?:n|nr|nm|format)\\s*+=|n\\s++\\d)",
                          .parse = parse,
                          .has_layers = TRUE};
