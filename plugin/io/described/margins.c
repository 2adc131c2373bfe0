#include "margins.h"

#include "pattern.h"

#include <math.h>

enum { ROWS, COLUMNS };

static gboolean is_titled_as_totals(PredsubArray *names, int64_t place) {
  const char *name = predsub_array_get_text(names, place);
  return pattern_end("^((grand |row |column )?totals?|sum|all)$", name, strlen(name)) != NULL;
}

/* What one line of the matrix holds, across a supposed margin. */
typedef struct {
  double total;         /* its cell in the margin */
  double sum, diagonal; /* of its other cells, and the one among them that is its own */
  int64_t terms;
} Line;

/* Whether the row or the column at `place` holds the totals of the others. Each line across it must
 * add up, but for one: the other margin, whose corner may be empty. A total may leave out the
 * diagonal, and may have been rounded. Under a title for totals it may also be larger, as it may
 * count vertices that are not listed. */
static gboolean holds_totals(const Cells *cells, int axis, int64_t place) {
  enum { LEAST_LINES = 3 }; /* with several terms; fewer add up by chance */
  const double rounding = 0.005;
  PredsubArray *names[] = {cells->row_names, cells->column_names};
  const PsEdges *entries = &cells->entries;
  int64_t count = axis == ROWS ? cells->columns : cells->rows, fitting = 0, faults = 0;
  auto_free Line *lines = ps_alloc_zero(count, sizeof(Line));
  gboolean titled = is_titled_as_totals(names[axis], place);
  for (int64_t k = 0; lines && k < entries->count; k++) {
    const int32_t *ends = entries->ends + 2 * k;
    Line *line = &lines[ends[!axis]];
    double value = entries->weighted ? entries->weights[k] : 1;
    *(ends[axis] == place ? &line->total : &line->sum) += value;
    line->terms += ends[axis] != place;
    if (ends[axis] != place && ends[0] == ends[1]) line->diagonal = value;
  }
  for (const Line *line = lines; lines && line < lines + count; line++) {
    double slack = rounding * fabs(line->total), excess = line->total - line->sum;
    gboolean fits =
        fabs(excess) <= slack || fabs(excess + line->diagonal) <= slack || (titled && excess > 0);
    fitting += fits && line->terms > !titled;
    faults += !fits;
    if (!fits && line->total != 0) return FALSE;
  }
  return faults <= 1 && fitting >= (titled ? 1 : LEAST_LINES);
}

/* Removes the row or the column at `place`, which is the first or the last. */
static gboolean remove_line(Cells *cells, int axis, int64_t place, GError **error) {
  PredsubArray **names = axis == ROWS ? &cells->row_names : &cells->column_names;
  int64_t *count = axis == ROWS ? &cells->rows : &cells->columns, kept = 0;
  PsEdges *entries = &cells->entries;
  for (int64_t k = 0; k < entries->count; k++) {
    if (entries->ends[2 * k + axis] == place) continue;
    memmove(&entries->ends[2 * kept], &entries->ends[2 * k], 2 * sizeof *entries->ends);
    entries->ends[2 * kept + axis] -= place == 0;
    if (entries->weighted) entries->weights[kept] = entries->weights[k];
    kept++;
  }
  entries->count = kept;
  g_auto(TextList) list = {0};
  for (int64_t k = 0; k < *count; k++)
    if (k != place && !text_list_add(&list, predsub_array_get_text(*names, k), -1, error))
      return FALSE;
  --*count;
  predsub_array_unref(*names);
  return (*names = text_list_finish(&list, "name", error)) != NULL;
}

/* Drops one row and one column at most. */
static gboolean drop_outermost(Cells *cells, const ReadOptions *options, GError **error) {
  if (!cells->row_names || !cells->column_names || cells->half ||
      MIN(cells->rows, cells->columns) < 2)
    return TRUE;
  int64_t places[2];
  for (int axis = ROWS; axis <= COLUMNS; axis++) {
    int64_t last = (axis == ROWS ? cells->rows : cells->columns) - 1;
    places[axis] = holds_totals(cells, axis, last) ? last : holds_totals(cells, axis, 0) ? 0 : -1;
  }
  for (int axis = ROWS; axis <= COLUMNS; axis++) {
    if (places[axis] < 0) continue;
    PredsubArray *names = axis == ROWS ? cells->row_names : cells->column_names;
    read_notice(options, "ignored the %s %s, which holds totals", axis == ROWS ? "row" : "column",
                quoted(predsub_array_get_text(names, places[axis]), -1).text);
    if (!remove_line(cells, axis, places[axis], error)) return FALSE;
  }
  return TRUE;
}

gboolean margins_drop(Cells *cells, const ReadOptions *options, GError **error) {
  int64_t lines = cells->rows + cells->columns;
  /* A grand total may stand beyond the totals. */
  return drop_outermost(cells, options, error) &&
         (cells->rows + cells->columns == lines || drop_outermost(cells, options, error));
}
