/* UCINET's DL: a header of keywords and labels, then matrices or lists, of one mode or two.
 *
 * igraph's reader is not used. It accepts only one layout of the header and no label with a
 * space, and it reads a matrix digit by digit. */
#include "cells.h"
#include "dl-header.h"
#include "graph-private.h"
#include "matrix-names.h"
#include "name-table.h"
#include "number.h"
#include "opening.h"

#include <math.h>

/* The labels of one mode. UCINET ignores their case. */
typedef struct {
  NameTable spelled; /* as each was first written */
  NameTable folded;  /* the same vertices, without case */
} Labels;

typedef struct {
  const ReadOptions *options;
  const char *text, *at;
  DlHeader header;
  int64_t size[2];
  Labels labels[2]; /* in one mode the columns use those of the rows */
  gboolean kept;    /* the current matrix is the one that --layer chose */
  gboolean merged;  /* a label was met in another case */
  Cells cells;
} Dl;

static Field next_cell(Dl *dl) { return dl_next_item(&dl->at, DL_GAPS, DL_GAPS); }

static Field next_in_line(Dl *dl) { return dl_next_item(&dl->at, " \t\r,", DL_GAPS); }

static gboolean fail_here(const Dl *dl, const char *problem, GError **error) {
  return fail_at(error, line_number_at(dl->text, dl->at), "%s", problem);
}

static Labels *labels_of(Dl *dl, DlAxis axis) {
  return &dl->labels[dl->header.two_mode ? axis : DL_ROWS];
}

/* Finds the vertex of a label, or adds it. Where a file `lists` each vertex once, labels that
 * differ only in case are different vertices. */
static gboolean find_label(Dl *dl, DlAxis axis, Field label, gboolean lists, int32_t *vertex,
                           GError **error) {
  Labels *labels = labels_of(dl, axis);
  if ((*vertex = name_table_find(&labels->spelled, label)) >= 0) return TRUE;
  g_autofree char *folded = g_utf8_casefold(label.text, (gssize)label.length);
  gboolean full = labels->spelled.list.count == dl->size[axis];
  *vertex = name_table_find(&labels->folded, field_of(folded));
  if (*vertex >= 0 && (full || !lists)) {
    if (!dl->merged)
      read_notice(dl->options, "took %s for %s, as DL ignores case", field_shown(label).text,
                  quoted(name_table_text(&labels->spelled, *vertex), -1).text);
    return dl->merged = TRUE;
  }
  if (full || label.length == 0)
    return fail_here(dl, "the labels are not the n that the header promises", error);
  /* A spelling with a capital is not among the folded ones, so it keeps the two tables in step. */
  g_autofree char *key = *vertex < 0
                             ? g_strdup(folded)
                             : g_strdup_printf("V%" G_GINT64_FORMAT, labels->folded.list.count);
  return name_table_add(&labels->folded, field_of(key), 0, error) >= 0 &&
         (*vertex = name_table_add(&labels->spelled, label, 0, error)) >= 0;
}

