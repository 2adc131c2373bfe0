#include "matrix-names.h"

#include "base/random.h"
#include "name-table.h"
#include "pattern.h"

#include <math.h>

enum { UNMATCHED = -1, DROPPED = -2 };

typedef struct {
  Cells *cells;
  const ReadOptions *options;
  NameTable names;
  int32_t *vertex_of; /* for each column: its vertex, UNMATCHED or DROPPED */
  int64_t matched;    /* the columns that have the name of a row */
} Match;

gboolean fail_not_square(const Cells *cells, GError **error) {
  return fail(error, PREDSUB_ERROR_DATA,
              "the matrix is %s by %s, and an adjacency matrix is square; if its rows and columns "
              "are two kinds of vertex, give --bipartite",
              grouped(cells->rows).text, grouped(cells->columns).text);
}

static double value_of(const PsEdges *entries, int64_t k) {
  return entries->weighted ? entries->weights[k] : 1;
}

static gboolean name_matches(PredsubArray *names, int64_t k, const char *pattern) {
  const char *name = predsub_array_get_text(names, k);
  return pattern_end(pattern, name, strlen(name)) != NULL;
}

/* Whether the matrix is symmetric when column j is moved to vertex_of[j]. If `vertex_of` is NULL
 * the columns stay in place. Columns without a vertex are ignored.
 *
 * Each cell's unordered pair and value are hashed. Hashes above the diagonal are added and those
 * below are subtracted, so a symmetric matrix sums to 0, and any other almost surely does not. */
static gboolean is_symmetric(const Cells *cells, const int32_t *vertex_of) {
  uint64_t balance = 0, bits = 0;
  for (int64_t k = 0; k < cells->entries.count; k++) {
    int32_t row = cells->entries.ends[2 * k], column = cells->entries.ends[2 * k + 1];
    if (vertex_of && (column = vertex_of[column]) < 0) continue;
    memcpy(&bits, &(double){value_of(&cells->entries, k)}, sizeof bits);
    balance += (uint64_t)((column > row) - (column < row)) *
               ps_mix(ps_edge_key(row, column) ^ ps_mix(bits));
  }
  return balance == 0;
}

static gboolean has_zero_diagonal(const Cells *cells) {
  for (int64_t k = 0; k < cells->entries.count; k++)
    if (cells->entries.ends[2 * k] == cells->entries.ends[2 * k + 1]) return FALSE;
  return TRUE;
}

gboolean are_serial_numbers(PredsubArray *names) {
  gint64 first = 0;
  for (gint64 k = 0; k < predsub_array_get_rows(names); k++) {
    const char *name = predsub_array_get_text(names, k);
    gint64 number = g_ascii_strtoll(name + (*name == 'V' || *name == 'X'), NULL, 10);
    if (k == 0) first = number;
    if (!name_matches(names, k, "^[VX]?\\d{1,9}$") || first > 1 || number != first + k)
      return FALSE;
  }
  return TRUE;
}

/* Whether `title` is `name` as R rewrites it for a column: "Ann Lee" becomes Ann.Lee, and 7
 * becomes X7. */
static gboolean is_mangled(const char *title, const char *name) {
  title += *title == 'X' && !g_ascii_isalpha(*name);
  for (; *title && *name; title++, name++)
    if (*title != *name && (*title != '.' || g_ascii_isalnum(*name))) return FALSE;
  return *title == *name;
}

/* Whether the columns of a square matrix are its rows in the same order, under other names. */
static gboolean is_same_order(const Match *match) {
  const Cells *cells = match->cells;
  gboolean mangled = TRUE;
  if (cells->rows != cells->columns) return FALSE;
  for (int32_t column = 0; column < cells->columns; column++) {
    if (match->vertex_of[column] >= 0 && match->vertex_of[column] != column) return FALSE;
    mangled = mangled && is_mangled(predsub_array_get_text(cells->column_names, column),
                                    predsub_array_get_text(cells->row_names, column));
  }
  return mangled || is_symmetric(cells, NULL) ||
         (match->matched == 0 &&
          (has_zero_diagonal(cells) || are_serial_numbers(cells->column_names) ||
           are_serial_numbers(cells->row_names) ||
           match->options->format == PREDSUB_FORMAT_MATRIX));
}

/* For a matrix in which every row has a column of its name. A column that is left over may be a
 * vertex, or an attribute such as a total. It is marked DROPPED if its values are far larger
 * than those of the matched columns, if the matched columns are symmetric without it, or if its
 * title is a usual one for an attribute. */
static void drop_attributes(Match *match) {
  const Cells *cells = match->cells;
  enum { FAR_LARGER = 2, FEW_ROWS = 4 }; /* a total of a few entries exceeds twice the largest */
  gboolean symmetric = is_symmetric(cells, match->vertex_of);
  double largest = 0;
  for (int64_t k = 0; k < cells->entries.count; k++)
    if (match->vertex_of[cells->entries.ends[2 * k + 1]] >= 0)
      largest = fmax(largest, value_of(&cells->entries, k));
  for (int64_t k = 0; k < cells->entries.count; k++) {
    int32_t *vertex = &match->vertex_of[cells->entries.ends[2 * k + 1]];
    if (*vertex == UNMATCHED && value_of(&cells->entries, k) > FAR_LARGER * largest)
      *vertex = DROPPED;
  }
  /* A matrix of few rows may be symmetric by chance, so its symmetry is no evidence. */
  for (int64_t column = 0; column < cells->columns; column++)
    if (match->vertex_of[column] == UNMATCHED &&
        ((symmetric && largest > 0 && cells->rows > FEW_ROWS) ||
         name_matches(cells->column_names, column,
                      "^(totals?|sum|degree|remarks?|notes?|comments?)$")))
      match->vertex_of[column] = DROPPED;
}

