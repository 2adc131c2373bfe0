#include "design.h"

#include "collection-members.h"
#include "report.h"

#include <string.h>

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

typedef struct {
  GPtrArray *rows; /* of fields */
  int32_t *member; /* that each row names, or -1 */
  guint key;       /* the column of names */
  gboolean titled;
} Table;

static void table_clear(Table *table) {
  g_ptr_array_unref(table->rows);
  g_free(table->member);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Table, table_clear)

static const char *cell(const Table *table, guint row, guint column) {
  char **fields = table->rows->pdata[row];
  return column < g_strv_length(fields) ? fields[column] : "";
}

static guint width_of(const Table *table) { return g_strv_length(table->rows->pdata[0]); }

static gpointer find_prefix(GHashTable *rows, const char *text, gsize length) {
  g_autofree char *name = g_strndup(text, length);
  return g_hash_table_lookup(rows, name);
}

/* A file is named by its path, less any folders at the start and extensions at the end. Failing
 * that, by its name up to an underscore or by its folder, as in sub-01_dwi.csv and sub-01/dwi.csv.
 */
static gpointer find_file(GHashTable *rows, const char *path) {
  gpointer row = NULL;
  const char *base = path;
  for (const char *start = path; !row && start;
       start = strchr(start, '/') ? strchr(start, '/') + 1 : NULL)
    for (gsize length = strlen(base = start); !row && length > 0;
         length = length_without_extension(start, length))
      row = find_prefix(rows, start, length);
  for (const char *end = base + strlen(base); !row && end > base; end--)
    if (*end == '_') row = find_prefix(rows, base, (gsize)(end - base));
  g_autofree char *folder = g_path_get_dirname(path), *parent = g_path_get_basename(folder);
  return row ? row : g_hash_table_lookup(rows, parent);
}

/* Sets the member of each row. With `bare`, the rows' own folders are left out. */
static gboolean match_rows(Table *table, const Collection *collection, gboolean bare,
                           GError **error) {
  /* From a name to the place of its row's member. */
  g_autoptr(GHashTable) rows = g_hash_table_new(g_str_hash, g_str_equal);
  gboolean matched = FALSE;
  for (guint row = 0; row < table->rows->len; row++) {
    const char *name = cell(table, row, table->key);
    if (bare && strchr(name, '/')) name = strrchr(name, '/') + 1;
    if (*name && !g_hash_table_insert(rows, (gpointer)name, &table->member[row]))
      return bare ||
             fail(error, PREDSUB_ERROR_DATA,
                  "--groups has two rows for %s; its first column must name one graph in each row",
                  quoted(name, -1).text);
  }
  for (int32_t k = 0; k < (int32_t)collection->members->len; k++) {
    const Member *member = collection_member(collection, k);
    int32_t *place =
        member->path ? find_file(rows, member->path) : g_hash_table_lookup(rows, member->title);
    if (place && *place >= 0)
      return fail(error, PREDSUB_ERROR_DATA,
                  "the row %s of --groups fits both %s and %s; give each graph a row of its own",
                  quoted(cell(table, (guint)(place - table->member), table->key), -1).text,
                  quoted(collection_member(collection, *place)->title, -1).text,
                  quoted(member->title, -1).text);
    if (place) *place = k;
    matched = matched || place;
  }
  return matched || bare || match_rows(table, collection, TRUE, error);
}

/* A table without names has a row for each graph, and perhaps one of titles. */
static gboolean match_in_order(Table *table, guint members, GError **error) {
  guint count = table->rows->len, titles = count == members + 1;
  for (guint row = 1; width_of(table) == 1 && row < count; row++)
    if (strcmp(cell(table, row, 0), cell(table, 0, 0)) == 0) titles = 0;
  if (count != members + titles)
    return fail(error, PREDSUB_ERROR_DATA,
                "--groups names no graphs, so it needs one row for each of the %s, and it has %s",
                counted(members, "graph", "graphs").text,
                grouped(count - (width_of(table) > 1)).text);
  for (guint row = 0; row < count; row++) table->member[row] = (int32_t)row - (int32_t)titles;
  return TRUE;
}

