#include "frame.h"

#include "number.h"

/* Whether most names down the side of a grid are also along its top. */
static gboolean has_frame(Grid found, const Sample *sample) {
  guint top = found.first_row - 1 - found.below, rows = sample->head - found.first_row, matched = 0,
        names = 0, cells = 0;
  const char *corner = sample_field(sample, top, grid_names(&found));
  if (number_like(corner) || found.columns < 2 || sample_row(sample, top)->count < 3) return FALSE;
  g_autoptr(GHashTable) titles = g_hash_table_new(g_str_hash, g_str_equal),
                        side = g_hash_table_new(g_str_hash, g_str_equal);
  for (int column = 0; column < found.columns; column++)
    g_hash_table_add(titles, (gpointer)grid_title(&found, sample, column));
  for (guint row = found.first_row; row < sample->head; row++) {
    const char *name = sample_field(sample, row, grid_names(&found));
    if (!g_hash_table_add(side, (gpointer)name) && !found.qualified) return FALSE;
    matched += (guint)g_hash_table_contains(titles, name);
    for (int column = found.side; column < MIN(sample_row(sample, row)->count, GRID_LOOKED_AT);
         column++, cells++)
      names += !grid_is_cell(sample, row, column) &&
               g_hash_table_contains(titles, sample_field(sample, row, column));
  }
  /* pandas numbers both the rows and the columns of a short list of edges. */
  gboolean numbered = number_like(grid_title(&found, sample, 0)) && found.columns <= USUAL_EDGE &&
                      (int)rows != found.columns;
  /* `matched` rows are named as a column is, and must be the majority. Two such rows are enough
   * beside an empty corner, and otherwise three are needed. `names` counts the cells that hold such
   * a name instead of a value, as the targets in an edge list do. Up to a quarter may be faults. */
  return matched >= (*corner || number_like(grid_title(&found, sample, 0)) ? 3 : 2) &&
         2 * matched > rows && 4 * names <= cells && !numbered &&
         !grid_column_is_text(&found, sample, found.columns / 2);
}

/* Whether a row between a grid's header and its cells has further titles: it has no name, or mostly
 * words in place of cells. */
static gboolean is_band(const Grid *grid, const Sample *sample, guint row) {
  int words = 0, count = MIN(sample_row(sample, row)->count, GRID_LOOKED_AT);
  for (int column = grid->side; column < count; column++)
    words += !grid_is_cell(sample, row, column);
  return !*sample_field(sample, row, grid_names(grid)) || 2 * words >= count - grid->side;
}

/* Whether a square grid has names in the same order along its top and down its side, and one band
 * above and before the first. Its names may then repeat. */
static gboolean repeats_in_bands(const Grid *grid, const Sample *sample) {
  guint top = grid->first_row - 1 - grid->below;
  int names = grid_names(grid), rows = (int)(sample->head - grid->first_row);
  if (top == 0 || names == 0 || grid->columns <= USUAL_EDGE ||
      (sample->complete && rows < grid->columns) ||
      grid_is_cell(sample, grid->first_row, names - 1) ||
      !g_str_equal(sample_field(sample, top - 1, grid->side),
                   sample_field(sample, grid->first_row, names - 1)))
    return FALSE;
  for (int k = 0; k < MIN(MIN(rows, grid->columns), GRID_LOOKED_AT); k++)
    if (!g_str_equal(grid_title(grid, sample, k),
                     sample_field(sample, grid->first_row + (guint)k, names)))
      return FALSE;
  return TRUE;
}

/* Whether a grid has bands of further titles, and its first row and column have one name. Sets
 * where the names of its rows are. */
static gboolean fits_bands(Grid *grid, const Sample *sample) {
  guint top = grid->first_row - 1 - grid->below;
  const char *name = sample_field(sample, top, grid->side);
  for (; !g_str_equal(name, sample_field(sample, grid->first_row, grid_names(grid)));
       grid->skipped++)
    if (grid_names(grid) == 0 || grid_is_cell(sample, grid->first_row, grid_names(grid)))
      return FALSE;
  for (guint row = top + 1; row < grid->first_row; row++)
    if (!is_band(grid, sample, row)) return FALSE;
  if (sample_is_gap(sample, top, grid->side)) return FALSE;
  return has_frame(*grid, sample) ||
         ((grid->qualified = repeats_in_bands(grid, sample)) && has_frame(*grid, sample));
}

/* Looks for a frame inside such bands, as when regions stand above and beside countries. */
static gboolean find_banded(Grid *grid, const Sample *sample) {
  enum { MOST_BANDS = 4 };
  for (guint top = 0; top < MIN(sample->head, MOST_TITLE_ROWS); top++)
    for (int side = 1; side <= MOST_BANDS; side++)
      for (guint below = 0; below < MOST_BANDS && top + below + 1 < sample->head; below++) {
        Grid found = {sample_row(sample, top)->count - side, top + below + 1, TRUE, side, below};
        if (!fits_bands(&found, sample)) continue;
        *grid = found;
        return TRUE;
      }
  return FALSE;
}

gboolean grid_is_framed(Grid *grid, const Sample *sample, const ReadOptions *options) {
  if (options->header == HEADER_NO) return FALSE;
  *grid = grid_under(sample, grid_find_top(sample));
  gboolean plain = has_frame(*grid, sample);
  return (plain && !is_band(grid, sample, grid->first_row)) || find_banded(grid, sample) || plain;
}
