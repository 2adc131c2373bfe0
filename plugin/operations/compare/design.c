#include "design.h"

#include "group-table.h"
#include "report.h"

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
  add_text(klass, "blocks", "COLUMN",
           "A column of --groups, such as the subject in a paired design; graphs are exchanged "
           "only within its values",
           NULL);
}

void design_clear(Design *self) {
  g_free(self->chosen);
  g_free((void *)self->design.group);
  g_free((void *)self->design.block);
  g_free(self->title);
  g_clear_pointer(&self->groups, g_ptr_array_unref);
  g_clear_pointer(&self->blocks, g_ptr_array_unref);
}

static gboolean is_missing(const char *value) {
  return g_strv_contains((const char *const[]){"", "NA", "n/a", "NaN", "nan", NULL}, value);
}

/* The index of a name in the list. A new name is appended. */
static int32_t number_of(GPtrArray *names, const char *name) {
  guint index = names->len;
  if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, &index))
    g_ptr_array_add(names, g_strdup(name));
  return (int32_t)index;
}

/* The graphs go in the order of the table, so that the order of the files does not matter. */
static gboolean assign(Design *self, const GroupTable *table, int by, int blocks, GError **error) {
  int32_t *group = g_new(int32_t, table->rows->len),
          *block = blocks >= 0 ? g_new(int32_t, table->rows->len) : NULL;
  int64_t count = 0;
  self->chosen = g_new(int32_t, table->rows->len);
  self->design = (PsDesign){.group = group, .block = block};
  for (guint row = 0; row < table->rows->len; row++) {
    if (table->member[row] < 0 || is_missing(group_table_cell(table, row, (guint)by))) continue;
    if (block && is_missing(group_table_cell(table, row, (guint)blocks)))
      return fail(error, PREDSUB_ERROR_DATA, "the row %s of --groups has no value for --blocks",
                  quoted(group_table_cell(table, row, table->key), -1).text);
    if (block) block[count] = number_of(self->blocks, group_table_cell(table, row, (guint)blocks));
    group[count] = number_of(self->groups, group_table_cell(table, row, (guint)by));
    self->chosen[count++] = table->member[row];
  }
  self->design =
      (PsDesign){count, (int)self->groups->len, group, MAX(1, (int)self->blocks->len), block};
  return TRUE;
}

static gboolean check_design(const Design *self, const GroupTable *table,
                             const Collection *collection, GError **error) {
  const PsDesign *design = &self->design;
  if (design->units == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "--groups gives no graph a group: its first column has %s, for one, and a graph is "
                "called %s",
                quoted(group_table_cell(table, table->rows->len - 1, table->key), -1).text,
                quoted(collection_member(collection, 0)->title, -1).text);
  if (design->groups == 1)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "all the graphs are in the group %s; compare needs two, and --by chooses another column",
        quoted(self->groups->pdata[0], -1).text);
  if (design->groups == design->units && design->units > 2)
    return fail(error, PREDSUB_ERROR_DATA,
                "each graph is in a group of its own, such as %s; --by chooses another column",
                quoted(self->groups->pdata[0], -1).text);
  if (design->groups > PS_MOST_GROUPS)
    return fail(error, PREDSUB_ERROR_DATA,
                "%d groups are more than the limit of %d; --by chooses another column",
                design->groups, PS_MOST_GROUPS);
  /* Some block must hold two groups. This is the group last seen in each, plus 1, or 0 for none. */
  g_autofree int32_t *group_in = g_new0(int32_t, (gsize)design->blocks);
  for (int64_t k = 0; k < design->units; k++) {
    int32_t *own = &group_in[ps_design_block(design, k)];
    if (*own > 0 && *own != design->group[k] + 1) return TRUE;
    *own = design->group[k] + 1;
  }
  return fail(error, PREDSUB_ERROR_DATA,
              "no block has graphs of two groups, so nothing can be exchanged; --blocks is for "
              "subjects that are seen in several groups");
}

static void warn_of_unmatched(const Design *self, const GroupTable *table,
                              const Collection *collection, PredsubResult *result) {
  guint members = collection->members->len, unused = 0, example = 0;
  g_autofree gboolean *chosen = g_new0(gboolean, members);
  for (int64_t k = 0; k < self->design.units; k++) chosen[self->chosen[k]] = TRUE;
  while (example < members && chosen[example]) example++;
  if (example < members)
    report_warning(result, "left out %s that --groups gives no group, such as %s",
                   counted(members - self->design.units, "graph", "graphs").text,
                   quoted(collection_member(collection, (int32_t)example)->title, -1).text);
  /* Fewer than three graphs a group suggests that the default column holds subjects and not
   * groups. */
  if (self->design.groups > 2 && 3L * self->design.groups > self->design.units &&
      !is_changed(collection->operation, "by") && group_table_width(table) > table->key + 2)
    report_warning(result,
                   "the second column of --groups makes %d small groups; --by chooses another, and "
                   "--blocks takes one of subjects",
                   self->design.groups);
  for (guint row = table->titled ? 1 : 0; row < table->rows->len; row++)
    if (table->member[row] < 0 && unused++ == 0) example = row;
  if (unused > 0)
    report_warning(result, "%s of --groups named no graph, such as %s",
                   counted(unused, "row", "rows").text,
                   quoted(group_table_cell(table, example, table->key), -1).text);
}

gboolean design_init(Design *self, const Collection *collection, PredsubResult *result,
                     GError **error) {
  g_auto(GroupTable) table = {0};
  *self = (Design){.groups = g_ptr_array_new_with_free_func(g_free),
                   .blocks = g_ptr_array_new_with_free_func(g_free)};
  int by = -1, blocks = -1;
  if (!group_table_init(&table, collection, error) ||
      !group_table_find_column(&table, collection->operation, "by", &by, error) ||
      !group_table_find_column(&table, collection->operation, "blocks", &blocks, error))
    return FALSE;
  /* By default the groups are in the first column after the names that does not hold the blocks.
   * If there is none, they are before the names. */
  if (by < 0)
    by = group_table_width(&table) > 1 ? (int)table.key + 1 + (blocks == (int)table.key + 1) : 0;
  if (by > 0 && (guint)by >= group_table_width(&table) && table.key > 0)
    by = blocks == 0 ? (int)table.key - 1 : 0;
  if (table.titled && *group_table_cell(&table, 0, (guint)by))
    self->title = g_strdup(group_table_cell(&table, 0, (guint)by));
  if (!assign(self, &table, by, blocks, error) || !check_design(self, &table, collection, error))
    return FALSE;
  warn_of_unmatched(self, &table, collection, result);
  return TRUE;
}
