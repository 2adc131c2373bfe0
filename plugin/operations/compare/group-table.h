/* The table of --groups, with its rows matched to the graphs of a collection. */
#pragma once

#include "collection.h"

typedef struct {
  GPtrArray *rows; /* each is a GStrv of fields */
  int32_t *member; /* for each row, the member that it names, or -1 */
  guint key;       /* the column of names */
  gboolean titled; /* the first row holds titles: the table had them, or that row names no member */
} GroupTable;

/* Takes the table from the operation. Clear it even after a failure. */
gboolean group_table_init(GroupTable *table, const Collection *collection, GError **error);
void group_table_clear(GroupTable *table);

/* A field, or "" beyond the end of its row. */
static inline const char *group_table_cell(const GroupTable *table, guint row, guint column) {
  char **fields = table->rows->pdata[row];
  return column < g_strv_length(fields) ? fields[column] : "";
}

static inline guint group_table_width(const GroupTable *table) {
  return g_strv_length(table->rows->pdata[0]);
}

typedef struct {
  int index;
  gboolean factor; /* it was named as factor:COLUMN */
} GroupColumn;

/* The columns that an option names, by their titles or by their numbers from 1. With `several`,
 * commas part them. The array is empty if the option was not given. */
GArray *group_table_find_columns(const GroupTable *table, PredsubOperation *operation,
                                 const char *option, gboolean several, GError **error);
gboolean group_columns_include(GArray *columns, int index);

/* The column's title, or "column 3" if it has none. */
char *group_table_title(const GroupTable *table, int column);

/* Gives each of `rows` the number of its values in `count` columns, in the order in which they
 * first appear. The values are appended to `names`, which must be empty. */
int32_t *group_table_number_values(const GroupTable *table, GArray *rows,
                                   const GroupColumn *columns, guint count, GPtrArray *names);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GroupTable, group_table_clear)