/* The graphs that a column names, or 0 if it cannot be the column of names. */
static guint try_key(Table *table, const Collection *collection, guint key, GError **error) {
  guint matched = 0;
  table->key = key;
  memset(table->member, -1, table->rows->len * sizeof(int32_t));
  if (!match_rows(table, collection, FALSE, error)) return 0;
  for (guint row = 0; row < table->rows->len; row++) matched += table->member[row] >= 0;
  return matched;
}

/* pandas and R put the rows' own names or numbers in a first column that has no title. The column
 * after it is then taken if it names as many graphs. */
static gboolean match_by_name(Table *table, const Collection *collection, GError **error) {
  g_autoptr(GError) fault = NULL;
  gboolean indexed =
      width_of(table) > 2 && (!*cell(table, 0, 0) || strcmp(cell(table, 0, 0), "Unnamed: 0") == 0);
  guint second = indexed ? try_key(table, collection, 1, NULL) : 0;
  if (second > 0 && second >= try_key(table, collection, 0, NULL))
    return try_key(table, collection, 1, error) > 0;
  try_key(table, collection, 0, &fault);
  if (!fault) return TRUE;
  g_propagate_error(error, g_steal_pointer(&fault));
  return FALSE;
}

static gboolean table_init(Table *table, char **lines, const Collection *collection,
                           GError **error) {
  guint count = lines ? g_strv_length(lines) : 0, narrowest = G_MAXUINT;
  gboolean named = FALSE;
  *table =
      (Table){g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev), g_new0(int32_t, count)};
  if (count == 0)
    return fail(error, PREDSUB_ERROR_USAGE,
                "compare needs --groups, a table with each graph's file or layer and its group");
  for (guint row = 0; row < count; row++) {
    g_ptr_array_add(table->rows, g_strsplit(lines[row], "\t", -1));
    named = named || (*lines[row] != '\t' && strchr(lines[row], '\t'));
    if (row > 0) narrowest = MIN(narrowest, g_strv_length(table->rows->pdata[row]));
  }
  if (narrowest == width_of(table) + 1) { /* R writes no title at all above the rows' names */
    g_autofree char *titles = g_strconcat("\t", lines[0], NULL);
    g_strfreev(table->rows->pdata[0]);
    table->rows->pdata[0] = g_strsplit(titles, "\t", -1);
  }
  if (!(named ? match_by_name(table, collection, error)
              : match_in_order(table, collection->members->len, error)))
    return FALSE;
  table->titled = table->member[0] < 0;
  return TRUE;
}

/* Sets the column that an option names, by its title or by its number from 1. */
static gboolean find_column(const Table *table, PredsubOperation *operation, const char *option,
                            int *column, GError **error) {
  g_autofree char *wish = NULL;
  guint64 number = 0;
  g_object_get(operation, option, &wish, NULL);
  if (!wish || !*wish) return TRUE;
  for (*column = 0; table->titled && (guint)*column < width_of(table); ++*column)
    if (g_ascii_strcasecmp(cell(table, 0, (guint)*column), wish) == 0) return TRUE;
  gboolean numbered = g_ascii_string_to_unsigned(wish, 10, 1, width_of(table), &number, NULL);
  g_autofree char *titles = g_strjoinv(", ", table->rows->pdata[0]);
  *column = (int)number - 1;
  return numbered ||
         fail(error, PREDSUB_ERROR_DATA, "--%s names %s, but the first row of --groups has %s",
              option, quoted(wish, -1).text, quoted(titles, -1).text);
}

static gboolean is_gap(const char *value) {
  return g_strv_contains((const char *const[]){"", "NA", "n/a", "NaN", "nan", NULL}, value);
}

static int32_t number_of(GPtrArray *names, const char *name) {
  guint index = names->len;
  if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, &index))
    g_ptr_array_add(names, g_strdup(name));
  return (int32_t)index;
}

