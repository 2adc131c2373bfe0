#include "design-private.h"

#include "report.h"
#include "title-words.h"

void design_add_options(PredsubOperationClass *klass) {
  predsub_operation_class_add_option(
      klass,
      g_param_spec_boxed("groups", "TABLE_FILE",
                         "A row for each graph: its file or layer, and then its group. Folders and "
                         "extensions may be left out",
                         G_TYPE_STRV, G_PARAM_READWRITE),
      PREDSUB_OPTION_TABLE);
  add_text(klass, "by", "COLUMN",
           "The column of --groups that holds the groups; by default the second", NULL);
  add_text(klass, "trend", "COLUMN",
           "A column of numbers in --groups, such as a score, to test in place of groups", NULL);
  add_text(
      klass, "adjust", "LIST",
      "Columns of --groups to hold fixed, parted by commas. Text is a category and a number is "
      "a quantity; factor:COLUMN makes a category of a numeric code",
      NULL);
  add_text(klass, "blocks", "LIST",
           "Columns of --groups, such as the subject or the site; graphs are exchanged only within "
           "their values. A subject whose graphs are all in one group is exchanged whole",
           NULL);
}

static void term_clear(gpointer term) { g_free(((Term *)term)->title); }

void design_clear(Design *self) {
  g_free(self->chosen);
  g_free((void *)self->cohort.design.group);
  g_free((void *)self->cohort.design.block);
  g_free((void *)self->cohort.trend);
  g_free((void *)self->cohort.subject);
  free((void *)self->cohort.covariate);
  ps_linear_model_clear(&self->model);
  g_free(self->title);
  g_free(self->range);
  g_free(self->block_title);
  g_clear_pointer(&self->groups, g_ptr_array_unref);
  g_clear_pointer(&self->blocks, g_ptr_array_unref);
  g_clear_pointer(&self->subjects, g_ptr_array_unref);
  g_clear_pointer(&self->terms, g_array_unref);
}

