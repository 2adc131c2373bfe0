#include "matrix.h"

#include "name-table.h"
#include "number.h"

#include <math.h>

typedef struct {
  const Grid *grid;
  const Dialect *dialect;
  Cells *cells;
  const ReadOptions *options;
  gboolean is_sheet; /* so no cell was split, and one too many is a remark */
  int32_t *place;    /* for each column of the grid, its column of cells; -1 for one of remarks */
  NameTable top, side;
  GString *band; /* the latest band's title and a blank, in a grid whose names need it */
} Matrix;

static gboolean add_name(NameTable *names, Field name, gint64 line, GError **error) {
  int64_t before = names->list.count;
  if (name_table_add(names, name, line, error) < 0) return FALSE;
  return (names->list.count > before && name.length > 0) ||
         fail_at(error, line, "the name %s is empty or comes twice", field_shown(name).text);
}

/* Adds a name, after the title of its band if the grid needs that. An empty title continues a band.
 */
static gboolean add_banded_name(Matrix *matrix, NameTable *names, Field band, Field name,
                                gint64 line, GError **error) {
  if (!matrix->grid->qualified) return add_name(names, name, line, error);
  if (band.length > 0) g_string_printf(matrix->band, "%.*s ", (int)band.length, band.text);
  g_autofree char *whole =
      g_strdup_printf("%s%.*s", matrix->band->str, (int)name.length, name.text);
  return add_name(names, field_of(whole), line, error);
}

/* Whether a column of cells is the vertex of the current row. */
static gboolean is_on_diagonal(const Matrix *matrix, int32_t column) {
  int64_t row = matrix->cells->rows;
  if (matrix->options->bipartite) return FALSE;
  if (!matrix->grid->side || !matrix->grid->header) return row == column;
  int32_t named = name_table_find(&matrix->top, field_of(name_table_text(&matrix->side, row)));
  return named >= 0 ? named == column : row == column;
}

/* A cell without a value gives NaN. So does any text on the diagonal, as loops are dropped. */
static gboolean read_cell(const Matrix *matrix, Field field, int32_t column, gint64 line,
                          double *value, GError **error) {
  if (number_parse(field, matrix->dialect, value)) return TRUE;
  *value = field_is_word(field, "true");
  if (*value == 1 || field.length == 0 || field_is_word(field, "false")) return TRUE;
  *value = NAN;
  for (const char *const *word = MISSING_WORDS; *word; word++)
    if (field_is_word(field, *word)) return TRUE;
  return field_equals(field, "-") || is_on_diagonal(matrix, column) ||
         number_read(field, matrix->dialect, "entry", line, value, error);
}

static gboolean read_row(Matrix *matrix, const Record *record, gint64 line, GError **error) {
  const Grid *grid = matrix->grid;
  int width = grid->columns + grid->side;
  gboolean remark = matrix->is_sheet && record->count == width + 1 &&
                    !number_parse(record->fields[width], matrix->dialect, &(double){0});
  matrix->options->reading->tally.remarks += remark;
  if (record->count - remark > width || record->width < width)
    return fail_at(error, line, "the row has %s where the matrix has %d",
                   counted(record->count, "field", "fields").text, width);
  if (matrix->cells->rows == PREDSUB_MAX_VERTICES)
    return fail_at(error, line, "the matrix has too many rows");
  int names = grid_names(grid);
  if (grid->side && !add_banded_name(matrix, &matrix->side, record->fields[names - grid->qualified],
                                     record->fields[names], line, error))
    return FALSE;
  for (int column = 0; column < record->count - remark - grid->side; column++) {
    double value = 0;
    if (matrix->place[column] >= 0 &&
        !(read_cell(matrix, record->fields[grid->side + column], matrix->place[column], line,
                    &value, error) &&
          cells_add(matrix->cells, matrix->cells->rows, matrix->place[column], value, error)))
      return FALSE;
  }
  matrix->cells->rows++;
  return TRUE;
}

static gboolean names_a_row(const Sample *sample, const Grid *grid, const char *title) {
  for (guint row = grid->first_row; row < sample->head; row++)
    if (strcmp(sample_field(sample, row, grid_names(grid)), title) == 0) return TRUE;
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
    guint top = grid->first_row - 1 - grid->below;
    const char *band = grid->qualified ? sample_field(sample, top - 1, grid->side + column) : "";
    if (title && !add_banded_name(matrix, &matrix->top, field_of(band), field_of(title),
                                  sample_row(sample, top)->line, error))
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
  for (gint64 line = 0, next = input->line;
       record_read(&record, matrix->dialect, input, &line, error);) {
    if (record.count == 0) return TRUE;
    /* A note stands apart, after an empty line. */
    if (line > next && record_is_note(&record) &&
        name_table_find(&matrix->top, record.fields[0]) < 0) {
      matrix->options->reading->tally.remarks++;
      continue;
    }
    if (!read_row(matrix, &record, line, error)) break;
    next = input->line;
  }
  return FALSE;
}

gboolean matrix_read(Input *input, Sample *sample, const Grid *grid, const ReadOptions *options,
                     Cells *cells, GError **error) {
  auto_free int32_t *place = ps_alloc(grid->columns, sizeof(int32_t));
  g_autoptr(GString) band = g_string_new(NULL);
  if (!place) return fail_memory(error);
  Matrix matrix = {grid,  &sample->dialect, cells, options, sample->kind == TEXT_RENDERED,
                   place, .band = band};
  cells->entries.weighted = true;
  if ((grid->side > 1 || grid->below > 0) && !grid->qualified)
    read_notice(options,
                "took the names of the vertices from column %d and line %" G_GINT64_FORMAT
                ", and ignored the other titles around the matrix",
                grid_names(grid) + 1, sample_row(sample, grid->first_row - 1 - grid->below)->line);
  sample_seek(sample, grid->first_row, input);
  gboolean done =
      read_top(&matrix, sample, options, error) && read_rows(&matrix, input, error) &&
      (!grid->side || (cells->row_names = text_list_finish(&matrix.side.list, "name", error))) &&
      (!grid->header || (cells->column_names = text_list_finish(&matrix.top.list, "name", error)));
  note_remarks(options);
  name_table_clear(&matrix.top);
  name_table_clear(&matrix.side);
  return done;
}