/* Adds a vertex for each column that has no row of its name. In a table of senders by receivers,
 * these are the vertices that only receive. */
static gboolean add_columns(Match *match, GError **error) {
  const Cells *cells = match->cells;
  int64_t added = 0, dropped = 0, example[2] = {0, 0};
  if (match->matched == cells->rows) drop_attributes(match);
  for (int64_t column = 0; column < cells->columns; column++) {
    int32_t *vertex = &match->vertex_of[column];
    if (*vertex == DROPPED && dropped++ == 0) example[0] = column;
    if (*vertex != UNMATCHED) continue;
    if (added++ == 0) example[1] = column;
    if ((*vertex = name_table_add(&match->names,
                                  field_of(predsub_array_get_text(cells->column_names, column)), 1,
                                  error)) < 0)
      return FALSE;
  }
  if (dropped > 0)
    read_notice(match->options, "ignored %s that no row is named after, such as %s",
                counted(dropped, "column", "columns").text,
                quoted(predsub_array_get_text(cells->column_names, example[0]), -1).text);
  if (added > 0)
    read_notice(match->options,
                "matched the rows and the columns by name; %s, such as %s, only a column. If they "
                "are two kinds of vertex, give --bipartite",
                counted(added, "vertex has", "vertices have").text,
                quoted(predsub_array_get_text(cells->column_names, example[1]), -1).text);
  return TRUE;
}

/* Decides which vertex each column is, unless the names have already paired all rows and
 * columns. */
static gboolean place_columns(Match *match, GError **error) {
  const Cells *cells = match->cells;
  if (match->matched == cells->columns && match->matched == cells->rows) return TRUE;
  if (is_same_order(match)) {
    for (int32_t column = 0; column < cells->columns; column++) match->vertex_of[column] = column;
    read_notice(match->options,
                "the columns are not named as the rows are; they were taken to be the same "
                "vertices in the same order. If they are another kind, give --bipartite");
    return TRUE;
  }
  gboolean both_numbered = are_serial_numbers(cells->row_names) &&
                           are_serial_numbers(cells->column_names) && cells->rows != cells->columns;
  if (match->matched > 0 && (!both_numbered || match->options->format == PREDSUB_FORMAT_MATRIX))
    return add_columns(match, error);
  if (cells->rows != cells->columns) return fail_not_square(cells, error);
  return fail(error, PREDSUB_ERROR_DATA,
              "the rows and the columns share no names; give --bipartite if they are two kinds of "
              "vertex, or --format matrix if they are the same ones in the same order");
}

/* Replaces each entry's column with its vertex, and removes the entries of dropped columns. */
static void renumber(const Match *match) {
  PsEdges *entries = &match->cells->entries;
  int64_t kept = 0;
  for (int64_t k = 0; k < entries->count; k++) {
    int32_t row = entries->ends[2 * k], column = entries->ends[2 * k + 1];
    if (match->vertex_of[column] < 0) continue;
    entries->ends[2 * kept] = row;
    entries->ends[2 * kept + 1] = match->vertex_of[column];
    if (entries->weighted) entries->weights[kept] = entries->weights[k];
    kept++;
  }
  entries->count = kept;
}

static gboolean match_names(Match *match, GError **error) {
  Cells *cells = match->cells;
  if (cells->rows == cells->columns &&
      g_bytes_equal(predsub_array_get_bytes(cells->row_names),
                    predsub_array_get_bytes(cells->column_names))) {
    for (int64_t row = 0; row < cells->rows; row++)
      if (!text_list_add(&match->names.list, predsub_array_get_text(cells->row_names, row), -1,
                         error))
        return FALSE;
    return TRUE;
  }
  for (int64_t row = 0; row < cells->rows; row++)
    if (name_table_add(&match->names, field_of(predsub_array_get_text(cells->row_names, row)), 1,
                       error) < 0)
      return FALSE;
  if (match->names.list.count < cells->rows)
    return fail(error, PREDSUB_ERROR_DATA, "two rows of the matrix have the same name");
  for (int64_t column = 0; column < cells->columns; column++) {
    match->vertex_of[column] = name_table_find(
        &match->names, field_of(predsub_array_get_text(cells->column_names, column)));
    match->matched += match->vertex_of[column] >= 0;
  }
  if (!place_columns(match, error)) return FALSE;
  renumber(match);
  return TRUE;
}

PredsubArray *matrix_match_names(Cells *cells, const ReadOptions *options, GError **error) {
  auto_free int32_t *vertex_of = ps_alloc(cells->columns, sizeof(int32_t));
  Match match = {cells, options, .vertex_of = vertex_of};
  PredsubArray *names = (vertex_of ? match_names(&match, error) : fail_memory(error))
                            ? text_list_finish(&match.names.list, "name", error)
                            : NULL;
  name_table_clear(&match.names);
  return names;
}