static gboolean read_labels(Dl *dl, DlAxis axis, GError **error) {
  if (!(dl->at = dl->header.labels[axis].text)) return TRUE;
  g_autoptr(GPtrArray) labels = dl_header_labels(&dl->header, axis);
  for (guint k = 0; k < labels->len; k++)
    if (!find_label(dl, axis, field_of(labels->pdata[k]), TRUE, &(int32_t){0}, error)) return FALSE;
  return ((labels->len == dl->size[axis] || dl->header.size[axis] < 0) &&
          labels_of(dl, axis)->spelled.list.count == labels->len) ||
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

static gboolean read_matrix(Dl *dl, GError **error) {
  const DlHeader *header = &dl->header;
  auto_free int32_t *columns = ps_alloc(dl->size[DL_COLUMNS], sizeof(int32_t));
  if (!columns) return fail_memory(error);
  for (int32_t k = 0; k < dl->size[DL_COLUMNS]; k++) {
    columns[k] = k;
    if (header->embedded[DL_COLUMNS] &&
        !find_label(dl, DL_COLUMNS, next_cell(dl), TRUE, &columns[k], error))
      return FALSE;
  }
  for (int32_t row = 0; row < dl->size[DL_ROWS]; row++) {
    int32_t vertex = row;
    if (!read_go_on(dl->options, error) ||
        (header->embedded[DL_ROWS] &&
         !find_label(dl, DL_ROWS, next_cell(dl), TRUE, &vertex, error)))
      return FALSE;
    int64_t end = header->layout == DL_LOWER ? row + 1 : dl->size[DL_COLUMNS];
    for (int64_t column = header->layout == DL_UPPER ? row : 0; column < end; column++)
      if ((column != row || !header->no_diagonal) &&
          !put_cell(dl, vertex, columns[column], next_cell(dl), error))
        return FALSE;
  }
  return TRUE;
}

static gboolean find_vertex(Dl *dl, DlAxis axis, Field item, int32_t *vertex, GError **error) {
  double number = 0;
  if (dl->header.embedded[axis]) return find_label(dl, axis, item, FALSE, vertex, error);
  if (!number_parse(item, &(Dialect){0}, &number) || number < 1 ||
      number > (double)dl->size[axis] || number != floor(number))
    return fail_here(dl,
                     "a vertex is not a number from 1 to n, and the header does not say "
                     "\"labels embedded\"",
                     error);
  *vertex = (int32_t)number - 1;
  return TRUE;
}

/* Reads one edge list or node list, up to the "!" or "|" that parts it from the next. */
static gboolean read_lists(Dl *dl, gboolean last, GError **error) {
  gboolean weighted = dl->header.layout == DL_EDGES;
  Field first = next_cell(dl);
  for (; first.length > 0 && !field_equals(first, "!") && !field_equals(first, "|");
       first = next_cell(dl)) {
    int32_t from = 0, to = 0;
    if (!read_go_on(dl->options, error) || !find_vertex(dl, DL_ROWS, first, &from, error))
      return FALSE;
    for (Field item = next_in_line(dl); item.length > 0; item = next_in_line(dl)) {
      Field weight = weighted ? next_in_line(dl) : field_of("");
      if (!find_vertex(dl, DL_COLUMNS, item, &to, error) ||
          !put_cell(dl, from, to, weight.length > 0 ? weight : field_of("1"), error))
        return FALSE;
      if (weighted && next_in_line(dl).length > 0)
        return fail_here(dl, "an edge has more than its two ends and a weight", error);
    }
  }
  return last || first.length > 0 ||
         fail_here(dl, "lists that nm promises are missing; a line \"!\" parts them", error);
}

static gboolean read_counted_lists(Dl *dl, GError **error) {
  for (int32_t row = 0, to = 0; row < dl->size[DL_ROWS]; row++) {
    gint64 length = 0;
    if (!number_whole(next_cell(dl), &length))
      return fail_here(dl, "each of the n rows must start with its length", error);
    for (; length > 0; length--)
      if (!read_go_on(dl->options, error) ||
          !find_vertex(dl, DL_COLUMNS, next_cell(dl), &to, error) ||
          !put_cell(dl, row, to, field_of("1"), error))
        return FALSE;
  }
  return TRUE;
}

/* Sets the sizes and the labels that the header gives. */
static gboolean apply_header(Dl *dl, GError **error) {
  DlHeader *header = &dl->header;
  gboolean half = header->layout == DL_LOWER || header->layout == DL_UPPER;
  if (half && header->two_mode)
    return fail(error, PREDSUB_ERROR_DATA, "half a matrix has one mode, and needs \"n =\"");
  dl->cells.half = half;
  /* Lists with embedded labels need no size. */
  gboolean open = (header->layout == DL_EDGES || header->layout == DL_NODES) &&
                  header->embedded[DL_ROWS] && header->embedded[DL_COLUMNS];
  for (DlAxis axis = DL_ROWS; axis <= DL_COLUMNS; axis++) {
    if (header->size[axis] < 0 && !open)
      return fail(error, PREDSUB_ERROR_DATA, "a DL file needs \"n =\", or \"nr =\" and \"nc =\"");
    if (!graph_check_size(fmax(0, header->size[axis]), error)) return FALSE;
    dl->size[axis] = header->size[axis] < 0 ? PREDSUB_MAX_VERTICES : (int64_t)header->size[axis];
  }
  /* UCINET writes "n =" for two modes of one size too. */
  header->two_mode |= dl->options->bipartite && !half && header->labels[DL_ROWS].text &&
                      header->labels[DL_COLUMNS].text;
  return read_labels(dl, DL_ROWS, error) && ((!header->two_mode && header->labels[DL_ROWS].text) ||
                                             read_labels(dl, DL_COLUMNS, error));
}

static gboolean read_data(Dl *dl, GError **error) {
  enum { MOST_MATRICES = 10000 }; /* each gets a name, so a false "nm" must not be believed */
  guint count = (guint)CLAMP(dl->header.size[DL_MATRICES], 1, MOST_MATRICES), chosen = 0;
  g_autoptr(GPtrArray) names = dl_header_labels(&dl->header, DL_MATRICES);
  if (names->len != count) g_ptr_array_set_size(names, 0);
  while (names->len < count) g_ptr_array_add(names, g_strdup(""));
  if (!choose_layer(names, "matrices", dl->options, &chosen, error)) return FALSE;
  dl->at = dl->header.data;
  for (guint k = 0; k < count; k++) {
    dl->kept = k == chosen;
    if (dl->header.embedded[DL_MATRICES]) next_cell(dl);
    if (!(dl->header.layout == DL_COUNTED ? read_counted_lists(dl, error)
          : dl->header.layout >= DL_EDGES ? read_lists(dl, k + 1 == count, error)
                                          : read_matrix(dl, error)))
      return FALSE;
  }
  return next_cell(dl).length == 0 ||
         fail_here(
             dl,
             "there is more data than the header promises; \"nm =\" gives the number of matrices",
             error);
}

/* Vertices that embedded labels never mention keep their numbers. */
static gboolean finish_labels(Dl *dl, DlAxis axis, PredsubArray **names, GError **error) {
  TextList *list = &dl->labels[axis].spelled.list;
  if (list->count == 0) return TRUE;
  while (list->count < dl->size[axis])
    if (!text_list_add_number(list, list->count + 1, error)) return FALSE;
  return (*names = text_list_finish(list, "name", error)) != NULL;
}

static gboolean describe(Dl *dl, Described *described, GError **error) {
  Cells *cells = &dl->cells;
  if (dl->header.size[DL_ROWS] < 0)
    for (DlAxis axis = DL_ROWS; axis <= DL_COLUMNS; axis++)
      dl->size[axis] = labels_of(dl, axis)->spelled.list.count;
  cells->rows = dl->size[DL_ROWS];
  cells->columns = dl->size[DL_COLUMNS];
  if (!finish_labels(dl, DL_ROWS, &cells->row_names, error) ||
      !finish_labels(dl, DL_COLUMNS, &cells->column_names, error))
    return FALSE;
  if (!dl->header.two_mode && cells->row_names)
    cells->column_names = predsub_array_ref(cells->row_names);
  return cells->rows != cells->columns && !dl->options->bipartite
             ? fail_not_square(cells, error)
             : cells_describe(cells, dl->options, described, error);
}

static gboolean parse(Source *source, const ReadOptions *options, Described *described,
                      GError **error) {
  gsize length = 0;
  auto_free char *text = input_slurp(&source->input, &length, error);
  Dl dl = {options, text, .cells.entries.weighted = true};
  gboolean done = text && dl_header_read(&dl.header, (Field){text, length}, error) &&
                  apply_header(&dl, error) && read_data(&dl, error) &&
                  describe(&dl, described, error);
  for (DlAxis axis = DL_ROWS; axis <= DL_COLUMNS; axis++) {
    name_table_clear(&dl.labels[axis].spelled);
    name_table_clear(&dl.labels[axis].folded);
  }
  cells_clear(&dl.cells);
  return done;
}

static Likeness resembles(const Source *source) {
  return named_and_opens(source, ".dl", "\\A\\s*+dl\\b");
}

const Format DL_FORMAT = {
    PREDSUB_FORMAT_DL,
    "UCINET DL",
    ".dl ",
    .pattern = "\\A\\s*+dl[\\s,:]++(?:(?:n[rcm]?|format)\\s*+=|n[rcm]?\\s++\\d|"
               "(?:\\w++\\s++)?labels\\s*+(?::|=?\\s*+embedded)|.*?\\n\\s*+data\\s*+:)",
    .resembles = resembles,
    .parse = parse,
    .has_layers = TRUE};
