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

/* pandas and R put the rows' own names or numbers in a first column that has no title. The column
 * after it is then taken if it names as many graphs. */
static gboolean match_by_name(GroupTable *table, const Collection *collection, GError **error) {
  g_autoptr(GError) fault = NULL;
  gboolean indexed =
      group_table_width(table) > 2 &&
      (!*group_table_cell(table, 0, 0) || strcmp(group_table_cell(table, 0, 0), "Unnamed: 0") == 0);
  guint second = indexed ? try_key(table, collection, 1, NULL) : 0;
  if (second > 0 && second >= try_key(table, collection, 0, NULL))
    return try_key(table, collection, 1, error) > 0;
  guint matched = try_key(table, collection, 0, &fault);
  /* If the first column names no graph, another may. */
  for (guint key = 1; matched == 0 && key < group_table_width(table); key++)
    if (try_key(table, collection, key, NULL) > 1) return TRUE;
  if (matched == 0 && !fault) try_key(table, collection, 0, NULL);
  if (!fault) return TRUE;
  g_propagate_error(error, g_steal_pointer(&fault));
  return FALSE;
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
  if (!(named ? match_by_name(table, collection, error)
              : match_in_order(table, collection->members->len, error)))
    return FALSE;
  table->titled = table->member[0] < 0;
  return TRUE;
}

gboolean group_table_find_column(const GroupTable *table, PredsubOperation *operation,
                                 const char *option, int *column, GError **error) {
  g_autofree char *requested = NULL;
  guint64 number = 0;
  g_object_get(operation, option, &requested, NULL);
  if (!requested || !*requested) return TRUE;
  for (*column = 0; table->titled && (guint)*column < group_table_width(table); ++*column)
    if (g_ascii_strcasecmp(group_table_cell(table, 0, (guint)*column), requested) == 0) return TRUE;
  gboolean numbered =
      g_ascii_string_to_unsigned(requested, 10, 1, group_table_width(table), &number, NULL);
  g_autofree char *titles = g_strjoinv(", ", table->rows->pdata[0]);
  *column = (int)number - 1;
  return numbered ||
         fail(error, PREDSUB_ERROR_DATA, "--%s names %s, but the first row of --groups has %s",
              option, quoted(requested, -1).text, quoted(titles, -1).text);
}
