#include "matrix.h"

#include "name-table.h"
#include "number.h"

#include <math.h>

typedef struct {
  const Grid *grid;
  const Dialect *dialect;
  Cells *cells;
  int32_t *place; /* for each column of the grid, its column of cells; -1 for one of remarks */
  NameTable top, side;
} Matrix;

static gboolean add_name(NameTable *names, Field name, gint64 line, GError **error) {
  int64_t before = names->list.count;
  if (name_table_add(names, name, line, error) < 0) return FALSE;
  return (names->list.count > before && name.length > 0) ||
         fail_at(error, line, "the name %s is empty or comes twice", field_shown(name).text);
}

static gboolean read_cell(const Matrix *matrix, Field field, gint64 line, double *value,
                          GError **error) {
  if (number_parse(field, matrix->dialect, value)) return TRUE;
  *value = field_is_word(field, "true");
  if (*value == 1 || field.length == 0 || field_is_word(field, "false")) return TRUE;
  *value = NAN;
  for (const char *const *word = MISSING_WORDS; *word; word++)
    if (field_is_word(field, *word)) return TRUE;
  return field_equals(field, "-") ||
         number_read(field, matrix->dialect, "entry", line, value, error);
}

static gboolean read_row(Matrix *matrix, const Record *record, gint64 line, GError **error) {
  const Grid *grid = matrix->grid;
  int width = grid->columns + grid->side;
  if (record->count > width || record->width < width)
    return fail_at(error, line, "the row has %s where the matrix has %d",
                   counted(record->count, "field", "fields").text, width);
  if (matrix->cells->rows == PREDSUB_MAX_VERTICES)
    return fail_at(error, line, "the matrix has too many rows");
  if (grid->side && !add_name(&matrix->side, record->fields[0], line, error)) return FALSE;
  for (int column = 0; column < record->count - grid->side; column++) {
    double value = 0;
    if (matrix->place[column] >= 0 &&
        !(read_cell(matrix, record->fields[grid->side + column], line, &value, error) &&
          cells_add(matrix->cells, matrix->cells->rows, matrix->place[column], value, error)))
      return FALSE;
  }
  matrix->cells->rows++;
  return TRUE;
}

static gboolean names_a_row(const Sample *sample, const Grid *grid, const char *title) {
  for (guint row = grid->first_row; row < sample->head; row++)
    if (strcmp(sample_field(sample, row, 0), title) == 0) return TRUE;
  return FALSE;
}

/* Numbers the columns of cells. Beside named rows, a column of text holds remarks. */
static gboolean read_top(Matrix *matrix, Sample *sample, const ReadOptions *options,
                         GError **error) {
  const Grid *grid = matrix->grid;
  int remarks = 0, first = 0;
  for (int column = 0; column < grid->columns; column++) {
    const char *title = grid->header ? grid_title(grid, sample, column) : NULL;
    gboolean remark = title && grid->side && grid_column_is_text(grid, sample, column) &&
                      !names_a_row(sample, grid, title);
    if (remark && remarks++ == 0) first = column;
    matrix->place[column] = remark ? -1 : (int32_t)matrix->cells->columns++;
    if (remark) continue;
    sample_learn_decimal(sample, grid->first_row, grid->side + column);
    if (title && !add_name(&matrix->top, field_of(title),
                           sample_row(sample, grid->first_row - 1)->line, error))
      return FALSE;
  }
  if (remarks > 0)
    read_notice(options, "ignored %s of text, such as %s",
                counted(remarks, "column", "columns").text,
                quoted(grid_title(grid, sample, first), -1).text);
  return TRUE;
}

static gboolean read_rows(Matrix *matrix, Input *input, GError **error) {
  g_auto(Record) record = {0};
  for (gint64 line = 0; record_read(&record, matrix->dialect, input, &line, error);) {
    if (record.count == 0) return TRUE;
    if (!read_row(matrix, &record, line, error)) break;
  }
  return FALSE;
}

gboolean matrix_read(Input *input, Sample *sample, const Grid *grid, const ReadOptions *options,
                     Cells *cells, GError **error) {
  auto_free int32_t *place = ps_alloc(grid->columns, sizeof(int32_t));
  if (!place) return fail_memory(error);
  Matrix matrix = {grid, &sample->dialect, cells, place};
  cells->entries.weighted = true;
  sample_seek(sample, grid->first_row, input);
  gboolean done =
      read_top(&matrix, sample, options, error) && read_rows(&matrix, input, error) &&
      (!grid->side || (cells->row_names = text_list_finish(&matrix.side.list, "name", error))) &&
      (!grid->header || (cells->column_names = text_list_finish(&matrix.top.list, "name", error)));
  name_table_clear(&matrix.top);
  name_table_clear(&matrix.side);
  return done;
}
