#include "group-table.h"

#include "collection-members.h"

#include <string.h>

void group_table_clear(GroupTable *table) {
  g_clear_pointer(&table->rows, g_ptr_array_unref);
  g_free(table->member);
}

static gpointer find_prefix(GHashTable *rows, const char *text, gsize length) {
  g_autofree char *name = g_strndup(text, length);
  return g_hash_table_lookup(rows, name);
}

/* Looks up the row that names a file. It first tries the path, with more and more of the leading
 * folders and the extensions removed. Then it tries the name up to an underscore, so "sub-01" finds
 * sub-01_dwi.csv. Last it tries the folder, so "sub-01" finds sub-01/dwi.csv. */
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

/* Sets the member of each row. If no row matches, it tries again with `bare`, which ignores the
 * folders in the names that the rows give. */
static gboolean match_rows(GroupTable *table, const Collection *collection, gboolean bare,
                           GError **error) {
  /* Maps a row's name to its element of table->member. */
  g_autoptr(GHashTable) rows = g_hash_table_new(g_str_hash, g_str_equal);
  gboolean matched = FALSE;
  for (guint row = table->titled ? 1 : 0; row < table->rows->len; row++) {
    const char *name = group_table_cell(table, row, table->key);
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
      return fail(
          error, PREDSUB_ERROR_DATA,
          "the row %s of --groups fits both %s and %s; give each graph a row of its own",
          quoted(group_table_cell(table, (guint)(place - table->member), table->key), -1).text,
          quoted(collection_member(collection, *place)->title, -1).text,
          quoted(member->title, -1).text);
    if (place) *place = k;
    matched = matched || place;
  }
  return matched || bare || match_rows(table, collection, TRUE, error);
}

/* A table without names has a row for each graph, and perhaps one of titles. */
static gboolean match_in_order(GroupTable *table, guint members, GError **error) {
  guint count = table->rows->len, titles = table->titled || count == members + 1;
  for (guint row = 1; !table->titled && group_table_width(table) == 1 && row < count; row++)
    if (strcmp(group_table_cell(table, row, 0), group_table_cell(table, 0, 0)) == 0) titles = 0;
  if (count != members + titles)
    return fail(error, PREDSUB_ERROR_DATA,
                "--groups names no graphs, so it needs one row for each of the %s, and it has %s",
                counted(members, "graph", "graphs").text,
                grouped(count - (table->titled || group_table_width(table) > 1)).text);
  for (guint row = 0; row < count; row++) table->member[row] = (int32_t)row - (int32_t)titles;
  return TRUE;
}

/* Matches the rows by the column `key`. Returns how many graphs it names, or 0 if it cannot be the
 * column of names. */
static guint try_key(GroupTable *table, const Collection *collection, guint key, GError **error) {
  guint matched = 0;
  table->key = key;
  memset(table->member, -1, table->rows->len * sizeof(int32_t));
  if (!match_rows(table, collection, FALSE, error)) return 0;
  for (guint row = 0; row < table->rows->len; row++) matched += table->member[row] >= 0;
  return matched;
}

/* The key is the column that names the most graphs, and among equals the first. But pandas and R
 * put the rows' own names or numbers in a first column that has no title, so that one comes last.
 */
static gboolean match_by_name(GroupTable *table, const Collection *collection, GError **error) {
  guint width = group_table_width(table), best = 0, most = 0;
  guint indexed = width > 2 && (!*group_table_cell(table, 0, 0) ||
                                strcmp(group_table_cell(table, 0, 0), "Unnamed: 0") == 0);
  for (guint step = 0; step < width && most < collection->members->len; step++) {
    guint key = (step + indexed) % width, matched = try_key(table, collection, key, NULL);
    /* A later column may name one graph by chance. */
    if (matched <= most || (matched == 1 && key > indexed)) continue;
    best = key;
    most = matched;
  }
  g_autoptr(GError) fault = NULL;
  if (try_key(table, collection, best, &fault) > 0 || !fault) return TRUE;
  g_propagate_error(error, g_steal_pointer(&fault));
  return FALSE;
}

/* Refuses rows that count from 0 beside as many graphs that count from 1, or the reverse. Matching
 * them by name would give each graph its neighbour's group. */
static gboolean check_not_shifted(const GroupTable *table, const Collection *collection,
                                  GError **error) {
  guint count = collection->members->len, first = table->rows->len - MIN(count, table->rows->len);
  for (guint from = 0; first <= 1 && count <= table->rows->len && from <= 1; from++) {
    gboolean shifted = TRUE;
    for (guint k = 0; shifted && k < count; k++) {
      g_autofree char *own = g_strdup_printf("%u", from + k),
                      *theirs = g_strdup_printf("%u", 1 - from + k);
      shifted = g_str_equal(group_table_cell(table, first + k, table->key), own) &&
                g_str_equal(collection_member(collection, (int32_t)k)->title, theirs);
    }
    if (shifted)
      return fail(
          error, PREDSUB_ERROR_DATA,
          "--groups numbers the graphs from %u, and they are numbered from %u; number them alike, "
          "or give the groups alone, in the order of the graphs",
          from, 1 - from);
  }
  return TRUE;
}

