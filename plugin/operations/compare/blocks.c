/* What the columns of --blocks mean.
 *
 * Graphs that agree in all of them are a block, and are exchanged among themselves. But if no block
 * has two groups, or two values of the trend, that would exchange nothing. One column then names
 * subjects, who are exchanged whole, and the others make the blocks. That may repeat, as for
 * subjects in families. */
#include "design-private.h"
#include "report.h"

/* The graphs, numbered by their values in some columns. */
typedef struct {
  int32_t *number;
  GPtrArray *names;
} Cells;

static void cells_clear(Cells *cells) {
  g_free(cells->number);
  g_clear_pointer(&cells->names, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cells, cells_clear)

static Cells cells_of(const DesignSource *source, const GroupColumn *columns, guint count) {
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  return (Cells){group_table_number_values(&source->table, source->rows, columns, count, names),
                 names};
}

/* Whether the graphs of one cell all have the same value in a column. */
static gboolean fixes(const DesignSource *source, const Cells *cells, int column) {
  g_autofree const char **values = g_new0(const char *, cells->names->len);
  for (guint graph = 0; graph < source->rows->len; graph++) {
    const char **own = &values[cells->number[graph]], *value = source_cell(source, graph, column);
    if (*own && strcmp(*own, value) != 0) return FALSE;
    *own = value;
  }
  return TRUE;
}

typedef struct {
  guint index;
  /* Its values are subjects wherever they occur. Otherwise they count only within the other
   * columns, as do visits, or subjects who are numbered from 1 at each site. */
  gboolean alone;
} SubjectColumn;

/* The column with the most values, among those that fix the predictor if there are any. */
static SubjectColumn find_subject_column(const DesignSource *source, GArray *columns) {
  g_auto(Cells) tested = cells_of(source, &(GroupColumn){source->predictor}, 1);
  SubjectColumn best = {0};
  guint best_values = 0, most_values = 0;
  for (guint k = 0; k < columns->len; k++) {
    g_auto(Cells) own = cells_of(source, &g_array_index(columns, GroupColumn, k), 1);
    gboolean alone = fixes(source, &own, source->predictor);
    most_values = MAX(most_values, own.names->len);
    if (alone < best.alone || (alone == best.alone && own.names->len < best_values)) continue;
    best = (SubjectColumn){k, alone};
    best_values = own.names->len;
  }
  /* A short column that only repeats the predictor names visits. */
  if (best_values == tested.names->len && best_values < most_values) best.alone = FALSE;
  return best;
}

/* A column that varies within subjects cannot make blocks of them. */
static void drop_varying_columns(const DesignSource *source, const Cells *subjects,
                                 GArray *columns) {
  for (guint k = columns->len; k-- > 0;) {
    int column = g_array_index(columns, GroupColumn, k).index;
    if (fixes(source, subjects, column)) continue;
    g_autofree char *title = group_table_title(&source->table, column);
    report_warning(source->result,
                   "%s varies within the subjects, who are exchanged whole, so it makes no blocks",
                   quoted(title, -1).text);
    g_array_remove_index(columns, k);
  }
}

static char *list_titles(const GroupTable *table, GArray *columns) {
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < columns->len; k++)
    g_ptr_array_add(titles, group_table_title(table, g_array_index(columns, GroupColumn, k).index));
  return listed(titles, titles->len);
}

gboolean design_read_blocks(Design *self, const DesignSource *source, GError **error) {
  PsCohort *cohort = &self->cohort;
  g_autoptr(GArray) columns = g_array_copy(source->blocks);
  while (columns->len > 0) {
    g_auto(Cells) cells = cells_of(source, &g_array_index(columns, GroupColumn, 0), columns->len);
    g_autofree char *titles = list_titles(&source->table, columns);
    if (!fixes(source, &cells, source->predictor)) {
      cohort->design.blocks = (int)cells.names->len;
      cohort->design.block = g_steal_pointer(&cells.number);
      g_ptr_array_extend_and_steal(self->blocks, g_steal_pointer(&cells.names));
      self->block_title = g_steal_pointer(&titles);
      return TRUE;
    }
    SubjectColumn found = find_subject_column(source, columns);
    GroupColumn column = g_array_index(columns, GroupColumn, found.index);
    g_auto(Cells) own = cells_of(source, &column, 1);
    Cells *subjects = found.alone ? &own : &cells;
    g_array_remove_index(columns, found.index);
    drop_varying_columns(source, subjects, columns);
    if (subjects->names->len < source->rows->len) {
      g_free((void *)cohort->subject);
      cohort->subject = g_steal_pointer(&subjects->number);
      g_ptr_array_set_size(self->subjects, 0);
      g_ptr_array_extend_and_steal(self->subjects, g_steal_pointer(&subjects->names));
    } else if (!fixes(source, &own, source->predictor)) {
      return fail(
          error, PREDSUB_ERROR_DATA,
          "%s together leave each graph alone in its block, so nothing can be exchanged; give "
          "--blocks fewer columns, and --adjust the rest",
          titles);
    } else if (columns->len == 0) {
      report_warning(
          source->result,
          "%s leaves each graph alone in its block, so it was not used; --adjust holds a "
          "quantity fixed",
          quoted(titles, -1).text);
    }
  }
  return TRUE;
}
