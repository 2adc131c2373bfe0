/* What the columns of --blocks mean.
 *
 * Graphs that agree in all of them are a block, and are exchanged among themselves. But if no block
 * has two groups, or two values of the trend, that would exchange nothing. Each block is then one
 * subject, who is exchanged whole. The column that names the subjects is set aside, and the others
 * make the blocks. That may repeat, as for subjects in families. */
#include "design-private.h"
#include "report.h"

/* Whether the graphs with one number all have the same predictor. */
static gboolean fixes_predictor(const PsCohort *cohort, const int32_t *number, guint numbers) {
  g_autofree int64_t *last = g_new0(int64_t, numbers); /* the graph last seen with each, plus 1 */
  for (int64_t graph = 0; graph < cohort->design.units; graph++) {
    int64_t other = last[number[graph]] - 1;
    if (other >= 0 && (cohort->trend ? cohort->trend[other] != cohort->trend[graph]
                                     : cohort->design.group[other] != cohort->design.group[graph]))
      return FALSE;
    last[number[graph]] = graph + 1;
  }
  return TRUE;
}

/* The column with the most values, among those that alone fix the predictor if there are any. */
static guint find_subject_column(const Design *self, const DesignSource *source, GArray *columns) {
  guint best = 0, best_rank = 0;
  for (guint k = 0; k < columns->len; k++) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree int32_t *number = group_table_number_values(
        &source->table, source->rows, &g_array_index(columns, GroupColumn, k), 1, names);
    guint rank =
        names->len + (fixes_predictor(&self->cohort, number, names->len) ? source->rows->len : 0);
    if (rank >= best_rank) best = k;
    best_rank = MAX(best_rank, rank);
  }
  return best;
}

static char *list_titles(const GroupTable *table, GArray *columns) {
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  for (guint k = 0; k < columns->len; k++)
    g_ptr_array_add(titles, group_table_title(table, g_array_index(columns, GroupColumn, k).index));
  return listed(titles, titles->len);
}

void design_read_blocks(Design *self, const DesignSource *source) {
  PsCohort *cohort = &self->cohort;
  g_autoptr(GArray) columns = g_array_copy(source->blocks);
  while (columns->len > 0) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree int32_t *number = group_table_number_values(
        &source->table, source->rows, &g_array_index(columns, GroupColumn, 0), columns->len, names);
    if (!fixes_predictor(cohort, number, names->len)) {
      cohort->design.blocks = (int)names->len;
      cohort->design.block = g_steal_pointer(&number);
      g_ptr_array_extend_and_steal(self->blocks, g_steal_pointer(&names));
      self->block_title = list_titles(&source->table, columns);
      return;
    }
    guint subjects = find_subject_column(self, source, columns);
    if (names->len < source->rows->len) {
      g_free((void *)cohort->subject);
      cohort->subject = g_steal_pointer(&number);
      g_ptr_array_set_size(self->subjects, 0);
      g_ptr_array_extend_and_steal(self->subjects, g_steal_pointer(&names));
    } else {
      g_autofree char *title =
          group_table_title(&source->table, g_array_index(columns, GroupColumn, subjects).index);
      report_warning(source->result,
                     "%s leaves each graph alone in its block, so it was not used; --adjust holds "
                     "a quantity fixed",
                     quoted(title, -1).text);
    }
    g_array_remove_index(columns, subjects);
  }
}