/* The graphs go in the order of the table, so that the order of the files does not matter. */
static gboolean assign(Design *self, const Table *table, int by, int blocks, GError **error) {
  int32_t *group = g_new(int32_t, table->rows->len),
          *block = blocks >= 0 ? g_new(int32_t, table->rows->len) : NULL;
  int64_t count = 0;
  self->chosen = g_new(int32_t, table->rows->len);
  self->design = (PsDesign){.group = group, .block = block};
  for (guint row = 0; row < table->rows->len; row++) {
    if (table->member[row] < 0 || is_gap(cell(table, row, (guint)by))) continue;
    if (block && is_gap(cell(table, row, (guint)blocks)))
      return fail(error, PREDSUB_ERROR_DATA, "the row %s of --groups has no value for --blocks",
                  quoted(cell(table, row, table->key), -1).text);
    if (block) block[count] = number_of(self->blocks, cell(table, row, (guint)blocks));
    group[count] = number_of(self->groups, cell(table, row, (guint)by));
    self->chosen[count++] = table->member[row];
  }
  self->design =
      (PsDesign){count, (int)self->groups->len, group, MAX(1, (int)self->blocks->len), block};
  return TRUE;
}

static gboolean check_design(const Design *self, const Table *table, const Collection *collection,
                             GError **error) {
  const PsDesign *design = &self->design;
  if (design->units == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "--groups gives no graph a group: its first column has %s, for one, and a graph is "
                "called %s",
                quoted(cell(table, table->rows->len - 1, table->key), -1).text,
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
  g_autofree int32_t *group_in = g_new0(int32_t, (gsize)design->blocks); /* plus 1 */
  for (int64_t k = 0; k < design->units; k++) {
    int32_t *own = &group_in[ps_design_block(design, k)];
    if (*own > 0 && *own != design->group[k] + 1) return TRUE;
    *own = design->group[k] + 1;
  }
  return fail(error, PREDSUB_ERROR_DATA,
              "no block has graphs of two groups, so nothing can be exchanged; --blocks is for "
              "subjects that are seen in several groups");
}

static void warn_of_unmatched(const Design *self, const Table *table, const Collection *collection,
                              PredsubResult *result) {
  guint members = collection->members->len, unused = 0, example = 0;
  g_autofree gboolean *chosen = g_new0(gboolean, members);
  for (int64_t k = 0; k < self->design.units; k++) chosen[self->chosen[k]] = TRUE;
  while (example < members && chosen[example]) example++;
  if (example < members)
    report_warning(result, "left out %s that --groups gives no group, such as %s",
                   counted(members - self->design.units, "graph", "graphs").text,
                   quoted(collection_member(collection, (int32_t)example)->title, -1).text);
  if (self->design.groups > 2 && 3L * self->design.groups > self->design.units &&
      !is_given(collection->operation, "by") && width_of(table) > table->key + 2)
    report_warning(result,
                   "the second column of --groups makes %d small groups; --by chooses another, and "
                   "--blocks takes one of subjects",
                   self->design.groups);
  for (guint row = table->titled ? 1 : 0; row < table->rows->len; row++)
    if (table->member[row] < 0 && unused++ == 0) example = row;
  if (unused > 0)
    report_warning(result, "%s of --groups named no graph, such as %s",
                   counted(unused, "row", "rows").text,
                   quoted(cell(table, example, table->key), -1).text);
}

gboolean design_init(Design *self, const Collection *collection, PredsubResult *result,
                     GError **error) {
  g_auto(GStrv) lines = NULL;
  g_auto(Table) table;
  g_object_get(collection->operation, "groups", &lines, NULL);
  *self = (Design){.groups = g_ptr_array_new_with_free_func(g_free),
                   .blocks = g_ptr_array_new_with_free_func(g_free)};
  int by = -1, blocks = -1;
  if (!table_init(&table, lines, collection, error) ||
      !find_column(&table, collection->operation, "by", &by, error) ||
      !find_column(&table, collection->operation, "blocks", &blocks, error))
    return FALSE;
  if (by < 0) by = width_of(&table) > 1 ? (int)table.key + 1 + (blocks == (int)table.key + 1) : 0;
  if (table.titled && *cell(&table, 0, (guint)by))
    self->title = g_strdup(cell(&table, 0, (guint)by));
  if (!assign(self, &table, by, blocks, error) || !check_design(self, &table, collection, error))
    return FALSE;
  warn_of_unmatched(self, &table, collection, result);
  return TRUE;
}