gboolean group_table_init(GroupTable *table, const Collection *collection, GError **error) {
  g_autoptr(GError) fault = NULL;
  g_autoptr(PredsubTable) given =
      predsub_operation_get_table(collection->operation, "groups", &fault);
  *table = (GroupTable){0};
  if (fault) {
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
  }
  if (!given || predsub_table_get_rows(given) == 0)
    return fail(error, PREDSUB_ERROR_USAGE,
                "compare needs --groups, a table with each graph's file or layer and its group");
  table->rows = table_list_rows(given);
  table->member = g_new0(int32_t, table->rows->len);
  table->titled = table_has_titles(given);
  gboolean named = FALSE;
  for (guint row = 0; row < table->rows->len; row++)
    named =
        named || (*group_table_cell(table, row, 0) && g_strv_length(table->rows->pdata[row]) > 1);
  if (!(named
            ? match_by_name(table, collection, error) && check_not_shifted(table, collection, error)
            : match_in_order(table, collection->members->len, error)))
    return FALSE;
  table->titled = table->member[0] < 0;
  return TRUE;
}

/* The column with that title, or with that number from 1; or -1. */
static int column_called(const GroupTable *table, const char *name) {
  guint64 number = 0;
  for (guint column = 0; table->titled && column < group_table_width(table); column++)
    if (g_ascii_strcasecmp(group_table_cell(table, 0, column), name) == 0) return (int)column;
  g_ascii_string_to_unsigned(name, 10, 1, group_table_width(table), &number, NULL);
  return (int)number - 1;
}

static gboolean add_column(const GroupTable *table, const char *option, const char *name,
                           GArray *columns, GError **error) {
  const char prefix[] = "factor:";
  GroupColumn column = {column_called(table, name)};
  if (column.index < 0 && g_str_has_prefix(name, prefix))
    column = (GroupColumn){column_called(table, name += strlen(prefix)), TRUE};
  if (column.index < 0) {
    g_autofree char *titles = g_strjoinv(", ", table->rows->pdata[0]);
    return fail(error, PREDSUB_ERROR_DATA, "--%s names %s, but the first row of --groups has %s",
                option, quoted(name, -1).text, quoted(titles, -1).text);
  }
  if (!group_columns_include(columns, column.index)) g_array_append_val(columns, column);
  return TRUE;
}

GArray *group_table_find_columns(const GroupTable *table, PredsubOperation *operation,
                                 const char *option, gboolean several, GError **error) {
  g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(GroupColumn));
  g_autofree char *requested = NULL;
  g_object_get(operation, option, &requested, NULL);
  if (!requested || !*requested) return g_steal_pointer(&columns);
  /* A title may have a comma in it. */
  gboolean whole = !several || column_called(table, requested) >= 0;
  g_auto(GStrv) names = g_strsplit(requested, ",", whole ? 1 : -1);
  for (char **name = names; *name; name++)
    if (!add_column(table, option, whole ? *name : g_strstrip(*name), columns, error)) return NULL;
  return g_steal_pointer(&columns);
}

gboolean group_columns_include(GArray *columns, int index) {
  for (guint k = 0; k < columns->len; k++)
    if (g_array_index(columns, GroupColumn, k).index == index) return TRUE;
  return FALSE;
}

char *group_table_title(const GroupTable *table, int column) {
  const char *title = table->titled ? group_table_cell(table, 0, (guint)column) : "";
  return *title ? g_strdup(title) : g_strdup_printf("column %d", column + 1);
}

int32_t *group_table_number_values(const GroupTable *table, GArray *rows,
                                   const GroupColumn *columns, guint count, GPtrArray *names) {
  g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  int32_t *values = g_new(int32_t, rows->len);
  for (guint k = 0; k < rows->len; k++) {
    /* The key has each cell's length, as a cell may have the name's separator in it. */
    g_autoptr(GString) key = g_string_new(NULL), name = g_string_new(NULL);
    for (guint c = 0; c < count; c++) {
      const char *cell =
          group_table_cell(table, g_array_index(rows, guint, k), (guint)columns[c].index);
      g_string_append_printf(key, "%zu:%s", strlen(cell), cell);
      g_string_append_printf(name, "%s%s", c > 0 ? ", " : "", cell);
    }
    const int32_t *known = g_hash_table_lookup(numbers, key->str);
    values[k] = known ? *known : (int32_t)names->len;
    if (known) continue;
    g_hash_table_insert(numbers, g_strdup(key->str), &values[k]);
    g_ptr_array_add(names, g_strdup(name->str));
  }
  return values;
}
