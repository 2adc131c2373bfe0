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

/* Sets `column` to the one that an option names, by its title or by its number from 1. If the
 * option was not given, `column` is left as it is. */
gboolean group_table_find_column(const GroupTable *table, PredsubOperation *operation,
                                 const char *option, int *column, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GroupTable, group_table_clear)