static void source_clear(DesignSource *source) {
  group_table_clear(&source->table);
  g_clear_pointer(&source->adjust, g_array_unref);
  g_clear_pointer(&source->blocks, g_array_unref);
  g_clear_pointer(&source->rows, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(DesignSource, source_clear)

/* By default the groups are in the first column after the names that has no other use. If there is
 * none, they are before the names. Failing that, the checks say what is wrong with the first. */
static int default_predictor(const DesignSource *source) {
  int width = (int)group_table_width(&source->table), key = (int)source->table.key;
  for (int step = 1; step < width; step++) {
    int column = (key + step) % width;
    if (!group_columns_include(source->blocks, column) &&
        !group_columns_include(source->adjust, column))
      return column;
  }
  return (key + 1) % width;
}

static gboolean find_columns(DesignSource *source, gboolean *is_trend, GError **error) {
  PredsubOperation *operation = source->collection->operation;
  const GroupTable *table = &source->table;
  g_autoptr(GArray) by = NULL, trend = NULL;
  if (!(by = group_table_find_columns(table, operation, "by", FALSE, error)) ||
      !(trend = group_table_find_columns(table, operation, "trend", FALSE, error)) ||
      !(source->adjust = group_table_find_columns(table, operation, "adjust", TRUE, error)) ||
      !(source->blocks = group_table_find_columns(table, operation, "blocks", TRUE, error)))
    return FALSE;
  if (by->len > 0 && trend->len > 0)
    return fail(
        error, PREDSUB_ERROR_USAGE,
        "--by and --trend each name what is tested; give one, and hold the other fixed with "
        "--adjust");
  *is_trend = trend->len > 0;
  GArray *named = *is_trend ? trend : by;
  if (*is_trend && g_array_index(trend, GroupColumn, 0).factor)
    return fail(error, PREDSUB_ERROR_USAGE, "--trend tests a quantity; --by compares categories");
  source->predictor =
      named->len > 0 ? g_array_index(named, GroupColumn, 0).index : default_predictor(source);
  return TRUE;
}

/* The first of the columns in which a row has a gap, or -1. */
static int find_gap(const GroupTable *table, guint row, GArray *columns) {
  for (guint k = 0; k < columns->len; k++) {
    int column = g_array_index(columns, GroupColumn, k).index;
    if (is_word_for_gap(group_table_cell(table, row, (guint)column))) return column;
  }
  return -1;
}

/* Says how many graphs had their first gap in each column. */
static gboolean report_gaps(const Design *self, const DesignSource *source, const int *gaps,
                            guint example, GError **error) {
  const GroupTable *table = &source->table;
  g_autoptr(GPtrArray) phrases = g_ptr_array_new_with_free_func(g_free);
  for (int column = 0; column < (int)group_table_width(table); column++) {
    g_autofree char *title = group_table_title(table, column);
    if (gaps[column] > 0)
      g_ptr_array_add(
          phrases, g_strdup_printf("%s in %s", grouped(gaps[column]).text, quoted(title, -1).text));
  }
  g_autofree char *where = listed(phrases, CHOICES_IN_ERROR);
  if (source->rows->len == 0)
    return fail(error, PREDSUB_ERROR_DATA, "every graph has a gap in its row of --groups: %s",
                where);
  report_warning(
      source->result, "left out %s with a gap in --groups (%s), such as %s",
      counted(self->with_gaps, "graph", "graphs").text, where,
      quoted(collection_member(source->collection, table->member[example])->title, -1).text);
  return TRUE;
}

/* The graphs go in the order of the table, so that the order of the files does not matter. */
static gboolean choose_rows(Design *self, DesignSource *source, GError **error) {
  const GroupTable *table = &source->table;
  g_autofree int *gaps = g_new0(int, group_table_width(table));
  guint example = 0;
  self->chosen = g_new(int32_t, table->rows->len);
  for (guint row = 0; row < table->rows->len; row++) {
    if (table->member[row] < 0) continue;
    int gap = is_word_for_gap(group_table_cell(table, row, (guint)source->predictor))
                  ? source->predictor
                  : find_gap(table, row, source->adjust);
    if (gap < 0) gap = find_gap(table, row, source->blocks);
    if (gap >= 0) {
      gaps[gap]++;
      if (self->with_gaps++ == 0) example = row;
      continue;
    }
    self->chosen[source->rows->len] = table->member[row];
    g_array_append_val(source->rows, row);
  }
  self->cohort.design = (PsDesign){source->rows->len, 1, .blocks = 1};
  if (self->with_gaps > 0) return report_gaps(self, source, gaps, example, error);
  return source->rows->len > 0 ||
         fail(error, PREDSUB_ERROR_DATA,
              "--groups gives no graph a group: its first column has %s, for one, and a graph is "
              "called %s",
              quoted(group_table_cell(table, table->rows->len - 1, table->key), -1).text,
              quoted(collection_member(source->collection, 0)->title, -1).text);
}

static gboolean read_predictor(Design *self, const DesignSource *source, gboolean is_trend,
                               GError **error) {
  const GroupTable *table = &source->table;
  PsDesign *design = &self->cohort.design;
  if (is_trend || (table->titled && *group_table_cell(table, 0, (guint)source->predictor)))
    self->title = group_table_title(table, source->predictor);
  if (is_trend) {
    design->group = g_new0(int32_t, source->rows->len);
    return design_read_trend(self, source, error);
  }
  design->group = group_table_number_values(table, source->rows, &(GroupColumn){source->predictor},
                                            1, self->groups);
  design->groups = (int)self->groups->len;
  return TRUE;
}

gboolean design_init(Design *self, const Collection *collection, PredsubResult *result,
                     GError **error) {
  g_auto(DesignSource) source = {collection, result,
                                 .rows = g_array_new(FALSE, FALSE, sizeof(guint))};
  gboolean is_trend = FALSE;
  *self = (Design){.groups = g_ptr_array_new_with_free_func(g_free),
                   .blocks = g_ptr_array_new_with_free_func(g_free),
                   .subjects = g_ptr_array_new_with_free_func(g_free),
                   .terms = g_array_new(FALSE, FALSE, sizeof(Term))};
  g_array_set_clear_func(self->terms, term_clear);
  if (!group_table_init(&source.table, collection, error) ||
      !find_columns(&source, &is_trend, error) || !choose_rows(self, &source, error) ||
      !read_predictor(self, &source, is_trend, error) ||
      !design_check_predictor(self, &source, error) ||
      !design_read_covariates(self, &source, error))
    return FALSE;
  if (!design_read_blocks(self, &source, error) ||
      !check_status(ps_linear_model_init(&self->model, &self->cohort, NULL), error) ||
      !design_check_model(self, error))
    return FALSE;
  design_warn(self, &source);
  return TRUE;
}
