#include "margins.h"

#include "pattern.h"

#include <math.h>

static gboolean ends_in_totals(PredsubArray *names, int64_t count) {
  const char *last = count > 1 ? predsub_array_get_text(names, count - 1) : "";
  return pattern_end("^((grand |row |column )?totals?|sum|all)$", last, strlen(last)) != NULL;
}

/* Keeps the entries that lie in the first `rows` rows and `columns` columns. */
static void keep_inside(PsEdges *entries, int64_t rows, int64_t columns) {
  int64_t kept = 0;
  for (int64_t k = 0; k < entries->count; k++) {
    if (entries->ends[2 * k] >= rows || entries->ends[2 * k + 1] >= columns) continue;
    memmove(&entries->ends[2 * kept], &entries->ends[2 * k], 2 * sizeof *entries->ends);
    if (entries->weighted) entries->weights[kept] = entries->weights[k];
    kept++;
  }
  entries->count = kept;
}

void margins_drop(Cells *cells, const ReadOptions *options) {
  if (!cells->row_names || !cells->column_names) return;
  gboolean row = ends_in_totals(cells->row_names, cells->rows),
           column = ends_in_totals(cells->column_names, cells->columns);
  if (!row && !column) return;
  PsEdges *entries = &cells->entries;
  /* sums[0][0] is over the body of the matrix, sums[1][0] over the supposed row of totals, and
   * sums[0][1] over the supposed column. */
  double sums[2][2] = {{0}};
  for (int64_t k = 0; k < entries->count; k++)
    sums[entries->ends[2 * k] >= cells->rows - row]
        [entries->ends[2 * k + 1] >= cells->columns - column] +=
        entries->weighted ? entries->weights[k] : 1;
  const double relative_tolerance = 1e-6; /* the file's totals may have been rounded */
  double rounding = relative_tolerance * fabs(sums[0][0]);
  row = row && fabs(sums[1][0] - sums[0][0]) <= rounding;
  column = column && fabs(sums[0][1] - sums[0][0]) <= rounding;
  if (!row && !column) return;
  cells->rows -= row;
  cells->columns -= column;
  keep_inside(entries, cells->rows, cells->columns);
  read_notice(options, "ignored the last %s totals",
              !column ? "row, which holds"
              : !row  ? "column, which holds"
                      : "row and column, which hold");
}
